//! Carries the text of a panic from a worker to the page.

use wasm_bindgen::JsCast;
use web_sys::{ErrorEvent, Event};

/// In a worker: has a panic throw its text, which the page receives in an `error` event. Otherwise
/// the module traps, and the event says only "unreachable".
pub(crate) fn throw_text() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&text(panic))));
}

/// The message of a panic, and its place in the code.
pub fn text(panic: &std::panic::PanicHookInfo) -> String {
    let message = panic.payload_as_str().unwrap_or("a panic");
    match panic.location() {
        Some(place) => format!("{message}, at {place}"),
        None => message.to_owned(),
    }
}

/// In the page: the cause that a worker's `error` event gives, if any.
pub fn cause(event: &Event) -> Option<String> {
    let message = event.dyn_ref::<ErrorEvent>()?.message();
    // Browsers put their own words before the thrown text.
    let cause = (message.trim_start_matches("Uncaught ")).trim_start_matches("Error: ");
    (!cause.is_empty()).then(|| cause.to_owned())
}
