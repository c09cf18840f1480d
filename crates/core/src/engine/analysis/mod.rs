//! How good a solution is: its errors, the best that its rank allows, and time stepping beside it.

mod best_rank;
mod comparison;
mod distance;
mod embedding;
mod job;
mod run;
#[cfg(test)]
mod tests;

pub use best_rank::BestRank;
pub(crate) use best_rank::{Optimum, strategy_series};
pub use comparison::{Comparison, Difference};
pub(crate) use distance::{Distance, Follower, Measure, NORM_NAMES};
pub(crate) use job::{Desk, Job};
pub(crate) use run::Run;
