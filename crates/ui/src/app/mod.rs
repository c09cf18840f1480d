//! The page's state, and every way of changing it.
//!
//! A control calls one of the functions here; whatever shows the state [`watch`]es it. `solving`
//! keeps the worker in step with the problem, `measuring` the error, and `address` the URL.

mod address;
mod background;
mod client;
mod following;
mod measuring;
mod pins;
mod probe;
mod solving;
mod state;
mod store;
mod undo;
mod view;
mod wording;

use pgd_core::engine::link::Link;
use pgd_core::engine::presets;
use pgd_core::engine::problem::Document;

pub use address::link;
pub(crate) use address::url;
pub(crate) use background::Background;
pub use measuring::Measurement;
pub use pins::{Pin, PinStage, forget_faulty_pins, pin, unpin};
pub use solving::{Command, command, fail};
pub use state::{Fault, Run, Stamp, State, Status};
use store::write;
pub use store::{Change, mark, read, watch};

pub use view::{Tab, View};
pub(crate) use wording::{setting_name, setting_words};

/// Opens the link in the address bar, and starts solving. `shorthand` reads the links that stand
/// for a problem without holding one, such as a lesson's.
pub(crate) fn start(shorthand: fn(&str) -> Option<Link>) {
    solving::connect();
    background::mount();
    pins::mount();
    address::mount(shorthand);
}

fn default_problem() -> Document {
    presets::find("rotating").unwrap_or_default()
}

/// Opens a problem and a view, as a new entry in the browser's history. An embedded page stays
/// embedded, a presentation goes on, and the pins stay unless the link has its own.
pub fn open(mut link: Link) {
    pins::take_from(&mut link);
    let mut view = View::from_keys(link.view);
    read(|state| {
        view.embed |= state.view.embed;
        view.present |= state.view.present;
        view.skip_check |= state.view.skip_check;
        view.dark = view.dark.or(state.view.dark);
    });
    open_in(link.problem, view);
}

/// Opens a problem in exactly this view, as a new entry in the browser's history.
pub fn open_in(problem: Document, view: View) {
    show(problem, view);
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
    (view.rank, view.time, view.probe, view.show_missing) = Default::default();
    view.curve_parameter = None;
    open_in(problem, view);
}

fn show(problem: Document, view: View) {
    let restart = write(|state| {
        if state.status != Status::Loading && state.file != problem {
            state.undo.record(state.file.clone(), None, 0.0);
        }
        let paced = state.view.pace.is_some() || view.pace.is_some();
        let check_switched = state.view.skip_check != view.skip_check;
        mark(Change::between(&state.view, &view));
        (state.file, state.view) = (problem, view);
        state.openings += 1;
        paced || check_switched || state.status == Status::Paused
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
    let dragged = field.and_then(|key| key.strip_prefix("parameters.")?.strip_suffix(".value"));
    dragged.inspect(|name| plot_rank_against(name));
    edited();
}

/// Turns the rank curve to this parameter, unless the link asks that nothing is computed unasked.
fn plot_rank_against(name: &str) {
    let turns = read(|state| match state.curve_parameter() {
        Some(plotted) => plotted.name != name,
        None => !state.view.skip_check,
    });
    if turns {
        change_view(|view| view.curve_parameter = Some(name.to_owned()));
    }
}

/// Says that a pointer has taken hold of a control, or has let go.
pub fn hold(held: bool) {
    write(|state| state.undo.hold(held));
    following::hold(held);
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

/// Changes the view. Going to another tab, lesson or study adds to the browser's history.
pub fn change_view(change: impl FnOnce(&mut View)) {
    let old = read(|state| state.view.clone());
    let mut new = old.clone();
    change(&mut new);
    if new == old {
        return;
    }
    mark(Change::between(&old, &new));
    if (old.tab, old.lesson, &old.study) != (new.tab, new.lesson, &new.study) {
        address::begin_entry();
    }
    write(|state| state.view = new);
    address::save_soon();
}
