//! Formulas, number boxes and sliders: each edits one key of the problem file.

use std::cell::RefCell;

use js_sys::{Function, Reflect};
use pgd_core::engine::problem::Document;
use pgd_formula::{read_number, write_number};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent};

use super::formula;
use super::slider::{Slider, Spread, box_text};
use crate::app::{self, Change, State};
use crate::dom;
use crate::timer::Timer;

/// Milliseconds after the last key stroke before a formula is read.
const TYPING_PAUSE: i32 = 300;

/// The attributes that declare a field, with its key as their value.
const KINDS: [&str; 4] = ["data-formula", "data-slider", "data-number", "data-text"];
pub(super) const FIELD: &str = "[data-formula], [data-slider], [data-number], [data-text]";

thread_local! {
    /// The formula that has been typed in and not yet read.
    static TYPING: RefCell<Option<Element>> = const { RefCell::new(None) };
    static PAUSE: Timer = Timer::new(finish_typing);
}

pub(super) fn mount() {
    let sidebar = super::sidebar();
    dom::find_all(&sidebar, FIELD).iter().for_each(build);
    dom::on(&sidebar, "input", |event| _ = on_input(&event));
    dom::on(&sidebar, "change", |event| _ = on_change(&event));
    dom::on(&sidebar, "keydown", |event| {
        let key: &KeyboardEvent = event.unchecked_ref();
        if dom::closest(&event, "textarea.entry").is_some() && key.key() == "Enter" {
            event.prevent_default();
            finish_typing();
        }
    });
    for arrival in ["focusin", "click"] {
        dom::on(&sidebar, arrival, |event| _ = select_digit(&event));
    }
    dom::on(&sidebar, "pointerdown", |event| {
        app::hold(dom::closest(&event, "[type=range], [role=slider]").is_some());
    });
    for end in ["pointerup", "pointercancel"] {
        dom::on(&dom::window(), end, |_| app::hold(false));
    }
    app::watch(Change::PROBLEM, move |state| {
        for field in dom::find_all(&sidebar, FIELD) {
            refresh(&field, state);
        }
    });
    let alpha = entry(&dom::find(&dom::body(), "[data-number='solver.alpha']"));
    app::watch(Change::RUN, move |state| {
        let automatic = state
            .run
            .as_ref()
            .filter(|run| run.file.settings().alpha.is_none());
        let value = automatic.map(|run| box_text(run.alpha));
        dom::attribute(&alpha, "placeholder", value.as_deref());
    });
}

/// The key that a field edits.
pub(super) fn key(field: &Element) -> String {
    let key = KINDS.iter().find_map(|kind| field.get_attribute(kind));
    key.unwrap_or_default()
}

/// A field's text box.
pub(super) fn entry(field: &Element) -> Element {
    dom::find(field, ":scope > .entry")
}

/// Adds the inputs that a field's kind calls for, and ties them to its label and its hint.
pub(super) fn build(field: &Element) {
    let id = format!("field-{}", key(field));
    let label = dom::find(field, "label");
    let mut inputs = Vec::new();
    if field.has_attribute("data-formula") {
        inputs.push(dom::append_template(field, "formula-template"));
        dom::append_template(field, "typeset-template");
    } else {
        inputs.push(dom::append_template(field, "box-template"));
    }
    let is_number = field.has_attribute("data-number") || field.has_attribute("data-slider");
    inputs[0].set_class_name(if is_number { "entry number" } else { "entry" });
    if field.has_attribute("data-slider") {
        let name = label.text_content().unwrap_or_default() + " value";
        dom::attribute(&inputs[0], "aria-label", Some(&name));
        let slider = dom::append(field, "input", "");
        dom::attribute(&slider, "type", Some("range"));
        inputs.insert(0, slider);
    }
    inputs[0].set_id(&id);
    dom::attribute(&label, "for", Some(&id));

    let mut notes = vec![dom::append(field, "div", "mistake")];
    notes.extend(dom::find_all(field, ":scope > .hint"));
    let mut note_ids = String::new();
    for note in notes {
        note.set_id(&format!("{id}-{}", note.class_name()));
        note_ids += &(note.id() + " ");
    }
    for input in inputs {
        dom::attribute(&input, "aria-describedby", Some(note_ids.trim_end()));
    }
}

fn slider(field: &Element, file: &Document) -> Option<Slider> {
    if let Some(name) = field.get_attribute("data-parameter") {
        return file.parameter(&name).map(Slider::of);
    }
    let spread = match field.get_attribute("data-scale")?.as_str() {
        "doubling" => Spread::Doubling,
        "decades" => Spread::Decades,
        _ => Spread::Count,
    };
    let end = |name| read_number(&field.get_attribute(name)?).ok();
    let line_max = end("data-line-max").filter(|_| file.dimension() == 1);
    let ends = [end("data-min")?, line_max.or(end("data-max"))?];
    Some(Slider { spread, ends })
}

/// Has typing replace the 0 or 1 that a box starts with. Beside it, `x` would be read as 0·x.
fn select_digit(event: &Event) -> Option<()> {
    let input = dom::closest(event, ".field > .entry")?;
    if matches!(dom::value(&input).as_str(), "0" | "1") {
        let select: Function = Reflect::get(&input, &"select".into()).ok()?.into();
        select.call0(&input).ok()?;
    }
    Some(())
}

fn on_input(event: &Event) -> Option<()> {
    if let Some(formula) = dom::closest(event, "textarea.entry") {
        TYPING.set(Some(formula));
        PAUSE.with(|pause| pause.start(TYPING_PAUSE));
        return Some(());
    }
    let input = dom::closest(event, "[data-slider] > [type=range]")?;
    let field = input.parent_element()?;
    let (key, mut file) = (key(&field), app::read(|state| state.file.clone()));
    let slider = slider(&field, &file)?;
    let value = slider.value(dom::value(&input).parse().ok()?);
    file.set(&key, &write_number(value)).ok()?;
    // A range that was guessed from the value would move under the thumb, so it is now written down.
    let name = field.get_attribute("data-parameter");
    let mut parameters = file.parameters.iter_mut();
    if let Some(parameter) = parameters.find(|parameter| Some(&parameter.name) == name.as_ref()) {
        [parameter.min, parameter.max] = slider.ends.map(Some);
    }
    app::replace(file, Some(&key));
    Some(())
}

/// Reads the formula that is being typed in, if one is. So leaving a formula that was read during
/// the typing changes nothing, not even a suggestion's button.
pub(super) fn finish_typing() {
    if let Some(field) = TYPING.take().and_then(|input| input.parent_element()) {
        formula::set(&key(&field), &dom::value(&entry(&field)));
    }
}

fn on_change(event: &Event) -> Option<()> {
    let input = dom::closest(event, ".field > .entry")?;
    let field = input.parent_element()?;
    match field.has_attribute("data-formula") {
        true => finish_typing(),
        false => app::set(&key(&field), &dom::value(&input)),
    }
    Some(())
}

fn refresh_formula(field: &Element, file: &Document) {
    let (input, text) = (entry(field), formula::text(file, &key(field)));
    let typing = TYPING.with_borrow(|typing| typing.as_ref() == Some(&input));
    if !typing && dom::value(&input).trim() != text.trim() {
        dom::set_value(&input, text);
    }
    // A plain number or a single letter needs no second look.
    let is_plain = text.len() <= 1 || read_number(text).is_ok();
    let formula = (!is_plain).then(|| file.parse(text).ok()).flatten();
    let typeset = dom::find(field, ".typeset");
    dom::flag(&typeset, "hidden", formula.is_none());
    let mathml = formula.map(|formula| format!("<math>{}</math>", formula.mathml()));
    dom::markup(&typeset, &mathml.unwrap_or_default());
}

fn refresh(field: &Element, state: &State) {
    if field.has_attribute("data-formula") {
        // Most boxes of the sides are hidden. The choice that shows one has been drawn by now.
        if !field.has_attribute("hidden") {
            refresh_formula(field, &state.file);
        }
        return;
    }
    let (file, input) = (&state.file, entry(field));
    let text = file.get(&key(field)).unwrap_or_default();
    let number = read_number(&text).ok();
    // Whole numbers are kept as text, since a seed has more digits than a float.
    let shorten = !field.has_attribute("data-text") && text.contains(['.', 'e']);
    let text = number.filter(|_| shorten).map_or(text, box_text);
    dom::set_value(&input, &text);
    if let Some((slider, value)) = slider(field, file).zip(number) {
        let range = dom::find(field, ":scope > [type=range]");
        // A thumb that already stands for this value stays, or small key steps would be undone.
        let held = dom::value(&range).parse().ok();
        let held = held.filter(|&held| slider.value(held) == value);
        dom::attribute(&range, "step", Some(slider.step()));
        dom::attribute(&range, "aria-valuetext", Some(&text));
        let position = held.unwrap_or(slider.position(value));
        dom::place_slider(&range, slider.track(), position);
    }
}
