//! A figure of a study, as a chart.

use pgd_core::results::{self, Figure, Spacing};

use crate::plot::{Chart, Dash, Marker, Scale, Series};

/// The marker of each colour. The cross is kept for published points.
const MARKERS: [Marker; 4] = [
    Marker::Circle,
    Marker::Square,
    Marker::Diamond,
    Marker::Plus,
];

pub(super) fn chart(figure: &Figure, ended: bool) -> Chart {
    let note = if ended {
        "Nothing to plot for this problem"
    } else {
        "No results yet"
    };
    let mut chart = Chart::new(&figure.title, scale(&figure.x), scale(&figure.y)).note(note);
    for series in &figure.series {
        chart = chart.with(curve(series));
    }
    figure
        .guides
        .iter()
        .fold(chart, |chart, &slope| chart.slope(slope))
}

/// The figure's line of explanation, and what a click does.
pub(super) fn caption(figure: &Figure) -> String {
    let mut points = figure.series.iter().flat_map(|series| &series.points);
    match points.any(|point| !point.settings.is_empty()) {
        true => format!("{} Click a point to open its run.", figure.caption),
        false => figure.caption.clone(),
    }
}

fn scale(scale: &results::Scale) -> Scale {
    // A label such as "time step k" ends with its symbol.
    let label = match scale.label.rsplit_once(' ') {
        Some((words, symbol)) if symbol.len() == 1 && symbol >= "a" => {
            format!("{words} ${symbol}$")
        }
        _ => scale.label.clone(),
    };
    match scale.spacing {
        Spacing::Linear => Scale::linear(&label),
        Spacing::Integer => Scale::integer(&label).including(0.0),
        Spacing::Log => Scale::log(&label),
    }
}

fn curve(series: &results::Series) -> Series {
    let points = &series.points;
    let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|point| (point.x, point.y)).unzip();
    let label = match series.slope {
        Some(slope) => format!(
            "{} (slope {})",
            series.label,
            format!("{slope:.2}").replace('-', "−")
        ),
        None => series.label.clone(),
    };
    let curve = Series::points(&label, x, y).color(series.color).capped(
        (0..points.len())
            .filter(|&index| points[index].capped)
            .collect(),
    );
    let marker = MARKERS[series.color % MARKERS.len()];
    match (series.published, series.dashed) {
        (true, _) if points.len() < 2 => curve.dash(Dash::None).marker(Marker::Cross),
        (true, _) => curve.dash(Dash::Dotted).marker(Marker::Cross),
        (false, true) => curve.dash(Dash::Dashed).marker(marker),
        (false, false) => curve.marker(marker),
    }
}
