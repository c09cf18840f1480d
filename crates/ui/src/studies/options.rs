//! A study's options: their fields, and their keys in the link.

use std::cell::RefCell;

use pgd_core::engine::reports::{Choice, Kind};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement, HtmlSelectElement};

use crate::app::{self, State};
use crate::dom;

/// What the name of an option's field starts with.
const PREFIX: &str = "study.";

thread_local! {
    /// The options that have fields now. Fields are kept while these hold, and so is the focus.
    static SHOWN: RefCell<Vec<Choice>> = RefCell::default();
}

pub(super) fn mount() {
    dom::on(&dom::get("study-options"), "change", |event| {
        let Some(field) = dom::closest(&event, "[name]") else {
            return;
        };
        let value = match field.dyn_ref::<HtmlSelectElement>() {
            Some(select) => select.value(),
            None => field.unchecked_ref::<HtmlInputElement>().value(),
        };
        let name = field.get_attribute("name").unwrap_or_default();
        let key = name.trim_start_matches(PREFIX);
        app::change_view(|view| {
            let options = &mut view.study_options;
            // The ends of a sweep belong to the parameter that they were typed for.
            if key == "parameter" {
                options.remove("from");
                options.remove("to");
            }
            match value.trim() {
                "" => options.remove(key),
                value => options.insert(key.to_owned(), value.to_owned()),
            };
        });
    });
}

/// The link's options. One that the study does not know is passed on too, so that the study names it.
pub(super) fn chosen(state: &State) -> Vec<(String, String)> {
    state.view.study_options.clone().into_iter().collect()
}

/// Shows the fields of a study, with the link's values.
pub(super) fn show(kind: Option<Kind>, state: &State) {
    let mut options = kind.map_or(Vec::new(), |kind| kind.choices(&state.file));
    let value = |option: &Choice| {
        let chosen = state.view.study_options.get(option.key);
        chosen.unwrap_or(&option.default).to_owned()
    };
    // A list shows what the link says even if that is no longer a choice, beside the study's error.
    for option in options
        .iter_mut()
        .filter(|option| !option.choices.is_empty())
    {
        if !option.choices.contains(&value(option)) {
            option.choices.push(value(option));
        }
    }
    let form = dom::get("study-options");
    if SHOWN.replace(options.clone()) != options {
        form.set_text_content(None);
        options.iter().for_each(|option| append(&form, option));
    }
    for (field, option) in dom::find_all(&form, "[name]").iter().zip(&options) {
        match field.dyn_ref::<HtmlSelectElement>() {
            Some(select) => select.set_value(&value(option)),
            None => field
                .unchecked_ref::<HtmlInputElement>()
                .set_value(&value(option)),
        }
    }
}

fn append(form: &Element, option: &Choice) {
    let id = format!("study-option-{}", option.key);
    let help = format!("{id}-help");
    let row = dom::append(form, "div", "field");
    let label = dom::append(&row, "label", "");
    dom::attribute(&label, "for", Some(&id));
    dom::write(&label, option.label);
    let field = dom::append(
        &row,
        if option.choices.is_empty() {
            "input"
        } else {
            "select"
        },
        "",
    );
    for choice in &option.choices {
        dom::write(&dom::append(&field, "option", ""), choice);
    }
    let name = format!("{PREFIX}{}", option.key);
    for (attribute, value) in [
        ("id", &*id),
        ("name", &name),
        ("aria-describedby", &help),
        ("autocomplete", "off"),
    ] {
        dom::attribute(&field, attribute, Some(value));
    }
    dom::attribute(
        &field,
        "placeholder",
        option.default.is_empty().then_some("automatic"),
    );
    let hint = dom::append(&row, "p", "hint");
    dom::attribute(&hint, "id", Some(&help));
    dom::write(&hint, option.help);
}
