//! The charts against the rank: residual, error and sweeps, and in their panel, bound, energy and stopping test.

use pgd_core::engine::solver::Record;

use super::{pins, plot};
use crate::app::{self, Change, Run, State};
use crate::dom;
use crate::plot::{Chart, Dash, Marker, Scale, Series, number};

const MOST_MARKERS: usize = 25;

pub(super) fn mount() {
    let (residual, sweeps) = (plot("residual"), plot("sweeps"));
    residual.on_click(|pick| super::scrubbers::show_rank(pick.x.round() as usize));
    app::watch(
        Change::RUN | Change::PINS | Change::CURSOR | Change::MEASUREMENT,
        move |state| {
            let Some(run) = &state.run else { return };
            let last = run.history.last().map(|record| number(record.residual));
            dom::text("residual-value", &last.unwrap_or_default());
            let mut labels = pins::labels(state);
            if labels.is_empty() {
                labels.push("residual".to_owned());
            }
            let scale = Scale::log("relative size").including(1.0).including(1e-3);
            let mut chart = against_rank("Residual", scale, state, run);
            chart = compared(chart, state, run, &labels, |record| record.residual);
            residual.show(chart.with(error_curve(state)));
            chart = against_rank(
                "Cumulated sweeps",
                Scale::integer("sweeps").including(0.0),
                state,
                run,
            );
            sweeps.show(compared(chart, state, run, &[], |record| {
                record.sweeps as f64
            }));
        },
    );

    let [bound, energy, stagnation] = ["bound", "energy", "stagnation"].map(plot);
    app::watch(
        Change::RUN | Change::PINS | Change::CURSOR | Change::VIEW,
        move |state| {
            let Some(run) = &state.run else { return };
            let last = run.history.last().and_then(|record| record.bound);
            let summary = last.map(|bound| {
                format!(
                    "relative error ≤ {}, from rank and time step",
                    number(rounded_up(bound))
                )
            });
            dom::text("bound-summary", &summary.unwrap_or_default());
            if !dom::get("bound-panel").has_attribute("open") && !state.view.is_open("bound") {
                return;
            }
            dom::text("bound-note", &run.bound_note);
            let chart = against_rank("Guaranteed bound", Scale::log("relative bound"), state, run);
            let value = |record: &Record| record.bound.unwrap_or(f64::NAN);
            bound.show(compared(
                chart.note("No bound"),
                state,
                run,
                &pins::labels(state),
                value,
            ));
            energy.show(
                against_rank("Energy", Scale::log("energy"), state, run)
                    .with(curve("total", &run.history, |record| record.energy))
                    .with(
                        curve("equation", &run.history, |record| record.energy_equation)
                            .color(1)
                            .dash(Dash::Dashed),
                    )
                    .with(
                        curve("initial", &run.history, |record| record.energy_initial)
                            .color(2)
                            .dash(Dash::Dotted),
                    ),
            );
            stagnation.show(
                against_rank("Stopping test", Scale::log("share of the sum"), state, run)
                    .with(marked(
                        curve("", &run.history, |record| record.stagnation),
                        run,
                    ))
                    .level(run.file.settings().greedy_tolerance, "greedy tolerance"),
            );
        },
    );
}

/// To two digits, upward, so that a bound stays one.
fn rounded_up(value: f64) -> f64 {
    let unit = 10_f64.powf(value.log10().floor() - 1.0);
    if unit > 0.0 {
        (value / unit).ceil() * unit
    } else {
        value
    }
}

fn against_rank(title: &str, scale: Scale, state: &State, run: &Run) -> Chart {
    let rank = Scale::integer("rank $m$").including(0.0).including(5.0);
    let note = match (run.stop, run.rank()) {
        (Some(_), 0) if run.solution.lifting.is_empty() => "Zero data: rank 0",
        (Some(_), 0) => "The lifting solves it: rank 0",
        (None, 0) => "No mode yet",
        _ => "Zero, to rounding",
    };
    let chart = Chart::new(title, rank, scale).note(note);
    match state.shown_rank() {
        shown if shown < run.rank() => chart.cursor(shown as f64),
        _ => chart,
    }
}

fn curve(label: &str, history: &[Record], value: fn(&Record) -> f64) -> Series {
    let ranks = history.iter().map(|record| record.rank as f64).collect();
    Series::points(label, ranks, history.iter().map(value).collect::<Vec<_>>())
}

/// The error of the first m modes. It is in the legend before it is measured, so the frame stays put.
fn error_curve(state: &State) -> Series {
    let errors = (state.accuracy()).map_or(&[][..], |accuracy| &accuracy.by_rank[1..]);
    let ranks = (1..=errors.len()).map(|rank| rank as f64).collect();
    let curve = Series::points("error from rank and time", ranks, errors);
    // The other colours are the pins'.
    let curve = curve.color(usize::from(state.pins.is_empty()));
    match errors.len() {
        1 => curve.marker(Marker::Ring),
        _ => curve.dash(Dash::Dashed),
    }
}

/// A dot for each rank, while there is room for them all.
fn marked(series: Series, run: &Run) -> Series {
    match run.history.len() {
        ..=MOST_MARKERS => series.marker(Marker::Circle),
        _ => series,
    }
}

/// Adds the run's curve and those of the pinned runs. `labels` has one for each, in that order.
fn compared(
    mut chart: Chart,
    state: &State,
    run: &Run,
    labels: &[String],
    value: fn(&Record) -> f64,
) -> Chart {
    let label = |index: usize| labels.get(index).map_or("", String::as_str);
    let own = curve(label(0), &run.history, value);
    chart = chart.with(marked(own, run));
    for (pin, number) in state.pins.iter().zip(1..) {
        let dash = [Dash::Dotted, Dash::Dashed][number % 2];
        chart = chart.with(
            curve(label(number), &pin.history, value)
                .color(number)
                .dash(dash),
        );
    }
    chart
}
