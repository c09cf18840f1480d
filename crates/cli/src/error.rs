//! Why the command failed.

use std::io;
use std::path::Path;

use pgd_core::engine::{export, link, problem};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A fault in the arguments.
    #[error("{0}")]
    Usage(String),
    #[error("cannot {action} {path}: {error}")]
    File {
        action: &'static str,
        path: String,
        error: io::Error,
    },
    /// A fault in the problem, with the place in its formula drawn below if it has one.
    #[error("{error}{place}")]
    Problem {
        error: problem::Error,
        place: String,
    },
    #[error(transparent)]
    Link(#[from] link::Error),
    #[error(transparent)]
    Solver(#[from] pgd_core::Error),
    #[error(transparent)]
    Study(#[from] pgd_core::engine::reports::Error),
    #[error(transparent)]
    Export(#[from] export::Error),
}

impl Error {
    /// For `map_err`: the failure to do `action` to `path`.
    pub fn file(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
        let path = path.display().to_string();
        move |error| Error::File {
            action,
            path,
            error,
        }
    }
}

impl From<problem::Error> for Error {
    fn from(error: problem::Error) -> Self {
        let place = String::new();
        Error::Problem { error, place }
    }
}
