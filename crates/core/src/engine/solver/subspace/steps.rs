//! The steps of the solver that only `subspace` takes.

use super::Subspace;
use crate::Error;
use crate::engine::linalg::{Columns, Matrix};
use crate::engine::solver::greedy::Candidate;
use crate::engine::solver::{Phase, Solver, State, Step, Stop};

impl Solver {
    /// Finds new directions, to which a greedy mode is added if one has just been found.
    pub(in crate::engine::solver) fn propose(
        &mut self,
        greedy: Option<Candidate>,
    ) -> (State, Step) {
        let system = &self.iterate.system;
        let subspace = self.subspace.as_mut().expect("only `subspace` proposes");
        let operator = self.space_solver.shifted(system);
        let mut directions = subspace.propose(system, operator, &self.span, greedy.as_ref());
        self.space_solver.solves += directions.ncols();
        if let Some(mode) = &greedy {
            directions.append(1, &mode.space.v);
        }
        (
            State::Truncate(greedy, directions),
            Step::Worked(Phase::Propose),
        )
    }

    /// Ends a step, with a record if more modes have settled.
    pub(in crate::engine::solver) fn truncate(
        &mut self,
        directions: &Matrix,
    ) -> Result<(State, Step), Error> {
        let (updated, old_rank) = (self.update(directions)?, self.rank());
        let equation = self.iterate.system.equation.clone();
        let subspace = self.subspace.as_mut().expect("only `subspace` truncates");
        subspace.take(&equation, &mut self.span, updated);
        let goes_on_greedily = subspace.wants_greedy_mode();
        let mut step = Step::Worked(Phase::Truncate);
        if let Some(rank) = subspace.settled_rank(&equation, old_rank) {
            let smallest = self.report_modes(rank)?;
            self.record(smallest)?;
            step = Step::Rank;
        }
        let next = match goes_on_greedily {
            _ if self.is_capped() => State::Stopped(Stop::MaxRank),
            true => self.alternation(),
            false => State::Propose(None),
        };
        Ok((next, step))
    }

    /// Ends a run, whose greedy mode, with this square in X, has passed the stopping test.
    pub(in crate::engine::solver) fn finish(
        &mut self,
        greedy: f64,
    ) -> Result<(State, Step), Error> {
        let subspace = self.subspace.as_ref().expect("only `subspace` finishes so");
        let wanted = subspace.final_rank(&self.iterate.system.equation);
        if wanted == 0 {
            return Ok((
                State::Stopped(Stop::Converged),
                Step::Worked(Phase::Truncate),
            ));
        }
        let smallest = self.report_modes(wanted.min(self.settings.max_rank))?;
        let share = self
            .iterate
            .squares
            .share(&self.iterate.system.equation, smallest);
        let stop = if wanted > self.settings.max_rank {
            Stop::MaxRank
        } else {
            Stop::Converged
        };
        // Where the solution has no smaller mode, only the greedy one shows what is missing.
        let is_last = stop == Stop::Converged && share >= self.settings.greedy_tolerance;
        self.record(if is_last {
            greedy
        } else {
            smallest.max(greedy)
        })?;
        Ok((State::Stopped(stop), Step::Rank))
    }

    /// Makes the leading modes the iterate. Returns the last one's square in X.
    fn report_modes(&mut self, rank: usize) -> Result<f64, Error> {
        let latest = self.subspace.as_ref().and_then(Subspace::latest);
        let modes = latest
            .expect("there are modes to report")
            .modes(&self.span, rank);
        self.iterate.clear();
        self.iterate.extend(&modes)
    }
}
