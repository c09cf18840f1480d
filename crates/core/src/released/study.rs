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

pub use crate::engine::reports::{Choice, Error, Kind};

use crate::engine::reports::{self, LiveReport};
use crate::problem::ProblemFile;
use crate::results::{Progress, Results};

impl Kind {
    /// Its options, with their choices and defaults for this problem.
    pub fn options(self, file: &ProblemFile) -> Vec<Choice> {
        self.choices(&file.to_engine())
    }
}

/// A study in progress. To cancel it, drop it.
pub struct Study(LiveReport);

impl Study {
    /// Checks the problem and the options, of which an empty or missing one takes its default.
    pub fn new(
        kind: Kind,
        file: &ProblemFile,
        options: &[(String, String)],
    ) -> Result<Self, Error> {
        file.check_dimension().map_err(crate::Error::from)?;
        reports::study(kind, &file.to_engine(), options).map(Self)
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        Ok(self.0.step(clock)?)
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// What it has found so far.
    pub fn results(&self) -> &Results {
        self.0.results()
    }
}
