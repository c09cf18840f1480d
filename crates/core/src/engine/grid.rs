//! The uniform space-time mesh.

use serde::{Deserialize, Serialize};

/// An interval cut into equal cells.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    /// The first node.
    pub start: f64,
    /// The last node.
    pub end: f64,
    /// The number of cells.
    pub cells: usize,
}

impl Axis {
    /// The number of nodes, both ends included.
    pub fn nodes(&self) -> usize {
        self.cells + 1
    }

    /// The length of the interval.
    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    /// The length of one cell.
    pub fn step(&self) -> f64 {
        self.length() / self.cells as f64
    }

    /// The position of a node.
    pub fn node(&self, index: usize) -> f64 {
        if index == self.cells {
            return self.end;
        }
        self.start + self.length() * (index as f64 / self.cells as f64)
    }

    /// The cell that holds `position`, and the place within it, from 0 to 1. A position outside
    /// the interval is moved to the nearer end.
    pub fn locate(&self, position: f64) -> (usize, f64) {
        let place = ((position - self.start) / self.length()).clamp(0.0, 1.0) * self.cells as f64;
        let cell = (place as usize).min(self.cells - 1);
        (cell, place - cell as f64)
    }

    /// The piecewise linear function with these nodal values, at `position`.
    pub fn interpolate(&self, values: &[f64], position: f64) -> f64 {
        let (cell, place) = self.locate(position);
        (1.0 - place) * values[cell] + place * values[cell + 1]
    }
}

/// The mesh of an interval or a rectangle, and of the time interval.
///
/// A *nodal vector* has one value per space node, boundary included, with x running fastest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// The x axis.
    pub x: Axis,
    /// The y axis; `None` in one dimension.
    pub y: Option<Axis>,
    /// The time axis, which starts at 0.
    pub t: Axis,
}

impl Grid {
    /// The number of rows of nodes: 1 in one dimension.
    pub fn rows(&self) -> usize {
        self.y.map_or(1, |y| y.nodes())
    }

    /// The length of a nodal vector.
    pub fn space_nodes(&self) -> usize {
        self.x.nodes() * self.rows()
    }

    /// ℓ, the shortest side of the domain.
    pub fn shortest_side(&self) -> f64 {
        self.x.length().min(self.y.unwrap_or(self.x).length())
    }

    /// The finite element function with these nodal values, at (x, y). One dimension ignores `y`.
    pub fn interpolate(&self, values: &[f64], x: f64, y: f64) -> f64 {
        let along = |row: usize| self.x.interpolate(&values[row * self.x.nodes()..], x);
        let Some(axis) = self.y else { return along(0) };
        let (row, place) = axis.locate(y);
        (1.0 - place) * along(row) + place * along(row + 1)
    }
}
