//! The page: state, controls and plots. It does no numerics.

use wasm_bindgen::prelude::wasm_bindgen;

pub mod dom;
pub mod host;
pub mod plot;

/// Builds the page. `www/boot.js` calls it once; workers load the same module and do not.
#[wasm_bindgen]
pub fn start() {
    if let Some(body) = web_sys::window().and_then(|window| window.document()?.body()) {
        let _ = body.set_attribute("data-state", "done");
    }
}
