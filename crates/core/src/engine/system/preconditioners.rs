//! Two approximations of the space problem's matrix K that are quick to invert.

use super::System;
use super::space_problem::SpaceMatrix;
use crate::engine::linalg::{BandedLu, Diagonals, axpy, dot, scale};
use crate::engine::problem::Method;

/// How many numbers the cached factorisations may hold.
const CACHE: usize = 4_000_000;

/// The diagonals in the eigenbasis that stand in for the matrices of K.
pub(super) struct DiffusionPart {
    /// For each pair a ≤ b, that of A_aᵀ W A_b with its mirror image.
    pairs: Vec<Vec<f64>>,
    mass: Vec<f64>,
}

impl DiffusionPart {
    pub(super) fn new(system: &System) -> Option<Self> {
        let space = &system.equation.space;
        let basis = space.eigenbasis.as_ref()?;
        let parts: Vec<_> = system
            .equation
            .operators
            .iter()
            .map(|a| space.diffusion_part(basis, a))
            .collect();
        let mut stiffness = space.stiffness_diagonal(basis);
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
            mass: basis.mass.clone(),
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

/// The preconditioner (Ā + σM)ᵀ W (Ā + σM), with σ rounded to a power of two and its LU cached.
pub(super) struct ShiftedOperator {
    mean: Diagonals,
    /// For each p, the multiple of Ā that is nearest to Aₚ.
    shares: Vec<f64>,
    /// By the exponent of σ, the most recently used last.
    factors: Vec<(i32, Option<BandedLu<f64>>)>,
}

impl ShiftedOperator {
    pub(super) fn new(system: &System) -> Self {
        let (mean, _) = system.equation.one_term_operator();
        let shares = system.equation.operators[1..]
            .iter()
            .map(|a| a.dot(&mean) / mean.dot(&mean))
            .collect();
        Self {
            mean,
            shares,
            factors: Vec::new(),
        }
    }

    pub(super) fn factor(&mut self, matrix: &SpaceMatrix) -> Option<&BandedLu<f64>> {
        let operator =
            |p: usize| dot(&matrix.c.column(p + 1).as_slice()[1..], &self.shares) * self.shares[p];
        let shift = (matrix.c[(0, 0)] / (0..self.shares.len()).map(operator).sum::<f64>()).sqrt();
        let exponent = shift.log2().round() as i32;
        let mass = &matrix.system.equation.space.mass;
        let entry = match self.factors.iter().position(|entry| entry.0 == exponent) {
            Some(index) => self.factors.remove(index),
            None => (
                exponent,
                BandedLu::new(&self.mean, 2f64.powi(exponent), mass),
            ),
        };
        if self.factors.len() > CACHE / (self.mean.size() * (2 * self.mean.bandwidth() + 1)) {
            self.factors.remove(0);
        }
        self.factors.push(entry);
        self.factors.last()?.1.as_ref()
    }
}
