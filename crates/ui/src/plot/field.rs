//! The description of a function of two variables.

use std::rc::Rc;

use pgd_core::engine::grid::{Axis, Grid};
use pgd_core::engine::solution::Mode;

use super::draw::{Extent, Resampler};

/// The most cells that an image of u(x, t) keeps along each axis.
const SPACE_TIME_CELLS: usize = 256;

/// Values count as two-signed when the lesser sign reaches this share of the greater.
const TWO_SIGNED: f64 = 0.25;

/// A bilinear function on a rectangle, drawn in colour beside a colour bar.
#[derive(Clone, Debug)]
pub struct Field {
    pub(super) title: String,
    pub(super) label: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    /// Whether the vertical axis is time, so that the picture has no natural aspect.
    pub(super) over_time: bool,
    /// Whether `values` are local means of a finer mesh's.
    pub(super) averaged: bool,
    pub(super) values: Rc<[f64]>,
    diverging: bool,
    range: Option<(f64, f64)>,
    pub(super) arrows: Vec<[f64; 4]>,
    pub(super) probe: Option<(f64, f64)>,
    pub(super) cursor: Option<f64>,
}

impl Field {
    /// A field from one value per node, x running fastest.
    pub fn nodal(title: &str, x: Axis, y: Axis, values: impl Into<Rc<[f64]>>) -> Self {
        let mut values = values.into();
        if values.len() != x.nodes() * y.nodes() {
            values = vec![f64::NAN; x.nodes() * y.nodes()].into();
        }
        Self {
            title: title.to_owned(),
            label: String::new(),
            x,
            y,
            over_time: false,
            averaged: false,
            values,
            diverging: false,
            range: None,
            arrows: Vec::new(),
            probe: None,
            cursor: None,
        }
    }

    /// The sum of one-dimensional modes as an image, x across and t up. On a fine mesh each factor
    /// is averaged down first, which averages their product alike.
    pub fn space_time<'a>(title: &str, grid: Grid, modes: impl Iterator<Item = &'a Mode>) -> Self {
        let coarse = |axis: Axis| Axis {
            cells: axis.cells.min(SPACE_TIME_CELLS),
            ..axis
        };
        let (x, t) = (coarse(grid.x), coarse(grid.t));
        let across = Resampler::new(grid.x.nodes(), x.nodes());
        let up = Resampler::new(grid.t.nodes(), t.nodes());
        let mut values = vec![0.0; x.nodes() * t.nodes()];
        for mode in modes {
            let space = across.apply(&mode.space);
            for (row, time) in values.chunks_mut(x.nodes()).zip(up.apply(&mode.time)) {
                for (value, space) in row.iter_mut().zip(&space) {
                    *value += mode.weight * time * space;
                }
            }
        }
        Self {
            averaged: x != grid.x || t != grid.t,
            ..Self::nodal(title, x, t, values).over_time()
        }
    }

    /// Takes the vertical axis as time.
    pub fn over_time(mut self) -> Self {
        self.over_time = true;
        self
    }

    /// Names the quantity, above the colour bar.
    pub fn label(mut self, label: &str) -> Self {
        label.clone_into(&mut self.label);
        self
    }

    /// Centres the colours on zero. Clearly two-signed values get this without asking.
    pub fn diverging(mut self) -> Self {
        self.diverging = true;
        self
    }

    /// Fixes the values that the colours span.
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range = (low <= high && (high - low).is_finite()).then_some((low, high));
        self
    }

    /// Draws a velocity as arrows, each given as `[x, y, vx, vy]`.
    pub fn arrows(mut self, arrows: Vec<[f64; 4]>) -> Self {
        self.arrows = arrows;
        self
    }

    /// Marks a point.
    pub fn probe(mut self, x: f64, y: f64) -> Self {
        self.probe = Some((x, y));
        self
    }

    /// Draws a horizontal line, such as the current time on an image of u(x, t).
    pub fn cursor(mut self, y: f64) -> Self {
        self.cursor = Some(y);
        self
    }

    /// The names of the horizontal and the vertical variable.
    pub(super) fn variables(&self) -> [&'static str; 2] {
        ["$x$", if self.over_time { "$t$" } else { "$y$" }]
    }

    pub(super) fn value(&self, x: f64, y: f64) -> f64 {
        let grid = Grid {
            x: self.x,
            y: Some(self.y),
            t: self.y,
        };
        grid.interpolate(&self.values, x, y)
    }

    pub(super) fn extent(&self) -> Extent {
        Extent::of(self.values.iter().copied().filter(|v| v.abs() < 1e300))
    }

    /// The values at the two ends of the colour bar, and whether it is centred on zero.
    pub(super) fn color_range(&self) -> ((f64, f64), bool) {
        let (low, high) = self
            .range
            .or_else(|| self.extent().ends())
            .unwrap_or_default();
        let size = high.max(-low);
        if self.diverging || high.min(-low) > TWO_SIGNED * size {
            (Extent::of([-size, size].into_iter()).widened(), true)
        } else {
            (Extent::of([low, high].into_iter()).widened(), false)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unit(cells: usize) -> Axis {
        Axis {
            start: 0.0,
            end: 1.0,
            cells,
        }
    }

    #[test]
    fn colours_are_centred_only_for_two_signed_values() {
        let range = |values: [f64; 4]| Field::nodal("", unit(1), unit(1), values).color_range();
        assert_eq!(range([-0.01, 0.0, 1.0, 2.0]), ((-0.01, 2.0), false));
        assert_eq!(range([-1.0, 0.0, 1.0, 2.0]), ((-2.0, 2.0), true));
        assert_eq!(range([0.0; 4]), ((-1.0, 1.0), false));
    }

    #[test]
    fn a_space_time_image_is_the_sum_of_its_modes() {
        let grid = Grid {
            x: unit(2),
            y: None,
            t: unit(1),
        };
        let mode = Mode {
            weight: 2.0,
            space: vec![0.0, 1.0, 3.0],
            time: vec![1.0, -1.0],
        };
        let field = Field::space_time("", grid, [&mode, &mode].into_iter());
        assert_eq!(*field.values, [0.0, 4.0, 12.0, 0.0, -4.0, -12.0]);
        assert!(!field.averaged);
    }
}
