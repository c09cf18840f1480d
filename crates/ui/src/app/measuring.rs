//! Measures the error of each finished run, in a worker that is ended as soon as the problem changes.

use std::cell::RefCell;

use js_sys::Function;
use pgd_core::engine::accuracy::Accuracy;
use pgd_core::engine::reports::{Diagnosis, diagnose};
use pgd_worker::measure::{self, Answer, Message};
use pgd_worker::panic;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::client::listener;
use super::{Change, mark, read, write};
use crate::timer::Timer;
use crate::{dom, host};

/// Milliseconds that a result must stand before it is measured: more than a held key takes to repeat.
pub(super) const REST: i32 = 250;

/// What is known of the error of the current run.
pub enum Measurement {
    /// The run has not ended.
    NotDue,
    /// The link asks for no measurement.
    Skipped,
    /// It is being measured, or is about to be.
    Checking,
    /// The error, with a warning if it is large.
    Known(Accuracy, Option<Diagnosis>),
    /// Why it could not be measured.
    Failed(String),
}

thread_local! {
    static WORKER: RefCell<Option<Worker>> = const { RefCell::new(None) };
    static WAIT: Timer = Timer::new(start);
    static ON_MESSAGE: Function = listener(|event| {
        match Message::read(event.unchecked_into::<MessageEvent>().data()) {
            Message::Answer(answer) => finish(answer),
            Message::Progress(share) => {
                write(|state| state.measured_share = Some(share));
                mark(Change::PREPARATION);
            }
        }
    });
    static ON_ERROR: Function = listener(|event| {
        event.prevent_default();
        let cause = host::bracketed(panic::cause(&event));
        finish(Err(format!("the measurement stopped unexpectedly{cause}")));
    });
}

/// Has the run that has just ended measured.
pub(super) fn schedule() {
    if read(|state| state.view.skip_check) {
        return enter(Measurement::Skipped);
    }
    enter(Measurement::Checking);
    WAIT.with(|wait| wait.start(REST));
}

/// Forgets the measurement, and ends any work on it.
pub(super) fn cancel() {
    if !read(|state| matches!(state.measurement, Measurement::NotDue)) {
        enter(Measurement::NotDue);
    }
}

/// Ends the worker of the stage before, so that no late answer can arrive.
fn enter(measurement: Measurement) {
    WAIT.with(Timer::cancel);
    WORKER.take().inspect(host::end_worker);
    write(|state| (state.measurement, state.measured_share) = (measurement, None));
    mark(Change::MEASUREMENT);
}

fn start() {
    let dragging = !dom::all("[type=range]:active").is_empty();
    if dragging {
        return WAIT.with(|wait| wait.start(REST));
    }
    let started = host::spawn_worker(measure::ENTRY).and_then(|worker| {
        ON_MESSAGE.with(|listener| worker.set_onmessage(Some(listener)));
        ON_ERROR.with(|listener| worker.set_onerror(Some(listener)));
        WORKER.set(Some(worker.clone()));
        read(|state| {
            let run = state.current_run().ok_or(JsValue::NULL)?;
            measure::post_request(&worker, &run.file, &run.solution)
        })
    });
    if started.is_err() {
        finish(Err("the browser would not start a worker".to_owned()));
    }
}

fn finish(answer: Answer) {
    enter(answer.map_or_else(Measurement::Failed, |accuracy| {
        let diagnosis = read(|state| {
            let run = state.current_run()?;
            diagnose(&run.file, run.stop?, &accuracy)
        });
        Measurement::Known(accuracy, diagnosis)
    }));
}
