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

/// Factors serve for the shifts within this ratio of their own.
const REACH: f64 = 2.0;

/// The matrices Ā + σA₀, where μ̄(t) Ā is the operator of one term that is nearest to A(t). They
/// make the preconditioner (Ā + σA₀)ᵀ W (Ā + σA₀).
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
    /// The least shift worth factorising: a smaller one is slower than the whole time interval.
    least_shift: f64,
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
            is_symmetric: mean.dot(&mean.transposed()) > (1.0 - 1e-12) * square,
            pencil: equation.pencil(mean),
            factor,
            shares,
            least_shift: 1.0 / integral,
            is_cheap: equation.space.plan().is_cheap(),
        }
    }

    /// A shift near this one whose factors are at hand, or else the shift itself. Where factors
    /// are cheap, the least shift times the nearest power of two.
    pub(crate) fn near(&self, shift: f64) -> f64 {
        if self.is_cheap && shift > 0.0 {
            return self.least_shift * (shift / self.least_shift).log2().round().exp2();
        }
        let shift = shift.max(self.least_shift);
        let distance = |other: &f64| (other / shift).ln().abs();
        let known = self
            .pencil
            .shifts()
            .filter(|other| other.im == 0.0)
            .map(|other| other.re);
        let nearest = known.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest
            .filter(|other| distance(other) <= REACH.ln())
            .unwrap_or(shift)
    }

    /// (Ā + σA₀)⁻¹ A₀ v.
    pub(crate) fn advance(&mut self, shift: f64, v: &[f64]) -> Option<Vec<f64>> {
        let load = self.pencil.capacity(v);
        self.pencil.solve(shift, false, &load)
    }

    /// The preconditioner's inverse times `residual`, for about this shift. `None` if it is singular.
    pub(crate) fn solve_at(
        &mut self,
        system: &System,
        shift: f64,
        residual: &[f64],
    ) -> Option<Vec<f64>> {
        let shift = self.near(shift);
        let adjoint = self.pencil.solve(shift, true, residual)?;
        self.pencil.solve(shift, false, &system.unweigh(&adjoint))
    }

    /// The same, for the shift that suits a space problem.
    pub(super) fn solve(&mut self, matrix: &SpaceMatrix, residual: &[f64]) -> Option<Vec<f64>> {
        let operator =
            |p: usize| dot(&matrix.c.column(p + 1).as_slice()[1..], &self.shares) * self.shares[p];
        let shift = (matrix.c[(0, 0)] / (0..self.shares.len()).map(operator).sum::<f64>()).sqrt();
        self.solve_at(matrix.system, shift, residual)
    }
}
