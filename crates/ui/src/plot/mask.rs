//! The part of a rectangle on which a field has values.

use std::rc::Rc;

use pgd_core::engine::grid::Axis;
use pgd_core::engine::mesh::Mesh;

/// The cells of a shape that is cut from a rectangle, and their nodes.
#[derive(Clone, Debug)]
pub struct Mask {
    mesh: Mesh,
    /// Whether a cell of the shape touches each node.
    nodes: Rc<[bool]>,
}

impl Mask {
    /// The mask of `mesh`, unless that is a whole interval or rectangle.
    pub fn of(mesh: &Mesh) -> Option<Self> {
        mesh.inside.is_some().then(|| Self {
            mesh: mesh.clone(),
            nodes: mesh.nodes_inside().into(),
        })
    }

    /// The values at the shape's nodes. The others are zeros that stand for nothing.
    pub fn select(&self, values: &[f64]) -> Vec<f64> {
        let nodes = values.iter().zip(&*self.nodes);
        nodes.filter(|node| *node.1).map(|node| *node.0).collect()
    }

    pub(super) fn has_node(&self, node: usize) -> bool {
        self.nodes[node]
    }

    /// 1 at the shape's nodes, and 0 at the others.
    pub(super) fn indicator(&self) -> Vec<f64> {
        self.nodes.iter().map(|&node| f64::from(node)).collect()
    }

    pub(super) fn contains(&self, x: f64, y: f64) -> bool {
        self.mesh.contains(x, y)
    }

    /// Whether the centre of each pixel of an image lies in the shape, in rows from the top.
    pub(super) fn pixels(&self, width: usize, height: usize) -> Vec<bool> {
        let Mesh { x, y, inside, .. } = &self.mesh;
        let cell = |axis: Axis, pixel: usize, count| (2 * pixel + 1) * axis.cells / (2 * count);
        let columns: Vec<usize> = (0..width).map(|pixel| cell(*x, pixel, width)).collect();
        let cells = inside.as_deref().unwrap_or_default();
        let line = |pixel| {
            let row = &cells[x.cells * y.map_or(0, |y| cell(y, pixel, height))..];
            columns.iter().map(move |&column| row[column])
        };
        (0..height).rev().flat_map(line).collect()
    }
}
