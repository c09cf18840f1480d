//! The solver: the paper's greedy algorithm and two strategies that extend it, one step at a time.

mod energy;
mod greedy;
mod iterate;
mod meter;
mod output;
mod placement;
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
use subspace::Subspace;
use update::{Updated, update};

use crate::Error;
use crate::engine::data::{Report, Warning};
use crate::engine::discretisation::{Assembled, Discretisation};
use crate::engine::growth::Growth;
use crate::engine::linalg::Matrix;
use crate::engine::mesh::{Mesh, TimeMesh};
use crate::engine::problem::{Problem, Settings, Strategy};
use crate::engine::solution::Mode;
use crate::engine::system::{Residual, Separated, SpaceSolver, Span, System};
use crate::engine::task::{Activity, Task};

/// The alternation stops here even if its test is never met. The pair still lowers the energy.
const MOST_SWEEPS: usize = 500;

/// A mode with less than this share of the solution is rounding error, and is not added.
const ROUNDING: f64 = 1e-10;

/// The share below which a mode is not added.
fn noise(settings: &Settings) -> f64 {
    ROUNDING.min(1e-3 * settings.greedy_tolerance)
}

/// A solve in progress.
pub struct Solver {
    settings: Settings,
    mesh: Mesh,
    lifting: Vec<Mode>,
    report: Report,
    guesses: Vec<Warning>,
    /// uᵐ.
    iterate: Iterate,
    /// The space modes of `update` and `subspace`, with those that the latter holds in reserve.
    span: Span,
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
    Propose(Option<Candidate>),
    Truncate(Option<Candidate>, Matrix),
    Finish(Candidate),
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
        let space_solver = SpaceSolver::new(&system, &settings);
        let mut solver = Self {
            subspace: (settings.strategy == Strategy::Subspace).then(|| Subspace::new(settings)),
            span: Span::new(&system),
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
                let direction = Matrix::from_column_slice(mode.space.v.len(), 1, &mode.space.v);
                let updated = self.update(&direction)?;
                let next = match &mut self.subspace {
                    Some(subspace) => {
                        subspace.take(&equation, &mut self.span, updated);
                        State::Propose(None)
                    }
                    None => State::Replace(mode, updated.modes(&self.span, self.span.size())),
                };
                Ok((next, Step::Worked(Phase::Update)))
            }
            State::Replace(mode, modes) => {
                self.iterate.clear();
                self.iterate.extend(&modes)?;
                self.record(mode.square)?;
                Ok((self.next_mode(), Step::Rank))
            }
            State::Propose(mode) => Ok(self.propose(mode)),
            State::Truncate(_, directions) => self.truncate(&directions),
            State::Finish(mode) => self.finish(mode.square),
            State::Stopped(stop) => Ok((state, Step::Stopped(stop))),
            State::Failed(error) => Err(error),
        }
    }

    /// Minimises the energy over the span with some more directions.
    fn update(&mut self, directions: &Matrix) -> Result<Updated, Error> {
        self.span.extend(directions)?;
        update(&self.iterate.system.equation, &mut self.span)
            .ok_or(Error::Breakdown { rank: self.rank() })
    }

    fn sweep(&mut self, mut alternation: Alternation) -> Result<(State, Step), Error> {
        let system = &self.iterate.system;
        let (residual, squares): (&dyn Residual, _) = match &self.subspace {
            Some(subspace) => (&self.span, &subspace.squares),
            None => (&self.iterate.residual, &self.iterate.squares),
        };
        let change = alternation.sweep(system, residual, &mut self.space_solver);
        if !change.is_finite() {
            return Err(Error::Breakdown { rank: self.rank() });
        }
        self.sweeps += 1;
        let step = Step::Sweep {
            sweep: alternation.sweeps,
            change,
        };
        let (equation, sweeps) = (&*system.equation, alternation.sweeps);
        let is_settled = |mode: &mut Candidate| {
            change < self.settings.alternating_tolerance
                || match &self.subspace {
                    Some(subspace) => subspace.has_swept_enough(equation, sweeps, mode.square),
                    None => sweeps == MOST_SWEEPS,
                }
        };
        let Some(mode) = alternation.candidate.take_if(is_settled) else {
            return Ok((State::Sweep(alternation), step));
        };
        let is_noise = squares.share(equation, mode.square) < noise(&self.settings);
        let next = match &self.subspace {
            Some(subspace) if is_noise || subspace.is_ended_by(equation, mode.square) => {
                State::Finish(mode)
            }
            Some(_) if self.span.size() > 0 => State::Propose(Some(mode)),
            _ if is_noise => State::Stopped(Stop::Converged),
            _ if self.settings.strategy == Strategy::Greedy => State::Accept(mode),
            _ => State::Update(mode),
        };
        Ok((next, step))
    }

    fn is_capped(&self) -> bool {
        self.rank().max(self.history.len()) >= self.settings.max_rank
    }

    /// Step 3 of the greedy algorithm: stop, or seek the next mode.
    fn next_mode(&mut self) -> State {
        let last = self.history.last();
        if last.is_some_and(|last| last.stagnation < self.settings.greedy_tolerance) {
            State::Stopped(Stop::Converged)
        } else if self.is_capped() {
            State::Stopped(Stop::MaxRank)
        } else if self.iterate.residual_norm <= self.iterate.residual.rounding() {
            // The modes solve the system to rounding.
            State::Stopped(Stop::Converged)
        } else {
            self.alternation()
        }
    }

    fn alternation(&mut self) -> State {
        State::Sweep(Alternation::new(self.mesh.t.nodes(), &mut self.random))
    }
}
