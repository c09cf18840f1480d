//! Reading and building a problem.

use std::fmt::Display;

use pgd_formula::excerpt;

use crate::engine::link::{self, Link};
use crate::engine::presets;
use crate::engine::problem::{self as engine, Document};

/// A problem within the limits, whose formulas have been read. [`ProblemBuilder`] makes it.
#[derive(Clone, Debug)]
pub struct Problem {
    document: Document,
    pub(super) checked: engine::Problem,
}

impl Problem {
    /// A builder that starts from this problem.
    pub fn edit(&self) -> ProblemBuilder {
        ProblemBuilder(Ok(self.document.clone()))
    }

    /// The text of its problem file.
    pub fn to_json(&self) -> String {
        self.document.to_json()
    }

    /// The fragment of a link that opens it in the page, with its `#`.
    pub fn to_link(&self) -> String {
        Link::new(self.document.clone()).fragment()
    }
}

/// A problem being put together. It keeps its first fault for [`Self::build`] to return.
#[derive(Clone, Debug)]
#[must_use = "nothing is checked until `build` is called"]
pub struct ProblemBuilder(Result<Document, ProblemError>);

/// The heat equation on the unit interval up to t = 1, with zero data, on 64 × 256 cells.
impl Default for ProblemBuilder {
    fn default() -> Self {
        Self(Ok(Document::default()))
    }
}

impl ProblemBuilder {
    /// Starts from the text or the bytes of a problem file.
    pub fn from_json(file: impl AsRef<[u8]>) -> Self {
        Self(Document::read(file.as_ref()).map_err(ProblemError::in_problem))
    }

    /// Starts from the problem in a link or its fragment.
    pub fn from_link(link: &str) -> Self {
        let problem = Link::read(link).map(|link| link.problem);
        Self(problem.map_err(ProblemError::in_link))
    }

    /// Starts from a built-in problem, by the name that `pgd presets` lists.
    pub fn from_preset(name: &str) -> Self {
        let unknown = || ProblemError::in_link(link::Error::UnknownPreset(excerpt(name)));
        Self(presets::find(name).ok_or_else(unknown))
    }

    /// Sets a parameter such as `Pe`, or a key such as `mesh.t`, as `pgd --set` does.
    /// `parameters.NAME` adds a parameter, and `domain.y` makes the problem two-dimensional.
    pub fn set(self, key: &str, value: impl Display) -> Self {
        Self(self.0.and_then(|mut document| {
            let outcome = document.set(key, &value.to_string());
            outcome.map(|()| document).map_err(ProblemError::in_problem)
        }))
    }

    /// Checks the problem.
    pub fn build(self) -> Result<Problem, ProblemError> {
        let document = self.0?;
        let checked = document.check().map_err(ProblemError::in_problem)?;
        Ok(Problem { document, checked })
    }
}

/// Why a problem could not be read or built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct ProblemError {
    message: String,
    field: Option<String>,
}

impl ProblemError {
    /// The dotted key of the field at fault, if one is.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    fn in_problem(error: engine::Error) -> Self {
        Self {
            message: error.to_string(),
            field: error.field().map(str::to_owned),
        }
    }

    fn in_link(error: link::Error) -> Self {
        let field = match &error {
            link::Error::Problem(error) => error.field().map(str::to_owned),
            _ => None,
        };
        Self {
            message: error.to_string(),
            field,
        }
    }
}
