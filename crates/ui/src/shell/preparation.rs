//! What the solver is busy with before its first mode, in words.

use std::cell::Cell;

use pgd_core::engine::task::{Activity, Status};

use crate::app::{self, Change, State};
use crate::controls::field_name;
use crate::timer::Timer;

/// A preparation that ends within this many milliseconds is never named: its words would flicker.
const NOTICEABLE: i32 = 300;

thread_local! {
    /// The latest revision, and whether it has lasted a noticeable time.
    static WATCHED: Cell<(u32, bool)> = const { Cell::new((0, false)) };
    static WAIT: Timer = Timer::new(|| {
        WATCHED.set((WATCHED.get().0, true));
        app::mark(Change::PREPARATION);
    });
}

/// Two lines on the preparation, once it has taken a noticeable time.
pub(super) fn words(state: &State) -> Option<String> {
    if WATCHED.get().0 != state.revision() {
        WATCHED.set((state.revision(), false));
        WAIT.with(|wait| wait.start(NOTICEABLE));
    }
    let Status { activity, share } = state.preparation.as_ref().filter(|_| WATCHED.get().1)?;
    let activity = match activity {
        Activity::Checking => "Checking the formulas".to_owned(),
        Activity::Separating(key) => format!("Separating the {}", field_name(key)),
        Activity::Growth => "Measuring the growth".to_owned(),
        Activity::Assembling => "Assembling the system".to_owned(),
        Activity::Placing(_) => "Placing the time cells".to_owned(),
        Activity::Stepping | Activity::Refining => "Measuring the error".to_owned(),
    };
    Some(format!("{activity}…\n{}%", (100.0 * share).floor()))
}
