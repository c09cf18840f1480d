//! What `www/host.js` provides: the workers and the files of this very build.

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
