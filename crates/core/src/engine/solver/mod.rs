//! The solver: the paper's greedy algorithm and two strategies that extend it, one step at a time.

mod energy;
mod greedy;
mod iterate;
mod meter;
mod output;
mod placement;
mod proposal;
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
pub(crate) use output::minimise_over;
use placement::place;
pub use record::{Phase, Record, Step, Stop};
use subspace::{Cut, Subspace};
use update::{Directions, update};

use crate::Error;
use crate::engine::data::{Report, Warning};
use crate::engine::discretisation::{Assembled, Discretisation};
use crate::engine::growth::Growth;
use crate::engine::mesh::{Mesh, TimeMesh};
use crate::engine::problem::{Problem, Settings, Strategy};
use crate::engine::solution::Mode;
use crate::engine::system::{Separated, SpaceSolver, System};
use crate::engine::task::{Activity, Task};

/// The alternation stops here even if its test is never met. The pair still lowers the energy.
const MOST_SWEEPS: usize = 500;

/// The sweeps that `subspace` spends on its greedy mode, which is only a direction to it.
const SUBSPACE_SWEEPS: usize = 3;

/// A mode with less than this share of the solution is rounding error, and is not added.
const ROUNDING: f64 = 1e-10;

/// A solve in progress.
pub struct Solver {
    settings: Settings,
    mesh: Mesh,
    lifting: Vec<Mode>,
    report: Report,
    guesses: Vec<Warning>,
    /// uᵐ, followed by the modes that `subspace` holds in reserve.
    iterate: Iterate,
    state: State,
    space_solver: SpaceSolver,
    /// Present with that strategy only.
    subspace: Option<Subspace>,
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
    Truncate(Option<Candidate>, Directions),
    Stopped(Stop),
    Failed(Error),
}

impl Solver {
    /// [`Self::new`], a step at a time.
    pub fn prepare(problem: &Problem) -> Task<Result<Self, Error>> {
        Self::prepare_on(problem, None)
    }

    /// The same on these time cells, if any are given, whatever `problem.adapt` says.
    pub(crate) fn prepare_on(
        problem: &Problem,
        cells: Option<&TimeMesh>,
    ) -> Task<Result<Self, Error>> {
        let (problem, cells) = (problem.clone(), cells.map(TimeMesh::plain));
        Task::new(async move |reporter| {
            let discretisation = Discretisation::new(&problem, reporter).await?;
            let growth = Growth::measure(&discretisation, reporter).await?;
            let mut time = match cells {
                Some(cells) => cells,
                None if problem.adapt => {
                    place(&problem, &discretisation, growth.as_ref(), reporter).await?
                }
                None => TimeMesh::uniform(problem.grid.t),
            };
            if let Some(growth) = growth {
                time = growth.on(&discretisation.data, &time);
            }
            reporter.begin(Activity::Assembling).await;
            let assembled = discretisation.on(&time)?;
            drop(discretisation);
            reporter.advance(0.6).await;
            Self::start(assembled, problem.settings)
        })
    }

    /// Separates the problem's data and assembles its system.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Self::prepare(problem).finish()
    }

    fn start(assembled: Assembled, settings: Settings) -> Result<Self, Error> {
        let equation = Rc::new(assembled.equation);
        let system = Rc::new(System::new(equation.clone(), settings.method));
        // A loose space solve is enough, since the next sweeps and modes correct the rest.
        let space_solver =
            SpaceSolver::new(&system, (0.2 * settings.alternating_tolerance).min(1e-2));
        let mut solver = Self {
            subspace: (settings.strategy == Strategy::Subspace)
                .then(|| Subspace::new(&system.equation)),
            iterate: Iterate::new(system, true),
            state: State::Stopped(Stop::Converged),
            space_solver,
            random: fastrand::Rng::with_seed(settings.seed),
            sweeps: 0,
            history: Vec::new(),
            settings,
            mesh: assembled.mesh,
            lifting: (assembled.lifting.into_iter())
                .map(|mode| output::grown(&equation, mode))
                .collect(),
            guesses: assembled.guesses,
            report: assembled.report,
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
                term.push(&mode.space.v, &mode.time);
                self.iterate.extend(&term)?;
                self.record(mode.square)?;
                Ok((self.next_mode(), Step::Rank))
            }
            State::Update(mode) => {
                let updated =
                    update(&self.iterate, &Directions::of(&mode.space.v)).ok_or(breakdown)?;
                let next = if self.subspace.is_some() {
                    State::Propose
                } else {
                    State::Replace
                };
                Ok((next(mode, updated.modes), Step::Worked(Phase::Update)))
            }
            State::Replace(mode, modes) => {
                self.iterate.clear();
                self.iterate.extend(&modes)?;
                self.record(mode.square)?;
                Ok((self.next_mode(), Step::Rank))
            }
            State::Propose(mode, modes) => {
                let mut directions = Directions::of(&mode.space.v);
                if let Some(subspace) = &self.subspace {
                    self.space_solver.solves += subspace.propose(
                        &self.iterate.system,
                        &self.settings,
                        &modes,
                        &mut directions,
                    );
                }
                Ok((
                    State::Truncate(Some(mode), directions),
                    Step::Worked(Phase::Propose),
                ))
            }
            State::Truncate(mode, directions) => {
                let (old_rank, greedy) = (self.rank(), mode.map_or(0.0, |mode| mode.square));
                let (updated, subspace) = update(&self.iterate, &directions)
                    .zip(self.subspace.as_mut())
                    .ok_or(breakdown)?;
                let Cut { rank, kept } =
                    subspace.cut(&equation, &self.settings, &updated, old_rank);
                self.iterate.clear();
                let smallest = self.iterate.extend(&updated.modes.terms(0..rank))?;
                // Where the mesh allows no higher rank, only the greedy mode shows what is missing.
                self.record(if rank > old_rank {
                    smallest.max(greedy)
                } else {
                    greedy
                })?;
                if self.verdict().is_none() {
                    self.iterate.extend(&updated.modes.terms(rank..kept))?;
                }
                Ok((self.next_mode(), Step::Rank))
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
            _ if squares.share(&system.equation, mode.square) < noise => self.nothing_to_add(),
            Strategy::Greedy => State::Accept(mode),
            Strategy::Update | Strategy::Subspace => State::Update(mode),
        };
        Ok((next, step))
    }

    /// Step 3 of the greedy algorithm: whether the last record ends the run.
    fn verdict(&self) -> Option<Stop> {
        if self.history.last()?.stagnation < self.settings.greedy_tolerance {
            return Some(Stop::Converged);
        }
        (self.rank().max(self.history.len()) >= self.settings.max_rank).then_some(Stop::MaxRank)
    }

    fn next_mode(&mut self) -> State {
        let Iterate {
            residual,
            residual_norm,
            ..
        } = &self.iterate;
        match self.verdict() {
            Some(stop) => State::Stopped(stop),
            None if *residual_norm <= residual.rounding() => self.nothing_to_add(),
            None => State::Sweep(Alternation::new(self.mesh.t.nodes(), &mut self.random)),
        }
    }

    /// The modes solve the system to rounding. Those in reserve have still to be reported.
    fn nothing_to_add(&self) -> State {
        let space = &self.iterate.modes.space;
        if space.ncols() > self.rank() {
            State::Truncate(None, Directions::none(space.nrows()))
        } else {
            State::Stopped(Stop::Converged)
        }
    }
}
