//! One slider for each of the problem's parameters, with its range tucked away beneath it.

use pgd_core::engine::problem::{Document, Parameter};
use web_sys::{Element, Event, ScrollIntoViewOptions, ScrollLogicalPosition};

use super::slider::box_text;
use super::{field_name, fields};
use crate::app::{self, Change};
use crate::dom;

pub(super) fn mount() {
    let list = dom::get("parameters");
    dom::on(&list, "click", |event| _ = on_click(&event));
    let mut names = Vec::new();
    app::watch(Change::PROBLEM, move |state| {
        let parameters = &state.file.parameters;
        if !parameters
            .iter()
            .map(|parameter| &parameter.name)
            .eq(&names)
        {
            // Another unknown name may be waiting, under the formula that has the focus.
            let is_made = parameters.len() == names.len() + 1
                && state.fault.is_none()
                && !dom::all("[data-formula] :focus").is_empty();
            names = parameters
                .iter()
                .map(|parameter| parameter.name.clone())
                .collect();
            list.set_text_content(None);
            names.iter().for_each(|name| build(&list, name));
            if let Some(row) = list.last_element_child().filter(|_| is_made) {
                let options = ScrollIntoViewOptions::new();
                options.set_block(ScrollLogicalPosition::Nearest);
                row.scroll_into_view_with_scroll_into_view_options(&options);
            }
        }
        let users = users(&state.file);
        let rows = dom::find_all(&list, ".parameter");
        for ((row, parameter), users) in rows.iter().zip(parameters).zip(users) {
            refresh(row, parameter, &users);
        }
    });
}

fn build(list: &Element, name: &str) {
    let row = dom::append_template(list, "parameter-template");
    dom::attribute(&row, "data-parameter", Some(name));
    dom::write(&dom::find(&row, "label"), name);
    let toggle = dom::find(&row, ".range-toggle");
    dom::attribute(&toggle, "aria-label", Some(&format!("range of {name}")));
    let remove = dom::find(&row, ".remove");
    dom::attribute(&remove, "aria-label", Some(&format!("remove {name}")));
    for (field, kind, part) in [
        (row.clone(), "data-slider", "value"),
        (dom::find(&row, ".range-min"), "data-number", "min"),
        (dom::find(&row, ".range-max"), "data-number", "max"),
    ] {
        dom::attribute(&field, kind, Some(&format!("parameters.{name}.{part}")));
        fields::build(&field);
    }
    // The range comes last for the keyboard, as it does for the eye.
    row.append_child(&dom::find(&row, ".range")).ok();
}

/// For each parameter, the names of the formulas that use it.
fn users(file: &Document) -> Vec<Vec<String>> {
    let mut users = vec![Vec::new(); file.parameters.len()];
    for (key, text) in file.formulas() {
        let formula = file.parse(text);
        for (parameter, users) in file.parameters.iter().zip(&mut users) {
            let name = &parameter.name;
            let is_used =
                (formula.as_ref()).map_or(text.contains(name), |formula| formula.uses(name));
            if is_used && !users.contains(&field_name(&key)) {
                users.push(field_name(&key));
            }
        }
    }
    users
}

fn refresh(row: &Element, parameter: &Parameter, users: &[String]) {
    let hint = match (parameter.name.as_str(), users.join(", ")) {
        _ if users.is_empty() => {
            format!("No formula uses {}, so it has no effect.", parameter.name)
        }
        ("Pe", _) => "Péclet number: advection against diffusion.".to_owned(),
        (name @ ("mean" | "amplitude" | "frequency" | "speed" | "width"), users) => {
            format!("The {name} of the {users}.")
        }
        (_, users) => format!("Appears in the {users}."),
    };
    dom::write(&dom::find(row, ".hint"), &hint);
    dom::check(&dom::find(row, ".range-log"), parameter.log);
    let is_unused = users.is_empty();
    dom::flag(row, "data-unused", is_unused);
    dom::flag(&dom::find(row, "[type=range]"), "disabled", is_unused);
    dom::flag(&dom::find(row, ".range-toggle"), "hidden", is_unused);
    dom::flag(&dom::find(row, ".remove"), "hidden", !is_unused);
    for (input, end) in (dom::find_all(row, ".range .entry").iter()).zip(parameter.slider_range()) {
        dom::attribute(input, "placeholder", Some(&box_text(end)));
    }
}

pub(super) fn show_range(row: &Element, shown: bool) {
    dom::flag(&dom::find(row, ".range"), "hidden", !shown);
    dom::aria(&dom::find(row, ".range-toggle"), "aria-expanded", shown);
}

fn on_click(event: &Event) -> Option<()> {
    let row = dom::closest(event, ".parameter")?;
    let name = row.get_attribute("data-parameter")?;
    if dom::closest(event, ".range-toggle").is_some() {
        show_range(&row, dom::find(&row, ".range").has_attribute("hidden"));
    } else if dom::closest(event, ".remove").is_some() {
        app::edit(|file| file.parameters.retain(|parameter| parameter.name != name));
        dom::focus(&dom::get("preset"));
    } else {
        let log = dom::is_checked(&dom::closest(event, ".range-log")?);
        app::edit(|file| {
            for parameter in file
                .parameters
                .iter_mut()
                .filter(|other| other.name == name)
            {
                parameter.log = log;
                // An end that has no logarithm gives way to a guessed one.
                parameter.min = parameter.min.filter(|&end| !log || end > 0.0);
                parameter.max = parameter.max.filter(|&end| !log || end > 0.0);
            }
        });
    }
    Some(())
}
