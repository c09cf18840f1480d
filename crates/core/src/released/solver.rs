//! The solver of a [`Problem`], on equal time cells.
//!
//! ```
//! use pgd_core::{presets, solver::{Solver, Stop}};
//!
//! let problem = presets::find("oscillating").unwrap().check()?;
//! let mut solver = Solver::new(&problem)?;
//! assert_eq!(solver.run()?, Stop::Converged);
//! assert!((solver.solution().value(0.5, 0.5, 0.5) - 0.038418).abs() < 1e-5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::data::Report;
use super::problem::Problem;
use super::solution::{Mode, Solution};
use crate::Error;
use crate::engine::solver as engine;
pub use crate::engine::solver::{Phase, Record, Step, Stop};

/// A solve in progress.
pub struct Solver(engine::Solver);

impl Solver {
    /// Separates the problem's data and assembles its system.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        engine::Solver::new(&problem.to_engine()).map(Self)
    }

    /// Does one sweep, or one other [`Phase`]. After an error, every step repeats it.
    pub fn step(&mut self) -> Result<Step, Error> {
        self.0.step()
    }

    /// Steps until the solver stops.
    pub fn run(&mut self) -> Result<Stop, Error> {
        self.0.run()
    }

    /// m, the number of modes so far.
    pub fn rank(&self) -> usize {
        self.0.rank()
    }

    /// One record for each iterate so far.
    pub fn history(&self) -> &[Record] {
        self.0.history()
    }

    /// Why the solver stopped, once it has.
    pub fn stop(&self) -> Option<Stop> {
        self.0.stop()
    }

    /// What the next step will do; `None` once the solver has stopped or failed.
    pub fn next_phase(&self) -> Option<Phase> {
        self.0.next_phase()
    }

    /// Mode `index`, from 0. `greedy` only appends modes; the other strategies replace all of them
    /// at each rank, largest first.
    ///
    /// # Panics
    /// If `index` is not below [`Self::rank`].
    pub fn mode(&self, index: usize) -> Mode {
        self.0.mode(index)
    }

    /// The pair v ⊗ s that the alternation has reached, from its first sweep until the rank rises.
    pub fn candidate(&self) -> Option<Mode> {
        self.0.candidate()
    }

    /// The terms that carry the prescribed boundary values.
    pub fn lifting(&self) -> Vec<Mode> {
        self.0.lifting()
    }

    /// The present iterate.
    pub fn solution(&self) -> Solution {
        let solution = self.0.solution();
        Solution {
            grid: solution.mesh.grid(),
            lifting: solution.lifting,
            modes: solution.modes,
        }
    }

    /// How the data was separated, and the warnings about it.
    pub fn report(&self) -> &Report {
        self.0.report()
    }

    /// α, as given or as chosen.
    pub fn alpha(&self) -> f64 {
        self.0.alpha()
    }

    /// One line on what [`Record::bound`] covers, or on why there is none.
    pub fn bound_note(&self) -> String {
        self.0.bound_note()
    }
}
