//! From a checked problem to separated, integrated terms.
#![allow(dead_code)]

mod error;
mod report;

pub use error::{Error, Place};
pub use report::{DiffusionCurve, Report, Separation, Warning};

use crate::solution::Mode;
use crate::stencil::Stencil;

/// A composite Gauss rule in time that is accurate for every time factor of the data.
#[derive(Clone, Debug)]
pub(crate) struct TimeRule {
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// The points `starts[c]..starts[c + 1]` lie in test cell `c`.
    pub starts: Vec<usize>,
    /// The number of test cells in a cell of the time mesh.
    pub refinement: usize,
}

/// One term μ_p(t) A_p of the operator.
#[derive(Clone, Debug)]
pub(crate) struct OperatorTerm {
    pub matrix: Stencil,
    /// μ_p at the rule's points.
    pub time: Vec<f64>,
    /// `[k, c]` if the matrix is k (∇u, ∇v) + c (u, v).
    pub uniform: Option<[f64; 2]>,
}

/// One term λ_q(t) f_q of the source.
#[derive(Clone, Debug)]
pub(crate) struct SourceTerm {
    /// The nodal vector of (f_q, ψ_i), flux sides included.
    pub load: Vec<f64>,
    /// λ_q at the rule's points.
    pub time: Vec<f64>,
}

/// Everything that the discrete system needs from the formulas.
#[derive(Clone, Debug)]
pub(crate) struct Data {
    pub rule: TimeRule,
    /// A time-independent operator is one term whose `time` is all ones.
    pub operator: Vec<OperatorTerm>,
    pub source: Vec<SourceTerm>,
    /// The nodal vector of (u₀, ψ_i).
    pub initial: Vec<f64>,
    /// The nodal values on the `value` sides, zero at all other nodes.
    pub boundary: Vec<Mode>,
    pub min_diffusion: f64,
    /// A lower bound of the operator's coercivity in V, or why none can be shown.
    pub coercivity: Result<f64, String>,
    pub report: Report,
}
