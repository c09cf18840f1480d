//! One series: its line or envelope, its band and its markers.

use std::ops::Range;

use plotters::style::RGBColor;

use super::envelope::Envelope;
use super::frame::Frame;
use super::scene::{Area, Point, Scene};
use crate::plot::chart::{Chart, Dash, Marker, Series, Spacing};
use crate::plot::colors::Theme;

/// A mark at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Marker(Marker),
    /// △: the run hit the rank cap.
    Capped,
    /// ▽: zero, which lies below any logarithmic axis.
    Zero,
    /// ◿: a slope to compare with.
    Slope,
    /// →: a velocity.
    Arrow,
}

/// How a line and its marks are drawn.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub color: RGBColor,
    pub weight: f64,
    pub dash: Dash,
}

impl Pen {
    pub fn of(series: &Series, theme: &Theme) -> Self {
        let (strength, weight) = if series.muted {
            (0.65, 1.3)
        } else {
            (1.0, 1.7)
        };
        Self {
            color: theme.faded(theme.series(series.color), strength),
            weight,
            dash: series.dash,
        }
    }

    /// The pen of what is not data.
    pub fn guide(theme: &Theme, dash: Dash) -> Self {
        Self {
            color: theme.muted,
            weight: 1.0,
            dash,
        }
    }

    pub fn line(&self, scene: &mut Scene, points: Vec<Point>) {
        scene.line(points, self.color, self.weight, self.dash);
    }

    pub fn mark(&self, scene: &mut Scene, symbol: Symbol, (x, y): Point) {
        let radius = 0.22 * scene.em();
        let corners = |corners: &[Point]| -> Vec<Point> {
            corners
                .iter()
                .map(|(dx, dy)| (x + dx * radius, y + dy * radius))
                .collect()
        };
        let mut stroke =
            |points: &[Point]| scene.line(corners(points), self.color, 1.4, Dash::Solid);
        match symbol {
            Symbol::Marker(Marker::Circle) => scene.disc((x, y), radius, self.color),
            Symbol::Marker(Marker::Ring) => {
                let corner =
                    |index: i32| (f64::from(index) * std::f64::consts::TAU / 16.0).sin_cos();
                let ring: Vec<_> = (0..=16)
                    .map(corner)
                    .map(|(x, y)| (1.75 * x, 1.75 * y))
                    .collect();
                stroke(&ring);
            }
            Symbol::Marker(Marker::Square) => {
                let square = corners(&[(-0.95, -0.95), (0.95, -0.95), (0.95, 0.95), (-0.95, 0.95)]);
                scene.polygon(square, self.color, 1.0);
            }
            Symbol::Marker(Marker::Diamond) => {
                let diamond = corners(&[(0.0, -1.4), (1.3, 0.0), (0.0, 1.4), (-1.3, 0.0)]);
                scene.polygon(diamond, self.color, 1.0);
            }
            Symbol::Marker(Marker::Cross) => {
                stroke(&[
                    (-1.2, -1.2),
                    (1.2, 1.2),
                    (0.0, 0.0),
                    (-1.2, 1.2),
                    (1.2, -1.2),
                ]);
            }
            Symbol::Marker(Marker::Plus) => {
                stroke(&[(-1.5, 0.0), (1.5, 0.0), (0.0, 0.0), (0.0, -1.5), (0.0, 1.5)]);
            }
            Symbol::Arrow => {
                stroke(&[(-2.2, 0.0), (2.0, 0.0), (0.6, -1.0), (2.0, 0.0), (0.6, 1.0)])
            }
            Symbol::Slope => {
                let triangle = corners(&[(-2.0, 1.4), (2.0, 1.4), (2.0, -1.6), (-2.0, 1.4)]);
                scene.line(triangle, self.color, 1.0, Dash::Solid);
            }
            Symbol::Capped | Symbol::Zero => {
                let up = if symbol == Symbol::Capped { -1.0 } else { 1.0 };
                let tip = (0.0, 1.8 * up);
                let triangle = corners(&[tip, (1.7, -1.2 * up), (-1.7, -1.2 * up), tip]);
                scene.polygon(triangle.clone(), scene.theme.paper, 1.0);
                scene.line(triangle, self.color, 1.4, Dash::Solid);
            }
        }
    }
}

/// The indices of the points of `series` that are zero on a logarithmic axis.
pub fn zeros<'a>(chart: &'a Chart, series: &'a Series) -> impl Iterator<Item = usize> + 'a {
    let count = if chart.y.spacing == Spacing::Log {
        series.len()
    } else {
        0
    };
    (0..count).filter(|&index| series.y[index] == 0.0 && chart.x.holds(series.x(index)))
}

/// Draws a series of the chart with `pen`.
pub fn draw(scene: &mut Scene, chart: &Chart, series: &Series, frame: &Frame, pen: Pen) {
    let pixel = |index: usize| frame.across(series.x(index));
    let place = |indices: &[usize], values: &[f64]| -> Vec<Point> {
        indices
            .iter()
            .map(|&index| frame.point(series.x(index), values[index]))
            .collect()
    };
    let below = series
        .lower
        .as_deref()
        .filter(|lower| lower.len() >= series.len());
    let floor = below.unwrap_or(&series.y);
    let holds = |index: usize| {
        chart.y.holds(series.y[index])
            && chart.y.holds(floor[index])
            && chart.x.holds(series.x(index))
    };
    let mut marks = Vec::new();
    for stretch in stretches(series.len(), holds) {
        let dense = stretch.len() as f64 > frame.area.width()
            && pixel(stretch.start) < pixel(stretch.end - 1);
        let reduce = |values: &[f64]| match dense {
            true => Envelope::new(values, stretch.clone(), &pixel),
            false => Envelope {
                upper: stretch.clone().collect(),
                lower: stretch.clone().collect(),
            },
        };
        let envelope = reduce(&series.y);
        let upper = place(&envelope.upper, &series.y);
        let lower = place(
            &below.map_or(envelope.lower, |below| reduce(below).lower),
            floor,
        );
        if upper == lower {
            clip(&upper, frame.area)
                .into_iter()
                .for_each(|part| pen.line(scene, part));
        } else {
            let outline = upper.iter().chain(lower.iter().rev());
            scene.polygon(
                outline.map(|&point| frame.area.clamp(point)).collect(),
                pen.color,
                0.28,
            );
            let edge = Pen {
                weight: 0.6 * pen.weight,
                ..pen
            };
            for part in clip(&upper, frame.area)
                .into_iter()
                .chain(clip(&lower, frame.area))
            {
                edge.line(scene, part);
            }
        }
        let lone = (stretch.len() == 1).then_some(Marker::Circle);
        if let Some(marker) = series.marker.or(lone) {
            let symbol = Symbol::Marker(marker);
            marks.extend(
                spaced(stretch, &pixel, scene.em(), chart.series.len() == 1)
                    .filter(|index| !series.capped.contains(index))
                    .map(|i| (symbol, pixel(i), frame.down(series.y[i]))),
            );
        }
    }
    marks.extend(zeros(chart, series).map(|index| (Symbol::Zero, pixel(index), frame.area.bottom)));
    for &index in series
        .capped
        .iter()
        .filter(|&&index| index < series.len() && holds(index))
    {
        marks.push((Symbol::Capped, pixel(index), frame.down(series.y[index])));
    }
    for (symbol, x, y) in marks {
        if frame.area.contains((x, y)) {
            pen.mark(scene, symbol, (x, y));
        }
    }
}

/// The longest ranges of indices that all pass `holds`.
fn stretches(length: usize, holds: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut start = 0;
    while start < length {
        let end = (start..length)
            .find(|&index| !holds(index))
            .unwrap_or(length);
        if end > start {
            found.push(start..end);
        }
        start = end + 1;
    }
    found
}

/// The points to mark: all if they stand apart. Otherwise only the last, and some more if they
/// must tell the curve from others.
fn spaced(
    range: Range<usize>,
    pixel: &dyn Fn(usize) -> f64,
    em: f64,
    alone: bool,
) -> impl Iterator<Item = usize> {
    let gap = (pixel(range.end - 1) - pixel(range.start)).abs() / range.len() as f64;
    let stride = match (
        gap < if alone { 0.6 } else { 0.9 } * em && range.len() > 15,
        alone,
    ) {
        (false, _) => 1,
        (true, false) => (3.0 * em / gap).ceil().max(1.0) as usize,
        (true, true) => range.len(),
    };
    range.rev().step_by(stride)
}

/// The parts of a polyline that lie in `area`.
fn clip(points: &[Point], area: Area) -> Vec<Vec<Point>> {
    let area = area.inset(-0.5);
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2) {
        let ((x, y), (dx, dy)) = (pair[0], (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (start, step, low, high) in [
            (x, dx, area.left, area.right),
            (y, dy, area.top, area.bottom),
        ] {
            let (first, second) = ((low - start) / step, (high - start) / step);
            enter = enter.max(first.min(second));
            leave = leave.min(first.max(second));
        }
        if enter > leave {
            continue;
        }
        let at = |share: f64| match share {
            1.0 => pair[1],
            _ => area.clamp((x + share * dx, y + share * dy)),
        };
        match parts.last_mut() {
            Some(part) if part.last() == Some(&at(enter)) => part.push(at(leave)),
            _ => parts.push(vec![at(enter), at(leave)]),
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_leaves_the_frame_is_cut_at_its_edge() {
        let area = Area {
            left: 0.5,
            top: 0.5,
            right: 9.5,
            bottom: 9.5,
        };
        let line = [(1.0, 5.0), (2.0, 5.0), (4.0, 15.0), (5.0, 15.0), (7.0, 5.0)];
        assert_eq!(
            clip(&line, area),
            [
                vec![(1.0, 5.0), (2.0, 5.0), (3.0, 10.0)],
                vec![(6.0, 10.0), (7.0, 5.0)]
            ]
        );
    }
}
