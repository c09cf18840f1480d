//! One solve within a longer computation.

use super::Desk;
use crate::Error;
use crate::engine::problem::{Problem, Settings, Strategy};
use crate::engine::solver::{Solver, Step, Stop};

/// A solver that pauses after each of its steps.
pub(crate) struct Run {
    pub solver: Solver,
    settings: Settings,
}

impl Run {
    /// Checks the limits again, since a study changes meshes and settings, and assembles.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        problem.check_limits()?;
        Ok(Run {
            solver: Solver::new(problem)?,
            settings: problem.settings,
        })
    }

    /// Solves `problem` to the end.
    pub async fn solve(desk: &Desk, problem: &Problem) -> Result<Self, Error> {
        let mut run = Run::new(problem)?;
        while run.next_iterate(desk).await? {}
        Ok(run)
    }

    /// Steps to the next iterate. Returns whether there was one.
    pub async fn next_iterate(&mut self, desk: &Desk) -> Result<bool, Error> {
        loop {
            desk.pause().await;
            match self.solver.step()? {
                Step::Rank => break,
                Step::Stopped(_) => return Ok(false),
                Step::Sweep { .. } | Step::Worked(_) => {}
            }
        }
        if let Some(record) = self.solver.history().last() {
            let by_test = record.stagnation.ln() / self.settings.greedy_tolerance.ln();
            let by_cap = record.rank as f64 / self.settings.max_rank as f64;
            desk.advance(by_test.max(by_cap), &format!(": rank {}", record.rank));
        }
        Ok(true)
    }

    pub fn is_capped(&self) -> bool {
        self.solver.stop() == Some(Stop::MaxRank)
    }

    /// Whether each iterate keeps the modes of the one before.
    pub fn only_appends(&self) -> bool {
        self.settings.strategy == Strategy::Greedy
    }
}
