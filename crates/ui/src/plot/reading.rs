//! The values under the pointer, and the way the arrow keys move among them.

use super::chart::Chart;
use super::draw::{Frame, Point};
use super::field::Field;
use super::figure::{Figure, Pick};
use super::number::rounded;

/// The significant digits of a value that is read off a plot.
const DIGITS: usize = 4;
/// The key presses that cross a plot whose points are too many to visit one by one.
const STRIDES: usize = 40;

/// A pointer within this many pixels of a point is on it.
const REACH: f64 = 14.0;

/// What a plot says about one place.
#[derive(Debug, PartialEq)]
pub(super) struct Reading {
    /// The place on the picture.
    pub at: Point,
    /// The lines of the read-out, as labels.
    pub lines: Vec<String>,
}

/// What a pointer at `point` chooses.
pub(super) fn pick(figure: &Figure, frame: &Frame, point: Point) -> Pick {
    let (x, y) = frame.data(point);
    let Figure::Chart(chart) = figure else {
        return Pick {
            x,
            y,
            ..Pick::default()
        };
    };
    // Distance across counts most, so that the read-out follows the pointer along a curve.
    let distance = |&(series, index): &(usize, usize)| {
        let (across, down) = place(chart, frame, series, index);
        (3.0 * (across - point.0)).hypot(down - point.1)
    };
    let nearest = candidates(chart, x).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let on_point = nearest.is_some_and(|(series, index)| {
        let (across, down) = place(chart, frame, series, index);
        (across - point.0).hypot(down - point.1) < REACH
    });
    Pick {
        x,
        y,
        point: nearest,
        on_point,
    }
}

/// Each series' point nearest to the abscissa `x`.
fn candidates(chart: &Chart, x: f64) -> impl Iterator<Item = (usize, usize)> {
    chart
        .series
        .iter()
        .enumerate()
        .filter_map(move |(number, series)| {
            let index = series.nearest(x)?;
            (series.y[index].is_finite() && chart.x.holds(series.x(index)))
                .then_some((number, index))
        })
}

fn place(chart: &Chart, frame: &Frame, series: usize, index: usize) -> Point {
    let series = &chart.series[series];
    let y = series.y[index];
    let down = if chart.y.holds(y) {
        frame.down(y)
    } else {
        frame.area.bottom
    };
    frame.area.clamp((frame.across(series.x(index)), down))
}

/// Where an arrow key leads from `from`. On a chart, up and down change the series.
pub(super) fn step(
    figure: &Figure,
    frame: &Frame,
    from: Option<Pick>,
    (right, up): (isize, isize),
) -> Pick {
    let Some(from) = from else {
        let first = pick(figure, frame, frame.area.center());
        return Pick {
            on_point: first.point.is_some(),
            ..first
        };
    };
    let Figure::Chart(chart) = figure else {
        let (across, down) = frame.point(from.x, from.y);
        let share = |presses: isize| presses as f64 / STRIDES as f64;
        let to = (
            across + share(right) * frame.area.width(),
            down - share(up) * frame.area.height(),
        );
        return pick(figure, frame, to);
    };
    let candidates: Vec<_> = candidates(chart, from.x).collect();
    let current = candidates
        .iter()
        .position(|point| Some(point.0) == from.point.map(|point| point.0));
    let turn =
        (current.unwrap_or_default() as isize - up).checked_rem_euclid(candidates.len() as isize);
    let Some((number, index)) = turn.map(|turn| candidates[turn as usize]) else {
        return from;
    };
    let series = &chart.series[number];
    let stride = if series.len() > 5 * STRIDES {
        series.len() / STRIDES
    } else {
        1
    };
    let index = index
        .saturating_add_signed(right * stride as isize)
        .min(series.len() - 1);
    Pick {
        x: series.x(index),
        y: series.y[index],
        point: Some((number, index)),
        on_point: true,
    }
}

/// The values at `pick`, if the figure still has that point.
pub(super) fn read(figure: &Figure, frame: &Frame, pick: Pick) -> Option<Reading> {
    match figure {
        Figure::Chart(chart) => read_chart(chart, frame, pick.point?),
        Figure::Field(field) => Some(read_field(field, frame, pick)),
    }
}

fn equation(name: &str, value: f64) -> String {
    format!("{name} = {}", rounded(value, DIGITS))
}

fn read_chart(chart: &Chart, frame: &Frame, (number, index): (usize, usize)) -> Option<Reading> {
    let series = chart
        .series
        .get(number)
        .filter(|series| index < series.len())?;
    let mut value = equation(&chart.y.label, series.y[index]);
    let lower = series.lower.as_ref().and_then(|lower| lower.get(index));
    if let Some(&lower) = lower.filter(|&&lower| lower != series.y[index]) {
        value = format!(
            "{} to {}",
            equation(&chart.y.label, lower),
            rounded(series.y[index], DIGITS)
        );
    }
    let mut lines = vec![
        series.label.clone(),
        equation(&chart.x.label, series.x(index)),
        value,
    ];
    lines.retain(|line| !line.is_empty());
    if series.capped.contains(&index) {
        lines.push(chart.capped_words.to_owned());
    }
    Some(Reading {
        at: place(chart, frame, number, index),
        lines,
    })
}

fn read_field(field: &Field, frame: &Frame, Pick { x, y, .. }: Pick) -> Reading {
    let [across, up] = field.variables();
    let name = if field.label.is_empty() {
        "value"
    } else {
        &field.label
    };
    let note = if field.averaged { " (local mean)" } else { "" };
    let value = match field.contains(x, y) {
        true => equation(name, field.value(x, y)) + note,
        false => "outside the shape".to_owned(),
    };
    Reading {
        at: frame.area.clamp(frame.point(x, y)),
        lines: vec![
            format!("{}, {}", equation(across, x), equation(up, y)),
            value,
        ],
    }
}
