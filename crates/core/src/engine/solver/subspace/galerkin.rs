//! New space directions for any operator, from the Galerkin equation on the time modes.
//!
//! With S a basis of the time modes, u = V Sᵀ satisfies that equation when
//!
//! Σₐ Aₐ V Gₐᵀ = Σ_q f_q (∫ λ_q S) + A₀ u0_h S(0),
//!
//! where Gₐ[i, j] = ∫ sᵢ Lₐ sⱼ, and G₀ has sᵢ(0) sⱼ(0) added. Its solution only proposes
//! directions, over which the update then minimises the true energy. So for an operator of several
//! terms one correction is enough, solved with 𝒢, the left side for the nearest one-term operator.

use crate::engine::linalg::{
    Columns, Matrix, View, cholesky, multiply_add, norm, orthonormalise, pivoted_basis, product,
    scale, transposed_product,
};
use crate::engine::space::solve_sylvester;
use crate::engine::system::{Equation, Separated, ShiftedOperator, TimeMatrix, TimeOperator};

/// One correction seldom gains two digits, so a direction below this share of its largest can wait.
const MINOR: f64 = 1e-3;

/// The parts of the Galerkin equation that do not depend on the modes.
pub(super) struct Galerkin {
    /// (φₗ, Lₐ φₘ) for each a.
    time: Vec<TimeMatrix>,
    /// (φₗ, λ_q), one q in each column.
    moments: Matrix,
    /// (φₗ, μ̄ φₘ), for the one-term operator μ̄(t) Ā.
    mean_time: TimeMatrix,
}

impl Galerkin {
    pub(super) fn new(equation: &Equation, operator: &ShiftedOperator) -> Self {
        let multiplication = |values| TimeOperator::multiplication(&equation.rule, values);
        let one = multiplication(vec![1.0; equation.rule.points.len()]);
        let mut moments = Matrix::zeros(equation.time().nodes(), 0);
        for factor in &equation.source_factors {
            moments.append(1, &equation.samples.moments(&one, factor));
        }
        Self {
            time: equation
                .terms
                .iter()
                .map(|term| equation.samples.matrix(&one, &term.time))
                .collect(),
            moments,
            mean_time: equation
                .samples
                .matrix(&one, &multiplication(operator.factor.clone())),
        }
    }

    /// The main space directions of a correction to `modes` whose time modes lie in the span of
    /// theirs. `None` if 𝒢 is singular, as it can be where the operator is not coercive.
    pub(super) fn directions(
        &self,
        equation: &Equation,
        operator: &mut ShiftedOperator,
        modes: &Separated,
    ) -> Option<Matrix> {
        // With ∫ μ̄ sᵢ sⱼ = δᵢⱼ, 𝒢 V is A₀ V G₀ᵀ + Ā V.
        let (basis, _) = orthonormalise(&modes.time);
        let gram = transposed_product(
            &basis,
            &basis.map_columns(|s| self.mean_time.symmetric.apply(s)),
        );
        let basis = product(&basis, &cholesky(&gram)?.1);
        let shifts = self.tested(0, &basis, &basis);
        let defect = self.defect(equation, modes, &basis);
        let mut space = solve_sylvester(&mut operator.pencil, shifts, &defect)?;
        let mut largest = 0.0_f64;
        for n in 0..space.ncols() {
            scale(space.col_mut(n), norm(basis.col(n)));
            largest = largest.max(norm(space.col(n)));
        }
        Some(pivoted_basis(space, MINOR * largest, usize::MAX).0)
    }

    /// Gₐᵀ, between the time modes `time` and the test functions `basis`.
    fn tested(&self, a: usize, time: &Matrix, basis: &Matrix) -> Matrix {
        let images = time.map_columns(|s| {
            let mut image = self.time[a].apply(s);
            image[0] += if a == 0 { s[0] } else { 0.0 };
            image
        });
        transposed_product(&images, basis)
    }

    /// What `modes` leave of the Galerkin equation.
    fn defect(&self, equation: &Equation, modes: &Separated, basis: &Matrix) -> Matrix {
        let mut defect = product(&equation.loads, &transposed_product(&self.moments, basis));
        multiply_add(
            (&mut defect).into(),
            1.0,
            equation.capacity().apply(&equation.initial)[..].into(),
            View::from(basis).rows(0..1),
        );
        for (a, term) in equation.terms.iter().enumerate() {
            let images = modes.space.map_columns(|v| term.matrix.apply(v));
            multiply_add(
                (&mut defect).into(),
                -1.0,
                (&images).into(),
                (&self.tested(a, &modes.time, basis)).into(),
            );
        }
        defect
    }
}
