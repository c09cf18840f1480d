//! A problem that is pasted anywhere is opened. Two columns in a formula's box become a `table`.

use js_sys::{JsString, Reflect};
use pgd_formula::{Var, table_from_columns};
use wasm_bindgen::JsCast;
use web_sys::{DataTransfer, Event, HtmlTextAreaElement};

use super::{fields, files, formula};
use crate::dom;
use crate::toast::toast;

pub(super) fn mount() {
    dom::on(&dom::document(), "paste", |event| _ = on_paste(&event));
}

fn on_paste(event: &Event) -> Option<()> {
    let clipboard: DataTransfer = Reflect::get(event, &"clipboardData".into())
        .ok()?
        .dyn_into()
        .ok()?;
    let pasted = clipboard.get_data("text/plain").ok()?;
    if files::open_pasted(&clipboard, &pasted) {
        event.prevent_default();
        return Some(());
    }
    let entry = dom::closest(event, "textarea.entry")?;
    let key = fields::key(&entry.parent_element()?);
    let table = table_from_columns(&pasted, first_column(&key)).transpose()?;
    event.prevent_default();
    fields::finish_typing();

    let [before, after] = around_selection(entry.unchecked_ref())?;
    let placed = |table: &str| place(table, &before, &after);
    match table {
        Ok(table) => {
            dom::set_value(&entry, &placed(&table));
            formula::set(&key, &placed(&table));
            let start = table.split(',').next()?;
            toast(&format!(
                "The columns are now {start}, …), joined by straight lines."
            ));
        }
        Err(mut error) => {
            for suggestion in &mut error.suggestions {
                suggestion.text = placed(&suggestion.text);
            }
            formula::refuse_with(&key, error);
        }
    }
    Some(())
}

/// What the first column stands for if no header says: the time, where a field can depend on it.
fn first_column(key: &str) -> Var {
    match key {
        "equation.initial" | "equation.capacity" | "domain.inside" => Var::X,
        _ if key.ends_with(".where") => Var::X,
        _ => Var::T,
    }
}

/// The text before and after the selection, whose ends count UTF-16 units.
fn around_selection(entry: &HtmlTextAreaElement) -> Option<[String; 2]> {
    let text = JsString::from(entry.value());
    let (start, end) = (entry.selection_start().ok()??, entry.selection_end().ok()??);
    Some([text.slice(0, start), text.slice(end, text.length())].map(String::from))
}

/// The table goes into a formula that has a gap for it, and replaces any other: beside the `0` of
/// a fresh box it would be multiplied by that.
fn place(table: &str, before: &str, after: &str) -> String {
    let opens = |last| "+-−*·×/^<>=(,".contains(last);
    let closes = |first| "+-−*·×/^<>=),".contains(first);
    let has_gap = before.trim_end().chars().next_back().is_none_or(opens)
        && after.trim_start().chars().next().is_none_or(closes);
    match has_gap {
        true => [before, table, after].concat(),
        false => table.to_owned(),
    }
}
