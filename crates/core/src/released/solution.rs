//! A separated function of space and time, in nodal values.

use serde::{Deserialize, Serialize};

use crate::engine::grid::Grid;
pub use crate::engine::solution::Mode;
use crate::engine::solution::{self as engine, combine};

/// The approximation uᵐ = lifting + Σ vⁿ ⊗ sⁿ, on equal time cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// The mesh of all the modes.
    pub grid: Grid,
    /// The terms that carry the prescribed boundary values. They do not count toward the rank.
    pub lifting: Vec<Mode>,
    /// The computed modes, which vanish where a value is prescribed.
    pub modes: Vec<Mode>,
}

impl Solution {
    /// The lifting, then the first `rank` modes (all of them if there are fewer).
    pub fn terms(&self, rank: usize) -> impl Iterator<Item = &Mode> {
        self.lifting.iter().chain(self.modes.iter().take(rank))
    }

    /// u(x, y, t). One dimension ignores `y`.
    pub fn value(&self, x: f64, y: f64, t: f64) -> f64 {
        self.terms(self.modes.len()).fold(0.0, |sum, mode| {
            let space = self.grid.interpolate(&mode.space, x, y);
            sum + mode.weight * space * self.grid.t.interpolate(&mode.time, t)
        })
    }

    /// The nodal vector of u(·, t), from the lifting and the first `rank` modes.
    pub fn field(&self, t: f64, rank: usize) -> Vec<f64> {
        combine(self.grid.space_nodes(), self.terms(rank), |mode| {
            (self.grid.t.interpolate(&mode.time, t), &mode.space)
        })
    }

    /// u(x, y, ·) at every time node, from the lifting and the first `rank` modes.
    pub fn trace(&self, x: f64, y: f64, rank: usize) -> Vec<f64> {
        combine(self.grid.t.nodes(), self.terms(rank), |mode| {
            (self.grid.interpolate(&mode.space, x, y), &mode.time)
        })
    }

    pub(super) fn to_engine(&self) -> engine::Solution {
        engine::Solution {
            mesh: self.grid.into(),
            lifting: self.lifting.clone(),
            modes: self.modes.clone(),
        }
    }
}
