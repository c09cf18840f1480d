//! A solve of which only the history is wanted: that of a pinned run.

use pgd_core::engine::solver::Record;

use crate::message::{News, Pace, Reply, Request};
use crate::runner::{Next, Runner};

/// The whole history, or why the problem cannot be solved.
pub type Outcome = Result<Vec<Record>, String>;

pub(super) struct HistoryJob {
    runner: Runner,
    records: Vec<Record>,
}

impl HistoryJob {
    /// `problem` is the text of a problem file.
    pub fn new(problem: String) -> Self {
        let mut runner = Runner::default();
        runner.receive(Request {
            revision: 0,
            problem: Some(problem),
            pace: Pace::Full,
        });
        let records = Vec::new();
        Self { runner, records }
    }

    /// Works for `seconds`, or a step longer. Returns the outcome if that was the last.
    pub fn work(&mut self, seconds: f64, clock: &dyn Fn() -> f64) -> Option<Outcome> {
        let end = clock() + seconds;
        while clock() < end {
            let mut failure = None;
            let mut hear = |reply: Reply| match reply.news {
                News::Progress(progress) => self.records.extend(progress.records),
                News::Failed { message, .. } => failure = Some(message),
                News::Started | News::Preparing(_) => {}
            };
            if self.runner.turn(clock, &mut hear) == Next::Idle {
                return Some(failure.map_or_else(|| Ok(self.records.clone()), Err));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use pgd_core::engine::problem::Document;
    use pgd_core::engine::solver::Solver;

    use super::*;

    fn outcome(diffusion: &str) -> (Document, Outcome) {
        let mut file = Document::default();
        file.set("equation.source", "sin(3*x + 2*t)").unwrap();
        file.set("equation.diffusion", diffusion).unwrap();
        let now = Cell::new(0.0);
        let mut job = HistoryJob::new(file.to_json());
        let turns = std::iter::repeat_with(|| job.work(0.03, &|| now.replace(now.get() + 0.001)));
        (file, turns.flatten().next().unwrap())
    }

    #[test]
    fn the_history_is_the_solvers() {
        let (file, history) = outcome("1");
        let mut solver = Solver::new(&file.check().unwrap()).unwrap();
        solver.run().unwrap();
        assert!(solver.history().len() > 1);
        assert_eq!(history.unwrap(), solver.history());
    }

    #[test]
    fn a_refusal_names_its_cause() {
        let failure = outcome("1 - 2*t").1.unwrap_err();
        assert!(failure.contains("diffusion"), "{failure}");
    }
}
