//! The interface of the first release, which stays exactly as it is. A type that the engine still
//! uses is re-exported, and any other is an adapter around its successor.

pub mod analysis;
pub mod export;
mod file;
pub mod link;
pub mod presets;
pub mod problem;
pub mod solution;
pub mod solver;
pub mod stepping;
pub mod study;

/// What is reported about a problem's data, and why data can be refused.
pub mod data {
    pub use crate::engine::data::{DiffusionCurve, Error, Place, Report, Separation, Warning};
}

/// The uniform space-time mesh.
pub mod grid {
    pub use crate::engine::grid::{Axis, Grid};
}

/// Results as figures, tables and galleries.
pub mod results {
    pub use crate::engine::results::{
        Cell, Figure, Gallery, Point, Progress, Results, Row, Scale, Series, Spacing, Table,
    };
}
