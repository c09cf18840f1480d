//! The three methods side by side.

use super::with_method;
use crate::Error;
use crate::engine::analysis::{Iterates, Monitor};
use crate::engine::problem::{Method, Problem};
use crate::engine::solver::{Meter, Record, Solver};

pub(crate) enum Finding<'a> {
    Solving,
    /// An iterate. Each residual is relative, in ℓ².
    Iterate {
        record: Record,
        /// The paper's rᵢ, the residual in Method 1's system.
        common: f64,
        /// The two parts of the method's own residual.
        equation: f64,
        initial: f64,
    },
    Solved(&'a Iterates<'a>),
}

pub(crate) async fn study(
    monitor: &Monitor,
    problem: &Problem,
    mut found: impl FnMut(Method, Finding),
) -> Result<(), Error> {
    // The solver of Method 1, which comes first.
    let mut yardstick: Option<Solver> = None;
    for method in Method::ALL {
        found(method, Finding::Solving);
        let time = yardstick.as_ref().map(|solver| solver.mesh().t);
        let mut iterates =
            Iterates::start(monitor, &with_method(problem, method), time.as_ref()).await?;
        let mut own = Meter::new(&iterates.solver);
        let mut common = Meter::new(yardstick.as_ref().unwrap_or(&iterates.solver));
        while iterates.advance().await? {
            let Some(&record) = iterates.solver.history().last() else {
                continue;
            };
            let parts = own.measure(&iterates.solver)?;
            let iterate = Finding::Iterate {
                record,
                common: common.measure(&iterates.solver)?.total,
                equation: parts.equation,
                initial: parts.initial,
            };
            found(method, iterate);
        }
        found(method, Finding::Solved(&iterates));
        yardstick.get_or_insert(iterates.solver);
    }
    Ok(())
}
