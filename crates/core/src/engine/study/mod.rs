//! The paper's experiments and rank against a parameter, on any problem.
//!
//! ```
//! use pgd_core::{presets, study::{Kind, Study}};
//!
//! let file = presets::find("hot-spot").unwrap();
//! let mut study = Study::new(Kind::Methods, &file, &[])?;
//! while study.step(&|| 0.0)? {}
//! assert_eq!(study.results().figures[0].series.len(), 3);
//! # Ok::<(), pgd_core::study::Error>(())
//! ```

mod convergence;
mod cost;
mod errors;
mod methods;
mod options;
mod published;
mod rank;
mod stability;
#[cfg(test)]
mod tests;

pub use options::Choice;

use crate::engine::analysis::Job;
use crate::engine::problem::{Document, Method, Problem};
use crate::engine::results::{Progress, Results, Series};
use options::Options;

/// The methods as the paper numbers them, in the order of [`Method::ALL`].
const METHOD_NAMES: [&str; 3] = ["Method 1", "Method 2", "Method 3"];

/// Why a study cannot run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// An option is unknown, or its value cannot be used.
    #[error("study option {key}: {message}")]
    Option {
        /// The option.
        key: String,
        /// What is wrong with it.
        message: String,
    },
    /// The problem is at fault, or a solve failed.
    #[error(transparent)]
    Solver(#[from] crate::Error),
}

/// One of the studies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The three methods side by side.
    Methods,
    /// Errors per rank.
    Errors,
    /// Errors as the meshes are refined.
    Convergence,
    /// Run times and ranks over seeds.
    Cost,
    /// The rank needed as a parameter changes.
    Rank,
    /// Methods 1 and 2 as the time step grows.
    Stability,
}

impl Kind {
    /// All the studies.
    pub const ALL: [Kind; 6] = [
        Self::Methods,
        Self::Errors,
        Self::Convergence,
        Self::Cost,
        Self::Rank,
        Self::Stability,
    ];

    fn texts(self) -> [&'static str; 3] {
        match self {
            Self::Methods => [
                "methods",
                "Methods side by side",
                "Residuals, sweeps and first modes of Methods 1, 2 and 3.",
            ],
            Self::Errors => [
                "errors",
                "Errors per rank",
                "Errors in two norms against the exact solution, or else between the methods.",
            ],
            Self::Convergence => [
                "convergence",
                "Convergence",
                "Errors and their orders as the space mesh and the time mesh are refined.",
            ],
            Self::Cost => [
                "cost",
                "Cost",
                "Run times, ranks and space solves of the three methods over many seeds.",
            ],
            Self::Rank => [
                "rank",
                "Rank growth",
                "The rank that each strategy needs for one accuracy as a parameter changes.",
            ],
            Self::Stability => [
                "stability",
                "Stability",
                "Methods 1 and 2 on rough data as the time step passes the parabolic CFL limit.",
            ],
        }
    }

    /// Its name in a link and on the command line.
    pub fn name(self) -> &'static str {
        self.texts()[0]
    }

    /// Its heading.
    pub fn title(self) -> &'static str {
        self.texts()[1]
    }

    /// One line on what it shows.
    pub fn summary(self) -> &'static str {
        self.texts()[2]
    }

    /// The study with this name.
    pub fn find(name: &str) -> Option<Kind> {
        (Self::ALL.into_iter()).find(|kind| kind.name().eq_ignore_ascii_case(name.trim()))
    }

    /// Its options, with their choices and defaults for this problem.
    pub fn options(self, file: &Document) -> Vec<Choice> {
        match self {
            Self::Methods | Self::Errors => Vec::new(),
            Self::Convergence => convergence::options(file),
            Self::Cost => cost::options(),
            Self::Rank => rank::options(file),
            Self::Stability => stability::options(),
        }
    }
}

/// A study in progress. To cancel it, drop it.
pub struct Study(Job);

impl Study {
    /// Checks the problem and the options, of which an empty or missing one takes its default.
    pub fn new(kind: Kind, file: &Document, options: &[(String, String)]) -> Result<Self, Error> {
        let problem = file.check().map_err(crate::Error::from)?;
        let options = Options::new(kind.options(file), options)?;
        let job = match kind {
            Kind::Methods => Job::new(|desk| Box::pin(methods::study(desk, problem))),
            Kind::Errors => Job::new(|desk| Box::pin(errors::study(desk, problem))),
            Kind::Convergence => {
                let plan = convergence::Plan::new(problem, &options)?;
                Job::new(|desk| Box::pin(convergence::study(desk, plan)))
            }
            Kind::Cost => {
                let seeds = cost::seeds(&options)?;
                Job::new(|desk| Box::pin(cost::study(desk, problem, seeds)))
            }
            Kind::Rank => {
                let plan = rank::Plan::new(file, &options)?;
                Job::new(|desk| Box::pin(rank::study(desk, plan)))
            }
            Kind::Stability => {
                let plan = stability::Plan::new(problem, &options)?;
                Job::new(|desk| Box::pin(stability::study(desk, plan)))
            }
        };
        Ok(Study(job?))
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        Ok(self.0.step(clock)?)
    }

    /// How far the study has come.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// What it has found so far.
    pub fn results(&self) -> &Results {
        self.0.results()
    }
}

/// The problem with the method of this index.
fn with_method(problem: &Problem, method: usize) -> Problem {
    let mut problem = problem.clone();
    problem.settings.method = Method::ALL[method];
    problem
}

/// An empty series for each method, with `suffix` after its name.
fn method_series(suffix: &str) -> Vec<Series> {
    let series = |(color, name)| Series::new(&format!("{name}{suffix}"), color);
    METHOD_NAMES.into_iter().enumerate().map(series).collect()
}

/// The remark on a run that stopped at its cap.
fn capped_note(name: &str, problem: &Problem) -> String {
    format!(
        "{name} hit the cap of rank {} before it converged.",
        problem.settings.max_rank
    )
}
