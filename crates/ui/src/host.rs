//! What `www/host.js` and `www/load.js` provide: the workers and the files of this very build.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    /// Starts a worker that calls the exported function `entry`, which must set `onmessage` before
    /// it returns. Messages may be posted at once. A panic fires the worker's `error` event.
    #[wasm_bindgen(js_name = spawnWorker, catch)]
    pub fn spawn_worker(entry: &str) -> Result<web_sys::Worker, JsValue>;

    /// The URL of a file of `www/`, a folder that is renamed in each build.
    #[wasm_bindgen(js_name = assetUrl)]
    pub fn asset_url(path: &str) -> String;
}

#[wasm_bindgen(raw_module = "./load.js")]
extern "C" {
    /// Asks the host why a file of `www/` did not load, and writes the cause and its cure into `element`.
    #[wasm_bindgen(js_name = sayWhyMissing)]
    pub fn say_why_missing(path: &str, element: &web_sys::Element);
}

/// How `www/load.js` begins the cause of a worker that never ran.
const NOT_LOADED: &str = "its code did not load";

/// Ends a worker. What it has sent and the page has not yet heard is dropped.
pub fn end_worker(worker: &web_sys::Worker) {
    worker.set_onmessage(None);
    worker.set_onerror(None);
    worker.terminate();
}

/// The cause of a worker's end, to follow the words that report it.
pub fn bracketed(cause: Option<String>) -> String {
    cause.map_or(String::new(), |cause| format!(" ({cause})"))
}

/// Like [`bracketed`], followed by a `guess` at the cure. A worker that never ran brings its own.
pub fn bracketed_or_guessed(cause: Option<String>, guess: &str) -> String {
    match &cause {
        Some(text) if text.contains(NOT_LOADED) => bracketed(cause),
        _ => bracketed(cause) + guess,
    }
}
