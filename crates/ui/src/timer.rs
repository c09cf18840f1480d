//! A timer that can be started any number of times without allocating.

use std::cell::Cell;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::dom;

/// A plain function, as JavaScript can call it. It is never freed: make it once.
pub(crate) fn callback(function: fn()) -> Function {
    let closure = Closure::<dyn Fn()>::new(function);
    closure.into_js_value().unchecked_into()
}

/// Calls one function after a delay. Keep it in a `thread_local!`.
pub(crate) struct Timer {
    function: Function,
    handle: Cell<Option<i32>>,
}

impl Timer {
    pub fn new(function: fn()) -> Self {
        Self {
            function: callback(function),
            handle: Cell::new(None),
        }
    }

    /// Starts the delay afresh.
    pub fn start(&self, milliseconds: i32) {
        self.cancel();
        let handle = dom::window()
            .set_timeout_with_callback_and_timeout_and_arguments_0(&self.function, milliseconds);
        self.handle.set(handle.ok());
    }

    pub fn cancel(&self) {
        if let Some(handle) = self.handle.take() {
            dom::window().clear_timeout_with_handle(handle);
        }
    }
}
