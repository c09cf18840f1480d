//! New space directions for an operator of one term: a rational Krylov sequence.
//!
//! The solution of A₀ u′ + μ(t) A u = f stays in the span of the data and of what functions of
//! A₀⁻¹A make of it. Repeating v ← (A + ωA₀)⁻¹ A₀ v approximates that span, with one factorisation.

use crate::engine::linalg::{Columns, Matrix, View, extend_basis, norm, peak, scale};
use crate::engine::system::{Equation, ShiftedOperator};

/// Time cells that are far shorter than the mean get shifts of their own, this ratio apart.
const RATIO: f64 = 16.0;

/// Each vector of data starts a sequence of its own. With more than this, they get too long.
const MOST_STARTS: usize = 4;

/// The sequence so far.
pub(super) struct Krylov {
    /// Orthonormal vectors.
    vectors: Matrix,
    /// How many of them have been multiplied, and how many handed out.
    multiplied: usize,
    proposed: usize,
    /// The shifts, taken in turn.
    shifts: Vec<f64>,
}

impl Krylov {
    /// `None` unless the operator has one term, and the data few. Data below the share `negligible`
    /// of the rest is left out.
    pub(super) fn new(
        equation: &Equation,
        operator: &mut ShiftedOperator,
        negligible: f64,
    ) -> Option<Self> {
        let time = equation.time();
        // Dividing out growth adds a multiple of A₀, which leaves the span as it is.
        if equation.terms.len() > 2 + usize::from(time.exponents().is_some())
            || equation.loads.ncols() > 3 * MOST_STARTS
        {
            return None;
        }
        let rate = operator.mean_factor;
        let shortest = (0..time.cells())
            .map(|cell| time.step(cell))
            .fold(f64::MAX, f64::min);
        let ratios = std::iter::successors(Some(1.0), |ratio| Some(RATIO * ratio));
        let ratios =
            ratios.take_while(|ratio| *ratio == 1.0 || ratio * shortest < time.axis().step());
        let shifts: Vec<f64> = ratios.map(|ratio| ratio * operator.main_shift).collect();

        let mut starts = Matrix::from_vec(equation.space.size(), 1, equation.initial.clone());
        for (q, factor) in equation.source_factors.iter().enumerate() {
            let mut load = equation.loads.col(q).to_vec();
            scale(&mut load, peak(factor) / rate);
            starts.append(1, &operator.pencil.solve(shifts[0], false, &load)?);
        }
        let largest = (0..starts.ncols())
            .map(|j| norm(starts.col(j)))
            .fold(0.0, f64::max);
        let mut vectors = Matrix::zeros(starts.nrows(), 0);
        extend_basis(
            &mut vectors,
            &starts,
            &vec![negligible * largest; starts.ncols()],
        );
        (vectors.ncols() <= MOST_STARTS).then_some(Self {
            vectors,
            multiplied: 0,
            proposed: 0,
            shifts,
        })
    }

    /// The next `count` vectors, or fewer if the sequence ends.
    pub(super) fn next(&mut self, operator: &mut ShiftedOperator, count: usize) -> Matrix {
        while self.vectors.ncols() < self.proposed + count && self.multiplied < self.vectors.ncols()
        {
            let shift = self.shifts[self.multiplied % self.shifts.len()];
            if let Some(next) = operator.advance(shift, self.vectors.col(self.multiplied)) {
                let negligible = 1e-12 * norm(&next);
                extend_basis(
                    &mut self.vectors,
                    &Matrix::from_vec(next.len(), 1, next),
                    &[negligible],
                );
            }
            self.multiplied += 1;
        }
        let first = std::mem::replace(&mut self.proposed, self.vectors.ncols());
        View::from(&self.vectors)
            .columns(first..self.proposed)
            .to_matrix()
    }
}
