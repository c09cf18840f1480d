//! Keeps the curve of the present problem computed, and remembers the last few.

use std::cell::RefCell;
use std::rc::Rc;

use pgd_core::engine::problem::{Document, Parameter};
use pgd_core::engine::results::Series;
use pgd_worker::jobs::{Request, Task, Update, wire};
use wasm_bindgen::JsValue;

use crate::app::{self, Background, Change};

/// Finished curves that come back at once: enough for three strategies on two or three sliders.
const REMEMBERED: usize = 8;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Stage {
    /// Nothing is known yet. The series, if any, are those of the problem before.
    #[default]
    Waiting,
    Filling,
    Done,
}

#[derive(Clone, Default)]
pub(super) struct Curve {
    request: Option<Request>,
    pub stage: Stage,
    /// The name of the parameter.
    pub parameter: String,
    /// The strategy, the best possible, and the values that gave no rank; or none of them.
    pub series: Vec<Series>,
    /// Why some or all of the values gave no rank.
    pub note: Option<String>,
}

thread_local! {
    static CURVE: RefCell<Curve> = RefCell::default();
    static FINISHED: RefCell<Vec<Curve>> = RefCell::default();
    static JOB: RefCell<Option<Rc<Background>>> = RefCell::default();
}

pub(super) fn with_curve(reader: impl FnOnce(&Curve)) {
    CURVE.with_borrow(reader);
}

/// The job for a curve. It leaves out what cannot change the curve: the title, the place of the
/// swept slider, and the ranges of the others.
fn job(file: &Document, swept: &Parameter, error: f64) -> Request {
    let mut file = file.clone();
    file.set("title", "").ok();
    for parameter in &mut file.parameters {
        if parameter.name == swept.name {
            let [low, high] = swept.slider_range();
            (parameter.value, parameter.min, parameter.max) = (low, Some(low), Some(high));
        } else {
            (parameter.min, parameter.max, parameter.log) = (None, None, false);
        }
    }
    Request {
        task: Task::RankCurve(swept.name.clone(), error),
        problem: file.to_json(),
    }
}

/// Makes the curve that of `file` against `parameter`, unless it is so already.
pub(super) fn request(file: &Document, parameter: &Parameter, error: f64) {
    let request = job(file, parameter, error);
    let answers = |curve: &Curve| curve.request.as_ref() == Some(&request);
    if CURVE.with_borrow(answers) {
        return;
    }
    JOB.take();
    let known = FINISHED.with_borrow(|curves| curves.iter().find(|curve| answers(curve)).cloned());
    if let Some(curve) = known {
        return CURVE.set(curve);
    }
    let message = wire::write_request(&request);
    let job = Background::start(wire::BACKGROUND, message, super::is_displayed, receive);
    JOB.set(Some(job));
    let mut before = CURVE.take();
    if before.parameter != parameter.name {
        before.series.clear();
    }
    CURVE.set(Curve {
        request: Some(request),
        parameter: parameter.name.clone(),
        series: before.series,
        ..Curve::default()
    });
}

pub(super) fn cancel() {
    JOB.take();
    CURVE.take();
}

fn receive(answer: Result<JsValue, String>) {
    let update = answer.map_or_else(Update::failed, |data| wire::read_update(&data));
    let mut results = update.results.unwrap_or_default();
    let series = results.figures.pop().map(|figure| figure.series);
    let series = series.unwrap_or_default();
    let is_empty = series.iter().all(|series| series.points.is_empty());
    if is_empty && !update.ended {
        return;
    }
    CURVE.with_borrow_mut(|curve| {
        curve.series = series;
        curve.note = match &update.failure {
            Some(cause) => Some(format!("No curve: {cause}.")),
            None => results.notes.into_iter().next(),
        };
        curve.stage = Stage::Filling;
        if update.ended {
            JOB.take();
            curve.stage = Stage::Done;
        }
        if update.ended && update.failure.is_none() {
            FINISHED.with_borrow_mut(|curves| {
                curves.insert(0, curve.clone());
                curves.truncate(REMEMBERED);
            });
        }
        app::mark(Change::CURVE);
    });
}

#[cfg(test)]
mod tests {
    use pgd_core::engine::presets;

    use super::*;

    fn job_after(key: &str, value: &str) -> Request {
        let mut file = presets::find("oscillating").unwrap();
        file.set(key, value).unwrap();
        job(&file, file.parameter("frequency").unwrap(), 0.01)
    }

    #[test]
    fn only_a_change_to_the_curve_starts_it_again() {
        let first = job_after("frequency", "50");
        for (key, value, is_same) in [
            ("frequency", "7", true),
            ("title", "Another", true),
            ("parameters.mean.max", "9", true),
            ("parameters.frequency.max", "90", false),
            ("mean", "3", false),
            ("solver.strategy", "update", false),
        ] {
            assert_eq!(job_after(key, value) == first, is_same, "{key}");
        }
    }
}
