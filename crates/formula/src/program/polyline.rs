//! A table whose entries are numbers: its values, its slope and its range over an interval.

use std::ops::Range;

use super::{Enclosure, Smoothness};
use crate::table::interpolate;

/// Each query takes a time that is logarithmic in the number of rows.
#[derive(Debug, PartialEq)]
pub(super) struct Polyline {
    /// At least one abscissa with its value, in rising order.
    rows: Vec<[f64; 2]>,
    /// A segment tree. Entry `rows.len() + i` encloses row i, and entry i entries 2i and 2i + 1.
    hulls: Vec<Enclosure>,
    /// The total variation from the first row to each row.
    variation: Vec<f64>,
}

impl Polyline {
    pub fn new(mut rows: Vec<[f64; 2]>) -> Self {
        rows.dedup();
        let leaf = |index: usize| {
            let [at, value] = rows[index];
            let smoothness = match [index, index + 1].map(|end| slope_before(&rows, end)) {
                _ if index > 0 && rows[index - 1][0] == at => Smoothness::Jump,
                [before, after] if before == after => Smoothness::Smooth,
                _ => Smoothness::Kink,
            };
            Enclosure::between(value, value).with(smoothness)
        };
        let mut hulls = (0..rows.len()).map(leaf).collect::<Vec<_>>().repeat(2);
        for index in (1..rows.len()).rev() {
            hulls[index] = hulls[2 * index].hull(hulls[2 * index + 1]);
        }
        let mut variation = vec![0.0; rows.len()];
        for index in 1..rows.len() {
            variation[index] = variation[index - 1] + (rows[index][1] - rows[index - 1][1]).abs();
        }
        Polyline {
            rows,
            hulls,
            variation,
        }
    }

    pub fn value(&self, at: f64) -> f64 {
        interpolate(&self.rows, at, |entry| *entry)
    }

    /// The slope between the rows, which jumps at them.
    pub fn derivative(&self) -> Polyline {
        let mut steps = Vec::with_capacity(2 * self.rows.len());
        let mut start = 0;
        for run in self.rows.chunk_by(|a, b| a[0] == b[0]) {
            let end = start + run.len();
            steps.extend([start, end].map(|index| [run[0][0], slope_before(&self.rows, index)]));
            start = end;
        }
        Polyline::new(steps)
    }

    /// A zigzag that changes sign at each abscissa.
    pub fn switch(&self) -> Polyline {
        let mut zeros: Vec<f64> = self.rows.iter().map(|row| row[0]).collect();
        zeros.dedup();
        let (first, last) = (zeros[0], zeros[zeros.len() - 1]);
        let margin = 1.0 + first.abs() + last.abs();
        let zeros = [&[first - margin], &zeros[..], &[last + margin]].concat();
        let peak =
            |(pair, sign): (&[f64], f64)| [pair[0].midpoint(pair[1]), sign * (pair[1] - pair[0])];
        let signs = [-1.0, 1.0].into_iter().cycle();
        Polyline::new(zeros.windows(2).zip(signs).map(peak).collect())
    }

    /// The range over `a`, without the flaws that it inherits from `a`. A row at the upper end
    /// counts as inside, so that bisection cannot lose a kink by cutting through it.
    pub fn range(&self, a: Enclosure) -> Enclosure {
        let ends = [a.low, a.high];
        let [start, end] = ends.map(|at| self.rows.partition_point(|row| row[0] <= at));
        let [first, last] = ends.map(|at| self.value(at));
        let mut range = self.hull(Enclosure::between(first, last), start..end);
        // A spike takes three rows. Its height is at most that of all the rises that are undone.
        if end >= start + 3 {
            let variation = (self.rows[start][1] - first).abs()
                + (self.variation[end - 1] - self.variation[start])
                + (last - self.rows[end - 1][1]).abs();
            let undone = 0.5 * (variation - (last - first).abs());
            range.hidden = undone.max(0.0).min(range.width());
        }
        range
    }

    /// `hull`, widened to hold the rows with these indices.
    fn hull(&self, mut hull: Enclosure, rows: Range<usize>) -> Enclosure {
        let [mut start, mut end] = [rows.start, rows.end].map(|index| index + self.rows.len());
        while start < end {
            if start % 2 == 1 {
                hull = hull.hull(self.hulls[start]);
            }
            if end % 2 == 1 {
                hull = hull.hull(self.hulls[end - 1]);
            }
            (start, end) = (start.div_ceil(2), end / 2);
        }
        hull
    }
}

/// The slope of the line that ends at row `index`; zero beyond the ends.
fn slope_before(rows: &[[f64; 2]], index: usize) -> f64 {
    match rows.get(index.wrapping_sub(1)).zip(rows.get(index)) {
        Some((start, end)) => (end[1] - start[1]) / (end[0] - start[0]),
        None => 0.0,
    }
}
