//! Shows a fault at the field that caused it, with its place marked and its suggestions one click away.

use pgd_core::engine::problem::Document;
use pgd_formula::{Error, ErrorKind};
use web_sys::{Element, Event};

use super::boundary::{BOUNDARIES, Cooling};
use super::{fields, formula, parameters};
use crate::app::{self, Change, Fault};
use crate::dom;

/// The characters of a long formula that are shown on each side of the marked place.
const CONTEXT: usize = 30;

/// The formulas that refuse 0. A new slider in one is logarithmic, and so never gets there.
const POSITIVE: [&str; 2] = ["equation.diffusion", "equation.capacity"];

pub(super) fn mount() {
    dom::on(&super::sidebar(), "click", |event| {
        _ = take_suggestion(&event)
    });
    let mut shown: Option<(Element, Fault, String)> = None;
    app::watch(Change::PROBLEM | Change::STATUS, move |state| {
        let now = state.fault.as_ref().and_then(|fault| {
            // The place of a refused text is not in the problem's own.
            let key = fault.field.as_ref().filter(|_| !fault.refused);
            let text = key.and_then(|key| state.file.get(key)).unwrap_or_default();
            Some((field_of(fault, &text)?, fault.clone(), text))
        });
        if now == shown {
            return;
        }
        if let Some((field, ..)) = &shown {
            dom::find(field, ":scope > .mistake").set_text_content(None);
            dom::attribute(&control(field), "aria-invalid", None);
        }
        if let Some((field, fault, text)) = &now {
            dom::attribute(&control(field), "aria-invalid", Some("true"));
            explain(
                &dom::find(field, ":scope > .mistake"),
                fault,
                text,
                &state.file,
            );
            reveal(field);
        }
        shown = now;
    });
}

/// The box or the list of a field.
fn control(field: &Element) -> Element {
    dom::find(field, ":scope > :is(.entry, select)")
}

/// The box on show that the fault concerns, or else the choice whose `data-mistake` lists its key.
fn field_of(fault: &Fault, text: &str) -> Option<Element> {
    let blamed = fault.field.as_deref()?;
    let concerns = |field: &Element| match formula::cooling_part(&fields::key(field)) {
        Some((flux, is_coefficient)) if flux == blamed => {
            (fault.formula.as_ref()).is_some_and(|error| {
                Cooling::is_in_coefficient(text, error.span.start) == is_coefficient
            })
        }
        _ => lies_in(&fields::key(field), blamed),
    };
    let lists = |choice: &Element| {
        let keys = choice.get_attribute("data-mistake").unwrap_or_default();
        keys.split(' ').any(|key| lies_in(blamed, key))
    };
    let mut boxes = dom::find_all(&super::sidebar(), fields::FIELD).into_iter();
    (boxes.find(|field| !field.has_attribute("hidden") && concerns(field)))
        .or_else(|| dom::all("[data-mistake]").into_iter().find(lists))
}

/// Whether `key` is `section`, or a key inside it, as `domain.x.min` is inside `domain.x`.
fn lies_in(key: &str, section: &str) -> bool {
    let rest = key.strip_prefix(section);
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

fn explain(place: &Element, fault: &Fault, text: &str, file: &Document) {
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
    let exempt = (BOUNDARIES.iter()).filter(|name| file.exemption(name).is_some());
    let contradicted = (exempt.map(|name| format!("boundary.{name}")))
        .find(|key| lies_in(fault.field.as_deref().unwrap_or_default(), key));
    // A button stands in for the advice, which speaks of the file's keys.
    let advice = (contradicted.as_ref()).map_or(String::new(), |key| format!("; remove {key}"));
    dom::write(
        &dom::append(place, "p", ""),
        message.strip_suffix(&advice).unwrap_or(message),
    );
    let row = dom::append(place, "div", "row");
    let offer = |label: String, action: &str, value: &str| {
        let button = dom::append(&row, "button", "");
        dom::attribute(&button, action, Some(value));
        dom::write(&button, &label);
    };
    if let Some(key) = &contradicted {
        offer("Remove the condition".to_owned(), "data-remove", key);
    }
    for suggestion in fault.formula.iter().flat_map(|error| &error.suggestions) {
        offer(
            format!("Write {}", suggestion.label),
            "data-suggestion",
            &suggestion.text,
        );
    }
    if let Some(ErrorKind::UnknownName(name)) = fault.formula.as_ref().map(|error| &error.kind) {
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
    let field = dom::closest(event, ".mistake")?.parent_element()?;
    if let Some(name) = button.get_attribute("data-new-slider") {
        let key = fields::key(&field);
        let log = POSITIVE.iter().any(|positive| key.starts_with(positive));
        let slider = format!(r#"{{"value": 1, "log": {log}}}"#);
        app::set(&format!("parameters.{name}"), &slider);
    } else if let Some(key) = button.get_attribute("data-remove") {
        app::set(&key, "");
    } else {
        let text = button.get_attribute("data-suggestion")?;
        let key = app::read(|state| state.fault.as_ref()?.field.clone())?;
        // As if it were typed, so that a flux stays in its box.
        if key == fields::key(&field) {
            dom::set_value(&control(&field), &text);
        }
        formula::set(&key, &text);
    }
    dom::focus(&control(&field));
    Some(())
}
