//! Time stepping on the whole space, with no low rank anywhere.

mod crank_nicolson;
mod implicit;
mod sdirk;

pub use crank_nicolson::TimeStepper;
pub(crate) use sdirk::{Sdirk, Stride};
