//! The messages between the page and its Web Workers, and the loops that step the solver there.
//!
//! [`runner`] holds the logic and runs natively too; [`wire`] joins it to the browser.

pub mod export;
pub mod jobs;
pub mod liveness;
pub mod measure;
pub mod message;
pub mod panic;
pub mod runner;
mod turns;
pub mod wire;
