//! The space-time minimal-residual Proper Generalized Decomposition of Boiveau, Ehrlacher, Ern
//! and Nouy (arXiv:1712.07256), for linear parabolic equations on an interval or a rectangle.
//!
//! # A tour
//!
//! A [`ProblemBuilder`] starts from a problem file, a link, a preset or the plain heat equation.
//! It takes the keys of `docs/problems.md`, and `build` checks them all. A [`Solver`] turns the
//! [`Problem`] into a [`Solution`].
//!
//! ```
//! use pgd_core::{ProblemBuilder, Solver};
//!
//! let problem = ProblemBuilder::default()
//!     .set("equation.diffusion", 0.1)
//!     .set("equation.initial", "sin(pi x)")
//!     .build()?;
//! let solution = Solver::new(&problem).run()?;
//!
//! let exact = (-0.1 * std::f64::consts::PI.powi(2)).exp();
//! assert!((solution.value(0.5, 0.0, 1.0).unwrap() - exact).abs() < 1e-3);
//! assert_eq!(solution.rank(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A run that has converged may still be far off, for the mesh has an error too.
//! [`Solution::measure_error`] gives the [`Accuracy`] in three parts, which tell what to change.
//!
//! ```
//! use pgd_core::{ProblemBuilder, Solver};
//!
//! let builder = ProblemBuilder::default()
//!     .set("domain.t_end", 100)
//!     .set("equation.initial", "sin(pi x)");
//! let uniform = Solver::new(&builder.clone().build()?).run()?;
//! assert!(uniform.is_converged() && uniform.measure_error()?.time > 0.1);
//!
//! let adapted = Solver::new(&builder.set("mesh.adapt", true).build()?).run()?;
//! assert!(adapted.measure_error()?.total() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The solver also advances by short steps, assembly included, so that a program can show its
//! [`Progress`], look at the approximation so far, or give up.
//!
//! ```
//! use pgd_core::{ProblemBuilder, Progress, Solver};
//!
//! let problem = ProblemBuilder::from_preset("hot-spot").build()?;
//! let mut solver = Solver::new(&problem);
//! while !matches!(solver.step()?, Progress::Solving { rank: 3.., .. } | Progress::Finished) {}
//!
//! let solution = solver.solution().unwrap();
//! assert_eq!(solution.modes().len(), 3);
//! assert!(!solution.is_converged());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A fault in the problem is a [`ProblemError`], and one that shows only in solving is an
//! [`Error`]. Both name the field at fault, if one is.
//!
//! ```
//! let builder = pgd_core::ProblemBuilder::from_link("#preset=rotating&Pe=100");
//! let error = builder.set("mesh.x", 1).build().unwrap_err();
//! assert_eq!(error.to_string(), "mesh.x: it must be at least 2, not 1");
//! assert_eq!(error.field(), Some("mesh.x"));
//! ```
//!
//! `examples/rank_growth.rs` is a whole program.
//!
//! # What is promised
//!
//! - The types at the crate's root keep what they have, and may gain methods, fields and variants.
//!   They take every key of the problem file. Use them in new code.
//! - The modules are the first release's interface, and stay exactly as they are. So their structs
//!   cannot hold a later key such as `mesh.adapt`, and refuse it with an error.
//! - Files and links of format version 1 open in every later release.
//! - The hidden module `engine` is unstable: it serves this project's own page and command.
//!   Nor are the wording of messages and the last digits of results promised.

mod api;
#[doc(hidden)]
pub mod engine;
mod error;
mod released;

pub use api::{
    Accuracy, Iterate, Mode, Problem, ProblemBuilder, ProblemError, Progress, Solution, Solver,
    Unchecked,
};
pub use error::Error;
pub use released::{
    analysis, data, export, grid, link, presets, problem, results, solution, solver, stepping,
    study,
};
