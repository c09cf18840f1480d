//! The panel of the measured error: its three parts, and its course over time.

use pgd_core::engine::accuracy::Accuracy;
use pgd_core::engine::reports::{RESOLUTION, percent};

use super::{plot, scrubbers};
use crate::app::{self, Change, Measurement, State};
use crate::dom;
use crate::plot::{Chart, Dash, Scale, Series};

/// Points below this share of a curve's peak are left out, lest a zero stretch the logarithmic axis.
const DEPTH: f64 = 1e-6;

pub(super) fn mount() {
    app::watch(Change::MEASUREMENT, show_parts);
    let plot = plot("error");
    plot.on_click(|pick| scrubbers::choose_time(pick.x));
    let parts = Change::MEASUREMENT | Change::RUN | Change::TIME | Change::VIEW;
    app::watch(parts, move |state| {
        let is_open = dom::get("error-panel").has_attribute("open") || state.view.is_open("error");
        let Some(axis) = state.time_axis().filter(|_| is_open) else {
            return;
        };
        let mut chart = Chart::new(
            "Error over time",
            axis.scale(),
            Scale::log("relative error"),
        );
        if let Some(accuracy) = state.accuracy() {
            chart = chart.with(curve("from rank and time", &accuracy.over_time));
            if !accuracy.against_exact.is_empty() {
                let exact = curve("against the exact solution", &accuracy.against_exact);
                chart = chart.with(exact.color(1).dash(Dash::Dashed));
            }
            chart = chart.level(RESOLUTION, "limit of the measurement");
            chart = chart.cursor(state.shown_time().max(axis.start));
        }
        plot.show(chart.note(absence(state).unwrap_or("Zero, to rounding")));
    });
}

/// Why there are no figures, if there are none.
fn absence(state: &State) -> Option<&'static str> {
    match state.measurement {
        Measurement::NotDue => Some("measured after each solve"),
        Measurement::Checking => Some("checking…"),
        Measurement::Skipped => Some("not checked: the link says page.check=0"),
        Measurement::Failed(_) => Some("not checked"),
        Measurement::Known(..) => None,
    }
}

fn show_parts(state: &State) {
    let accuracy = state.accuracy();
    let row = |name: &str| dom::find(&dom::get("error-parts"), &format!("[data-part={name}]"));
    let errors = accuracy.map(|accuracy| [accuracy.rank, accuracy.time, accuracy.space]);
    let total = accuracy.map_or(0.0, Accuracy::total).max(f64::MIN_POSITIVE);
    let mut summary = Vec::new();
    for (index, name) in ["rank", "time", "space"].into_iter().enumerate() {
        let error = errors.map(|errors| errors[index]);
        let words = error.map_or("–".to_owned(), percent);
        let filled = (100.0 * error.unwrap_or(0.0) / total).round();
        dom::write(&dom::find(&row(name), ".share"), &words);
        dom::style(&row(name), "--filled", &format!("{filled}%"));
        summary.push(format!("{name} {words}"));
    }
    let exact = accuracy.and_then(|accuracy| largest(&accuracy.against_exact).map(percent));
    dom::flag(&row("exact"), "hidden", exact.is_none());
    if let Some(words) = exact {
        dom::write(&dom::find(&row("exact"), ".share"), &words);
        summary.push(format!("against the exact solution {words}"));
    }
    dom::text(
        "error-summary",
        absence(state).unwrap_or(&summary.join(", ")),
    );
}

fn largest(points: &[[f64; 2]]) -> Option<f64> {
    points.iter().map(|[_, error]| *error).reduce(f64::max)
}

fn curve(label: &str, points: &[[f64; 2]]) -> Series {
    let floor = DEPTH * largest(points).unwrap_or(0.0);
    let point = |&[time, error]: &[f64; 2]| (time, if error < floor { f64::NAN } else { error });
    let (times, errors): (Vec<f64>, Vec<f64>) = points.iter().map(point).unzip();
    Series::points(label, times, errors)
}
