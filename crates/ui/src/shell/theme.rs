//! The light and the dark theme: the link's choice, else the user's, else the system's.

use std::cell::RefCell;

use web_sys::Storage;

use crate::app::{self, Change, State};
use crate::dom;

const SYSTEM_IS_DARK: &str = "(prefers-color-scheme: dark)";
const STORAGE_KEY: &str = "pgd-lab-theme";

thread_local! {
    static CHOSEN: RefCell<Option<String>> =
        RefCell::new(storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?));
}

/// `None` where the browser forbids it. A choice then lasts until the page is closed.
fn storage() -> Option<Storage> {
    dom::window().local_storage().ok()?
}

fn is_dark(state: &State) -> bool {
    let chosen = CHOSEN.with_borrow(|chosen| match chosen.as_deref() {
        Some("dark") => Some(true),
        Some("light") => Some(false),
        _ => None,
    });
    (state.view.dark.or(chosen)).unwrap_or_else(|| dom::media(SYSTEM_IS_DARK))
}

pub(super) fn mount() {
    dom::click("theme", || {
        let dark = !app::read(is_dark);
        // Choosing the system's theme goes back to following the system.
        let choice = (dark != dom::media(SYSTEM_IS_DARK)).then_some(name(dark));
        CHOSEN.set(choice.map(str::to_owned));
        storage().map(|storage| match choice {
            Some(choice) => storage.set_item(STORAGE_KEY, choice),
            None => storage.remove_item(STORAGE_KEY),
        });
        app::change_view(|view| view.dark = None);
        app::read(apply);
    });
    if let Ok(Some(system)) = dom::window().match_media(SYSTEM_IS_DARK) {
        dom::on(&system, "change", |_| app::read(apply));
    }
    app::watch(Change::VIEW, apply);
}

fn name(dark: bool) -> &'static str {
    if dark { "dark" } else { "light" }
}

fn apply(state: &State) {
    let dark = is_dark(state);
    if let Some(root) = dom::document().document_element() {
        dom::attribute(&root, "data-theme", Some(name(dark)));
    }
    dom::aria(&dom::get("theme"), "aria-pressed", dark);
}
