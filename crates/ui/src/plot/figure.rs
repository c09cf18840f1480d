//! What a plot shows, free of any size, theme or output format.

use std::rc::Rc;

use pgd_core::engine::mesh::Mesh;

use super::chart::{Chart, Scale, Series};
use super::field::Field;
use super::mask::Mask;
use super::time_axis::TimeAxis;

/// Anything that a [`Plot`](super::Plot) can show.
#[derive(Clone, Debug)]
pub enum Figure {
    /// Curves against two axes.
    Chart(Chart),
    /// A function of two variables, in colour.
    Field(Field),
}

impl Figure {
    /// A space mode: a field centred on zero in two dimensions, a curve in one.
    pub fn space(title: &str, mesh: &Mesh, values: impl Into<Rc<[f64]>>) -> Self {
        match mesh.y {
            Some(y) => Field::nodal(title, mesh.x, y, values)
                .within(Mask::of(mesh))
                .label("$v$")
                .diverging()
                .into(),
            None => mode_curve(
                title,
                Scale::linear("$x$"),
                "$v(x)$",
                Series::nodal("", mesh.x, values),
            ),
        }
    }

    /// A time mode, on a linear or a logarithmic time axis.
    pub fn time(title: &str, mesh: &Mesh, logarithmic: bool, values: impl Into<Rc<[f64]>>) -> Self {
        mode_curve(
            title,
            TimeAxis::new(&mesh.t, logarithmic).scale(),
            "$s(t)$",
            Series::over_time("", &mesh.t, values).color(1),
        )
    }

    pub(super) fn title(&self) -> &str {
        match self {
            Self::Chart(chart) => &chart.title,
            Self::Field(field) => &field.title,
        }
    }
}

fn mode_curve(title: &str, x: Scale, y: &str, series: Series) -> Figure {
    Chart::new(title, x, Scale::linear(y).including(0.0))
        .with(series)
        .into()
}

impl From<Chart> for Figure {
    fn from(chart: Chart) -> Self {
        Self::Chart(chart)
    }
}

impl From<Field> for Figure {
    fn from(field: Field) -> Self {
        Self::Field(field)
    }
}

/// A place that the user chose on a plot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pick {
    /// The horizontal data coordinate.
    pub x: f64,
    /// The vertical data coordinate.
    pub y: f64,
    /// On a chart, the nearest series and the index of its nearest point.
    pub point: Option<(usize, usize)>,
    /// Whether the choice was that very point, and not a place at some distance from it.
    pub on_point: bool,
}
