//! Reading a solver: its history, and its modes as nodal values.

use std::rc::Rc;

use super::{Phase, Record, Solver, State, Stop};
use crate::Error;
use crate::engine::data::{Report, Warning};
use crate::engine::discretisation::Discretisation;
use crate::engine::linalg::{Columns, Matrix, dot, peak};
use crate::engine::mesh::{Mesh, TimeMesh};
use crate::engine::problem::Method;
use crate::engine::solution::{Mode, Solution};
use crate::engine::system::{Equation, Span, System};

impl Solver {
    fn equation(&self) -> &Equation {
        &self.iterate.system.equation
    }

    /// m, the number of modes so far.
    pub fn rank(&self) -> usize {
        self.history.last().map_or(0, |record| record.rank)
    }

    /// One record for each iterate so far.
    pub fn history(&self) -> &[Record] {
        &self.history
    }

    /// Why the solver stopped, once it has.
    pub fn stop(&self) -> Option<Stop> {
        match self.state {
            State::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    /// What the next step will do; `None` once the solver has stopped or failed.
    pub fn next_phase(&self) -> Option<Phase> {
        match self.state {
            State::Sweep(_) => Some(Phase::Sweep),
            State::Accept(_) | State::Replace(..) => Some(Phase::Accept),
            State::Update(_) => Some(Phase::Update),
            State::Propose(..) => Some(Phase::Propose),
            State::Truncate(..) | State::Finish(_) => Some(Phase::Truncate),
            State::Stopped(_) | State::Failed(_) => None,
        }
    }

    /// Mode `index`, from 0. `greedy` only appends modes; the other strategies replace all of them
    /// at each rank, largest first.
    ///
    /// # Panics
    /// If `index` is not below [`Self::rank`].
    pub fn mode(&self, index: usize) -> Mode {
        assert!(index < self.rank());
        nodal(
            self.equation(),
            self.iterate.modes.space.col(index),
            self.iterate.modes.time.col(index),
        )
    }

    /// The pair v ⊗ s that the alternation has reached, from its first sweep until the rank rises.
    pub fn candidate(&self) -> Option<Mode> {
        let pair = match &self.state {
            State::Sweep(alternation) => alternation.candidate.as_ref()?,
            State::Accept(pair) | State::Update(pair) => pair,
            State::Replace(pair, _) | State::Finish(pair) => pair,
            State::Propose(pair) | State::Truncate(pair, _) => pair.as_ref()?,
            State::Stopped(_) | State::Failed(_) => return None,
        };
        Some(nodal(self.equation(), &pair.space.v, &pair.time))
    }

    /// The terms that carry the prescribed boundary values.
    pub fn lifting(&self) -> Vec<Mode> {
        self.lifting.clone()
    }

    /// The mesh of the modes.
    pub fn mesh(&self) -> Mesh {
        self.mesh.clone()
    }

    /// The present iterate.
    pub fn solution(&self) -> Solution {
        let modes = (0..self.rank()).map(|index| self.mode(index)).collect();
        Solution {
            mesh: self.mesh(),
            lifting: self.lifting(),
            modes,
        }
    }

    /// How the data was separated, and the warnings about it.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Those of the report's warnings that guess at an error, which measuring it makes needless.
    pub fn guesses(&self) -> &[Warning] {
        &self.guesses
    }

    /// α, as given or as chosen.
    pub fn alpha(&self) -> f64 {
        self.equation().alpha
    }

    /// One line on what [`Record::bound`] covers, or on why there is none.
    pub fn bound_note(&self) -> String {
        let equation = self.equation();
        match &equation.coercivity {
            Err(reason) => format!(
                "There is no guaranteed bound: {}.",
                reason.trim_end_matches('.')
            ),
            Ok(_) => {
                let separated = self
                    .report
                    .separations
                    .iter()
                    .any(|separation| !separation.exact);
                format!(
                    "The bound covers the error from the rank and the time step together, in L²(I;V). It leaves out \
                     the error from the space mesh{}{}.",
                    if separated {
                        ", and from separating the data"
                    } else {
                        ""
                    },
                    if self.lifting.is_empty() {
                        ""
                    } else {
                        ", and from interpolating the boundary values"
                    },
                )
            }
        }
    }

    /// Adds the iterate to the history, tested on a mode with this squared norm in X.
    pub(super) fn record(&mut self, square: f64) -> Result<(), Error> {
        let (iterate, equation) = (&self.iterate, self.equation());
        let energy_equation = 0.5 * iterate.energy.equation(&iterate.system);
        let energy_initial = 0.5 * equation.alpha * iterate.energy.initial(&iterate.system);
        let norm = match equation.time().exponents() {
            None => (iterate.squares.v.max(0.0) + equation.lifting.square).sqrt(),
            Some(_) => {
                let square = iterate.squares.grown + equation.lifting.grown[0];
                square.max(0.0).sqrt() * equation.time().largest_exponent().exp()
            }
        };
        let record = Record {
            rank: iterate.modes.rank(),
            sweeps: self.sweeps,
            residual: iterate.relative_residual(),
            energy: energy_equation + energy_initial,
            energy_equation,
            energy_initial,
            energy_floor: 0.5 * iterate.energy.floor(&iterate.system),
            stagnation: iterate.squares.share(equation, square),
            bound: iterate
                .error_bound()
                .map(|bound| bound / norm)
                .filter(|bound| bound.is_finite()),
            norm,
            space_solves: self.space_solver.solves,
            iterations: self.space_solver.iterations,
        };
        if !(record.residual + record.energy + record.stagnation + record.norm).is_finite() {
            return Err(Error::Breakdown { rank: self.rank() });
        }
        self.history.push(record);
        Ok(())
    }
}

/// The term v ⊗ s of w, as one of u in nodal values.
fn nodal(equation: &Equation, v: &[f64], s: &[f64]) -> Mode {
    let Equation {
        space, time_mass, ..
    } = equation;
    let mode = Mode {
        weight: 1.0,
        space: space.nodal(v),
        time: s.to_vec(),
    };
    let in_space = dot(v, &space.stiffness.apply(v)).sqrt();
    grown(
        equation,
        mode.rescaled(in_space, time_mass.square(s).sqrt()),
    )
}

/// A term of w as one of u, whose time mode has norm 1 again.
pub(super) fn grown(equation: &Equation, mut mode: Mode) -> Mode {
    let Some(mut time) = equation.grown(&mode.time) else {
        return mode;
    };
    // A mode that ends before the growth begins may be too small to square.
    let size = peak(&time).max(f64::MIN_POSITIVE);
    time.iter_mut().for_each(|value| *value /= size);
    let in_time = equation.time_mass.square(&time).sqrt();
    mode.weight *= size * equation.time().largest_exponent().exp();
    Mode { time, ..mode }.rescaled(1.0, in_time)
}

/// The modes of the minimiser among the functions whose space modes lie in the span of some nodal
/// vectors, after any boundary values are taken from those.
pub(crate) fn minimise_over(
    discretisation: &Discretisation,
    method: Method,
    time: &TimeMesh,
    vectors: &Matrix,
) -> Result<Vec<Mode>, Error> {
    let space = &discretisation.space;
    let stiffness = discretisation.data.domain.stiffness().on_nodes();
    let mut free = Matrix::zeros(space.size(), 0);
    for j in 0..vectors.ncols() {
        free.append(
            1,
            &space.riesz(&space.load(&stiffness.apply(vectors.col(j)))),
        );
    }
    let equation = Rc::new(discretisation.on(time)?.equation);
    let mut span = Span::new(&Rc::new(System::new(equation.clone(), method)));
    span.extend(&free)?;
    if span.size() > 0 {
        span.minimise().ok_or(Error::Breakdown { rank: 0 })?;
    }
    let mode = |j: usize| nodal(&equation, span.basis.col(j), span.time.col(j));
    Ok((0..span.size()).map(mode).collect())
}
