//! How good a solution is: the best that its rank allows, and time stepping beside it.

pub use crate::engine::analysis::Difference;

use crate::Error;
use crate::engine::reports::{self, LiveReport};
use crate::problem::Problem;
use crate::results::{Progress, Results};

/// Computes the error of each strategy at each rank, over the best that the rank allows.
pub struct BestRank(LiveReport);

impl BestRank {
    /// Prepares the computation for `problem`, with its method, tolerances and rank cap.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Ok(Self(reports::best_rank(problem.to_engine())))
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        self.0.step(clock)
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// One figure of errors against rank, and a table of the ranks needed.
    pub fn results(&self) -> &Results {
        self.0.results()
    }
}

/// Solves a problem both ways, and times each.
pub struct Comparison(LiveReport);

impl Comparison {
    /// Prepares the computation for `problem`.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Ok(Self(reports::comparison(problem.to_engine())))
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        self.0.step(clock)
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// A table of run times and storage, and notes that say which way wins.
    pub fn results(&self) -> &Results {
        self.0.results()
    }

    /// The difference of the two solutions, once the work is done.
    pub fn difference(&self) -> Option<&Difference> {
        self.0.difference()
    }
}
