//! A problem and the page's view, in a URL's fragment.

use std::collections::BTreeMap;

use super::problem::ProblemFile;
use crate::engine::link as engine;
pub use crate::engine::link::Error;

/// What a link holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// The problem. Like a file that was just read, it is not checked yet.
    pub problem: ProblemFile,
    /// The page's own keys, such as the lesson that is open.
    pub view: BTreeMap<String, String>,
}

impl Link {
    /// A link to `problem`, with the page's default view.
    pub fn new(problem: ProblemFile) -> Link {
        let view = BTreeMap::new();
        Link { problem, view }
    }

    /// Reads a URL or its fragment, undoing what mail and chat programs do to links.
    pub fn read(text: &str) -> Result<Link, Error> {
        Self::from_engine(engine::Link::read(text)?)
    }

    /// Like [`Link::read`], but a link that is empty or sets only the view opens `default`.
    pub fn read_or(text: &str, default: &ProblemFile) -> Result<Link, Error> {
        Self::from_engine(engine::Link::read_or(text, &default.to_engine())?)
    }

    /// The fragment, with its `#`. It holds the whole problem, so it does not depend on a preset.
    pub fn fragment(&self) -> String {
        let mut link = engine::Link::new(self.problem.to_engine());
        link.view.clone_from(&self.view);
        link.fragment()
    }

    fn from_engine(link: engine::Link) -> Result<Link, Error> {
        Ok(Link {
            problem: ProblemFile::from_engine(&link.problem)?,
            view: link.view,
        })
    }
}
