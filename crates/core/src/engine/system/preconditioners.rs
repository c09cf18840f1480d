//! Two approximations of the space problem's matrix K that are quick to invert.

use super::space_problem::SpaceMatrix;
use super::{System, TimeOperator};
use crate::engine::linalg::{Tridiagonal, axpy, dot, scale};
use crate::engine::problem::Method;
use crate::engine::space::Pencil;

/// The diagonals in the eigenbasis that stand in for the matrices of K.
pub(super) struct DiffusionPart {
    /// For each pair a ≤ b, that of A_aᵀ W A_b with its mirror image.
    pairs: Vec<Vec<f64>>,
    mass: Vec<f64>,
}

impl DiffusionPart {
    /// `None` if the space has no eigenbasis.
    pub(super) fn new(system: &System) -> Option<Self> {
        let space = &system.equation.space;
        let parts: Vec<_> = (system.equation.terms.iter())
            .map(|term| space.diffusion_part(&term.matrix))
            .collect::<Option<_>>()?;
        let mut stiffness = space.diffusion_part(&space.stiffness)?;
        if system.method == Method::Euclidean {
            stiffness.fill(1.0);
        }
        let pair = |pair: &super::Pair| {
            let count = if pair.a == pair.b { 1.0 } else { 2.0 };
            let entries = parts[pair.a].iter().zip(&parts[pair.b]).zip(&stiffness);
            entries
                .map(|((a, b), stiffness)| count * a * b / stiffness)
                .collect()
        };
        Some(Self {
            pairs: system.pairs.iter().map(pair).collect(),
            mass: space.eigenbasis()?.mass.clone(),
        })
    }

    pub(super) fn diagonal(&self, matrix: &SpaceMatrix) -> Vec<f64> {
        let mut diagonal = self.mass.clone();
        scale(&mut diagonal, matrix.initial);
        for (pair, values) in matrix.system.pairs.iter().zip(&self.pairs) {
            axpy(&mut diagonal, matrix.c[(pair.a, pair.b)], values);
        }
        diagonal
    }
}

/// ω ∫ μ̄ for the Krylov sequence. Diffusion is served by anything from 15 up, and strong advection
/// best by about this.
const MAIN_SHIFT: f64 = 50.0;

/// The other shifts that are factorised lie this ratio apart, or where that is cheap, the second.
const SPACING: [f64; 2] = [4.0, 2.0];

/// The matrices Ā + ωA₀, where μ̄(t) Ā is the operator of one term that is nearest to A(t). They
/// make the preconditioner (Ā + ωA₀)ᵀ W (Ā + ωA₀).
pub(crate) struct ShiftedOperator {
    pub pencil: Pencil,
    /// μ̄, at the points of the equation's rule.
    pub factor: Vec<f64>,
    /// (μ̄ φₗ, μ̄ φₘ).
    pub time_mass: Tridiagonal,
    /// The mean of μ̄ over time.
    pub mean_factor: f64,
    pub is_symmetric: bool,
    /// For each p, the multiple of Ā that is nearest to Aₚ.
    shares: Vec<f64>,
    /// The shift of the Krylov sequence, from which the others are counted.
    pub main_shift: f64,
    is_cheap: bool,
}

impl ShiftedOperator {
    pub(super) fn new(system: &System) -> Self {
        let equation = &system.equation;
        let (mean, factor) = equation.one_term_operator();
        let square = mean.dot(&mean);
        let shares = equation.terms[1..]
            .iter()
            .map(|term| term.matrix.dot(&mean) / square)
            .collect();
        let integral = dot(&equation.rule.weights, &factor);
        let multiplication = TimeOperator::multiplication(&equation.rule, factor.clone());
        Self {
            time_mass: equation
                .samples
                .matrix(&multiplication, &multiplication)
                .symmetric,
            mean_factor: integral / equation.time().end(),
            is_symmetric: mean.is_symmetric(),
            pencil: equation.pencil(mean),
            factor,
            shares,
            main_shift: MAIN_SHIFT / integral,
            is_cheap: equation.space.plan().is_cheap(),
        }
    }

    /// The nearest of the shifts that are factorised.
    pub(crate) fn near(&self, shift: f64) -> f64 {
        // A frequency of less than one in the whole time interval seldom repays its factors.
        let least = if self.is_cheap && shift > 0.0 {
            0.0
        } else {
            1.0 / MAIN_SHIFT
        };
        let spacing = SPACING[usize::from(self.is_cheap)];
        let steps = (shift / self.main_shift).max(least).log(spacing);
        self.main_shift * spacing.powf(steps.round())
    }

    /// (Ā + ωA₀)⁻¹ A₀ v.
    pub(crate) fn advance(&mut self, shift: f64, v: &[f64]) -> Option<Vec<f64>> {
        let load = self.pencil.capacity(v);
        self.pencil.solve(shift, false, &load)
    }

    /// The preconditioner's inverse for this shift, times `residuals` given one after another.
    /// `None` if it is singular.
    pub(crate) fn solve_at(
        &mut self,
        system: &System,
        shift: f64,
        residuals: &[f64],
    ) -> Option<Vec<f64>> {
        let adjoints = self.pencil.solve(shift, true, residuals)?;
        let adjoints = adjoints.chunks(system.equation.space.size());
        let loads: Vec<_> = adjoints.map(|z| system.unweigh(z)).collect();
        self.pencil.solve(shift, false, &loads.concat())
    }

    /// The same, for the shift that suits a space problem.
    pub(super) fn solve(&mut self, matrix: &SpaceMatrix, residual: &[f64]) -> Option<Vec<f64>> {
        let operator =
            |p: usize| dot(&matrix.c.column(p + 1).as_slice()[1..], &self.shares) * self.shares[p];
        let shift = (matrix.c[(0, 0)] / (0..self.shares.len()).map(operator).sum::<f64>()).sqrt();
        self.solve_at(matrix.system, self.near(shift), residual)
    }

    /// About the inverse of Āᵀ W Ā + `weight` M_h, times `residual`. It takes W Ā for a multiple of
    /// the identity, and M_h for one of A₀, each by their Frobenius norms. That of Ā is 1.
    pub(crate) fn solve_with_mass(
        &mut self,
        system: &System,
        weight: f64,
        residual: &[f64],
    ) -> Option<Vec<f64>> {
        let (space, capacity) = (&system.equation.space, system.equation.capacity());
        let size = match system.method {
            Method::Minres | Method::PetrovGalerkin => space.stiffness.dot(&space.stiffness).sqrt(),
            Method::Euclidean => (space.size() as f64).sqrt(),
        };
        let mass = (space.mass.dot(&space.mass) / capacity.dot(capacity)).sqrt();
        let mut v = self
            .pencil
            .solve(self.near(weight * size * mass), false, residual)?;
        scale(&mut v, size);
        Some(v)
    }
}
