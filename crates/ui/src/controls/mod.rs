//! The controls that edit the problem.
//!
//! The markup names a field's key and its kind, as in `data-formula="equation.source"`; `fields`
//! fills in the inputs. Events are heard once, on the sidebar, so fields can come and go.

mod aside;
mod blank;
mod boundary;
mod choices;
mod diffusion;
mod dimension;
mod domain;
mod fields;
mod files;
mod formula;
mod mistake;
mod parameters;
mod paste;
mod picker;
mod separation;
mod slider;
mod spelling;
mod terms;
mod time_cells;

pub(crate) use boundary::BOUNDARIES;
pub(crate) use slider::rounded;

use crate::app::{self, Change, State};
use crate::dom;

pub(crate) fn mount() {
    picker::mount();
    blank::mount();
    parameters::mount();
    choices::mount();
    // These four make, show and hide boxes, so they come before `fields`, which fills them.
    dimension::mount();
    domain::mount();
    terms::mount();
    boundary::mount();
    fields::mount();
    paste::mount();
    mistake::mount();
    diffusion::mount();
    time_cells::mount();
    separation::mount();
    files::mount();
    app::watch(Change::PROBLEM, summarise);
}

fn sidebar() -> web_sys::Element {
    dom::find(&dom::body(), ".controls")
}

/// What each panel holds, in a few words beside its name.
fn summarise(state: &State) {
    let file = &state.file;
    let grid = file.grid();
    let axes = [Some(grid.x), grid.y].into_iter().flatten();
    let cells: Vec<String> = axes.map(|axis| axis.cells.to_string()).collect();
    let adapted = if state.adapts() { " adapted" } else { "" };
    let mesh = format!(
        "{} cells, {}{adapted} in time",
        cells.join(" × "),
        grid.t.cells
    );
    dom::text("mesh-summary", &mesh);
    let settings = file.settings();
    let (method, cap) = (settings.method as usize + 1, settings.max_rank);
    dom::text("solver-summary", &format!("Method {method}, rank ≤ {cap}"));
    let term = format!("method-{method}");
    dom::attribute(&dom::get("solver-summary"), "data-term", Some(&term));
}

/// A field's dotted key, in words.
pub(crate) fn field_name(key: &str) -> String {
    match key.split('.').collect::<Vec<_>>()[..] {
        ["equation", name, axis] => format!("{name} in {axis}"),
        ["domain", "inside"] => "shape".to_owned(),
        ["domain", "geometry" | "periodic"] => "domain".to_owned(),
        ["boundary", "edge", ..] => "shape’s edge".to_owned(),
        ["equation", "initial"] => "initial state".to_owned(),
        ["equation", "exact"] => "exact solution".to_owned(),
        ["equation", name] => name.to_owned(),
        ["boundary", side, ..] => format!("{side} side"),
        _ => format!("setting {key}"),
    }
}

/// The default problem with some keys set.
#[cfg(test)]
fn problem(settings: &[(&str, &str)]) -> pgd_core::engine::problem::Document {
    let mut file = pgd_core::engine::problem::Document::default();
    for (key, value) in settings {
        file.set(key, value).unwrap();
    }
    file
}
