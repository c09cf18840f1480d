//! The problem file, and the checked problem that it poses.
//!
//! A [`Document`] is the document that people edit. It may be wrong in any way, and
//! [`Document::check`] turns it into a [`Problem`] or names the field at fault. The table in
//! `keys.rs` says which fields there are.

mod assign;
mod boundary;
mod check;
mod checked;
mod document;
mod error;
mod fence;
mod file;
mod formulas;
mod json;
mod keys;
mod kind;
mod parameter;
mod settings;
mod suggest;
mod text;
mod unknown;
mod value;
mod write;

pub use boundary::Exemption;
pub use checked::{Geometry, Linear, Problem, Side};
pub use document::{Condition, Document};
pub use error::Error;
pub(crate) use json::Json;
pub(crate) use keys::Variables;
pub(crate) use kind::check_axes;
pub use parameter::Parameter;
pub use settings::{Method, Settings, Strategy};

/// The format version of problem files that this build writes, and the highest that it reads.
pub const VERSION: u64 = 1;

/// The most bytes in a problem file.
pub const FILE_LIMIT: usize = 1 << 20;

/// The most bytes that a solve may need, by estimate. WebAssembly addresses 4 GiB.
pub const MEMORY_LIMIT: f64 = 3e9;

/// The most cells on a side of a rectangle.
pub const MAX_CELLS_2D: usize = 512;

/// The most cells of an interval.
pub const MAX_CELLS_1D: usize = 65_536;

/// The most time cells.
pub const MAX_TIME_CELLS: usize = 1 << 18;

/// The highest rank cap.
pub const MAX_RANK: usize = 1000;

/// The most parameters in a problem.
pub const MAX_PARAMETERS: usize = 100;

/// The names of the sides, in the order of [`Problem::boundary`].
pub const SIDES: [&str; 4] = ["left", "right", "bottom", "top"];

/// The keys of the components of the velocity.
pub const VELOCITY_KEYS: [&str; 2] = ["equation.velocity.x", "equation.velocity.y"];
