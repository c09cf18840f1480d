//! How good a solution is: its errors, the best that its rank allows, and time stepping beside it.

mod best_rank;
pub(crate) mod comparison;
mod distance;
mod embedding;
mod iterates;
#[cfg(test)]
mod tests;
mod time_coordinates;
mod tracker;

pub(crate) use best_rank::{Optimum, RankNeeded};
pub use comparison::Difference;
pub(crate) use distance::{Distance, Measure};
pub(crate) use iterates::{Iterates, Monitor, time_cells};
pub(crate) use tracker::{ErrorTracker, RankErrors, errors_per_rank};
