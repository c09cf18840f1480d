//! The frame around the figures: the views, the header's buttons and the folds.

mod shortcuts;
mod status;
mod theme;

use std::cell::RefCell;

use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlDialogElement, MouseEvent};

use crate::app::{self, Change, State};
use crate::dom;
use crate::timer::Timer;

const TOAST_MILLISECONDS: i32 = 3500;

pub(crate) fn mount() {
    theme::mount();
    status::mount();
    shortcuts::mount();
    mount_views();
    mount_folds();
    dom::click("copy-link", || copy(app::link(), "Link copied"));
    dom::on(&dom::body(), "click", |event| _ = close_on_backdrop(event));
    dom::click("undo", || app::travel(true));
    dom::click("redo", || app::travel(false));
    app::watch(Change::PROBLEM | Change::STATUS, |state| {
        let [undo, redo] = state.undo_and_redo();
        dom::flag(&dom::get("undo"), "disabled", !undo);
        dom::flag(&dom::get("redo"), "disabled", !redo);
    });
}

/// Shows a few words for a few seconds, and reads them to a screen reader.
pub fn toast(text: &str) {
    thread_local! {
        static CLEAR: Timer = Timer::new(|| dom::text("toast", ""));
    }
    dom::text("toast", text);
    CLEAR.with(|clear| clear.start(TOAST_MILLISECONDS));
}

/// Puts `text` on the clipboard and confirms it; where that is refused, offers it to copy by hand.
pub(crate) fn copy(text: String, confirmation: &'static str) {
    #[wasm_bindgen]
    extern "C" {
        /// Throws where there is no clipboard, as on plain HTTP.
        #[wasm_bindgen(js_namespace = ["navigator", "clipboard"], js_name = writeText, catch)]
        fn write_text(text: &str) -> Result<js_sys::Promise, JsValue>;
    }
    thread_local! {
        static COPYING: RefCell<(String, &'static str)> = RefCell::default();
        static OUTCOMES: [Closure<dyn FnMut(JsValue)>; 2] =
            [Closure::new(|_| toast(COPYING.with_borrow(|copying| copying.1))), Closure::new(by_hand)];
    }
    fn by_hand(_: JsValue) {
        let request = "The browser keeps its clipboard closed. Copy it from here:";
        (dom::window().prompt_with_message_and_default(request, &COPYING.take().0)).ok();
    }
    let written = write_text(&text);
    COPYING.set((text, confirmation));
    match written {
        Ok(promise) => OUTCOMES.with(|[copied, refused]| drop(promise.then2(copied, refused))),
        Err(error) => by_hand(error),
    }
}

/// A click on a dialog's backdrop closes it.
fn close_on_backdrop(event: Event) -> Option<()> {
    let dialog: HtmlDialogElement = event.target()?.dyn_into().ok()?;
    let (click, frame) = (
        event.dyn_ref::<MouseEvent>()?,
        dialog.get_bounding_client_rect(),
    );
    let inside = (frame.left()..frame.right()).contains(&click.client_x().into())
        && (frame.top()..frame.bottom()).contains(&click.client_y().into());
    (!inside).then(|| dialog.close())
}

fn view(state: &State) -> &str {
    match state.key("view") {
        Some(view @ ("solve" | "lessons" | "studies")) => view,
        _ => "solve",
    }
}

fn mount_views() {
    for tab in dom::all("nav [data-view]") {
        let name = tab.get_attribute("data-view");
        dom::on(&tab, "click", move |_| {
            app::set_key("view", name.as_deref())
        });
    }
    app::watch(Change::VIEW, |state| {
        let view = view(state);
        dom::attribute(&dom::body(), "data-view", Some(view));
        for tab in dom::all("nav [data-view]") {
            let current = tab.get_attribute("data-view").as_deref() == Some(view);
            dom::attribute(&tab, "aria-current", current.then_some("page"));
        }
        dom::show("solve", view != "studies");
        dom::show("studies", view == "studies");
        dom::show("lessons", view == "lessons");
    });
}

/// A fold with the id `NAME-fold` is open when the link's key `panel` lists NAME. A link never
/// closes one, since the user may be working in it.
fn mount_folds() {
    for fold in dom::all("details[id$='-fold']") {
        let name = fold.id().trim_end_matches("-fold").to_owned();
        dom::on(&fold.clone(), "toggle", {
            let (fold, name) = (fold.clone(), name.clone());
            move |_| app::set_panel(&name, fold.has_attribute("open"))
        });
        let mut listed = false;
        app::watch(Change::VIEW, move |state| {
            if !std::mem::replace(&mut listed, state.is_open(&name)) && listed {
                dom::flag(&fold, "open", true);
            }
        });
    }
}
