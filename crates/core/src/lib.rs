//! The space-time minimal-residual Proper Generalized Decomposition of Boiveau, Ehrlacher, Ern
//! and Nouy (arXiv:1712.07256), for linear parabolic equations on an interval or a rectangle.

pub mod analysis;
pub mod data;
mod error;
pub mod export;
pub mod grid;
mod linalg;
pub mod link;
pub mod presets;
pub mod problem;
pub mod results;
pub mod solution;
pub mod solver;
mod space;
mod stencil;
pub mod stepping;
pub mod study;
mod system;
mod text;

pub use error::Error;
