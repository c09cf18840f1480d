//! The rank needed for one error, against the parameter that is dragged.
//!
//! The figure carries `data-curve`: `waiting` until it has a point of the present problem, then
//! `filling`, and `done`.

mod chart;
mod sweep;

use pgd_formula::{read_number, write_number};

use crate::app::{self, Change, State};
use crate::controls::rounded;
use crate::dom;
use crate::plot::{Pick, number};
use sweep::Stage;

const FIGURE: &str = "rank-curve-figure";

/// The error to reach, unless the link names another.
const DEFAULT_ERROR: f64 = 0.01;

pub(super) fn mount() {
    let plot = super::plot("rank-curve");
    plot.on_click(|pick| _ = move_slider(pick));
    let choice = dom::get("rank-curve-error");
    dom::on(&choice.clone(), "change", move |_| {
        app::change_view(|view| view.curve_error = read_number(&dom::value(&choice)).ok());
    });
    app::watch(
        Change::PROBLEM | Change::VIEW | Change::CURVE,
        move |state| {
            let parameter = state.curve_parameter();
            dom::show(FIGURE, parameter.is_some());
            let Some(parameter) = parameter else {
                return sweep::cancel();
            };
            let error = error(state);
            // A faulty problem leaves the curve as it leaves the other results.
            if state.fault.is_none() {
                sweep::request(&state.file, parameter, error);
            }
            let title = format!("Rank for {} error", percentage(error));
            show_choice(error);
            sweep::with_curve(|curve| {
                let (chart, hint) = chart::describe(&title, curve, parameter);
                plot.show(chart);
                dom::text("rank-curve-hint", &hint);
                dom::attribute(&dom::get("rank-curve-hint"), "title", Some(&hint));
                let stage = match curve.stage {
                    Stage::Waiting => "waiting",
                    Stage::Filling => "filling",
                    Stage::Done => "done",
                };
                dom::attribute(&dom::get(FIGURE), "data-curve", Some(stage));
            });
        },
    );
}

fn error(state: &State) -> f64 {
    state.view.curve_error.unwrap_or(DEFAULT_ERROR)
}

fn percentage(error: f64) -> String {
    format!("{}%", number(100.0 * error))
}

/// Selects `error` in the list. The last option stands for a link's error that is none of the others.
fn show_choice(error: f64) {
    let options = dom::all("#rank-curve-error option");
    let Some((other, usual)) = options.split_last() else {
        return;
    };
    let stands_for_it = |option: &&web_sys::Element| read_number(&dom::value(option)) == Ok(error);
    let listed = usual.iter().find(stands_for_it);
    dom::flag(other, "hidden", listed.is_some());
    dom::attribute(other, "value", Some(&write_number(error)));
    dom::write(other, &percentage(error));
    let value = dom::value(listed.unwrap_or(other));
    dom::set_value(&dom::get("rank-curve-error"), &value);
}

/// Whether the figure takes up room on the page: another tab, or the layout, may leave it out.
fn is_displayed() -> bool {
    dom::get(FIGURE).client_width() > 0
}

/// Sets the parameter to the place of a click.
fn move_slider(pick: Pick) -> Option<()> {
    let parameter = app::read(|state| state.curve_parameter().cloned())?;
    let [low, high] = parameter.slider_range();
    let grain = if parameter.log { pick.x } else { high - low } / 100.0;
    let value = rounded(pick.x, grain).max(low).min(high);
    let key = format!("parameters.{}.value", parameter.name);
    app::set(&key, &write_number(value));
    Some(())
}
