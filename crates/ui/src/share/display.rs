//! The embedded and the presented page. Each is a key of the link, styled in `www/share.css`.

use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use crate::app::{self, Change, State};
use crate::dom;

const EMBED: &str = "embed";
const PRESENT: &str = "present";
/// The keys that say how this window shows the page.
pub(super) const MODES: [&str; 2] = [EMBED, PRESENT];

pub(super) fn mount() {
    dom::click("present", || {
        present(!app::read(|state| is_on(state, PRESENT)))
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

fn is_on(state: &State, mode: &str) -> bool {
    state
        .key(mode)
        .is_some_and(|value| !matches!(value, "0" | "false"))
}

fn present(on: bool) {
    app::set_key(PRESENT, on.then_some("1"));
}

fn show(state: &State) {
    for mode in MODES {
        dom::flag(&dom::body(), &format!("data-{mode}"), is_on(state, mode));
    }
    dom::aria(&dom::get("present"), "aria-pressed", is_on(state, PRESENT));
}

fn point_to_full_page(state: &State) {
    if is_on(state, EMBED) {
        dom::attribute(
            &dom::get("full-page"),
            "href",
            Some(&super::plain_link(state)),
        );
    }
}
