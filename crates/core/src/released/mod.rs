//! The interface of the first release, which stays exactly as it is. A type that the engine still
//! uses is re-exported, and any other is an adapter around its successor.

pub mod analysis;
pub mod export;
pub mod solution;
pub mod solver;
pub mod study;

/// What is reported about a problem's data, and why data can be refused.
pub mod data {
    pub use crate::engine::data::{DiffusionCurve, Error, Place, Report, Separation, Warning};
}

/// The uniform space-time mesh.
pub mod grid {
    pub use crate::engine::grid::{Axis, Grid};
}

/// A problem and the page's view, in a URL's fragment.
pub mod link {
    pub use crate::engine::link::{Error, Link};
}

/// The built-in problems.
pub mod presets {
    pub use crate::engine::presets::{Preset, all, find, nearest};
}

/// The problem file, and the checked problem that it poses.
pub mod problem {
    pub use crate::engine::problem::{
        Boundary, Condition, Document as ProblemFile, Domain, Equation, Error, FILE_LIMIT,
        MAX_CELLS_1D, MAX_CELLS_2D, MAX_PARAMETERS, MAX_RANK, MAX_TIME_CELLS, MEMORY_LIMIT, Mesh,
        Method, Parameter, Problem, SIDES, Settings, Side, Strategy, VELOCITY_KEYS, VERSION,
    };
}

/// Results as figures, tables and galleries.
pub mod results {
    pub use crate::engine::results::{
        Cell, Figure, Gallery, Point, Progress, Results, Row, Scale, Series, Spacing, Table,
    };
}

/// The full-order reference: Crank–Nicolson time stepping on the same mesh.
pub mod stepping {
    pub use crate::engine::stepping::TimeStepper;
}
