//! The entry points of the work that is done after a solve or on request.
//!
//! They make a wasm module of their own, so that their code does not weigh on the first result.

use wasm_bindgen::prelude::wasm_bindgen;

/// See [`pgd_worker::jobs::wire::run_job`].
#[wasm_bindgen]
pub fn run_job() {
    pgd_worker::jobs::wire::run_job();
}

/// See [`pgd_worker::jobs::wire::run_background`].
#[wasm_bindgen]
pub fn run_background() {
    pgd_worker::jobs::wire::run_background();
}

/// See [`pgd_worker::jobs::wire::solve_for_history`].
#[wasm_bindgen]
pub fn solve_for_history() {
    pgd_worker::jobs::wire::solve_for_history();
}

/// See [`pgd_worker::jobs::wire::write_results`].
#[wasm_bindgen]
pub fn write_results() {
    pgd_worker::jobs::wire::write_results();
}

/// See [`pgd_worker::export::run_export`].
#[wasm_bindgen]
pub fn run_export() {
    pgd_worker::export::run_export();
}

/// See [`pgd_worker::measure::measure_error`].
#[wasm_bindgen]
pub fn measure_error() {
    pgd_worker::measure::measure_error();
}

/// `www/job-worker.js` chooses the entry point.
fn main() {}
