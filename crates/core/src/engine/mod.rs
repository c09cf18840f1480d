//! The solver's inner workings. **Unstable**: any release may change or remove anything here.
//!
//! It is public only because the page, its workers and `pgd` are crates of their own.
//! `docs/architecture.md` maps it.

pub mod accuracy;
pub mod analysis;
pub mod data;
mod discretisation;
mod domain;
pub mod export;
pub mod grid;
mod growth;
mod lifting;
pub(crate) mod linalg;
pub mod link;
pub mod mesh;
mod order;
pub mod presets;
pub mod problem;
pub mod reports;
pub mod results;
pub mod solution;
pub mod solver;
mod space;
mod stencil;
pub mod stepping;
mod study;
mod system;
pub mod task;
pub(crate) mod text;
