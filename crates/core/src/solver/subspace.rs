//! New space modes for the `subspace` strategy, from the Galerkin equation on the time modes.
//!
//! With S a basis of the time modes, u = V Sᵀ satisfies that equation when
//!
//! Σₐ Aₐ V Gₐᵀ = Σ_q f_q (∫ λ_q S) + u0_h S(0),
//!
//! where Gₐ[i, j] = ∫ sᵢ Lₐ sⱼ, and G₀ has sᵢ(0) sⱼ(0) added. Its solution only proposes
//! directions, over which the update then minimises the true energy. So for an operator of several
//! terms one correction, solved with the nearest operator of one term, is enough.

use crate::linalg::{
    Columns, Complex, Diagonals, Matrix, View, axpy, cholesky, multiply_add, orthonormalise,
    product, scale, times, transposed_product,
};
use crate::space::{Space, solve_shifted};
use crate::system::{Equation, Separated, TimeMatrix, TimeOperator};

/// The parts of the Galerkin equation that do not depend on the modes.
pub(super) struct Galerkin {
    /// (φₗ, Lₐ φₘ) for each a.
    time: Vec<TimeMatrix>,
    /// (φₗ, λ_q), one q in each column.
    moments: Matrix,
    /// Ā and (φₗ, μ̄ φₘ), of the one-term operator μ̄(t) Ā.
    mean: (Diagonals, TimeMatrix),
}

impl Galerkin {
    pub(super) fn new(equation: &Equation) -> Self {
        let multiplication =
            |values| TimeOperator::multiplication(&equation.rule, equation.grid.t, values);
        let one = multiplication(vec![1.0; equation.rule.points.len()]);
        let mut moments = Matrix::zeros(equation.grid.t.nodes(), 0);
        for factor in &equation.source_factors {
            moments.append(1, &equation.samples.moments(&one, factor));
        }
        let (matrix, size) = equation.one_term_operator();
        Self {
            time: equation
                .time_operators
                .iter()
                .map(|operator| equation.samples.matrix(&one, operator))
                .collect(),
            moments,
            mean: (matrix, equation.samples.matrix(&one, &multiplication(size))),
        }
    }

    /// Directions that, with the space modes of `modes`, span the solution of the equation.
    /// `None` if it is singular, as it can be where the operator is not coercive.
    pub(super) fn propose(&self, equation: &Equation, modes: &Separated) -> Option<Matrix> {
        // A basis S with ∫ μ̄ sᵢ sⱼ = δᵢⱼ.
        let (basis, _) = orthonormalise(&modes.time);
        let gram = transposed_product(
            &basis,
            &basis.map_columns(|s| self.mean.1.symmetric.apply(s)),
        );
        let basis = product(&basis, &cholesky(&gram)?.1);
        let tested = |a: usize, time: &Matrix| {
            let mut images = time.map_columns(|s| self.time[a].apply(s));
            if a == 0 {
                images.set_row(0, &(images.row(0) + time.row(0)));
            }
            transposed_product(&images, &basis)
        };

        // What the present modes leave of the equation.
        let mut defect = product(&equation.loads, &transposed_product(&self.moments, &basis));
        multiply_add(
            (&mut defect).into(),
            1.0,
            equation.initial_load[..].into(),
            View::from(&basis).rows(0..1),
        );
        for (a, operator) in equation.operators.iter().enumerate() {
            let images = modes.space.map_columns(|v| operator.apply(v));
            multiply_add(
                (&mut defect).into(),
                -1.0,
                (&images).into(),
                (&tested(a, &modes.time)).into(),
            );
        }
        solve_sylvester(&equation.space, &self.mean.0, tested(0, &basis), &defect)
    }
}

/// Columns that span the solution V of M_h V `shifts` + `matrix` V = `right_side`.
///
/// The real Schur form of `shifts` (Bartels and Stewart) leaves one shifted system for each real
/// eigenvalue or conjugate pair.
fn solve_sylvester(
    space: &Space,
    matrix: &Diagonals,
    shifts: Matrix,
    right_side: &Matrix,
) -> Option<Matrix> {
    let (size, count) = right_side.shape();
    let (rotation, upper) = shifts.try_schur(f64::EPSILON, 200 * count)?.unpack();
    let right_side = product(right_side, &rotation);
    let mut solution = Matrix::zeros(size, 0);
    while solution.ncols() < count {
        let j = solution.ncols();
        let reduced = |column: usize| {
            let mut values = right_side.col(column).to_vec();
            axpy(
                &mut values,
                -1.0,
                &space.mass.apply(&times(&solution, &upper.col(column)[..j])),
            );
            values
        };
        let Some(shift) = complex_eigenvalue(&upper, j) else {
            solution.append(
                1,
                &solve_shifted(space, matrix, upper[(j, j)].into(), &reduced(j))?,
            );
            continue;
        };
        // The block's eigenvector is (p, q): so p y₁ + q y₂ solves one complex system.
        let (p, q) = (upper[(j, j + 1)], shift - upper[(j, j)]);
        let (mut real, mut imaginary) = (reduced(j), reduced(j + 1));
        scale(&mut real, p);
        axpy(&mut real, q.re, &imaginary);
        scale(&mut imaginary, q.im);
        let mut pair = solve_shifted(space, matrix, shift, &[real, imaginary].concat())?;
        let (first, second) = pair.split_at_mut(size);
        scale(second, 1.0 / q.im);
        axpy(first, -q.re, second);
        scale(first, 1.0 / p);
        solution.append(2, &pair);
    }
    Some(solution)
}

/// An eigenvalue of the 2 × 2 block at (j, j), if it is not real.
fn complex_eigenvalue(upper: &Matrix, j: usize) -> Option<Complex> {
    let (a, d) = (upper[(j, j)], *upper.get((j + 1, j + 1))?);
    let discriminant = (0.5 * (a - d)).powi(2) + upper[(j, j + 1)] * upper[(j + 1, j)];
    (discriminant < 0.0).then(|| Complex::new(0.5 * (a + d), (-discriminant).sqrt()))
}
