//! Words that explain themselves: `data-term="NAME"` shows the glossary's entry `term-NAME` on
//! hover, focus or tap.

use std::cell::RefCell;

use web_sys::{Element, Event};

use crate::dom;
use crate::timer::{self, Timer};

/// Milliseconds that the pointer must rest on a term, or be gone from it and its entry. A pointer
/// on its way elsewhere then opens nothing, and one on its way to the entry closes nothing.
const REST: i32 = 250;
/// Pixels between an entry and its term, or the window's edge.
const GAP: f64 = 8.0;
const ENTRY: &str = "[role=tooltip]";

thread_local! {
    static POINTED_AT: RefCell<Option<Element>> = const { RefCell::new(None) };
    static EXPLAINED: RefCell<Option<Element>> = const { RefCell::new(None) };
    static RESTING: Timer = Timer::new(|| explain(POINTED_AT.take()));
}

pub(super) fn mount() {
    let body = dom::body();
    dom::on(&body, "mouseover", |event| {
        if dom::closest(&event, ENTRY).is_some() {
            return RESTING.with(Timer::cancel);
        }
        POINTED_AT.set(term(&event));
        RESTING.with(|resting| resting.start(REST));
    });
    dom::on(&body, "focusin", |event| {
        let term = term(&event);
        if let Some((term, control)) = term.as_ref().zip(dom::closest(&event, "*")) {
            let described = control.get_attribute("aria-describedby");
            let id = described.unwrap_or_else(|| entry_id(term));
            dom::attribute(&control, "aria-describedby", Some(&id));
        }
        // A press of the mouse focuses too, but is followed by a click.
        if dom::closest(&event, ":focus-visible").is_some() {
            explain(term);
        }
    });
    dom::on(&body, "click", |event| {
        if dom::closest(&event, ENTRY).is_none() {
            // A card opens its mode, which has the same term.
            explain(term(&event).filter(|_| dom::closest(&event, ".card").is_none()));
        }
    });
    dom::on(&body, "keydown", |event| {
        if dom::is_escape(&event) && EXPLAINED.with_borrow(Option::is_some) {
            event.prevent_default();
            explain(None);
        }
    });
    // Scrolling does not bubble, and the sidebar scrolls by itself.
    let follow = timer::callback(place);
    (dom::window().add_event_listener_with_callback_and_bool("scroll", &follow, true)).unwrap();
}

fn term(event: &Event) -> Option<Element> {
    dom::closest(event, "[data-term]")
}

fn entry_id(term: &Element) -> String {
    format!(
        "term-{}",
        term.get_attribute("data-term").unwrap_or_default()
    )
}

fn entry(term: &Element) -> Element {
    dom::get(&entry_id(term))
}

/// Shows the entry of this term, and no other.
fn explain(term: Option<Element>) {
    RESTING.with(Timer::cancel);
    let term = term.filter(|term| term.is_connected());
    if let Some(before) = EXPLAINED.replace(term.clone()) {
        dom::flag(&entry(&before), "hidden", true);
    }
    if let Some(term) = term {
        // Nothing outside a dialog can be shown over it.
        let dialog = term.closest("dialog").ok().flatten();
        let (parent, entry) = (dialog.unwrap_or_else(|| dom::get("glossary")), entry(&term));
        parent.append_child(&entry).unwrap();
        dom::flag(&entry, "hidden", false);
        place();
    }
}

/// Puts the entry under its term, or over it where the window ends.
fn place() {
    let Some(term) = EXPLAINED.with_borrow(Clone::clone) else {
        return;
    };
    let entry = entry(&term);
    let [word, text] = [&term, &entry].map(Element::get_bounding_client_rect);
    let window = dom::document().document_element().unwrap();
    let rightmost = f64::from(window.client_width()) - text.width() - GAP;
    let left = word.left().min(rightmost).max(GAP);
    let top = match word.bottom() + GAP {
        below if below + text.height() <= f64::from(window.client_height()) => below,
        _ => word.top() - GAP - text.height(),
    };
    dom::style(&entry, "--left", &format!("{left}px"));
    dom::style(&entry, "--top", &format!("{top}px"));
}
