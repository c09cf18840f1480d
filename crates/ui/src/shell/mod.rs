//! The frame around the figures: the views, the header's buttons and the panels.

mod banners;
mod error;
mod preparation;
mod shortcuts;
mod status;
mod terms;
mod theme;

use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlDialogElement, MouseEvent};

use crate::app::{self, Change, Tab};
use crate::dom;
use crate::toast::copy;

pub(crate) fn mount() {
    theme::mount();
    terms::mount();
    banners::mount();
    error::mount();
    status::mount();
    shortcuts::mount();
    mount_views();
    mount_panels();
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

fn mount_views() {
    for tab in dom::all("nav [data-view]") {
        let chosen = Tab::named(&tab.get_attribute("data-view").unwrap_or_default());
        dom::on(&tab, "click", move |_| {
            app::change_view(|view| view.tab = chosen.unwrap_or_default())
        });
    }
    app::watch(Change::VIEW, |state| {
        let view = state.view.tab;
        dom::attribute(&dom::body(), "data-view", Some(view.name()));
        for tab in dom::all("nav [data-view]") {
            let current = tab.get_attribute("data-view").as_deref() == Some(view.name());
            dom::attribute(&tab, "aria-current", current.then_some("page"));
        }
        dom::show("solve", view != Tab::Studies);
        dom::show("studies", view == Tab::Studies);
        dom::show("lessons", view == Tab::Lessons);
    });
}

/// A panel with the id `NAME-panel` is open when the link's key `panel` lists NAME. A link never
/// closes one, since the user may be working in it.
fn mount_panels() {
    for panel in dom::all("details[id$='-panel']") {
        let name = panel.id().trim_end_matches("-panel").to_owned();
        dom::on(&panel.clone(), "toggle", {
            let (panel, name) = (panel.clone(), name.clone());
            move |_| app::change_view(|view| view.set_panel(&name, panel.has_attribute("open")))
        });
        let mut listed = false;
        app::watch(Change::VIEW, move |state| {
            if !std::mem::replace(&mut listed, state.view.is_open(&name)) && listed {
                dom::flag(&panel, "open", true);
            }
        });
    }
}
