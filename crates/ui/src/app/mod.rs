//! The page's state, and every way of changing it.
//!
//! A control calls one of the functions here; whatever shows the state [`watch`]es it. `solving`
//! keeps the worker in step with the problem, and `address` the URL.

mod address;
mod client;
mod solving;
mod state;
mod store;
mod undo;

use pgd_core::engine::link::Link;
use pgd_core::engine::presets;
use pgd_core::engine::problem::Document;

pub use address::link;
pub(crate) use address::url;
pub use solving::{Command, command, fail};
pub use state::{Fault, Pin, Run, Stamp, State, Status};
use store::write;
pub use store::{Change, mark, read, watch};

pub use crate::shell::toast;

/// The most runs that can be pinned: with the current one, a colour each.
const MOST_PINS: usize = 5;

/// Opens the link in the address bar, and starts solving.
pub(crate) fn start() {
    address::mount();
}

fn default_problem() -> Document {
    presets::find("rotating").unwrap_or_default()
}

/// Opens a problem and a view, as a new entry in the browser's history. An embedded page stays
/// embedded, and a presentation goes on.
pub fn open(mut link: Link) {
    for key in ["embed", "present", "theme"] {
        if let Some(value) = read(|state| state.view.get(key).cloned()) {
            link.view.entry(key.to_owned()).or_insert(value);
        }
    }
    show(link);
    address::begin_entry();
    address::save();
}

/// Like [`open`], from a link's text. A link that names no problem keeps the current one.
pub fn open_fragment(fragment: &str) {
    match read(|state| Link::read_or(fragment, &state.file)) {
        Ok(link) => open(link),
        Err(error) => fail(Fault::refusal(None, error.to_string())),
    }
}

/// Opens another problem in the same view, less what pointed into the old one.
pub fn open_problem(problem: Document) {
    let mut view = read(|state| state.view.clone());
    for key in ["rank", "time", "probe", "show"] {
        view.remove(key);
    }
    open(Link { problem, view });
}

fn show(link: Link) {
    let restart = write(|state| {
        if state.status != Status::Loading && state.file != link.problem {
            state.undo.record(state.file.clone(), None, 0.0);
        }
        let paced = state.key("pace").is_some();
        (state.file, state.view) = (link.problem, link.view);
        paced || state.key("pace").is_some() || state.status == Status::Paused
    });
    mark(Change::PROBLEM | Change::VIEW | Change::TIME | Change::CURSOR);
    solving::pose(restart);
}

/// Sets a field of the problem, as `--set` does. Quick changes to one field are undone together.
pub fn set(key: &str, value: &str) {
    let mut file = read(|state| state.file.clone());
    match file.set(key, value) {
        Ok(()) => replace(file, Some(key)),
        Err(error) => fail(Fault::refusal(Some(key.to_owned()), error.to_string())),
    }
}

/// Changes the problem, as one step to undo.
pub fn edit(change: impl FnOnce(&mut Document)) {
    let mut file = read(|state| state.file.clone());
    change(&mut file);
    replace(file, None);
}

/// Takes `file` as the problem. `field` names the one that is being dragged or typed in.
pub(crate) fn replace(file: Document, field: Option<&str>) {
    let begins_step = write(|state| {
        let before = std::mem::replace(&mut state.file, file);
        before != state.file && state.undo.record(before, field, js_sys::Date::now())
    });
    if begins_step {
        address::begin_entry();
    }
    edited();
}

/// Undoes the last change to the problem, or redoes it.
pub(crate) fn travel(backward: bool) {
    // Refused input never changed the file, so there it is the refusal that is undone.
    let refused = read(|state| state.fault.as_ref().is_some_and(|fault| fault.refused));
    if !(refused && backward) {
        write(|state| state.undo.travel(&mut state.file, backward));
    }
    edited();
}

/// Leaves a fault for the last problem that gave a result, or else for the default one.
pub(crate) fn recover() {
    let last = read(|state| state.run.as_ref().map(|run| run.file.clone()));
    replace(last.unwrap_or_else(default_problem), None);
}

fn edited() {
    solving::stop_holding();
    mark(Change::PROBLEM);
    solving::pose(false);
    address::save_soon();
}

/// Sets or removes a key of the view.
pub fn set_key(key: &str, value: Option<&str>) {
    if read(|state| state.key(key) == value) {
        return;
    }
    write(|state| match value {
        Some(value) => state.view.insert(key.to_owned(), value.to_owned()),
        None => state.view.remove(key),
    });
    mark(Change::of_key(key));
    if matches!(key, "view" | "lesson" | "study") {
        address::begin_entry();
    }
    address::save_soon();
}

/// Notes in the link that a panel is unfolded, or folded.
pub(crate) fn set_panel(panel: &str, open: bool) {
    let panels = read(|state| {
        let others = state.panels().filter(|name| *name != panel);
        let panels: Vec<&str> = others.chain(open.then_some(panel)).collect();
        (state.panels().any(|name| name == panel) != open).then(|| panels.join(","))
    });
    if let Some(panels) = panels {
        set_key("panel", Some(&*panels).filter(|panels| !panels.is_empty()));
    }
}

/// Keeps the curves of the run on screen. Beyond five pins, the oldest goes.
pub fn pin() {
    write(|state| {
        let Some(run) = &state.run else { return };
        state.pins.retain(|pin| pin.file != run.file);
        if state.pins.len() == MOST_PINS {
            state.pins.remove(0);
        }
        state.pins.push(Pin {
            revision: run.revision,
            file: run.file.clone(),
            history: run.history.clone(),
        });
    });
    mark(Change::PINS);
}

/// Removes the pinned run with this index.
pub fn unpin(index: usize) {
    write(|state| (index < state.pins.len()).then(|| state.pins.remove(index)));
    mark(Change::PINS);
}
