//! The description of a line chart.

use std::rc::Rc;

use pgd_core::engine::grid::Axis;
use pgd_core::engine::mesh::TimeMesh;

use super::extent::LARGEST;

/// How values are spread along an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spacing {
    Linear,
    Integer,
    Log,
}

/// One axis of a chart. Unless a range is given, it fits the data.
#[derive(Clone, Debug)]
pub struct Scale {
    pub(super) label: String,
    pub(super) spacing: Spacing,
    pub(super) range: Option<(f64, f64)>,
    pub(super) included: Vec<f64>,
}

impl Scale {
    fn new(label: &str, spacing: Spacing) -> Self {
        Self {
            label: label.to_owned(),
            spacing,
            range: None,
            included: Vec::new(),
        }
    }

    /// A linear axis.
    pub fn linear(label: &str) -> Self {
        Self::new(label, Spacing::Linear)
    }

    /// A linear axis with ticks on whole numbers only.
    pub fn integer(label: &str) -> Self {
        Self::new(label, Spacing::Integer)
    }

    /// A logarithmic axis.
    pub fn log(label: &str) -> Self {
        Self::new(label, Spacing::Log)
    }

    /// Fixes both ends. Data beyond them is cut off.
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range = (low < high && self.holds(low) && self.holds(high)).then_some((low, high));
        self
    }

    /// Makes the axis reach at least `value`.
    pub fn including(mut self, value: f64) -> Self {
        self.included.push(value);
        self
    }

    /// Whether an axis of this kind has a place for `value`.
    pub(super) fn holds(&self, value: f64) -> bool {
        value.abs() <= LARGEST && (self.spacing != Spacing::Log || value >= 1.0 / LARGEST)
    }
}

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dash {
    /// Unbroken.
    Solid,
    /// Long dashes.
    Dashed,
    /// Dots.
    Dotted,
    /// No line: markers only.
    None,
}

/// The symbol on each point of a series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    /// ●
    Circle,
    /// ○, wide enough to show around another series' marker.
    Ring,
    /// ■
    Square,
    /// ◆
    Diamond,
    /// ×
    Cross,
    /// +
    Plus,
}

#[derive(Clone, Debug)]
enum Abscissae {
    Nodes(Axis),
    Times(TimeMesh),
    Listed(Vec<f64>),
}

/// One curve. Values that the axes cannot hold, such as NaN, leave a gap.
#[derive(Clone, Debug)]
pub struct Series {
    pub(super) label: String,
    x: Abscissae,
    pub(super) y: Rc<[f64]>,
    pub(super) lower: Option<Rc<[f64]>>,
    pub(super) color: usize,
    pub(super) dash: Dash,
    pub(super) marker: Option<Marker>,
    pub(super) capped: Vec<usize>,
    pub(super) muted: bool,
}

impl Series {
    fn new(label: &str, x: Abscissae, y: Rc<[f64]>) -> Self {
        Self {
            label: label.to_owned(),
            x,
            y,
            lower: None,
            color: 0,
            dash: Dash::Solid,
            marker: None,
            capped: Vec::new(),
            muted: false,
        }
    }

    /// A curve through listed points. An empty label keeps it out of the legend.
    pub fn points(label: &str, x: Vec<f64>, y: impl Into<Rc<[f64]>>) -> Self {
        Self::new(label, Abscissae::Listed(x), y.into())
    }

    /// A curve with one value per node of `axis`.
    pub fn nodal(label: &str, axis: Axis, values: impl Into<Rc<[f64]>>) -> Self {
        Self::new(label, Abscissae::Nodes(axis), values.into())
    }

    /// A curve with one value per time node.
    pub fn over_time(label: &str, mesh: &TimeMesh, values: impl Into<Rc<[f64]>>) -> Self {
        Self::new(label, Abscissae::Times(mesh.clone()), values.into())
    }

    /// Takes colour number `index` of the theme.
    pub fn color(mut self, index: usize) -> Self {
        self.color = index;
        self
    }

    /// Sets the line's pattern.
    pub fn dash(mut self, dash: Dash) -> Self {
        self.dash = dash;
        self
    }

    /// Marks the points, as many of them as fit.
    pub fn marker(mut self, marker: Marker) -> Self {
        self.marker = Some(marker);
        self
    }

    /// Marks the points with these indices as coming from runs that hit the rank cap.
    pub fn capped(mut self, indices: Vec<usize>) -> Self {
        self.capped = indices;
        self
    }

    /// Shades the band between the curve and these values below it.
    pub fn band(mut self, lower: impl Into<Rc<[f64]>>) -> Self {
        self.lower = Some(lower.into());
        self
    }

    /// Draws the curve thinner and paler, behind the others.
    pub fn muted(mut self) -> Self {
        self.muted = true;
        self
    }

    pub(super) fn len(&self) -> usize {
        self.y.len().min(match &self.x {
            Abscissae::Nodes(axis) => axis.nodes(),
            Abscissae::Times(mesh) => mesh.nodes(),
            Abscissae::Listed(x) => x.len(),
        })
    }

    pub(super) fn x(&self, index: usize) -> f64 {
        match &self.x {
            Abscissae::Nodes(axis) => axis.node(index),
            Abscissae::Times(mesh) => mesh.times()[index],
            Abscissae::Listed(x) => x[index],
        }
    }

    /// The index of the point whose abscissa is nearest to `x`.
    pub(super) fn nearest(&self, x: f64) -> Option<usize> {
        let last = self.len().checked_sub(1)?;
        let (cell, place) = match &self.x {
            Abscissae::Nodes(axis) => axis.locate(x),
            Abscissae::Times(mesh) => mesh.locate(x),
            Abscissae::Listed(listed) => {
                let distance = |index: &usize| (listed[*index] - x).abs();
                return (0..=last).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            }
        };
        Some((cell + place.round() as usize).min(last))
    }
}

/// Curves against two axes, with a legend above them.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(super) title: String,
    pub(super) x: Scale,
    pub(super) y: Scale,
    pub(super) series: Vec<Series>,
    pub(super) cursor: Option<f64>,
    /// For a cursor whose dots slide between the points, the words beside each series' dot.
    pub(super) tags: Option<Vec<String>>,
    pub(super) levels: Vec<(f64, String)>,
    pub(super) slopes: Vec<f64>,
    pub(super) note: String,
    /// What the mark of a capped point says of its run.
    pub(super) capped_words: &'static str,
    pub(super) under_field: bool,
}

impl Chart {
    /// An empty chart. The title heads its exports and its text summary.
    pub fn new(title: &str, x: Scale, y: Scale) -> Self {
        Self {
            title: title.to_owned(),
            x,
            y,
            series: Vec::new(),
            cursor: None,
            tags: None,
            levels: Vec::new(),
            slopes: Vec::new(),
            note: String::new(),
            capped_words: "hit the rank cap",
            under_field: false,
        }
    }

    /// Adds a curve.
    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Draws a vertical line at `x`, with a dot on each curve that is not muted.
    pub fn cursor(mut self, x: f64) -> Self {
        self.cursor = Some(x);
        self
    }

    /// Like [`Chart::cursor`], but the dots slide along the lines between the points. `tags` has
    /// the words beside each series' dot: above the first, and below the others.
    pub fn sliding_cursor(mut self, x: f64, tags: Vec<String>) -> Self {
        self.tags = Some(tags);
        self.cursor(x)
    }

    /// Draws a horizontal line at `y`, named in the legend.
    pub fn level(mut self, y: f64, label: &str) -> Self {
        self.levels.push((y, label.to_owned()));
        self
    }

    /// On two logarithmic axes, draws a triangle of this slope under the curve most like it.
    pub fn slope(mut self, slope: f64) -> Self {
        self.slopes.push(slope);
        self
    }

    /// Sets the words shown while there is nothing to draw.
    pub fn note(mut self, note: &str) -> Self {
        note.clone_into(&mut self.note);
        self
    }

    /// Says that a point marked as capped may instead be that of a run under way.
    pub fn unfinished(mut self) -> Self {
        self.capped_words = "capped or unfinished";
        self
    }

    /// Leaves room for a colour bar, so that the frame lines up with that of a field above it.
    pub fn under_field(mut self) -> Self {
        self.under_field = true;
        self
    }

    /// The points of `series` that have a place on the axes.
    pub(super) fn drawable<'a>(
        &'a self,
        series: &'a Series,
    ) -> impl DoubleEndedIterator<Item = (f64, f64)> + 'a {
        (0..series.len())
            .map(|index| (series.x(index), series.y[index]))
            .filter(|&(x, y)| self.x.holds(x) && self.y.holds(y))
    }
}
