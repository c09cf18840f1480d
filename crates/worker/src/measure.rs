//! Measures the error of a solution, in a worker of its own. One worker serves one request.

use js_sys::Array;
use pgd_core::engine::accuracy::{self, Accuracy, Unchecked};
use pgd_core::engine::problem::Document;
use pgd_core::engine::solution::Solution;
use pgd_core::engine::task::{Activity, Status, Task};
use wasm_bindgen::prelude::*;
use web_sys::Worker;

use crate::turns::{self, TURN};
use crate::wire;

/// The name of the export that a worker must run to measure an error.
pub const ENTRY: &str = "measure_error";

/// The error, or why it could not be measured.
pub type Answer = Result<Accuracy, String>;

/// Asks `worker` for the error of `solution`, which solves `file`.
pub fn post_request(worker: &Worker, file: &Document, solution: &Solution) -> Result<(), JsValue> {
    let transfer = Array::new();
    let solution = wire::write_solution(solution, &transfer);
    worker.post_message_with_transfer(&Array::of2(&file.to_json().into(), &solution), &transfer)
}

/// Seconds of measuring after which progress is reported. Sooner, it would only flicker.
const NOTICEABLE: f64 = 1.0;

/// A message from the worker.
pub enum Message {
    /// The share of the work that is done.
    Progress(f64),
    /// The last message.
    Answer(Answer),
}

impl Message {
    /// Reads the data of a message event.
    pub fn read(data: JsValue) -> Self {
        match data.as_f64() {
            Some(share) => Self::Progress(share),
            None => Self::Answer(serde_wasm_bindgen::from_value(data).unwrap()),
        }
    }
}

/// Each of the two runs of the stepper counts for half.
fn share(Status { activity, share }: Status) -> f64 {
    match activity {
        Activity::Stepping => share / 2.0,
        Activity::Refining => (1.0 + share) / 2.0,
        _ => 0.0,
    }
}

fn start(request: Array) -> Task<Result<Accuracy, Unchecked>> {
    let text = request.get(0).as_string().unwrap_or_default();
    let problem = Document::read(text.as_bytes()).and_then(|file| file.check());
    let problem = problem.expect("the solver has read the same text");
    accuracy::measure(&problem, wire::read_solution(request.get(1)))
}

/// Makes this worker measure one error.
pub fn measure_error() {
    let mut work = None;
    let mut done = 0.0_f64;
    turns::serve(move |request, clock| {
        let (task, begun) = work.get_or_insert_with(|| (start(request.unchecked_into()), clock()));
        let end = clock() + TURN;
        while clock() < end {
            if let Some(outcome) = task.step() {
                let answer: Answer = outcome.map_err(|reason| reason.to_string());
                turns::post(&serde_wasm_bindgen::to_value(&answer).unwrap());
                return false;
            }
        }
        done = done.max(share(task.status()));
        if end - *begun > NOTICEABLE {
            turns::post(&done.into());
        }
        true
    });
}
