//! The description of a function of two variables.

use std::rc::Rc;

use pgd_core::engine::grid::{Axis, Grid};
use pgd_core::engine::mesh::{Mesh, TimeMesh};
use pgd_core::engine::solution::Mode;

use super::extent::{Extent, LARGEST};
use super::mask::Mask;
use super::resample::Resampler;
use super::time_axis::TimeAxis;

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
    /// The rows. Over time, they run from 0 to 1 along `time`.
    pub(super) y: Axis,
    /// The vertical axis, if that is time. The picture then has no natural aspect.
    pub(super) time: Option<TimeAxis>,
    /// Whether `values` are local means of a finer mesh's.
    pub(super) averaged: bool,
    pub(super) values: Rc<[f64]>,
    /// Where the values hold, if not on the whole rectangle.
    pub(super) mask: Option<Mask>,
    diverging: bool,
    /// Values that the colours span, besides those of the picture.
    pub(super) included: Extent,
    /// The range of the colours, if the values have no say in it.
    fixed: Option<Extent>,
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
            time: None,
            averaged: false,
            values,
            mask: None,
            diverging: false,
            included: Extent::EMPTY,
            fixed: None,
            arrows: Vec::new(),
            probe: None,
            cursor: None,
        }
    }

    /// The sum of one-dimensional modes as an image, x across and t up. On a fine mesh each factor
    /// is averaged down first, which averages their product alike.
    pub fn space_time<'a>(
        title: &str,
        mesh: &Mesh,
        axis: TimeAxis,
        modes: impl Iterator<Item = &'a Mode>,
    ) -> Self {
        let x = Axis {
            cells: mesh.x.cells.min(SPACE_TIME_CELLS),
            ..mesh.x
        };
        let across = Resampler::new(mesh.x.nodes(), x.nodes());
        let (rows, up) = time_rows(&mesh.t, axis);
        let mut values = vec![0.0; x.nodes() * rows.nodes()];
        for mode in modes {
            let space = across.apply(&mode.space);
            for (row, time) in values.chunks_mut(x.nodes()).zip(up.apply(&mode.time)) {
                for (value, space) in row.iter_mut().zip(&space) {
                    *value += mode.weight * time * space;
                }
            }
        }
        Self {
            time: Some(axis),
            averaged: x != mesh.x || up.averages(),
            ..Self::nodal(title, x, rows, values)
        }
    }

    /// The same kind of image, from the nodal vector at each node of `times`.
    pub fn frames(
        title: &str,
        x: Axis,
        times: &TimeMesh,
        axis: TimeAxis,
        frames: &[Vec<f64>],
    ) -> Self {
        let (rows, up) = time_rows(times, axis);
        let mut values = vec![0.0; x.nodes() * rows.nodes()];
        for (index, row) in values.chunks_mut(x.nodes()).enumerate() {
            up.blend(index, frames, row);
        }
        let field = Self {
            time: Some(axis),
            averaged: up.averages(),
            ..Self::nodal(title, x, rows, values)
        };
        field.including(frames.iter().flatten().copied())
    }

    /// Leaves all but this shape of the field's mesh blank.
    pub fn within(mut self, mask: Option<Mask>) -> Self {
        self.mask = mask;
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

    /// Makes the colours span these values too. They always span the picture's own.
    pub fn including(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        let values = values.into_iter().filter(|value| value.abs() <= LARGEST);
        self.included = self.included.joined(Extent::of(values));
        self
    }

    /// Makes the colours span just this range. Values beyond it take the colour of its end.
    pub fn fixed(mut self, range: [f64; 2]) -> Self {
        let ends = range.into_iter().filter(|end| end.abs() <= LARGEST);
        self.fixed = Some(Extent::of(ends));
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
        ["$x$", if self.time.is_some() { "$t$" } else { "$y$" }]
    }

    pub(super) fn contains(&self, x: f64, y: f64) -> bool {
        (self.mask.as_ref()).is_none_or(|mask| mask.contains(x, y))
    }

    pub(super) fn value(&self, x: f64, y: f64) -> f64 {
        let grid = Grid {
            x: self.x,
            y: Some(self.y),
            t: self.y,
        };
        grid.interpolate(&self.values, x, self.time.map_or(y, |time| time.share(y)))
    }

    /// The vertical coordinate of a row.
    pub(super) fn height(&self, row: usize) -> f64 {
        let place = self.y.node(row);
        self.time.map_or(place, |time| time.time(place))
    }

    /// The index and the value of each node that is drawn.
    pub(super) fn nodes(&self) -> impl Iterator<Item = (usize, f64)> {
        let is_inside = |node| (self.mask.as_ref()).is_none_or(|mask| mask.has_node(node));
        let nodes = self.values.iter().copied().enumerate();
        nodes.filter(move |&(node, value)| value.abs() <= LARGEST && is_inside(node))
    }

    pub(super) fn extent(&self) -> Extent {
        Extent::of(self.nodes().map(|node| node.1))
    }

    /// The values at the two ends of the colour bar, and whether it is centred on zero.
    pub(super) fn color_range(&self) -> ((f64, f64), bool) {
        let fitted = || self.extent().joined(self.included);
        let (low, high) = self.fixed.unwrap_or_else(fitted).ends().unwrap_or_default();
        let size = high.max(-low);
        if self.diverging || high.min(-low) > TWO_SIGNED * size {
            (Extent::of([-size, size].into_iter()).widened(), true)
        } else {
            (Extent::of([low, high].into_iter()).widened(), false)
        }
    }
}

/// The rows of an image over time, and how to fill them: the nodes themselves where those are few
/// and evenly spaced along the axis.
fn time_rows(mesh: &TimeMesh, axis: TimeAxis) -> (Axis, Resampler) {
    let cells = match mesh.is_uniform() && !axis.is_logarithmic() {
        true => mesh.cells().min(SPACE_TIME_CELLS),
        false => SPACE_TIME_CELLS,
    };
    let rows = Axis {
        start: 0.0,
        end: 1.0,
        cells,
    };
    (rows, Resampler::over_time(mesh, axis, rows.nodes()))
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
    fn the_colour_bar_holds_every_value() {
        let field = Field::nodal("", unit(1), unit(1), [-1.4, 20.0, 50.0, 3e300]);
        assert_eq!(
            field.including([20.0, 100.0]).color_range().0,
            (-1.4, 3e300)
        );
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
        let mesh = Mesh::from(grid);
        let axis = TimeAxis::new(&mesh.t, false);
        let field = Field::space_time("", &mesh, axis, [&mode, &mode].into_iter());
        assert_eq!(*field.values, [0.0, 4.0, 12.0, 0.0, -4.0, -12.0]);
        assert!(!field.averaged);
    }
}
