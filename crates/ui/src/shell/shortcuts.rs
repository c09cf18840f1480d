//! Single-key shortcuts, and the dialog that lists them.
//!
//! A button with `data-key` is clicked by that key, and listed with the words of its `data-does`.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlDialogElement, HtmlElement, KeyboardEvent};

use crate::figures::scrub_rank;
use crate::{app, dom};

/// Where keys mean text, or belong to a dialog.
const TYPING: &str =
    "input:not([type=range], [type=radio], [type=checkbox]), textarea, select, dialog";
/// What the space bar already operates.
const PRESSABLE: &str = "button, summary, a, [type=radio], [type=checkbox]";

pub(super) fn mount() {
    dom::click("help", show_help);
    dom::on(&dom::document(), "keydown", |event| {
        if !event.default_prevented() && press(&event).is_some() {
            event.prevent_default();
        }
    });
}

/// Does what the key stands for, if anything.
fn press(event: &Event) -> Option<()> {
    let stroke: &KeyboardEvent = event.dyn_ref()?;
    let key = stroke.key().to_ascii_lowercase();
    if dom::closest(event, TYPING).is_some()
        || (key == " " && dom::closest(event, PRESSABLE).is_some())
    {
        return None;
    }
    // Some layouts need AltGr or Option for a bracket; Windows reports that as Ctrl and Alt.
    let bracket = matches!(key.as_str(), "[" | "]") && stroke.alt_key();
    let command = (stroke.ctrl_key() || stroke.meta_key()) && !bracket;
    match key.as_str() {
        "z" if command => app::travel(!stroke.shift_key()),
        "y" if command => app::travel(false),
        _ if command || (stroke.alt_key() && !bracket) => return None,
        _ if !dom::is_checked(&dom::get("use-shortcuts")) => return None,
        "[" => scrub_rank(-1),
        "]" => scrub_rank(1),
        _ => {
            let mut buttons = dom::all("[data-key]").into_iter();
            let button =
                buttons.find(|button| button.get_attribute("data-key").as_ref() == Some(&key))?;
            // A button that is not on show has no key, but a step opens its own panel.
            let panel = button.closest("#algorithm").ok()?;
            let place = panel.and_then(|panel| panel.parent_element());
            if place
                .as_ref()
                .unwrap_or(&button)
                .get_bounding_client_rect()
                .width()
                == 0.0
            {
                return None;
            }
            button.unchecked_ref::<HtmlElement>().click();
        }
    }
    Some(())
}

fn show_help() {
    let list = dom::get("shortcuts");
    dom::find_all(&list, ".listed")
        .iter()
        .for_each(|row| row.remove());
    for button in dom::all("[data-key]") {
        let [key, action] =
            ["data-key", "data-does"].map(|name| button.get_attribute(name).unwrap_or_default());
        let row = dom::append(&list, "div", "listed");
        let name = if key == " " {
            "Space".to_owned()
        } else {
            key.to_ascii_uppercase()
        };
        dom::write(&dom::append(&dom::append(&row, "dt", ""), "kbd", ""), &name);
        dom::write(&dom::append(&row, "dd", ""), &action);
    }
    dom::get_as::<HtmlDialogElement>("help-dialog")
        .show_modal()
        .ok();
}
