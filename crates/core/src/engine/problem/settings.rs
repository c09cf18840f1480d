//! The `solver` section of a problem.

use serde::{Deserialize, Serialize};

/// How a problem is solved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// The norm in which the residual is minimised.
    pub method: Method,
    /// The number of test cells in a time cell, for [`Method::PetrovGalerkin`].
    pub test_refinement: usize,
    /// How the modes are found.
    pub strategy: Strategy,
    /// α, the weight of the initial condition. `None` is max(ℓ²/T, min diffusion).
    pub alpha: Option<f64>,
    /// ε_greedy: the run stops when a mode's share of the solution falls below it.
    pub greedy_tolerance: f64,
    /// ε_alt: the alternation stops when a sweep changes the mode by less than it.
    pub alternating_tolerance: f64,
    /// The run stops at this rank at the latest.
    pub max_rank: usize,
    /// The seed of the random starting guesses.
    pub seed: u64,
}

/// The settings of a file without a `solver` section.
impl Default for Settings {
    fn default() -> Self {
        super::Document::default().settings()
    }
}

/// The paper's three discrete formulations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// Method 1: the residual in the dual norm in space and in L² in time.
    Minres,
    /// Method 2: the same, tested against functions that are piecewise constant in time.
    PetrovGalerkin,
    /// Method 3: the residual in the Euclidean norm in space.
    Euclidean,
}

impl Method {
    /// Methods 1, 2 and 3.
    pub const ALL: [Method; 3] = [Self::Minres, Self::PetrovGalerkin, Self::Euclidean];

    /// The name in a problem file.
    pub fn name(self) -> &'static str {
        ["minres", "petrov-galerkin", "euclidean"][self as usize]
    }
}

/// The ways to go from one rank to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    /// The paper's algorithm: add one mode and keep the earlier ones.
    Greedy,
    /// Add one mode, then recompute all time modes.
    Update,
    /// Recompute the space modes too, and truncate by SVD.
    Subspace,
}

impl Strategy {
    /// All strategies, the paper's first.
    pub const ALL: [Strategy; 3] = [Self::Greedy, Self::Update, Self::Subspace];

    /// The name in a problem file.
    pub fn name(self) -> &'static str {
        ["greedy", "update", "subspace"][self as usize]
    }
}
