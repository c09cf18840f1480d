//! The measured error of a result.

use crate::engine::accuracy as engine;

/// The error of a [`Solution`](super::Solution), in three parts.
///
/// Each is an L² norm in space, as a share of the solution's largest distance from its mean.
/// `rank` + `time` is the largest over time, and `space` a root mean square.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// What more modes would remove.
    pub rank: f64,
    /// What is due to the time cells.
    pub time: f64,
    /// What is due to the space mesh.
    pub space: f64,
    /// `rank` + `time` for the first 0, 1, 2, … modes.
    pub by_rank: Vec<f64>,
    /// Pairs of t and the error from the rank and the time cells at that time.
    pub over_time: Vec<[f64; 2]>,
    /// Pairs of t and the distance from `equation.exact`; empty if the problem has none.
    pub against_exact: Vec<[f64; 2]>,
}

impl Accuracy {
    pub(super) fn of(measured: engine::Accuracy) -> Self {
        Self {
            rank: measured.rank,
            time: measured.time,
            space: measured.space,
            by_rank: measured.by_rank,
            over_time: measured.over_time,
            against_exact: measured.against_exact,
        }
    }

    /// The sum of the three parts.
    pub fn total(&self) -> f64 {
        self.rank + self.time + self.space
    }
}

/// Why an error could not be measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Unchecked(pub(super) String);
