//! Shows a fault at the field that caused it, with its place marked and its suggestions one click away.

use pgd_formula::{Error, ErrorKind};
use web_sys::{Element, Event};

use super::{fields, parameters};
use crate::app::{self, Change, Fault};
use crate::dom;

/// The characters of a long formula that are shown on each side of the marked place.
const CONTEXT: usize = 30;

pub(super) fn mount() {
    dom::on(&super::sidebar(), "click", |event| {
        _ = take_suggestion(&event)
    });
    let mut shown = None;
    app::watch(Change::STATUS, move |state| {
        let now = (state.fault.clone()).map(|fault| {
            let text = fault.field.as_ref().and_then(|key| state.file.get(key));
            (fault, text.unwrap_or_default())
        });
        if now == shown {
            return;
        }
        let mut unplaced = now.as_ref();
        for field in dom::find_all(&super::sidebar(), fields::FIELD) {
            let own = unplaced.take_if(|(fault, _)| concerns(fault, &fields::key(&field)));
            let place = dom::find(&field, ":scope > .mistake");
            place.set_text_content(None);
            dom::attribute(&fields::entry(&field), "aria-invalid", own.map(|_| "true"));
            if let Some((fault, text)) = own {
                explain(&place, fault, text);
                reveal(&field);
            }
        }
        shown = now;
    });
}

/// Whether the fault names this key, or a section such as `domain.x` that holds it.
fn concerns(fault: &Fault, key: &str) -> bool {
    let rest = fault
        .field
        .as_ref()
        .and_then(|field| key.strip_prefix(field));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn reveal(field: &Element) {
    if let Ok(Some(panel)) = field.closest("details") {
        dom::flag(&panel, "open", true);
    }
    if let Ok(Some(range)) = field.closest(".range") {
        (range.parent_element().iter()).for_each(|row| parameters::show_range(row, true));
    }
    // A fault that came with a link or a file may lie far down. One caused by another control is
    // left where it is, since scrolling would pull that control from under the hand.
    if dom::all(".controls :focus").is_empty() {
        field.scroll_into_view_with_bool(false);
    }
}

fn explain(place: &Element, fault: &Fault, text: &str) {
    if let Some(error) = &fault.formula
        && let Some(parts) = split(text, error)
    {
        let code = dom::append(place, "code", "");
        for (tag, part) in ["span", "mark", "span"].into_iter().zip(parts) {
            dom::write(&dom::append(&code, tag, ""), &part);
        }
    }
    let prefix = fault.field.clone().unwrap_or_default() + ": ";
    let message = fault
        .message
        .strip_prefix(&prefix)
        .unwrap_or(&fault.message);
    dom::write(&dom::append(place, "p", ""), message);
    let Some(error) = &fault.formula else { return };
    let row = dom::append(place, "div", "row");
    let offer = |label: String, action: &str, value: &str| {
        let button = dom::append(&row, "button", "");
        dom::attribute(&button, action, Some(value));
        dom::write(&button, &label);
    };
    for suggestion in &error.suggestions {
        offer(
            format!("Write {}", suggestion.label),
            "data-suggestion",
            &suggestion.text,
        );
    }
    if let ErrorKind::UnknownName(name) = &error.kind {
        offer(format!("Make {name} a slider"), "data-new-slider", name);
    }
    dom::flag(&row, "hidden", !row.has_child_nodes());
}

/// The text before, in and after the faulty place, each cut short if it is long.
fn split(text: &str, error: &Error) -> Option<[String; 3]> {
    let before = text.get(..error.span.start).filter(|_| !text.is_empty())?;
    let head = |text: &str| match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    };
    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before.to_owned(),
    };
    let (marked, after) = (text.get(error.span.clone())?, text.get(error.span.end..)?);
    Some([before, head(marked), head(after)])
}

fn take_suggestion(event: &Event) -> Option<()> {
    let button = dom::closest(event, ".mistake button")?;
    let field = dom::closest(event, fields::FIELD)?;
    let (key, value) = match button.get_attribute("data-new-slider") {
        Some(name) => (format!("parameters.{name}"), "1".to_owned()),
        None => (
            fields::key(&field),
            button.get_attribute("data-suggestion")?,
        ),
    };
    app::set(&key, &value);
    dom::focus(&fields::entry(&field));
    Some(())
}
