//! One mode at full size, in a dialog.

use std::cell::Cell;

use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, KeyboardEvent};

use super::{gallery, plot};
use crate::app::{self, Change};
use crate::dom;
use crate::plot::{Figure, number};

thread_local! {
    /// Whether the term shown belongs to the lifting, and its index.
    static SHOWN: Cell<(bool, usize)> = const { Cell::new((false, 0)) };
}

fn dialog() -> HtmlDialogElement {
    dom::get_as("mode-dialog")
}

pub(super) fn open(lifting: bool, index: usize) {
    SHOWN.set((lifting, index));
    dialog().show_modal().ok();
    app::mark(Change::OWN);
}

fn turn(by: isize) {
    let (lifting, index) = SHOWN.get();
    SHOWN.set((lifting, index.saturating_add_signed(by)));
    app::mark(Change::OWN);
}

pub(super) fn mount() {
    dom::click("previous-mode", || turn(-1));
    dom::click("next-mode", || turn(1));
    dom::on(&dialog(), "keydown", |event| {
        match event.unchecked_ref::<KeyboardEvent>().key().as_str() {
            "ArrowLeft" => turn(-1),
            "ArrowRight" => turn(1),
            _ => {}
        }
    });
    let (space, time) = (plot("mode-space"), plot("mode-time"));
    app::watch(Change::RUN | Change::OWN, move |state| {
        let Some(run) = state.run.as_ref().filter(|_| dialog().open()) else {
            return;
        };
        let (lifting, index) = SHOWN.get();
        let (modes, kind) = gallery::list(run, lifting);
        let Some(last) = modes.len().checked_sub(1) else {
            return dialog().close();
        };
        let index = index.min(last);
        SHOWN.set((lifting, index));
        let (mode, mesh, name) = (
            &modes[index],
            &run.solution.mesh,
            format!("{kind} {}", index + 1),
        );
        dom::text("mode-title", &format!("{name} of {}", modes.len()));
        dom::text("mode-weight", &format!("weight {}", number(mode.weight)));
        space.show(Figure::space(
            &format!("{name} in space"),
            mesh,
            &mode.space[..],
        ));
        time.show(Figure::time(
            &format!("{name} in time"),
            mesh,
            state.view.log_time,
            &mode.time[..],
        ));
    });
}
