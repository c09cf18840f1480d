//! The loop of a worker that serves one long request.
//!
//! It returns to the event loop between turns, because a browser may let a busy worker run on for
//! seconds after the page has ended it.

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};

/// Seconds of work in a turn.
pub(crate) const TURN: f64 = 0.08;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Calls `turn` with each message and a clock in seconds, then with `null` for as long as it
/// returns `true`.
pub(crate) fn serve(mut turn: impl FnMut(JsValue, &dyn Fn() -> f64) -> bool + 'static) {
    crate::panic::throw_text();
    let performance = scope().performance().unwrap();
    let channel = MessageChannel::new().unwrap();
    let port = channel.port2();
    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        if turn(event.data(), &|| performance.now() / 1e3) {
            port.post_message(&JsValue::NULL).unwrap();
        }
    });
    let listener = listener.into_js_value();
    scope().set_onmessage(Some(listener.unchecked_ref()));
    (channel.port1()).set_onmessage(Some(listener.unchecked_ref()));
}

/// Sends the page a message.
pub(crate) fn post(message: &JsValue) {
    scope().post_message(message).unwrap();
}
