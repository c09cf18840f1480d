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
    /// K at the nodes, where the solution grows. A time mode divided by exp K is linear between them.
    exponents: Option<Arc<[f64]>>,
    /// The largest of those, or 0.
    largest_exponent: f64,
    /// What K adds to the straight lines between the nodes, as values on a finer mesh, where the
    /// rate of growth varies within the cells.
    bends: Option<Arc<(TimeMesh, Vec<f64>)>>,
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
            exponents: None,
            largest_exponent: 0.0,
            bends: None,
        }
    }

    /// The equal cells of `axis`.
    pub fn uniform(axis: Axis) -> Self {
        Self {
            nodes: (0..axis.nodes()).map(|index| axis.node(index)).collect(),
            uniform: true,
            exponents: None,
            largest_exponent: 0.0,
            bends: None,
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
        let linear = [1.0 - place, place];
        let Some(exponents) = &self.exponents else {
            return linear[0] * values[cell] + linear[1] * values[cell + 1];
        };
        let rise = exponents[cell + 1] - exponents[cell];
        let bend = self.bend(time);
        let part = |end: usize, exponent: f64| scaled(linear[end] * values[cell + end], exponent);
        part(0, place * rise + bend) + part(1, (place - 1.0) * rise + bend)
    }

    /// The same cells, for a solution that grows like exp K with K given at the nodes.
    pub(crate) fn with_growth(&self, exponents: Vec<f64>) -> Self {
        Self {
            largest_exponent: exponents.iter().copied().fold(f64::MIN, f64::max),
            exponents: Some(exponents.into()),
            ..self.clone()
        }
    }

    /// The same, with `bends` added to K at the nodes of `finer`. They vanish at this mesh's own.
    pub(crate) fn with_bends(self, finer: Self, bends: Vec<f64>) -> Self {
        Self {
            bends: Some(Arc::new((finer, bends))),
            ..self
        }
    }

    /// The same cells, with no growth.
    pub(crate) fn plain(&self) -> Self {
        Self {
            exponents: None,
            largest_exponent: 0.0,
            bends: None,
            ..self.clone()
        }
    }

    /// K at the nodes, unless nothing can grow.
    pub fn exponents(&self) -> Option<&[f64]> {
        self.exponents.as_deref()
    }

    /// The times between which K is linear, unless nothing can grow.
    pub(crate) fn growth_times(&self) -> Option<&[f64]> {
        let finest = self.bends.as_deref().map_or(self, |(finer, _)| finer);
        self.exponents().map(|_| finest.times())
    }

    fn bend(&self, time: f64) -> f64 {
        (self.bends.as_deref()).map_or(0.0, |(finer, bends)| finer.interpolate(bends, time))
    }

    /// K(`time`).
    pub(crate) fn exponent(&self, time: f64) -> f64 {
        self.exponents().map_or(0.0, |exponents| {
            let (cell, place) = self.locate(time);
            (1.0 - place) * exponents[cell] + place * exponents[cell + 1] + self.bend(time)
        })
    }

    /// K′(`time`).
    pub(crate) fn rate(&self, time: f64) -> f64 {
        let slope = |mesh: &Self, values: &[f64]| {
            let (cell, _) = mesh.locate(time);
            (values[cell + 1] - values[cell]) / mesh.step(cell)
        };
        self.exponents()
            .map_or(0.0, |exponents| slope(self, exponents))
            + (self.bends.as_deref()).map_or(0.0, |(finer, bends)| slope(finer, bends))
    }

    /// The largest K at a node.
    pub(crate) fn largest_exponent(&self) -> f64 {
        self.largest_exponent
    }

    /// A bound on the factor by which what is present at `time` can still grow.
    pub(crate) fn amplification(&self, time: f64) -> f64 {
        (self.largest_exponent() - self.exponent(time))
            .min(700.0)
            .exp()
    }

    /// `value` · exp(−K(`time`)).
    pub(crate) fn without_growth(&self, value: f64, time: f64) -> f64 {
        scaled(value, -self.exponent(time))
    }
}

/// `value` · exp(`exponent`), where zero stays zero however large the exponent.
fn scaled(value: f64, exponent: f64) -> f64 {
    if value == 0.0 {
        0.0
    } else {
        value * exponent.exp()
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
    /// Whether each cell, with x running fastest, belongs to the shape; `None` if all do. Nodal
    /// values are 0 at the nodes that no such cell touches.
    pub inside: Option<Arc<[bool]>>,
}

impl Mesh {
    /// The cells in space of `grid`, with these in time.
    pub fn new(grid: &Grid, t: TimeMesh) -> Self {
        let Grid { x, y, .. } = *grid;
        let inside = None;
        Self { x, y, t, inside }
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

    /// Whether a cell of the shape touches each node.
    pub fn nodes_inside(&self) -> Vec<bool> {
        let Some(inside) = &self.inside else {
            return vec![true; self.space_nodes()];
        };
        let mut nodes = vec![false; self.space_nodes()];
        let above = self.y.map_or(0, |_| self.x.nodes());
        for cell in (0..inside.len()).filter(|cell| inside[*cell]) {
            let first = cell + cell / self.x.cells;
            for offset in [0, 1, above, above + 1] {
                nodes[first + offset] = true;
            }
        }
        nodes
    }

    /// Whether (x, y) lies in a cell of the shape, or on its boundary. One dimension ignores `y`.
    pub fn contains(&self, x: f64, y: f64) -> bool {
        let Some(inside) = &self.inside else {
            return true;
        };
        let near = |axis: Axis, position: f64| {
            [-1e-9, 1e-9].map(|offset| axis.locate(position + offset * axis.step()).0)
        };
        let rows = self.y.map_or([0; 2], |axis| near(axis, y));
        let in_row = |row: usize| {
            near(self.x, x)
                .iter()
                .any(|i| inside[row * self.x.cells + i])
        };
        rows.into_iter().any(in_row)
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
