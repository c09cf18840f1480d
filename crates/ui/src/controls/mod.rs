//! The controls that edit the problem.
//!
//! The markup names a field's key and its kind, as in `data-formula="equation.source"`; `fields`
//! fills in the inputs. Events are heard once, on the sidebar, so fields can come and go.

mod choices;
mod diffusion;
mod fields;
mod files;
mod mistake;
mod parameters;
mod picker;
mod separation;
mod slider;
mod time_cells;

pub(crate) use slider::rounded;

use crate::app::{self, Change, State};
use crate::dom;

pub(crate) fn mount() {
    picker::mount();
    parameters::mount();
    choices::mount();
    fields::mount();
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
    let shape = ["interval", "rectangle"][file.dimension() - 1];
    dom::text("domain-summary", shape);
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
}

/// A field's dotted key, in words.
pub(crate) fn field_name(key: &str) -> String {
    match key.split('.').collect::<Vec<_>>()[..] {
        ["equation", "velocity", axis] => format!("velocity in {axis}"),
        ["equation", "initial"] => "initial state".to_owned(),
        ["equation", "exact"] => "exact solution".to_owned(),
        ["equation", name] => name.to_owned(),
        ["boundary", side, ..] => format!("{side} side"),
        _ => format!("setting {key}"),
    }
}
