//! The solver: the paper's greedy algorithm and two strategies that extend it, one step at a time.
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

mod energy;
mod greedy;
mod iterate;
mod meter;
mod output;
mod record;
mod subspace;
#[cfg(test)]
mod tests;
mod update;
mod x_norm;

use std::rc::Rc;

use greedy::{Alternation, Candidate};
use iterate::Iterate;
pub(crate) use meter::Meter;
pub use record::{Phase, Record, Step, Stop};
use subspace::Galerkin;
use update::{by_weight, update};
use x_norm::Squares;

use crate::Error;
use crate::linalg::{Columns, Matrix};
use crate::problem::{Problem, Settings, Strategy};
use crate::system::{Equation, Separated, SpaceSolver, System};

/// The alternation stops here even if its test is never met. The pair still lowers the energy.
const MOST_SWEEPS: usize = 500;

/// The sweeps that `subspace` spends on its greedy mode, which is only a direction to it.
const SUBSPACE_SWEEPS: usize = 3;

/// A mode with less than this share of the solution is rounding error, and is not added.
const ROUNDING: f64 = 1e-10;

/// A solve in progress.
pub struct Solver {
    settings: Settings,
    iterate: Iterate,
    state: State,
    space_solver: SpaceSolver,
    /// Built by the first step of `subspace`.
    galerkin: Option<Galerkin>,
    random: fastrand::Rng,
    sweeps: usize,
    history: Vec<Record>,
}

/// What comes next, with what it needs.
enum State {
    Sweep(Alternation),
    Accept(Candidate),
    Update(Candidate),
    Replace(Candidate, Separated),
    Propose(Candidate, Separated),
    Truncate(Candidate, Matrix),
    Stopped(Stop),
    Failed(Error),
}

impl Solver {
    /// Separates the problem's data and assembles its system.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let settings = problem.settings.clone();
        let system = Rc::new(System::new(
            Rc::new(Equation::new(problem)?),
            settings.method,
        ));
        // A loose space solve is enough, since the next sweeps and modes correct the rest.
        let space_solver =
            SpaceSolver::new(&system, (0.2 * settings.alternating_tolerance).min(1e-2));
        let mut solver = Self {
            iterate: Iterate::new(system, true),
            state: State::Stopped(Stop::Converged),
            space_solver,
            galerkin: None,
            random: fastrand::Rng::with_seed(settings.seed),
            sweeps: 0,
            history: Vec::new(),
            settings,
        };
        if !solver.iterate.data_norm.is_finite() {
            return Err(Error::Breakdown { rank: 0 });
        }
        solver.state = solver.next_mode();
        Ok(solver)
    }

    /// Does one sweep, or one other [`Phase`]. After an error, every step repeats it.
    pub fn step(&mut self) -> Result<Step, Error> {
        let state = std::mem::replace(&mut self.state, State::Stopped(Stop::Converged));
        let outcome;
        (self.state, outcome) = match self.advance(state) {
            Ok((state, step)) => (state, Ok(step)),
            Err(error) => (State::Failed(error.clone()), Err(error)),
        };
        outcome
    }

    /// Steps until the solver stops.
    pub fn run(&mut self) -> Result<Stop, Error> {
        loop {
            if let Step::Stopped(stop) = self.step()? {
                return Ok(stop);
            }
        }
    }

    fn advance(&mut self, state: State) -> Result<(State, Step), Error> {
        let breakdown = Error::Breakdown { rank: self.rank() };
        let equation = self.iterate.system.equation.clone();
        match state {
            State::Sweep(alternation) => self.sweep(alternation),
            State::Accept(mode) => {
                let mut term = Separated::zero(&equation);
                term.push(&mode.space, &mode.time);
                self.iterate.extend(&term)?;
                self.test(mode.square)
            }
            State::Update(mode) => {
                let updated = update(&self.iterate, &mode.direction()).ok_or(breakdown)?;
                let next = if self.settings.strategy == Strategy::Update {
                    State::Replace
                } else {
                    State::Propose
                };
                Ok((next(mode, updated), Step::Worked(Phase::Update)))
            }
            State::Replace(mode, updated) => {
                let modes = by_weight(&equation, &updated).ok_or(breakdown)?;
                self.iterate.clear();
                self.iterate.extend(&modes)?;
                self.test(mode.square)
            }
            State::Propose(mode, updated) => {
                let galerkin = self
                    .galerkin
                    .get_or_insert_with(|| Galerkin::new(&equation));
                let mut directions = mode.direction();
                if let Some(proposed) = galerkin.propose(&equation, &updated) {
                    self.space_solver.solves += proposed.ncols();
                    directions.append(proposed.ncols(), proposed.as_slice());
                }
                Ok((
                    State::Truncate(mode, directions),
                    Step::Worked(Phase::Propose),
                ))
            }
            State::Truncate(mode, directions) => {
                let updated = update(&self.iterate, &directions);
                let modes = updated
                    .and_then(|modes| by_weight(&equation, &modes))
                    .ok_or(breakdown)?;
                let (old_rank, rank) = (self.rank(), self.next_rank(&modes));
                self.iterate.clear();
                let smallest = self.iterate.extend(&modes.terms(0..rank))?;
                // Where the mesh allows no higher rank, only the greedy mode shows what is missing.
                self.test(if rank > old_rank {
                    smallest.max(mode.square)
                } else {
                    mode.square
                })
            }
            State::Stopped(stop) => Ok((state, Step::Stopped(stop))),
            State::Failed(error) => Err(error),
        }
    }

    fn sweep(&mut self, mut alternation: Alternation) -> Result<(State, Step), Error> {
        let Iterate {
            system,
            residual,
            squares,
            ..
        } = &self.iterate;
        let change = alternation.sweep(system, residual, &mut self.space_solver);
        if !change.is_finite() {
            return Err(Error::Breakdown { rank: self.rank() });
        }
        self.sweeps += 1;
        let step = Step::Sweep {
            sweep: alternation.sweeps,
            change,
        };
        let limit = if self.settings.strategy == Strategy::Subspace {
            SUBSPACE_SWEEPS
        } else {
            MOST_SWEEPS
        };
        let settled = change < self.settings.alternating_tolerance || alternation.sweeps == limit;
        let Some(mode) = alternation.candidate.take_if(|_| settled) else {
            return Ok((State::Sweep(alternation), step));
        };
        let noise = ROUNDING.min(1e-3 * self.settings.greedy_tolerance);
        let next = match self.settings.strategy {
            _ if squares.share(&system.equation, mode.square) < noise => {
                State::Stopped(Stop::Converged)
            }
            Strategy::Greedy => State::Accept(mode),
            Strategy::Update | Strategy::Subspace => State::Update(mode),
        };
        Ok((next, step))
    }

    /// How many of the ordered `modes` to keep: one more than now, and up to a quarter more while
    /// they pass the stopping test. So a mode that fails it is tested only after the others settle.
    fn next_rank(&self, modes: &Separated) -> usize {
        let (equation, rank) = (&self.iterate.system.equation, self.rank());
        let most = (rank + 1 + rank / 4)
            .min(self.settings.max_rank)
            .min(modes.rank());
        let mut squares = Squares::default();
        let own: Vec<f64> = (0..most).map(|n| squares.add(equation, modes, n)).collect();
        let large =
            |square: &&f64| squares.share(equation, **square) >= self.settings.greedy_tolerance;
        (rank + own.iter().skip(rank).take_while(large).count().max(1)).min(most)
    }

    /// Step 3 of the greedy algorithm: records uᵐ, and stops if the mode with this squared norm in
    /// X is a small enough part of it.
    fn test(&mut self, square: f64) -> Result<(State, Step), Error> {
        let record = self.record(
            self.iterate
                .squares
                .share(&self.iterate.system.equation, square),
        );
        if !(record.residual + record.energy + record.stagnation + record.norm).is_finite() {
            return Err(Error::Breakdown { rank: record.rank });
        }
        self.history.push(record);
        let converged = record.stagnation < self.settings.greedy_tolerance;
        Ok((
            if converged {
                State::Stopped(Stop::Converged)
            } else {
                self.next_mode()
            },
            Step::Rank,
        ))
    }

    fn next_mode(&mut self) -> State {
        let Iterate {
            system, residual, ..
        } = &self.iterate;
        if residual.norm() <= residual.rounding() {
            State::Stopped(Stop::Converged)
        } else if self.rank().max(self.history.len()) >= self.settings.max_rank {
            State::Stopped(Stop::MaxRank)
        } else {
            State::Sweep(Alternation::new(
                system.equation.grid.t.nodes(),
                &mut self.random,
            ))
        }
    }
}
