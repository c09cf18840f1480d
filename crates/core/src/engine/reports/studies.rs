//! The list of the studies, and starting one.

use super::options::{Choice, Options};
use super::published::Published;
use super::{LiveReport, conclusion, convergence, cost, errors, methods, rank, stability};
use crate::engine::problem::Document;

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
    pub fn choices(self, file: &Document) -> Vec<Choice> {
        match self {
            Self::Methods | Self::Errors => Vec::new(),
            Self::Convergence => convergence::options(file),
            Self::Cost => cost::options(),
            Self::Rank => rank::options(file),
            Self::Stability => stability::options(),
        }
    }
}

/// Checks the problem and the options, of which an empty or missing one takes its default.
pub fn study(
    kind: Kind,
    file: &Document,
    options: &[(String, String)],
) -> Result<LiveReport, Error> {
    let problem = file.check().map_err(crate::Error::from)?;
    let options = Options::new(kind.choices(file), options)?;
    let case = Published::of(&problem);
    let report = match kind {
        Kind::Methods => Ok(methods::start(problem)),
        Kind::Errors => Ok(errors::start(problem)),
        Kind::Convergence => convergence::start(problem, &options),
        Kind::Cost => cost::start(problem, &options),
        Kind::Rank => rank::start(file, &options),
        Kind::Stability => Ok(stability::start(problem, &options)),
    };
    Ok(report?.concluding(move |results| conclusion::study(kind, results, case)))
}
