//! Building results.

use crate::engine::results::{Cell, Figure, Point, Row, Scale, Series, Spacing, Table};
use crate::engine::text::number;

impl Scale {
    pub(super) fn new(label: &str, spacing: Spacing) -> Self {
        let label = label.to_owned();
        Scale { label, spacing }
    }

    pub(super) fn log(label: &str) -> Self {
        Scale::new(label, Spacing::Log)
    }

    pub(super) fn integer(label: &str) -> Self {
        Scale::new(label, Spacing::Integer)
    }

    pub(super) fn rank() -> Self {
        Scale::integer("rank m")
    }
}

impl Figure {
    /// A figure from its name, title and caption.
    pub(super) fn new(texts: [&str; 3], x: Scale, y: Scale, series: Vec<Series>) -> Self {
        let [name, title, caption] = texts.map(str::to_owned);
        let guides = Vec::new();
        Figure {
            name,
            title,
            caption,
            x,
            y,
            series,
            guides,
        }
    }
}

impl Series {
    pub(super) fn new(label: &str, color: usize) -> Self {
        Series {
            label: label.to_owned(),
            color,
            ..Series::default()
        }
    }

    pub(super) fn dashed(mut self) -> Self {
        self.dashed = true;
        self
    }

    /// Adds a point in its place, unless it is not finite. It replaces one with the same x.
    pub(super) fn insert(&mut self, point: Point) {
        if point.x.is_finite() && point.y.is_finite() {
            self.points.retain(|old| old.x != point.x);
            let place = self.points.partition_point(|old| old.x < point.x);
            self.points.insert(place, point);
        }
    }

    pub(super) fn add(&mut self, x: f64, y: f64) {
        self.insert(Point::new(x, y, false));
    }

    /// Marks the last point as the end of a run that hit its cap.
    pub(super) fn cap(&mut self, capped: bool) {
        if let Some(point) = self.points.last_mut() {
            point.capped = capped;
        }
    }
}

impl Point {
    pub(super) fn new(x: f64, y: f64, capped: bool) -> Self {
        let settings = Vec::new();
        Point {
            x,
            y,
            capped,
            settings,
        }
    }

    pub(super) fn with_setting(mut self, key: &str, value: impl ToString) -> Self {
        self.settings.push((key.to_owned(), value.to_string()));
        self
    }
}

impl Table {
    /// A table from its name, title and caption, with an empty row for each label.
    pub(super) fn new(texts: [&str; 3], columns: &[&str], labels: &[&str]) -> Self {
        let [name, title, caption] = texts.map(str::to_owned);
        let empty = |label: &&str| Row::new(label, vec![Cell::default(); columns.len() - 1]);
        Table {
            name,
            title,
            caption,
            columns: columns.iter().map(|&column| column.to_owned()).collect(),
            rows: labels.iter().map(empty).collect(),
        }
    }
}

impl Row {
    pub(super) fn new(label: &str, cells: Vec<Cell>) -> Self {
        Row {
            label: label.to_owned(),
            published: false,
            cells,
        }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        if !value.is_finite() {
            return Cell::default();
        }
        let is_count = value == value.round() && value.abs() < 1e9;
        Cell {
            text: if is_count {
                format!("{value}")
            } else {
                number(value)
            },
            value: Some(value),
        }
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Cell::from(count as f64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Cell {
            text: text.to_owned(),
            value: None,
        }
    }
}
