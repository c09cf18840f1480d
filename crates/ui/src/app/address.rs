//! Keeps the URL's fragment and the state in step, both ways.

use std::cell::{Cell, RefCell};

use pgd_core::engine::link::Link;
use wasm_bindgen::JsValue;

use super::{Fault, View, default_problem, fail, pins, read, show};
use crate::dom;
use crate::timer::Timer;

/// Milliseconds between two writes while a slider moves. Safari allows 100 in 30 seconds.
const INTERVAL: i32 = 350;

thread_local! {
    static TIMER: Timer = Timer::new(save);
    static UNSAVED: Cell<bool> = const { Cell::new(false) };
    /// Whether the next write adds to the browser's history.
    static NEW_ENTRY: Cell<bool> = const { Cell::new(false) };
    /// The fragment that was last read or written.
    static KNOWN: RefCell<String> = RefCell::default();
}

fn fragment() -> String {
    dom::window().location().hash().unwrap_or_default()
}

/// The full link to the page as it is now.
pub fn link() -> String {
    url(&read(|state| state.fragment()))
}

/// This page's address with another fragment, for others to open. It leaves out all that may prove
/// who the user is: a name and password, the query, and a path's session, as in `;jsessionid=…`.
pub(crate) fn url(fragment: &str) -> String {
    let location = dom::window().location();
    let [scheme, host, path] =
        [location.protocol(), location.host(), location.pathname()].map(Result::unwrap_or_default);
    let segments = path
        .split('/')
        .filter_map(|segment| segment.split(';').next());
    let path = segments.collect::<Vec<_>>().join("/");
    format!("{scheme}//{host}{path}{fragment}")
}

pub(super) fn mount(shorthand: fn(&str) -> Option<Link>) {
    dom::on(&dom::window(), "hashchange", move |_| follow(shorthand));
    follow(shorthand);
}

/// Opens what the address bar holds. A link that cannot be read stays there to be corrected.
fn follow(shorthand: fn(&str) -> Option<Link>) {
    let fragment = fragment();
    TIMER.with(Timer::cancel);
    UNSAVED.set(false);
    NEW_ENTRY.set(false);
    KNOWN.set(fragment.clone());
    match shorthand(&fragment).map_or_else(|| Link::read_or(&fragment, &default_problem()), Ok) {
        Ok(mut link) => {
            let has_pins = pins::take_from(&mut link);
            show(link.problem, View::from_keys(link.view));
            if !has_pins && read(|state| !state.pins.is_empty()) {
                save_soon();
            }
        }
        Err(error) => fail(Fault::refusal(None, error.to_string())),
    }
    if fragment.is_empty() {
        save();
    }
}

pub(super) fn begin_entry() {
    NEW_ENTRY.set(true);
}

pub(super) fn save_soon() {
    if !UNSAVED.replace(true) {
        TIMER.with(|timer| timer.start(INTERVAL));
    }
}

pub(super) fn save() {
    TIMER.with(Timer::cancel);
    UNSAVED.set(false);
    // An embedded page shares its history with the slides around it, so it adds nothing.
    let new_entry = NEW_ENTRY.take() && read(|state| !state.view.embed);
    let (old, new) = (fragment(), read(|state| state.fragment()));
    // If the user has just gone elsewhere, that `hashchange` is on its way and wins.
    if old == new || KNOWN.with_borrow(|known| *known != old) {
        return;
    }
    let written = dom::window().history().and_then(|history| match new_entry {
        true => history.push_state_with_url(&JsValue::NULL, "", Some(&new)),
        false => history.replace_state_with_url(&JsValue::NULL, "", Some(&new)),
    });
    match written {
        Ok(()) => KNOWN.set(fragment()),
        Err(_) => save_soon(),
    }
}
