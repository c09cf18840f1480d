//! One solve within a longer computation.

use std::cell::Cell;

use crate::Error;
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::{Problem, Settings, Strategy};
use crate::engine::solver::{Solver, Step, Stop};
use crate::engine::task::pause;

/// What a computation shares with whoever steps it.
#[derive(Default)]
pub(crate) struct Monitor {
    /// The share of the present solve that is done, by estimate.
    pub share: Cell<f64>,
    /// The rank that the present solve has reached.
    pub rank: Cell<Option<usize>>,
    /// The seconds spent within finished steps, which only the stepping side can know.
    pub elapsed: Cell<f64>,
}

impl Monitor {
    /// Does `work` in steps of its own, and returns its outcome with the seconds that they took.
    pub async fn timed<T>(
        &self,
        work: impl Future<Output = Result<T, Error>>,
    ) -> Result<(T, f64), Error> {
        pause().await;
        let start = self.elapsed.get();
        let outcome = work.await?;
        pause().await;
        Ok((outcome, self.elapsed.get() - start))
    }
}

/// The time cells of `problem`, for solves that must share them. Adapted cells take long to place,
/// and depend on the tolerance.
pub(crate) async fn time_cells(problem: &Problem) -> Result<TimeMesh, Error> {
    if !problem.adapt {
        return Ok(TimeMesh::uniform(problem.grid.t));
    }
    Ok(Solver::prepare(problem).join().await?.mesh().t)
}

/// The successive iterates of a solver that pauses before each of its steps.
pub(crate) struct Iterates<'a> {
    pub solver: Solver,
    settings: Settings,
    monitor: &'a Monitor,
}

impl<'a> Iterates<'a> {
    /// Checks the limits again, since a study changes meshes and settings, and assembles: on the
    /// time cells `time`, or else on the problem's own.
    pub async fn start(
        monitor: &'a Monitor,
        problem: &Problem,
        time: Option<&TimeMesh>,
    ) -> Result<Self, Error> {
        problem.check_limits()?;
        pause().await;
        Ok(Iterates {
            solver: Solver::prepare_on(problem, time).join().await?,
            settings: problem.settings,
            monitor,
        })
    }

    /// Starts, and solves to the end.
    pub async fn solve(
        monitor: &'a Monitor,
        problem: &Problem,
        time: Option<&TimeMesh>,
    ) -> Result<Self, Error> {
        let mut iterates = Self::start(monitor, problem, time).await?;
        while iterates.advance().await? {}
        Ok(iterates)
    }

    /// Steps to the next iterate. Returns whether there was one.
    pub async fn advance(&mut self) -> Result<bool, Error> {
        loop {
            pause().await;
            match self.solver.step()? {
                Step::Rank => break,
                Step::Stopped(_) => return Ok(false),
                _ => {}
            }
        }
        if let Some(record) = self.solver.history().last() {
            let by_test = record.stagnation.ln() / self.settings.greedy_tolerance.ln();
            let by_cap = record.rank as f64 / self.settings.max_rank as f64;
            self.monitor.share.set(by_test.max(by_cap).min(1.0));
            self.monitor.rank.set(Some(record.rank));
        }
        Ok(true)
    }

    pub fn rank(&self) -> usize {
        self.solver.rank()
    }

    pub fn is_capped(&self) -> bool {
        self.solver.stop() == Some(Stop::MaxRank)
    }

    /// Whether each iterate keeps the modes of the one before.
    pub fn only_appends(&self) -> bool {
        self.settings.strategy == Strategy::Greedy
    }
}
