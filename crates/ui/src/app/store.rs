//! Holds the state, and tells those who watch it what has changed.

use std::cell::{Cell, RefCell};
use std::ops::BitOr;

use js_sys::Function;

use super::{State, View};
use crate::{dom, timer};

/// A set of parts of the state, joined with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change(u16);

impl Change {
    /// The problem being edited.
    pub const PROBLEM: Change = Change(1);
    /// The view, but for the parts of [`Change::TIME`] and [`Change::CURSOR`].
    pub const VIEW: Change = Change(2);
    /// The result on screen, or its time axis.
    pub const RUN: Change = Change(4);
    /// The status and the fault.
    pub const STATUS: Change = Change(8);
    /// The time on screen.
    pub const TIME: Change = Change(16);
    /// The rank on screen, the marked point, and what the solution's plot shows.
    pub const CURSOR: Change = Change(32);
    /// The pinned runs.
    pub const PINS: Change = Change(64);
    /// Something that a watcher keeps for itself.
    pub const OWN: Change = Change(128);
    /// How far the solver's preparation, or the measurement of the error, has come.
    pub const PREPARATION: Change = Change(256);
    /// What is known of the error.
    pub const MEASUREMENT: Change = Change(512);
    /// The rank curve.
    pub const CURVE: Change = Change(1024);

    /// The parts in which two views differ. The time axis concerns all that is drawn of the run.
    pub(super) fn between(old: &View, new: &View) -> Change {
        let cursor = |view: &View| {
            (
                view.rank,
                view.probe.clone(),
                view.show_missing,
                view.hide_arrows,
            )
        };
        let rest = |view: &View| {
            let mut rest = view.clone();
            (rest.time, rest.rank, rest.probe) = Default::default();
            (rest.show_missing, rest.hide_arrows) = Default::default();
            rest
        };
        [
            (old.time != new.time, Change::TIME),
            (old.log_time != new.log_time, Change::RUN),
            (cursor(old) != cursor(new), Change::CURSOR),
            (rest(old) != rest(new), Change::VIEW),
        ]
        .into_iter()
        .filter_map(|(differs, part)| differs.then_some(part))
        .fold(Change(0), BitOr::bitor)
    }
}

impl BitOr for Change {
    type Output = Change;

    fn bitor(self, other: Change) -> Change {
        Change(self.0 | other.0)
    }
}

type Watcher = (Change, Box<dyn FnMut(&State)>);

thread_local! {
    static STATE: RefCell<State> = RefCell::new(State::new(super::default_problem()));
    static WATCHERS: RefCell<Vec<Watcher>> = RefCell::default();
    static CHANGED: Cell<u16> = const { Cell::new(0) };
    static NOTIFY: Function = timer::callback(notify);
}

/// Reads the state.
pub fn read<T>(reader: impl FnOnce(&State) -> T) -> T {
    STATE.with_borrow(reader)
}

/// Changes the state. The caller also calls [`mark`].
pub(super) fn write<T>(writer: impl FnOnce(&mut State) -> T) -> T {
    STATE.with_borrow_mut(writer)
}

/// Calls `watcher` once the page is mounted, and after every event that changes one of `parts`.
/// A watcher may read the state and [`mark`] it, but not change it.
pub fn watch(parts: Change, watcher: impl FnMut(&State) + 'static) {
    WATCHERS.with_borrow_mut(|watchers| watchers.push((parts, Box::new(watcher))));
    mark(parts);
}

/// Has the watchers of `parts` called when the current event has been handled.
pub fn mark(parts: Change) {
    if CHANGED.replace(CHANGED.get() | parts.0) == 0 {
        NOTIFY.with(|notify| dom::window().queue_microtask(notify));
    }
}

fn notify() {
    let changed = CHANGED.take();
    WATCHERS.with_borrow_mut(|watchers| {
        for (parts, watcher) in watchers {
            if parts.0 & changed != 0 {
                read(watcher);
            }
        }
    });
}
