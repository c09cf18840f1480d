//! One solver's iterates, measured in another's system.

use super::Solver;
use super::iterate::Iterate;
use crate::Error;
use crate::engine::linalg::{Columns, View, axpy, norm, product};
use crate::engine::problem::Strategy;

/// ‖B u − g‖ and its two parts, each over ‖g‖.
pub(crate) struct Parts {
    pub total: f64,
    /// What the differential equation contributes.
    pub equation: f64,
    /// What the initial condition contributes.
    pub initial: f64,
}

/// Follows one solver. In Method 1's system it gives the paper's rᵢ.
pub(crate) struct Meter(Iterate);

impl Meter {
    /// A meter that measures in this solver's system.
    pub(crate) fn new(solver: &Solver) -> Self {
        Self(Iterate::new(solver.iterate.system.clone(), false))
    }

    /// Measures the present iterate of the solver that is followed, which has the same problem and mesh.
    pub(crate) fn measure(&mut self, solver: &Solver) -> Result<Parts, Error> {
        let (iterate, modes) = (&mut self.0, &solver.iterate.modes);
        if solver.settings.strategy != Strategy::Greedy {
            iterate.clear();
        }
        iterate.extend(&modes.terms(iterate.modes.rank()..modes.rank()))?;

        let equation = &iterate.system.equation;
        let start = product(&modes.space, View::from(&modes.time).rows(0..1).t());
        let mut mismatch = equation.initial_load.clone();
        axpy(
            &mut mismatch,
            -1.0,
            &equation.space.mass.apply(start.col(0)),
        );
        let (mut rest, initial) = (
            iterate.residual.clone(),
            iterate.system.initial_term(&mismatch),
        );
        rest.add(-1.0, &initial.space, &initial.time);
        let relative = |size: f64| size.max(rest.rounding()) / iterate.data_norm;
        Ok(Parts {
            total: iterate.relative_residual(),
            equation: relative(rest.norm()),
            initial: relative(equation.alpha * norm(&mismatch)),
        })
    }
}
