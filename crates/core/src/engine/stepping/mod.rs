//! Time stepping on the whole space, with no low rank anywhere.

mod crank_nicolson;
mod implicit;

pub use crank_nicolson::TimeStepper;
