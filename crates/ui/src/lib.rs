//! The page: state, controls and plots. It does no numerics.
//!
//! A module imports only from the layers below its own, which `tests/layers.rs` lists and checks.

use std::cell::OnceCell;

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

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
mod toast;

/// Builds the page. `www/boot.js` calls it once; workers load the same module and do not.
/// `on_panic` is given the text of a panic.
#[wasm_bindgen]
pub fn start(on_panic: js_sys::Function) {
    report_panics(on_panic);
    plot::link_exports_to(app::link);
    // The worker gets its problem first, and solves while the rest is mounted.
    app::start(lessons::named_alone);
    controls::mount();
    figures::mount();
    accuracy::mount();
    studies::mount();
    lessons::mount();
    shell::mount();
    share::mount();
}

fn report_panics(on_panic: js_sys::Function) {
    // A hook must be free to cross threads, and a JavaScript function is not.
    thread_local! {
        static ON_PANIC: OnceCell<js_sys::Function> = const { OnceCell::new() };
    }
    ON_PANIC.with(|cell| _ = cell.set(on_panic));
    std::panic::set_hook(Box::new(|panic| {
        let text = pgd_worker::panic::text(panic).into();
        ON_PANIC.with(|cell| _ = cell.get().map(|report| report.call1(&JsValue::NULL, &text)));
    }));
}
