//! Two approximations of the space problem's matrix K that are quick to invert.

use super::System;
use super::space_problem::SpaceMatrix;
use crate::engine::linalg::{axpy, dot, scale};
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

/// The preconditioner (Ā + σA₀)ᵀ W (Ā + σA₀).
pub(super) struct ShiftedOperator {
    pencil: Pencil,
    /// For each p, the multiple of Ā that is nearest to Aₚ.
    shares: Vec<f64>,
}

impl ShiftedOperator {
    pub(super) fn new(system: &System) -> Self {
        let equation = &system.equation;
        let (mean, _) = equation.one_term_operator();
        let shares = equation.terms[1..]
            .iter()
            .map(|term| term.matrix.dot(&mean) / mean.dot(&mean))
            .collect();
        Self {
            pencil: equation.pencil(mean),
            shares,
        }
    }

    /// The preconditioner's inverse times `residual`; `None` if it is singular.
    pub(super) fn solve(&mut self, matrix: &SpaceMatrix, residual: &[f64]) -> Option<Vec<f64>> {
        let operator =
            |p: usize| dot(&matrix.c.column(p + 1).as_slice()[1..], &self.shares) * self.shares[p];
        let shift = (matrix.c[(0, 0)] / (0..self.shares.len()).map(operator).sum::<f64>()).sqrt();
        // A power of two, so that few factorisations serve all the sweeps.
        let shift = shift.log2().round().exp2();
        let adjoint = self.pencil.solve(shift, true, residual)?;
        (self.pencil).solve(shift, false, &matrix.system.unweigh(&adjoint))
    }
}
