//! The equation after discretisation in space, which all the methods share:
//!
//! Σₐ Aₐ Lₐ u = Σ_q f_q λ_q(t), with L₀ = d/dt, and Lₚ = μₚ(t) for p ≥ 1.
//!
//! It knows no geometry. A₀ is the coefficient of ∂u/∂t, which need not be the inner product M_h.

use std::sync::Arc;

use super::samples::{Samples, TimeOperator};
use crate::engine::data::TimeRule;
use crate::engine::linalg::{Matrix, Sparse, Tridiagonal};
use crate::engine::mesh::TimeMesh;
use crate::engine::space::{Pencil, Space};

/// One term Aₐ Lₐ: a matrix in space times an operator in time.
pub(crate) struct Term {
    pub matrix: Sparse,
    pub transpose: Sparse,
    pub time: TimeOperator,
}

impl Term {
    pub(crate) fn new(matrix: Sparse, time: TimeOperator) -> Self {
        Self {
            transpose: matrix.transposed(),
            matrix,
            time,
        }
    }
}

/// The size of the lifting, which counts toward that of the solution.
#[derive(Default)]
pub(crate) struct LiftingSize {
    /// The squared norm in L²(I;V).
    pub square: f64,
    /// The squared norm in L²(I;L) over ℓ², which unlike the former sees a constant.
    pub level: f64,
    /// The same two with any growth put back, over its largest factor.
    pub grown: [f64; 2],
}

/// The separated equation for u minus its lifting. Functions of time are given at the points of `rule`.
pub(crate) struct Equation {
    pub space: Arc<Space>,
    pub terms: Vec<Term>,
    /// Whether every μₚ is constant.
    pub steady: bool,
    /// f_q, one in each column.
    pub loads: Matrix,
    /// λ_q.
    pub source_factors: Vec<Vec<f64>>,
    /// u0_h, and M_h u0_h.
    pub initial: Vec<f64>,
    pub initial_load: Vec<f64>,
    pub rule: TimeRule,
    /// The points of `rule`.
    pub samples: Samples,
    /// M_k = (φₗ, φₘ), and D_k = (φₗ′, φₘ′).
    pub time_mass: Tridiagonal,
    pub time_stiffness: Tridiagonal,
    pub lifting: LiftingSize,
    /// α, the weight of the initial condition.
    pub alpha: f64,
    /// A lower bound of the operator's coercivity in V, or why there is none.
    pub coercivity: Result<f64, String>,
}

impl Equation {
    /// The time cells.
    pub(crate) fn time(&self) -> &TimeMesh {
        &self.rule.mesh
    }

    /// A time mode with any growth put back, over its largest factor.
    pub(crate) fn grown(&self, s: &[f64]) -> Option<Vec<f64>> {
        let (exponents, largest) = (self.time().exponents()?, self.time().largest_exponent());
        Some(
            s.iter()
                .zip(exponents)
                .map(|(s, k)| s * (k - largest).exp())
                .collect(),
        )
    }

    /// A₀.
    pub(crate) fn capacity(&self) -> &Sparse {
        &self.terms[0].matrix
    }

    /// The matrices `matrix` + ω A₀.
    pub(crate) fn pencil(&self, matrix: Sparse) -> Pencil {
        Pencil::new(&self.space, matrix, self.capacity())
    }

    /// Ā and μ̄ > 0 such that μ̄(t) Ā is near A(t), and equal to it for an operator of one term:
    /// μ̄ is the Frobenius norm of A(t), and Ā the mean of A(t) weighted to fit.
    pub(crate) fn one_term_operator(&self) -> (Sparse, Vec<f64>) {
        let terms = &self.terms[1..];
        let mut size = vec![0.0; self.rule.points.len()];
        for (p, a) in terms.iter().enumerate() {
            for (q, b) in terms[..=p].iter().enumerate() {
                let weight = a.matrix.dot(&b.matrix) * if p == q { 1.0 } else { 2.0 };
                for ((size, mu), nu) in size.iter_mut().zip(a.time.factor()).zip(b.time.factor()) {
                    *size += weight * mu * nu;
                }
            }
        }
        size.iter_mut().for_each(|size| *size = size.abs().sqrt());
        let total = self.samples.inner(&size, &size);
        let weight = |term: &Term| self.samples.inner(term.time.factor(), &size) / total;
        let mean = Sparse::combination(terms.iter().map(|term| (weight(term), &term.matrix)));
        (mean, size)
    }
}
