//! Why a checked problem could not be solved.

use crate::engine::text::number;
use crate::engine::{data, problem};

/// A fault in a problem, or a limit that its solution ran into.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem file is at fault.
    #[error(transparent)]
    Problem(#[from] problem::Error),
    /// The data cannot be used.
    #[error(transparent)]
    Data(#[from] data::Error),
    /// Every node has a prescribed value.
    #[error(
        "every node has a prescribed value, so there is nothing to solve for; use at least 2 cells across the domain"
    )]
    NoUnknowns,
    /// The data is too large or too small to be squared safely.
    #[error("the source, initial and boundary data have a size of about {} on this mesh, outside 1e-60 to 1e60; change the units", number(*size))]
    Magnitude {
        /// The largest entry of the assembled data.
        size: f64,
    },
    /// The terms and modes do not fit in memory.
    #[error("the terms and modes would need {} GB, over the limit of {} GB; use a coarser mesh or a lower rank cap", number(bytes / 1e9), number(limit / 1e9))]
    Memory {
        /// The estimate.
        bytes: f64,
        /// What is allowed.
        limit: f64,
    },
    /// A system was singular to rounding, or a number overflowed.
    #[error(
        "rounding or overflow broke the solver after rank {rank}: the problem's scales are too far apart; check the sizes of the coefficients, the domain and solver.alpha"
    )]
    Breakdown {
        /// The rank reached.
        rank: usize,
    },
    /// The system of a time step could not be solved.
    #[error("time stepping failed at t = {}: its system is singular or its solution overflows; use more time cells", number(*time))]
    TimeStep {
        /// The end of that step.
        time: f64,
    },
    /// The solution would outgrow the range of `f64`.
    #[error("solutions of this equation grow by a factor of about 10^{}, which takes them beyond the range of the computer's numbers; shorten the time or weaken the growth", number(decades.round()))]
    Growth {
        /// The decimal logarithm of the factor.
        decades: f64,
    },
    /// Solutions may grow, but finding out how much takes too long.
    #[error(
        "solutions of this equation may grow, and measuring how much takes too long: shorten the time, or use a coarser mesh"
    )]
    Unmeasured,
}

impl Error {
    /// The dotted path of the problem file's field at fault, if there is one.
    pub fn field(&self) -> Option<&str> {
        match self {
            Self::Problem(error) => error.field(),
            Self::Data(error) => Some(error.field()),
            Self::NoUnknowns | Self::Memory { .. } => Some("mesh.x"),
            Self::TimeStep { .. } => Some("mesh.t"),
            Self::Growth { .. } | Self::Unmeasured => Some("domain.t_end"),
            Self::Magnitude { .. } | Self::Breakdown { .. } => None,
        }
    }

    pub(crate) fn check_memory(bytes: f64, limit: f64) -> Result<(), Self> {
        if bytes <= limit {
            Ok(())
        } else {
            Err(Self::Memory { bytes, limit })
        }
    }
}
