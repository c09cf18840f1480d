//! The embedded and the presented page. Each is a key of the link, styled in `www/share.css`.

use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use crate::app::{self, Change, State};
use crate::dom;

pub(super) fn mount() {
    dom::click("present", || {
        present(!app::read(|state| state.view.present))
    });
    dom::on(&dom::document(), "keydown", |event| {
        let escape = event
            .dyn_ref()
            .is_some_and(|event: &KeyboardEvent| event.key() == "Escape");
        if escape && !event.default_prevented() && dom::all("dialog[open]").is_empty() {
            present(false);
        }
    });
    app::watch(Change::VIEW, show);
    app::watch(Change::PROBLEM | Change::VIEW, point_to_full_page);
    // The time and the probe change too often to encode the link each time.
    for event in ["pointerenter", "focus"] {
        dom::on(&dom::get("full-page"), event, |_| {
            app::read(point_to_full_page)
        });
    }
}

fn present(on: bool) {
    app::change_view(|view| view.present = on);
}

fn show(state: &State) {
    dom::flag(&dom::body(), "data-embed", state.view.embed);
    dom::flag(&dom::body(), "data-present", state.view.present);
    dom::aria(&dom::get("present"), "aria-pressed", state.view.present);
}

fn point_to_full_page(state: &State) {
    if state.view.embed {
        dom::attribute(
            &dom::get("full-page"),
            "href",
            Some(&super::plain_link(state)),
        );
    }
}
