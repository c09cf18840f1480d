//! The space-time minimal-residual Proper Generalized Decomposition of Boiveau, Ehrlacher, Ern
//! and Nouy (arXiv:1712.07256), for linear parabolic equations on an interval or a rectangle.

#[doc(hidden)]
pub mod engine;
mod error;
mod released;

pub use error::Error;
pub use released::{
    analysis, data, export, grid, link, presets, problem, results, solution, solver, stepping,
    study,
};
