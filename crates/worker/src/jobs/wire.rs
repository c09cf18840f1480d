//! The browser's side of a job's worker: its entry point, and its messages as JavaScript values.

use js_sys::{Array, Float64Array, Uint8Array};
use pgd_core::engine::export::for_spreadsheets;
use pgd_core::engine::results::Results;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::history::{HistoryJob, Outcome};
use super::{Job, Request, Update};
use crate::turns::{self, TURN};

/// The name of the export that a worker must run to take a job.
pub const ENTRY: &str = "run_job";

/// Like [`ENTRY`], but the worker takes one short turn for each message, and answers with an update.
pub const BACKGROUND: &str = "run_background";

/// Like [`BACKGROUND`], for the history of the problem whose text is the first message.
pub const HISTORY: &str = "solve_for_history";

/// Seconds of work in a turn in the background: about a frame, so a new solve never meets more.
const SHORT_TURN: f64 = 0.016;

/// The name of the export that a worker must run to write a job's results as a file.
pub const WRITER: &str = "write_results";

/// A request, ready to post.
pub fn write_request(request: &Request) -> JsValue {
    serde_wasm_bindgen::to_value(request).unwrap()
}

/// The messages of a job that hold its results, as they arrived.
#[derive(Default)]
pub struct Transcript {
    with_galleries: Array,
    /// The latest message, unless it is among the others.
    latest: Option<JsValue>,
}

impl Transcript {
    /// Keeps the data of a message event whose update has these results.
    pub fn keep(&mut self, data: JsValue, results: &Results) {
        self.latest = Some(data);
        if !results.galleries.is_empty() {
            self.with_galleries
                .push(&self.latest.take().unwrap_or_default());
        }
    }

    /// What to post to a [`WRITER`] for a file in `format`, `csv` or `json`, that carries `link`.
    pub fn file_request(&self, format: &str, link: &str) -> JsValue {
        let messages = self.with_galleries.concat(&self.latest.iter().collect());
        Array::of3(&format.into(), &link.into(), &messages).into()
    }
}

/// Reads the data of a message event.
pub fn read_update(data: &JsValue) -> Update {
    let parts: &Array = data.unchecked_ref();
    let mut update: Update = serde_wasm_bindgen::from_value(parts.get(0)).unwrap();
    for (vector, part) in long_vectors(&mut update)
        .into_iter()
        .zip(parts.iter().skip(1))
    {
        *vector = part.unchecked_into::<Float64Array>().to_vec();
    }
    update
}

fn write_update(mut update: Update) -> Array {
    let parts = Array::new();
    for vector in long_vectors(&mut update) {
        parts.push(&Float64Array::from(&*std::mem::take(vector)));
    }
    parts.unshift(&serde_wasm_bindgen::to_value(&update).unwrap());
    parts
}

/// The vectors that travel as typed arrays, since serde would copy them number by number.
fn long_vectors(update: &mut Update) -> Vec<&mut Vec<f64>> {
    let mut vectors = Vec::new();
    for gallery in update
        .results
        .iter_mut()
        .flat_map(|results| &mut results.galleries)
    {
        for mode in &mut gallery.modes {
            vectors.extend([&mut mode.space, &mut mode.time]);
        }
    }
    if let Some(difference) = &mut update.difference {
        vectors.extend(&mut difference.frames);
    }
    vectors
}

/// Makes this worker serve one job.
pub fn run_job() {
    let mut job = None;
    turns::serve(move |request, clock| {
        // The first turn does no work, so that the empty figures show at once.
        let seconds = if job.is_some() { TURN } else { 0.0 };
        let start = || Job::new(&serde_wasm_bindgen::from_value(request).unwrap());
        let update = job.get_or_insert_with(start).work(seconds, clock);
        let ended = update.ended;
        turns::post(&write_update(update));
        !ended
    });
}

/// Makes this worker serve one job, a turn at a time. Turns are many, so only the last update and
/// those with news carry results.
pub fn run_background() {
    let mut job = None;
    let mut sent = None;
    turns::serve(move |request, clock| {
        let start = || Job::new(&serde_wasm_bindgen::from_value(request).unwrap());
        let mut update = job.get_or_insert_with(start).work(SHORT_TURN, clock);
        if update.results == sent && !update.ended {
            update.results = None;
        } else {
            sent.clone_from(&update.results);
        }
        turns::post(&write_update(update));
        false
    });
}

/// Makes this worker solve one problem for its history, a turn at a time.
pub fn solve_for_history() {
    let mut job = None;
    turns::serve(move |request, clock| {
        let start = || HistoryJob::new(request.as_string().unwrap_or_default());
        let outcome = job.get_or_insert_with(start).work(SHORT_TURN, clock);
        turns::post(&serde_wasm_bindgen::to_value(&outcome).unwrap());
        false
    });
}

/// Reads the answer to a turn of a [`HISTORY`] worker: nothing, until it has ended.
pub fn read_history(data: JsValue) -> Option<Outcome> {
    serde_wasm_bindgen::from_value(data).unwrap()
}

/// Makes this worker answer a [`Transcript::file_request`] with the file's bytes, and end.
pub fn write_results() {
    crate::panic::throw_text();
    let scope = || js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>();
    let on_request = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let parts: Array = event.data().unchecked_into();
        let [format, link] = [0, 1].map(|index| parts.get(index).as_string().unwrap_or_default());
        let (mut results, mut galleries) = (Results::default(), Vec::new());
        for message in parts.get(2).unchecked_into::<Array>() {
            results = read_update(&message).results.unwrap_or_default();
            galleries.append(&mut results.galleries);
        }
        results.galleries = galleries;
        let text = if format == "csv" {
            for_spreadsheets(&results.csv(&link))
        } else {
            results.json(&link)
        };
        scope()
            .post_message(&Uint8Array::from(text.as_bytes()))
            .unwrap();
        scope().close();
    });
    scope().set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
}
