//! A curve's value between its points, as the chart draws it.

use super::chart::{Chart, Scale, Spacing};

/// The place of a curve at some abscissa.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interpolated {
    /// The ordinate.
    pub y: f64,
    /// The indices of the points on either side; at a point, its own twice.
    pub between: [usize; 2],
}

impl Scale {
    /// `value` in the coordinate in which the chart's lines are straight.
    fn straighten(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Log => value.ln(),
            _ => value,
        }
    }
}

impl Chart {
    /// Where the series with this index passes `x`, unless it has a gap or has ended there. Its
    /// abscissae must rise.
    pub fn interpolate(&self, series: usize, x: f64) -> Option<Interpolated> {
        let series = self.series.get(series)?;
        let after = (0..series.len()).find(|&index| series.x(index) >= x)?;
        let (before, y) = match series.x(after) == x {
            true => (after, series.y[after]),
            false => {
                let before = after.checked_sub(1)?;
                let [left, right] = [before, after].map(|at| self.x.straighten(series.x(at)));
                let share = (self.x.straighten(x) - left) / (right - left);
                let (from, to) = (series.y[before], series.y[after]);
                match self.y.spacing {
                    Spacing::Log => (before, from * (to / from).powf(share)),
                    _ => (before, from + share * (to - from)),
                }
            }
        };
        let between = [before, after];
        y.is_finite().then_some(Interpolated { y, between })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::Series;

    #[test]
    fn values_lie_on_the_drawn_line_and_not_in_its_gaps() {
        let series = Series::points("", vec![1.0, 100.0, 200.0], [4.0, 16.0, f64::NAN]);
        let at = |y: Scale, x| {
            let chart = Chart::new("", Scale::log(""), y).with(series.clone());
            let found = chart.interpolate(0, x)?;
            Some(((found.y * 1e9).round() / 1e9, found.between))
        };
        assert_eq!(at(Scale::log(""), 10.0), Some((8.0, [0, 1])));
        assert_eq!(at(Scale::linear(""), 10.0), Some((10.0, [0, 1])));
        assert_eq!(at(Scale::log(""), 100.0), Some((16.0, [1, 1])));
        for outside in [-1.0, 0.5, 150.0, 200.0, 300.0] {
            assert_eq!(at(Scale::linear(""), outside), None);
        }
    }
}
