//! The geometry of a problem: which nodes carry unknowns, and how space is measured.
//!
//! Nothing after `data` and `space` needs it.

use super::grid::Grid;
use super::problem::{Problem, Side};
use super::stencil::{Form, Stencil};

/// The part of a mesh on which the equation holds.
#[derive(Clone)]
pub(crate) struct Domain {
    pub grid: Grid,
    /// For each node, the node whose unknown it takes: itself, or `None` if it has no unknown.
    pub owners: Vec<Option<usize>>,
    /// For each side, the nodes at which its value holds, and its share where two sides meet.
    pub held: Vec<Vec<(usize, f64)>>,
    /// If the unknowns fill a rectangle: for each axis, whether each end has a prescribed value.
    pub fixed_ends: Option<Vec<[bool; 2]>>,
    /// The weight of ‖v‖² in the norm of V: 1/ℓ² where no value is prescribed, else 0.
    pub mass_in_norm: f64,
}

impl Domain {
    pub fn new(problem: &Problem) -> Self {
        let grid = problem.grid;
        let fixed = |side: &Side| matches!(side, Side::Value(_));
        let fixed_ends: Vec<[bool; 2]> = (problem.boundary.chunks(2))
            .map(|ends| [fixed(&ends[0]), fixed(&ends[1])])
            .collect();
        let nodes = |(side, condition): (usize, &Side)| match fixed(condition) {
            true => side_nodes(&grid, side).collect(),
            false => Vec::new(),
        };
        let sides: Vec<Vec<usize>> = problem.boundary.iter().enumerate().map(nodes).collect();
        let mut counts = vec![0; grid.space_nodes()];
        sides.iter().flatten().for_each(|node| counts[*node] += 1);
        let share = |node: &usize| (*node, 1.0 / f64::from(counts[*node]));
        let held = sides
            .iter()
            .map(|nodes| nodes.iter().map(share).collect())
            .collect();
        let owners: Vec<_> = (0..counts.len())
            .map(|node| (counts[node] == 0).then_some(node))
            .collect();
        let anchored = owners.contains(&None);
        Self {
            grid,
            owners,
            held,
            fixed_ends: Some(fixed_ends),
            mass_in_norm: if anchored {
                0.0
            } else {
                grid.shortest_side().powi(-2)
            },
        }
    }

    /// The x and y of a node.
    pub fn position(&self, node: usize) -> [f64; 2] {
        let Grid { x, y, .. } = self.grid;
        [
            x.node(node % x.nodes()),
            y.map_or(0.0, |y| y.node(node / x.nodes())),
        ]
    }

    /// The length or the area.
    pub fn volume(&self) -> f64 {
        self.grid.x.length() * self.grid.y.map_or(1.0, |y| y.length())
    }

    /// The moments of the constant 1, as [`Stencil::assemble`] takes them.
    fn moments(&self) -> Vec<f64> {
        let along = |axis: super::grid::Axis| {
            [1.0 / 3.0, 1.0 / 6.0, 1.0 / 3.0]
                .map(|moment| moment * axis.step())
                .repeat(axis.cells)
        };
        let (x, y) = (along(self.grid.x), self.grid.y.map_or(vec![1.0], along));
        y.iter()
            .flat_map(|y| x.iter().map(move |x| x * y))
            .collect()
    }

    /// The inner product of L, on all the nodes.
    pub fn mass(&self) -> Stencil {
        Stencil::assemble(&self.grid, Form::Reaction, &self.moments())
    }

    /// The inner product of V, on all the nodes.
    pub fn stiffness(&self) -> Stencil {
        let mut matrix = Stencil::assemble(&self.grid, Form::Diffusion, &self.moments());
        if self.mass_in_norm > 0.0 {
            matrix.add(self.mass_in_norm, &self.mass());
        }
        matrix
    }
}

/// The nodes of a side, numbered as in [`super::problem::SIDES`], in order along it.
pub(crate) fn side_nodes(grid: &Grid, side: usize) -> impl Iterator<Item = usize> + use<> {
    let (width, all) = (grid.x.nodes(), grid.space_nodes());
    let (nodes, stride) = match side {
        0 => (0..all, width),
        1 => (width - 1..all, width),
        2 => (0..width, 1),
        _ => (all - width..all, 1),
    };
    nodes.step_by(stride)
}
