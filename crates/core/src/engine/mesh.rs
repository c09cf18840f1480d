//! The mesh on which a solution is given: equal cells in space, and any cells in time.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::grid::{Axis, Grid};
use super::linalg::Tridiagonal;

/// The cells of the time interval, which need not be equal. Cloning shares the nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeMesh {
    nodes: Arc<[f64]>,
    /// Whether all cells have one length, which the differences of the nodes show only to rounding.
    uniform: bool,
}

impl TimeMesh {
    /// The mesh with these nodes.
    ///
    /// # Panics
    /// Unless there are at least two, and they increase from 0.
    pub fn new(nodes: Vec<f64>) -> Self {
        assert!(nodes.len() > 1 && nodes[0] == 0.0 && nodes.is_sorted_by(|a, b| a < b));
        Self {
            nodes: nodes.into(),
            uniform: false,
        }
    }

    /// The equal cells of `axis`.
    pub fn uniform(axis: Axis) -> Self {
        Self {
            nodes: (0..axis.nodes()).map(|index| axis.node(index)).collect(),
            uniform: true,
        }
    }

    /// Whether all cells have one length.
    pub fn is_uniform(&self) -> bool {
        self.uniform
    }

    /// The times of the nodes.
    pub fn times(&self) -> &[f64] {
        &self.nodes
    }

    /// The number of nodes, both ends included.
    pub fn nodes(&self) -> usize {
        self.nodes.len()
    }

    /// N_k, the number of cells.
    pub fn cells(&self) -> usize {
        self.nodes.len() - 1
    }

    /// T, the last node.
    pub fn end(&self) -> f64 {
        self.nodes[self.cells()]
    }

    /// The length of a cell.
    pub fn step(&self, cell: usize) -> f64 {
        if self.uniform {
            self.end() / self.cells() as f64
        } else {
            self.nodes[cell + 1] - self.nodes[cell]
        }
    }

    /// `stiffness` · (φ′, φ′) + `mass` · (φ, φ), for the hat functions of the nodes.
    pub(crate) fn matrix(&self, stiffness: f64, mass: f64) -> Tridiagonal {
        Tridiagonal::on_cells(
            (0..self.cells()).map(|cell| self.step(cell)),
            stiffness,
            mass,
        )
    }

    /// The axis with as many cells, all equal.
    pub fn axis(&self) -> Axis {
        Axis {
            start: 0.0,
            end: self.end(),
            cells: self.cells(),
        }
    }

    /// The cell that holds `time`, and the place within it, from 0 to 1. A time outside the
    /// interval is moved to the nearer end.
    pub fn locate(&self, time: f64) -> (usize, f64) {
        let cell = self.nodes[1..self.cells()].partition_point(|node| *node <= time);
        let [start, end] = [self.nodes[cell], self.nodes[cell + 1]];
        (cell, ((time - start) / (end - start)).clamp(0.0, 1.0))
    }

    /// The time mode with these nodal values, at `time`.
    pub fn interpolate(&self, values: &[f64], time: f64) -> f64 {
        let (cell, place) = self.locate(time);
        (1.0 - place) * values[cell] + place * values[cell + 1]
    }
}

/// The mesh of a solution. Its nodal vectors are those of [`Grid`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    /// The x axis.
    pub x: Axis,
    /// The y axis; `None` in one dimension.
    pub y: Option<Axis>,
    /// The time cells.
    pub t: TimeMesh,
}

impl Mesh {
    /// The cells in space of `grid`, with these in time.
    pub fn new(grid: &Grid, t: TimeMesh) -> Self {
        let Grid { x, y, .. } = *grid;
        Self { x, y, t }
    }

    /// The same cells in space, and as many equal ones in time.
    pub fn grid(&self) -> Grid {
        Grid {
            x: self.x,
            y: self.y,
            t: self.t.axis(),
        }
    }

    /// The length of a nodal vector.
    pub fn space_nodes(&self) -> usize {
        self.grid().space_nodes()
    }

    /// The finite element function with these nodal values, at (x, y). One dimension ignores `y`.
    pub fn interpolate(&self, values: &[f64], x: f64, y: f64) -> f64 {
        self.grid().interpolate(values, x, y)
    }
}

impl From<Grid> for Mesh {
    fn from(grid: Grid) -> Self {
        Self::new(&grid, TimeMesh::uniform(grid.t))
    }
}
