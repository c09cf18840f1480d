//! The diffusion over time, for a plot.

use pgd_formula::Var;

use super::quadrature::{Rule, along, inside, sort};
use super::{DiffusionCurve, Field};

/// The most entries of a curve, and those of a band that also covers space.
const CURVE_ENTRIES: usize = 2048;
const BAND_ENTRIES: usize = 128;

/// `range` holds the smallest and the largest value of all.
pub(super) fn diffusion(field: &Field, rule: &Rule, range: [f64; 2]) -> DiffusionCurve {
    let (whole, mut curve) = (field.block[2], DiffusionCurve::default());
    let mut push = |time, low: f64, high: f64| {
        curve.times.push(time);
        curve.low.push(low);
        curve.high.push(high);
    };
    if !field.program.depends_on(Var::T) {
        whole
            .into_iter()
            .for_each(|time| push(time, range[0], range[1]));
    } else if field.varies_in_space() {
        for index in 0..BAND_ENTRIES {
            let stretch = part(whole, index, BAND_ENTRIES);
            let [low, high] = band(field, stretch).map(|value| value.max(range[0]).min(range[1]));
            push(along(stretch, 0.5), low, high);
        }
    } else {
        let mut times = rule.points.clone();
        if times.len() < CURVE_ENTRIES / 2 {
            times.extend(
                (0..=256)
                    .map(|index| along(inside(whole, 1e-9 * whole[1]), f64::from(index) / 256.0)),
            );
            sort(&mut times);
        }
        let values = field.program.line(Var::T, &times, &[0.0; 3]);
        let count = times.len().div_ceil(CURVE_ENTRIES);
        for (times, values) in times.chunks(count).zip(values.chunks(count)) {
            let low = values.iter().fold(range[1], |low, value| low.min(*value));
            let high = values.iter().fold(low, |high, value| high.max(*value));
            push(times[times.len() / 2], low, high);
        }
    }
    curve
}

/// One of `count` equal parts of `span`.
fn part(span: [f64; 2], index: usize, count: usize) -> [f64; 2] {
    [index, index + 1].map(|end| along(span, end as f64 / count as f64))
}

/// Bounds over all of space during `stretch`.
fn band(field: &Field, stretch: [f64; 2]) -> [f64; 2] {
    let varies = [Var::X, Var::Y].map(|var| field.program.depends_on(var));
    let parts = if varies == [true; 2] { 6 } else { 32 };
    let [columns, rows] = varies.map(|varies| if varies { parts } else { 1 });
    (0..columns * rows).fold([f64::INFINITY, 0.0], |[low, high], index| {
        let x = part(field.block[0], index % columns, columns);
        let bounds =
            field
                .program
                .range(&[x, part(field.block[1], index / columns, rows), stretch]);
        [low.min(bounds.low), high.max(bounds.high)]
    })
}
