//! The problem file, and the checked problem that it poses:
//!
//! ```text
//! ∂u/∂t − ∇·(diffusion ∇u) + velocity·∇u + reaction u = source,    u(·, 0) = initial.
//! ```
//!
//! A [`ProblemFile`] is the document that people edit. It may be wrong in any way, and
//! [`ProblemFile::check`] turns it into a [`Problem`] or names the field at fault.

use pgd_formula::Formula;

pub use super::file::{Boundary, Domain, Equation, Mesh, ProblemFile};
use crate::engine::grid::Grid;
use crate::engine::problem as engine;
pub use crate::engine::problem::{
    Condition, Error, FILE_LIMIT, MAX_CELLS_1D, MAX_CELLS_2D, MAX_PARAMETERS, MAX_RANK,
    MAX_TIME_CELLS, MEMORY_LIMIT, Method, Parameter, SIDES, Settings, Strategy, VELOCITY_KEYS,
    VERSION,
};

/// A problem within the limits, whose formulas have their parameters bound.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The mesh in space and time.
    pub grid: Grid,
    /// The diffusion coefficient μ.
    pub diffusion: Formula,
    /// The velocity, one component per dimension.
    pub velocity: Vec<Formula>,
    /// The reaction coefficient.
    pub reaction: Formula,
    /// The source f.
    pub source: Formula,
    /// The initial value u₀. It does not depend on t.
    pub initial: Formula,
    /// A known solution, for error plots.
    pub exact: Option<Formula>,
    /// The conditions on the left and right sides, then on the bottom and top in two dimensions.
    pub boundary: Vec<Side>,
    /// How to solve it.
    pub settings: Settings,
}

/// What is prescribed on one side.
#[derive(Clone, Debug, PartialEq)]
pub enum Side {
    /// The value of u.
    Value(Formula),
    /// The diffusion times the outward normal derivative of u.
    Flux(Formula),
}

impl Problem {
    /// Checks the grid and the settings again, after they were changed.
    pub fn check_limits(&self) -> Result<(), Error> {
        self.to_engine().check_limits()
    }

    /// Names every field, so that none can be added to the engine's problem and get lost here.
    pub(super) fn from_engine(problem: engine::Problem) -> Result<Self, Error> {
        let side = |side: &engine::Side| match (&side.value, &side.flux) {
            (Some(value), _) => Side::Value(value.clone()),
            (None, flux) => Side::Flux(
                flux.as_ref()
                    .map_or(0.0.into(), |flux| flux.constant.clone()),
            ),
        };
        let released = Self {
            grid: problem.grid,
            diffusion: problem.diffusion[0].clone(),
            velocity: problem.velocity.clone(),
            reaction: problem.reaction.clone(),
            source: problem.source.constant.clone(),
            initial: problem.initial.clone(),
            exact: problem.exact.clone(),
            boundary: problem.boundary.iter().map(side).collect(),
            settings: problem.settings,
        };
        // A `ProblemFile` holds no newer key, but its formulas can still have u in them.
        if problem.source.slope.is_some() {
            return Err(too_new("equation.source"));
        }
        let is_robin =
            |side: &engine::Side| side.flux.as_ref().is_some_and(|flux| flux.slope.is_some());
        match problem.boundary.iter().position(is_robin) {
            Some(side) => Err(too_new(&Condition::Flux.key(side))),
            None => Ok(released),
        }
    }

    pub(super) fn to_engine(&self) -> engine::Problem {
        let side = |side: &Side| match side.clone() {
            Side::Value(formula) => engine::Side::held(formula),
            Side::Flux(formula) => engine::Side::with_flux(formula),
        };
        engine::Problem {
            grid: self.grid,
            adapt: false,
            geometry: engine::Geometry::Cartesian,
            periodic: [false; 2],
            inside: None,
            capacity: 1.0.into(),
            conservative: false,
            edge: engine::Side::default(),
            diffusion: vec![self.diffusion.clone()],
            velocity: self.velocity.clone(),
            reaction: self.reaction.clone(),
            source: self.source.clone().into(),
            initial: self.initial.clone(),
            exact: self.exact.clone(),
            boundary: self.boundary.iter().map(side).collect(),
            settings: self.settings,
        }
    }
}

/// The error for a key that the first release's structs have no place for.
pub(super) fn too_new(key: &str) -> Error {
    let message = "the first release's ProblemFile cannot hold this; use pgd_core::Problem";
    Error::invalid(key, message)
}
