//! Measures the error of a solution, in a worker of its own. One worker serves one request.

use js_sys::Array;
use pgd_core::engine::accuracy::{self, Accuracy, Unchecked};
use pgd_core::engine::problem::Document;
use pgd_core::engine::solution::Solution;
use pgd_core::engine::task::Task;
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

/// Reads the worker's only message.
pub fn read_answer(data: JsValue) -> Answer {
    serde_wasm_bindgen::from_value(data).unwrap()
}

fn start(request: Array) -> Task<Result<Accuracy, Unchecked>> {
    let text = request.get(0).as_string().unwrap_or_default();
    let problem = Document::read(text.as_bytes()).and_then(|file| file.check());
    let problem = problem.expect("the solver has read the same text");
    accuracy::measure(&problem, wire::read_solution(request.get(1)))
}

/// Makes this worker measure one error.
pub fn measure_error() {
    let mut task = None;
    turns::serve(move |request, clock| {
        let task = task.get_or_insert_with(|| start(request.unchecked_into()));
        let end = clock() + TURN;
        while clock() < end {
            if let Some(outcome) = task.step() {
                let answer: Answer = outcome.map_err(|reason| reason.to_string());
                turns::post(&serde_wasm_bindgen::to_value(&answer).unwrap());
                return false;
            }
        }
        true
    });
}
