//! The page: state, controls and plots. It does no numerics.

use wasm_bindgen::prelude::wasm_bindgen;

mod accuracy;
pub mod app;
mod controls;
pub mod dom;
mod figures;
pub mod host;
mod lessons;
mod plot;
mod reports;
mod share;
mod shell;
mod studies;
mod timer;

/// Builds the page. `www/boot.js` calls it once; workers load the same module and do not.
#[wasm_bindgen]
pub fn start() {
    // The worker gets its problem first, and solves while the rest is mounted.
    app::start();
    controls::mount();
    figures::mount();
    accuracy::mount();
    studies::mount();
    lessons::mount();
    shell::mount();
    share::mount();
}
