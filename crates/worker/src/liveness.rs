//! Tells the page when a worker is gone.
//!
//! A worker that throws fires an `error` event, but one that the browser ends fires nothing. So the
//! worker holds a Web Lock for life, and the page asks for the same lock. Where there are no locks,
//! as on plain HTTP, the page finds out when its next problem goes unanswered.

use js_sys::{Math, Promise};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["navigator", "locks"], js_name = request, catch)]
    fn request_lock(name: &str, granted: &JsValue) -> Result<Promise, JsValue>;
}

/// The name of the lock that a worker holds.
pub struct LivenessLock(pub(crate) String);

impl LivenessLock {
    /// In the worker: takes a new lock, and hands it to `announce` once it is held.
    pub(crate) fn hold(announce: impl FnOnce(LivenessLock) + 'static) {
        let name = format!("pgd-worker-{}", Math::random().to_bits());
        let lock = LivenessLock(name.clone());
        let granted = move || {
            announce(lock);
            Promise::new(&mut |_, _| {})
        };
        request(&name, &Closure::once_into_js(granted));
    }

    /// In the page: calls `on_death` when the worker has ended.
    pub fn on_death(self, on_death: impl FnOnce() + 'static) {
        request(&self.0, &Closure::once_into_js(on_death));
    }
}

fn request(name: &str, granted: &JsValue) {
    thread_local! {
        static IGNORE: Closure<dyn FnMut(JsValue)> = Closure::new(drop);
    }
    // A sandboxed frame has locks, but refuses every one.
    if let Ok(promise) = request_lock(name, granted) {
        IGNORE.with(|ignore| drop(promise.catch(ignore)));
    }
}
