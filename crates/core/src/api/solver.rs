//! Solving, a step at a time.

use super::{Problem, Solution};
use crate::Error;
use crate::engine::solver::{self as engine, Step};
use crate::engine::task::Task;

/// A solve in progress. To cancel it, drop it. It stays on the thread that made it.
pub struct Solver {
    problem: Problem,
    stage: Stage,
}

enum Stage {
    Preparing(Task<Result<engine::Solver, Error>>),
    Solving(Box<engine::Solver>),
    Failed(Error),
}

/// Where a [`Solver`] stands after a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// It is separating the data and assembling the discrete problem.
    #[non_exhaustive]
    Preparing,
    /// It is looking for further modes.
    #[non_exhaustive]
    Solving {
        /// The number of modes so far.
        rank: usize,
    },
    /// It has stopped, and further steps do nothing.
    Finished,
}

impl Solver {
    /// A solver that has done no work yet.
    pub fn new(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            stage: Stage::Preparing(engine::Solver::prepare(&problem.checked)),
        }
    }

    /// Does a little work: a piece of the assembly, or about one sweep of the alternating
    /// minimisation. After an error, every step repeats it.
    pub fn step(&mut self) -> Result<Progress, Error> {
        match &mut self.stage {
            Stage::Preparing(task) => {
                match task.step() {
                    None => {}
                    Some(Ok(solver)) => self.stage = Stage::Solving(Box::new(solver)),
                    Some(Err(error)) => {
                        self.stage = Stage::Failed(error.clone());
                        return Err(error);
                    }
                }
                Ok(Progress::Preparing)
            }
            Stage::Solving(solver) => Ok(match solver.step()? {
                Step::Stopped(_) => Progress::Finished,
                _ => Progress::Solving {
                    rank: solver.rank(),
                },
            }),
            Stage::Failed(error) => Err(error.clone()),
        }
    }

    /// Takes all the remaining steps.
    pub fn run(&mut self) -> Result<Solution, Error> {
        loop {
            if self.step()? == Progress::Finished
                && let Some(solution) = self.solution()
            {
                return Ok(solution);
            }
        }
    }

    /// The approximation so far; `None` until the problem is assembled.
    pub fn solution(&self) -> Option<Solution> {
        match &self.stage {
            Stage::Solving(solver) => Some(Solution::of(&self.problem, solver)),
            _ => None,
        }
    }
}
