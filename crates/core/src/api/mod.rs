//! The interface that can grow. Every type has private fields or is `non_exhaustive`, and none of
//! the engine's types shows through.

mod accuracy;
mod problem;
mod solution;
mod solver;

pub use accuracy::{Accuracy, Unchecked};
pub use problem::{Problem, ProblemBuilder, ProblemError};
pub use solution::{Iterate, Mode, Solution};
pub use solver::{Progress, Solver};
