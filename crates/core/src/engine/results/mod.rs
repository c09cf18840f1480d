//! Results as figures, tables and galleries, so that one view and one writer serve every study.

mod write;

use serde::{Deserialize, Serialize};

use crate::engine::grid::Grid;
use crate::engine::solution::Mode;

/// All that a study has found so far. Every number in it is finite.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    /// The plots. They are all present from the start, and fill as the study runs.
    pub figures: Vec<Figure>,
    /// The tables.
    pub tables: Vec<Table>,
    /// Rows of modes.
    pub galleries: Vec<Gallery>,
    /// Remarks in full sentences, such as a run that failed or hit its cap. Once the work has
    /// ended well, the last says what the results show.
    pub notes: Vec<String>,
}

/// How far a stepper has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// From 0 to 1.
    pub fraction: f64,
    /// What is being computed.
    pub text: String,
}

/// A plot of curves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// A short identifier, unique within its results.
    pub name: String,
    /// The heading.
    pub title: String,
    /// One line on how to read it.
    pub caption: String,
    /// The horizontal axis.
    pub x: Scale,
    /// The vertical axis.
    pub y: Scale,
    /// The curves.
    pub series: Vec<Series>,
    /// The slopes of the guides to draw, on logarithmic axes.
    pub guides: Vec<f64>,
}

/// An axis of a figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    /// What it measures.
    pub label: String,
    /// How it is divided.
    pub spacing: Spacing,
}

/// How an axis is divided.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Spacing {
    /// Evenly.
    Linear,
    /// Evenly, with ticks at whole numbers.
    Integer,
    /// Logarithmically. A value of exactly zero may occur, and is to be left out.
    Log,
}

/// A curve.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Series {
    /// Its name in the legend.
    pub label: String,
    /// Series with the same number share a colour: a method or a strategy keeps its own.
    pub color: usize,
    /// Whether it is a second quantity of its colour, or a limit such as the best possible error.
    pub dashed: bool,
    /// Whether the points are quoted from the paper. The label says so too.
    pub published: bool,
    /// The slope fitted on logarithmic axes.
    pub slope: Option<f64>,
    /// The points, by increasing x.
    pub points: Vec<Point>,
}

/// A point of a curve.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// The abscissa.
    pub x: f64,
    /// The ordinate.
    pub y: f64,
    /// Whether the run ended before it reached its goal.
    pub capped: bool,
    /// The keys and values that turn the studied problem into this point's run; may be empty.
    pub settings: Vec<(String, String)>,
}

/// A table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// A short identifier, unique within its results.
    pub name: String,
    /// The heading.
    pub title: String,
    /// One line on how to read it.
    pub caption: String,
    /// The headings of all the columns, the first being that of the rows' labels.
    pub columns: Vec<String>,
    /// The rows.
    pub rows: Vec<Row>,
}

/// A row of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The first column.
    pub label: String,
    /// Whether the row is quoted from the paper. The label says so too.
    pub published: bool,
    /// The other columns.
    pub cells: Vec<Cell>,
}

/// An entry of a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// What to show; empty where there is nothing, or nothing yet.
    pub text: String,
    /// The number at full precision, if the entry is one number.
    pub value: Option<f64>,
}

/// The first modes of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gallery {
    /// The heading.
    pub title: String,
    /// The mesh of the modes.
    pub grid: Grid,
    /// The modes.
    pub modes: Vec<Mode>,
}
