//! The parts of a mesh over which formulas are integrated.

use std::ops::Range;
use std::sync::Arc;

use pgd_formula::{Block, Formula, Program};

use crate::engine::grid::{Axis, Grid};

/// A rectangle of cells, a straight run of their facets, or an end of an interval.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Patch {
    /// Its cells along x and along y. An empty range stands for the node at which it starts.
    pub cells: [Range<usize>; 2],
    /// The factor on integrals over it, by which a staircase gets the length of its curve.
    pub weight: f64,
}

/// The domain, or a part of its boundary.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub grid: Grid,
    pub patches: Arc<[Patch]>,
    /// The power of the radius in the measure.
    pub power: i32,
}

impl Patch {
    /// Its extent along x and along y, where it has one.
    pub fn axes(&self, grid: &Grid) -> [Option<Axis>; 2] {
        let part = |axis: Option<Axis>, cells: &Range<usize>| {
            let axis = axis.filter(|_| !cells.is_empty())?;
            Some(Axis {
                start: axis.node(cells.start),
                end: axis.node(cells.end),
                cells: cells.len(),
            })
        };
        [
            part(Some(grid.x), &self.cells[0]),
            part(grid.y, &self.cells[1]),
        ]
    }

    /// The patch over the stretch of time from 0 to `end`.
    pub fn block(&self, grid: &Grid, end: f64) -> Block {
        let span = |axis: Option<Axis>, cells: &Range<usize>| {
            axis.map_or([0.0; 2], |axis| {
                [axis.node(cells.start), axis.node(cells.end)]
            })
        };
        [
            span(Some(grid.x), &self.cells[0]),
            span(grid.y, &self.cells[1]),
            [0.0, end],
        ]
    }

    /// Its nodes, with x running fastest.
    pub fn nodes(&self, grid: &Grid) -> impl Iterator<Item = usize> + use<> {
        let ([x, y], width) = (self.cells.clone(), grid.x.nodes());
        (y.start..=y.end).flat_map(move |j| (x.start..=x.end).map(move |i| j * width + i))
    }
}

impl Region {
    /// The whole rectangle or interval, with the plain measure.
    pub fn whole(grid: &Grid) -> Self {
        let patch = Patch {
            cells: [0..grid.x.cells, 0..grid.rows() - 1],
            weight: 1.0,
        };
        Self {
            grid: *grid,
            patches: [patch].into(),
            power: 0,
        }
    }

    /// Whether it is [`Self::whole`].
    pub fn is_whole(&self) -> bool {
        self.power == 0 && self.patches == Self::whole(&self.grid).patches
    }

    /// The smallest patch that holds all the others.
    pub fn hull(&self) -> Patch {
        let along = |axis: usize| {
            let ranges = || self.patches.iter().map(|patch| &patch.cells[axis]);
            let start = ranges().map(|cells| cells.start).min().unwrap_or(0);
            start..ranges().map(|cells| cells.end).max().unwrap_or(0)
        };
        Patch {
            cells: [0, 1].map(along),
            weight: 1.0,
        }
    }

    /// The positions of the hull's nodes along x and along y.
    pub fn nodes(&self) -> [Vec<f64>; 2] {
        let nodes = |axis: Option<Axis>, cells: Range<usize>| match axis {
            Some(axis) => (cells.start..=cells.end)
                .map(|index| axis.node(index))
                .collect(),
            None => vec![0.0],
        };
        let [x, y] = self.hull().cells;
        [nodes(Some(self.grid.x), x), nodes(self.grid.y, y)]
    }

    /// The density of the measure at `x`. It is scaled to a largest value of 1, so that a cylinder's
    /// matrices have the sizes of a plate's.
    pub fn density(&self, x: f64) -> f64 {
        (x / self.grid.x.end).powi(self.power)
    }

    /// `program` times that density.
    pub fn weighted(&self, program: &Program) -> Program {
        (0..self.power).fold(program.clone(), |product, _| {
            let radius = Formula::parse("x", &[]).expect("x is a formula");
            product.times(&Program::new(&radius).scaled(self.grid.x.end.recip()))
        })
    }
}
