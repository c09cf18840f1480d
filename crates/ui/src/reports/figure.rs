//! A figure of a study, as a chart.

use pgd_core::engine::results::{self, Figure, Spacing};

use crate::plot::{Chart, Dash, Marker, Scale, Series, with_powers};

/// The marker of each colour. The cross is kept for published points.
const MARKERS: [Marker; 4] = [Marker::Ring, Marker::Square, Marker::Diamond, Marker::Plus];
const DASHES: [Dash; 3] = [Dash::Solid, Dash::Dashed, Dash::Dotted];

pub(super) fn chart(figure: &Figure, ended: bool) -> Chart {
    let note = if ended {
        "Nothing to plot for this problem"
    } else {
        "No results yet"
    };
    let mut chart = Chart::new(
        &with_powers(&figure.title),
        scale(&figure.x),
        scale(&figure.y),
    )
    .note(note);
    let free_dashes = !figure.series.iter().any(|series| series.dashed);
    for series in &figure.series {
        chart = chart.with(curve(series, free_dashes));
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
    // A word of one letter, as in "time step k" or "h²", is a symbol.
    let set = |word: &str| {
        let mut letters = word.chars();
        let starts = matches!(letters.next(), Some('b'..='z' | 'α'..='ω'));
        if starts && letters.all(|script| "²ᵢ".contains(script)) {
            format!("${word}$")
        } else {
            word.to_owned()
        }
    };
    let label = scale
        .label
        .split(' ')
        .map(set)
        .collect::<Vec<_>>()
        .join(" ");
    match scale.spacing {
        Spacing::Linear => Scale::linear(&label),
        Spacing::Integer => Scale::integer(&label).including(0.0),
        Spacing::Log => Scale::log(&label),
    }
}

/// The methods often agree to the pixel. Where dashes have no meaning of their own, each gets its
/// own pattern, so that one shows through the other.
fn curve(series: &results::Series, free_dashes: bool) -> Series {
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
        // A limit, such as the best possible error, is no run and needs no marks.
        (false, true) if series.color > 2 && points.len() > 15 => curve.dash(Dash::Dashed),
        (false, true) => curve.dash(Dash::Dashed).marker(marker),
        (false, false) if free_dashes => curve.dash(DASHES[series.color.min(2)]).marker(marker),
        (false, false) => curve.marker(marker),
    }
}
