//! What the solver reports.

use serde::{Deserialize, Serialize};

/// Why the solver stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    /// The stopping test was met, or nothing but rounding error was left to add.
    Converged,
    /// The rank reached its cap first.
    MaxRank,
}

/// A piece of the work that raises the rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    /// One space solve and one time solve of the alternating minimisation.
    Sweep,
    /// Adding the mode (`greedy`) or taking the recomputed ones (`update`), and the stopping test.
    Accept,
    /// Recomputing all the time modes (`update`, and `subspace` for its first mode).
    Update,
    /// Solving for new space directions (`subspace`).
    Propose,
    /// Updating over those directions too, keeping the largest modes, and the stopping test (`subspace`).
    Truncate,
}

/// What one call of [`super::Solver::step`] did.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Step {
    /// One sweep of the alternating minimisation.
    Sweep {
        /// Its number within the search for this mode, from 1.
        sweep: usize,
        /// The ratio of the alternating stopping test; 1 for the first sweep.
        change: f64,
    },
    /// A phase between the sweeps and the new rank.
    Worked(Phase),
    /// There is a new iterate, and the history has a new record.
    Rank,
    /// Nothing: the solver has stopped.
    Stopped(Stop),
}

/// The figures of one iterate uᵐ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// m. With `subspace` it can rise by several from one record to the next. With `update` and
    /// `subspace` it stays the same once it is all that a coarse mesh allows.
    pub rank: usize,
    /// The sweeps so far.
    pub sweeps: usize,
    /// ‖B uᵐ − g‖ / ‖g‖ in ℓ², in the method's own system.
    pub residual: f64,
    /// The method's energy: the sum of the next two.
    pub energy: f64,
    /// ½ ‖∂uᵐ/∂t + A uᵐ − f‖², in the method's norm.
    pub energy_equation: f64,
    /// ½ α ‖uᵐ(0) − u0_h‖².
    pub energy_initial: f64,
    /// The rounding level of `energy_equation`, which is never reported below it.
    pub energy_floor: f64,
    /// The ratio of the greedy stopping test, ‖vᵐ ⊗ sᵐ‖_X / ‖uᵐ‖_X.
    pub stagnation: f64,
    /// A guaranteed bound on the error in L²(I;V), over `norm`. See [`super::Solver::bound_note`].
    pub bound: Option<f64>,
    /// ‖uᵐ‖ in L²(I;V), the lifting included.
    pub norm: f64,
    /// The systems solved in space so far: one a sweep, and those of `subspace`'s proposals.
    pub space_solves: usize,
    /// The conjugate gradient iterations of the sweeps so far.
    pub iterations: usize,
}
