//! What `pgd solve` says of a result's error.

use pgd_core::engine::accuracy::{self, Accuracy};
use pgd_core::engine::problem::{Document, Problem};
use pgd_core::engine::reports::{Diagnosis, diagnose, percent};
use pgd_core::engine::solution::Solution;
use pgd_core::engine::solver::Stop;
use serde_json::{Value, json};

use crate::progress;

/// The measured error, or why there is none.
pub struct Check(Result<Accuracy, String>);

impl Check {
    pub fn measure(problem: &Problem, solution: Solution) -> Self {
        let outcome = progress::finish(accuracy::measure(problem, solution));
        Self(outcome.map_err(|reason| reason.to_string()))
    }

    pub fn skipped() -> Self {
        Self(Err("--no-check was given".to_owned()))
    }

    /// The JSON key `error`.
    pub fn parts(&self) -> Option<Value> {
        let error = self.0.as_ref().ok()?;
        Some(json!({"rank": error.rank, "time": error.time, "space": error.space}))
    }

    /// The JSON key `error_note`.
    pub fn note(&self) -> Option<&String> {
        self.0.as_ref().err()
    }

    /// The error in words.
    pub fn sentence(&self) -> String {
        let error = match &self.0 {
            Ok(error) => error,
            Err(reason) => {
                let reason = reason.trim_end_matches('.');
                return format!("The error was not checked: {reason}.");
            }
        };
        let [total, rank, time, space] =
            [error.total(), error.rank, error.time, error.space].map(percent);
        let mut text = format!(
            "The error is {total}: {rank} from the rank, {time} from the time cells and {space} \
             from the space mesh."
        );
        let distances = error.against_exact.iter().map(|[_, distance]| *distance);
        if let Some(distance) = distances.reduce(f64::max).map(percent) {
            text += &format!("\nThe largest distance from the exact solution is {distance}.");
        }
        text
    }

    /// The cause of a large error, with the options that cure it.
    pub fn warning(&self, file: &Document, stop: Stop) -> Option<String> {
        let Diagnosis { mut message, cure } = diagnose(file, stop, self.0.as_ref().ok()?)?;
        if let Some(cure) = cure {
            message += &format!(" {}:", cure.label);
            for (key, value) in cure.settings {
                message += &format!(" --set {key}={value}");
            }
        }
        Some(message)
    }
}
