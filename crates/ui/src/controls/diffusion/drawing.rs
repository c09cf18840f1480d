//! The points of μ(t) on the axes of their plot, and the ways of changing them.

use std::ops::Range;

use super::profile::{MOST_POINTS, Point};
use crate::controls::rounded;
use crate::plot::TimeAxis;

/// How near a point may come to zero, as a share of the plot's height.
const FLOOR: f64 = 0.02;

/// Values are rounded to this share of an axis, which is about a pixel.
const GRAIN: f64 = 0.005;

/// A place on the plot: the shares of its width from the left, and of its height from the bottom.
pub(super) type Place = [f64; 2];

/// What the plot of μ(t) spans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Axes {
    pub time: TimeAxis,
    /// The diffusion at which a factor of 1 is drawn: the peak of the typed formula.
    pub unit: f64,
    /// The factor at the top of the plot.
    pub top: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Drawing {
    pub axes: Axes,
    pub points: Vec<Point>,
}

impl Drawing {
    /// The indices of the points on the plot. A table may go on beyond it.
    pub fn shown(&self) -> Range<usize> {
        let start = self.points.partition_point(|point| point[0] < 0.0);
        start..(self.points).partition_point(|point| point[0] <= self.axes.time.end)
    }

    /// The first and the last point on the plot keep their times, and cannot be removed.
    fn is_inner(&self, index: usize) -> bool {
        (self.shown().start + 1..self.shown().end - 1).contains(&index)
    }

    pub fn place(&self, index: usize) -> Place {
        let [time, value] = self.points[index];
        [self.axes.time.share(time), value / self.axes.top]
    }

    /// The point at a place, with round numbers and a positive factor.
    fn point(&self, [across, up]: Place) -> Point {
        let Axes { time, top, .. } = self.axes;
        let across = across.clamp(0.0, 1.0);
        let pixel = time.time(across + GRAIN) - time.time(across);
        [
            rounded(time.time(across), pixel).clamp(0.0, time.end),
            rounded(top * up.clamp(FLOOR, 1.0), top * GRAIN),
        ]
    }

    /// The points after one is moved by `shift`. It cannot pass its neighbours.
    pub fn moved(&self, index: usize, shift: Place) -> Vec<Point> {
        let ([across, up], mut points) = (self.place(index), self.points.clone());
        let [time, value] = self.point([across + shift[0], up + shift[1]]);
        if shift[0] != 0.0 && self.is_inner(index) {
            points[index][0] = time.max(points[index - 1][0]).min(points[index + 1][0]);
        }
        // A point that was typed in below the floor does not rise when it is pushed down.
        if shift[1] * (value - points[index][1]) > 0.0 {
            points[index][1] = value;
        }
        points
    }

    /// The points with one more at `place`, if there is room.
    pub fn with(&self, place: Place) -> Option<Vec<Point>> {
        let (point, mut points) = (self.point(place), self.points.clone());
        let index = points.partition_point(|other| other[0] <= point[0]);
        points.insert(index.min(self.shown().end - 1), point);
        (points.len() <= MOST_POINTS).then_some(points)
    }

    /// The points with one more half-way to the next, or for the last, to the one before.
    pub fn with_one_after(&self, index: usize) -> Option<Vec<Point>> {
        let first = index.min(self.shown().end - 2);
        let [from, to] = [first, first + 1].map(|index| self.place(index));
        self.with([0, 1].map(|axis| from[axis].midpoint(to[axis])))
    }

    pub fn without(&self, index: usize) -> Option<Vec<Point>> {
        let mut points = self.points.clone();
        points.remove(index);
        self.is_inner(index).then_some(points)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_change_leaves_the_points_out_of_order_or_not_positive() {
        let shifts = [-9.0, -0.3, -0.01, 0.0, 0.01, 0.3, 9.0];
        for (start, end, top) in [(0.0, 1.0, 2.0), (1e-3, 3e7, 2.0), (0.0, 1e-9 / 7.0, 3e-7)] {
            let (time, unit) = (TimeAxis { start, end }, 1.0);
            let points = [0.0, 0.5, 0.5, 1.0, 4.0].map(|share| [share * end, top / 2.0]);
            let mut drawing = Drawing {
                axes: Axes { time, unit, top },
                points: points.into(),
            };
            for step in 0..2000 {
                let index = step * 5 % drawing.shown().end;
                let shift = [shifts[step % 7], shifts[step / 7 % 7]];
                let changed = match step % 11 {
                    0 => drawing.with(shift),
                    1 => drawing.with_one_after(index),
                    2 | 3 => drawing.without(index),
                    _ => Some(drawing.moved(index, shift)),
                };
                drawing.points = changed.unwrap_or(drawing.points);
                let (points, last) = (&drawing.points, drawing.shown().end - 1);
                assert!(points.is_sorted_by_key(|point| point[0]), "{points:?}");
                assert!(points.iter().all(|point| point[1] > 0.0), "{points:?}");
                assert_eq!([points[0][0], points[last][0]], [0.0, end]);
                assert!(points.len() <= MOST_POINTS);
            }
        }
    }
}
