//! Taking a result elsewhere: to a room, a projector, another page or another program.

mod display;
mod export;
mod invitation;
mod qr;

use web_sys::HtmlDialogElement;

use crate::app::{self, Change, State};
use crate::dom;

/// Connects the buttons and dialogs in `#share`.
pub(crate) fn mount() {
    display::mount();
    invitation::mount();
    export::mount();
}

/// The URL of what is on screen, for someone else's window: neither embedded nor presented.
fn plain_link(state: &State) -> String {
    let mut view = state.view.clone();
    (view.embed, view.present) = (false, false);
    app::url(&state.fragment_in(&view))
}

/// Makes `button` open `dialog`, and has `fill` keep the dialog current while it is open.
fn mount_dialog(button: &str, dialog: &'static str, changes: Change, fill: fn(&State)) {
    let dialog = move || dom::get_as::<HtmlDialogElement>(dialog);
    dom::click(button, move || {
        app::read(fill);
        dialog().show_modal().unwrap();
    });
    app::watch(changes, move |state: &State| {
        if dialog().open() {
            fill(state);
        }
    });
}
