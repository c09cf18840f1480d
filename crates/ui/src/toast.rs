//! Passing messages, and the copying that they confirm.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use crate::dom;
use crate::timer::Timer;

/// Long enough to read a short sentence twice.
const TOAST_MILLISECONDS: i32 = 3500;

/// Shows a few words for a few seconds, and reads them to a screen reader.
pub(crate) fn toast(text: &str) {
    thread_local! {
        static CLEAR: Timer = Timer::new(|| dom::text("toast", ""));
    }
    dom::text("toast", text);
    CLEAR.with(|clear| clear.start(TOAST_MILLISECONDS));
}

/// Puts `text` on the clipboard and confirms it; where that is refused, offers it to copy by hand.
pub(crate) fn copy(text: String, confirmation: &'static str) {
    #[wasm_bindgen]
    extern "C" {
        /// Throws where there is no clipboard, as on plain HTTP.
        #[wasm_bindgen(js_namespace = ["navigator", "clipboard"], js_name = writeText, catch)]
        fn write_text(text: &str) -> Result<js_sys::Promise, JsValue>;
    }
    thread_local! {
        static COPYING: RefCell<(String, &'static str)> = RefCell::default();
        static OUTCOMES: [Closure<dyn FnMut(JsValue)>; 2] =
            [Closure::new(|_| toast(COPYING.with_borrow(|copying| copying.1))), Closure::new(by_hand)];
    }
    fn by_hand(_: JsValue) {
        let request = "The browser keeps its clipboard closed. Copy it from here:";
        (dom::window().prompt_with_message_and_default(request, &COPYING.take().0)).ok();
    }
    let written = write_text(&text);
    COPYING.set((text, confirmation));
    match written {
        Ok(promise) => OUTCOMES.with(|[copied, refused]| drop(promise.then2(copied, refused))),
        Err(error) => by_hand(error),
    }
}
