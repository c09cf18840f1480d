//! Work done on request, each piece in a worker of its own: the studies and the accuracy checks.
//! The rank curve and the pinned runs of a link are jobs too, which work in the background.
//!
//! A worker serves one [`Request`] and answers with [`Update`]s. To cancel, the page ends it.

pub mod history;
pub mod wire;

use pgd_core::engine::analysis::Difference;
use pgd_core::engine::problem::Document;
use pgd_core::engine::reports::{self, Kind, LiveReport};
use pgd_core::engine::results::{Progress, Results};
use serde::{Deserialize, Serialize};

/// What to compute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    /// The study of this name, with these options.
    Study(String, Vec<(String, String)>),
    /// Each strategy's error over the best possible one.
    BestRank,
    /// The PGD against time stepping.
    Comparison,
    /// The rank over the slider of the parameter with this name, for this error.
    RankCurve(String, f64),
}

/// From the page to the worker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// What to compute.
    pub task: Task,
    /// The text of the problem file.
    pub problem: String,
}

/// From the worker to the page.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Update {
    /// How far the job has come.
    pub progress: Progress,
    /// All results so far, but of the galleries only those that are new. `None` if the job could
    /// not start.
    pub results: Option<Results>,
    /// The last result of a [`Task::Comparison`].
    pub difference: Option<Difference>,
    /// Whether this is the last update.
    pub ended: bool,
    /// Why the job ended early, if it did.
    pub failure: Option<String>,
}

impl Update {
    /// The last update of a job that has no results.
    pub fn failed(cause: String) -> Self {
        Self {
            ended: true,
            failure: Some(cause),
            ..Self::default()
        }
    }
}

/// A task under way.
struct Job {
    report: Result<LiveReport, String>,
    galleries_sent: usize,
}

fn message(error: impl ToString) -> String {
    error.to_string()
}

fn start(request: &Request) -> Result<LiveReport, String> {
    let file = Document::read(request.problem.as_bytes()).map_err(message)?;
    let problem = || file.check().map_err(message);
    Ok(match &request.task {
        Task::Study(name, options) => {
            let kind = Kind::find(name).ok_or(format!("There is no study named “{name}”."))?;
            reports::study(kind, &file, options).map_err(message)?
        }
        Task::BestRank => reports::best_rank(problem()?),
        Task::Comparison => reports::comparison(problem()?),
        Task::RankCurve(parameter, error) => {
            reports::rank::curve(&file, parameter, *error).map_err(message)?
        }
    })
}

impl Job {
    fn new(request: &Request) -> Self {
        Self {
            report: start(request),
            galleries_sent: 0,
        }
    }

    /// Works for `seconds`, or a step longer, and tells where the job stands.
    fn work(&mut self, seconds: f64, clock: &dyn Fn() -> f64) -> Update {
        let report = match &mut self.report {
            Ok(report) => report,
            Err(failure) => return Update::failed(failure.clone()),
        };
        let (start, mut more) = (clock(), Ok(true));
        while more == Ok(true) && clock() - start < seconds {
            more = report.step(clock).map_err(message);
        }
        let results = report.results();
        let sent = std::mem::replace(&mut self.galleries_sent, results.galleries.len());
        Update {
            progress: report.progress(),
            results: Some(Results {
                figures: results.figures.clone(),
                tables: results.tables.clone(),
                galleries: results.galleries[sent..].to_vec(),
                notes: results.notes.clone(),
            }),
            difference: report.difference().cloned(),
            ended: more != Ok(true),
            failure: more.err(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::turns::TURN;

    /// Every update of a task on a small problem, under a clock that ticks whenever it is read.
    fn updates(task: Task, diffusion: &str) -> Vec<Update> {
        let mut file = Document::default();
        for (key, value) in [
            ("mesh.x", "8"),
            ("mesh.t", "16"),
            ("equation.source", "sin(3*x + 2*t)"),
            ("equation.diffusion", diffusion),
        ] {
            file.set(key, value).unwrap();
        }
        let now = Cell::new(0.0);
        let clock = || now.replace(now.get() + 0.01);
        let mut job = Job::new(&Request {
            task,
            problem: file.to_json(),
        });
        let mut updates = vec![job.work(TURN, &clock)];
        while !updates[updates.len() - 1].ended {
            updates.push(job.work(TURN, &clock));
        }
        updates
    }

    #[test]
    fn a_study_reports_as_it_goes_and_sends_each_gallery_once() {
        let updates = updates(Task::Study("methods".into(), Vec::new()), "1");
        assert!(updates.len() > 2 && updates.iter().all(|update| update.failure.is_none()));
        let results = updates.iter().flat_map(|update| &update.results);
        assert_eq!(
            results
                .map(|results| results.galleries.len())
                .sum::<usize>(),
            3
        );
    }

    #[test]
    fn a_comparison_ends_with_its_difference() {
        let last = updates(Task::Comparison, "1").pop().unwrap();
        assert_eq!(last.difference.unwrap().frames[0].len(), 9);
    }

    #[test]
    fn a_failure_names_its_cause() {
        for (task, diffusion, cause) in [
            (Task::Study("costs".into(), Vec::new()), "1", "costs"),
            (Task::BestRank, "1 - 2*t", "diffusion"),
            (Task::Comparison, "1 +", "diffusion"),
        ] {
            let failure = updates(task, diffusion).pop().unwrap().failure.unwrap();
            assert!(failure.contains(cause), "{failure}");
        }
    }
}
