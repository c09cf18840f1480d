//! Functions of time in the coordinates of [`super::embedding`], on cells of any lengths.

use super::embedding::Part;
use crate::engine::mesh::TimeMesh;

/// The mesh with the nodes of both. It is one of the two, if that has all the nodes.
pub(super) fn union(first: &TimeMesh, second: &TimeMesh) -> TimeMesh {
    let mut nodes = [first.times(), second.times()].concat();
    nodes.sort_by(f64::total_cmp);
    nodes.dedup();
    let whole = [second, first]
        .into_iter()
        .find(|mesh| mesh.nodes() == nodes.len());
    whole.map_or_else(|| TimeMesh::new(nodes), TimeMesh::clone)
}

/// Where each cell of a mesh lies within a cell of a coarser one.
///
/// Coordinates are carried over directly. Interpolating to the finer nodes instead would lose the
/// slope to rounding, in the slivers between nearly equal nodes of two meshes.
pub(super) struct Subdivision(Vec<Subcell>);

struct Subcell {
    parent: usize,
    /// Its length over its parent's.
    share: f64,
    /// The place of its middle in its parent, from −1 to 1.
    middle: f64,
}

impl Subdivision {
    pub fn new(coarse: &TimeMesh, fine: &TimeMesh) -> Self {
        let subcell = |cell: usize| {
            let (parent, start) = coarse.locate(fine.times()[cell]);
            let share = fine.step(cell) / coarse.step(parent);
            Subcell {
                parent,
                share,
                middle: 2.0 * start + share - 1.0,
            }
        };
        Subdivision((0..fine.cells()).map(subcell).collect())
    }

    /// The coordinates on the fine mesh of the function with these on the coarse one.
    pub fn refine(&self, part: Part, coarse: &[f64]) -> Vec<f64> {
        let mut fine = Vec::with_capacity(part as usize * self.0.len());
        for cell in &self.0 {
            let root = cell.share.sqrt();
            match part {
                Part::Slope => fine.push(root * coarse[cell.parent]),
                Part::Value => {
                    let [mean, tilt] = [0, 1].map(|degree| coarse[2 * cell.parent + degree]);
                    fine.push(root * (mean + 3f64.sqrt() * cell.middle * tilt));
                    fine.push(root * cell.share * tilt);
                }
            }
        }
        fine
    }
}
