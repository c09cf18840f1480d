//! The embedded and the presented page. Each is a key of the link, styled in `www/display.css`.

use crate::app::{self, Change, State, Tab, View};
use crate::dom;

/// The sidebar's name among the link's open panels, where a presentation shows it.
const SIDEBAR: &str = "controls";

pub(super) fn mount() {
    dom::click("all-controls", || {
        app::change_view(|view| view.set_panel(SIDEBAR, !view.is_open(SIDEBAR)))
    });
    dom::click("present", || {
        present(!app::read(|state| state.view.present))
    });
    dom::on(&dom::document(), "keydown", |event| {
        if dom::is_escape(&event) && dom::all("dialog[open]").is_empty() {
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
    dom::flag(&dom::body(), "data-strip", has_strip(&state.view));
    let sidebar = state.view.is_open(SIDEBAR);
    dom::aria(&dom::get("all-controls"), "aria-pressed", sidebar);
}

/// Whether a strip of the main controls takes the sidebar's place. A lesson needs the sidebar.
fn has_strip(view: &View) -> bool {
    view.tab != Tab::Lessons && (view.embed || (view.present && !view.is_open(SIDEBAR)))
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
