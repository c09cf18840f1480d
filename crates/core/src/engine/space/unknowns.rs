//! The map from the nodes of a mesh to the unknowns of a space.

use nalgebra_sparse::{CooMatrix, CsrMatrix};

use crate::engine::linalg::Sparse;
use crate::engine::stencil::Stencil;

/// Each node has one unknown or none. Several nodes may share one.
pub(super) struct Unknowns {
    of_node: Vec<Option<u32>>,
    pub count: usize,
}

impl Unknowns {
    /// Gives `nodes` the unknowns 0, 1, …, and every other node that of its owner, if it has one.
    pub(super) fn new(nodes: impl Iterator<Item = usize>, owners: &[Option<usize>]) -> Self {
        let mut own = vec![None; owners.len()];
        let mut count = 0;
        for node in nodes {
            own[node] = Some(count);
            count += 1;
        }
        Self {
            of_node: owners.iter().map(|owner| own[(*owner)?]).collect(),
            count: count as usize,
        }
    }

    /// A load on all the nodes, tested against the basis function of each unknown.
    pub(super) fn gather(&self, nodal: &[f64]) -> Vec<f64> {
        let mut load = vec![0.0; self.count];
        for (unknown, value) in self.of_node.iter().zip(nodal) {
            if let Some(unknown) = unknown {
                load[*unknown as usize] += value;
            }
        }
        load
    }

    /// The nodal vector with these values of the unknowns, and zero at the other nodes.
    pub(super) fn scatter(&self, values: &[f64]) -> Vec<f64> {
        let value = |unknown: &Option<u32>| unknown.map_or(0.0, |index| values[index as usize]);
        self.of_node.iter().map(value).collect()
    }

    /// A matrix on all the nodes, between the basis functions of the unknowns. Zeros are stored
    /// too, so that all such matrices have one pattern.
    pub(super) fn restrict(&self, stencil: &Stencil) -> Sparse {
        let mut entries = CooMatrix::new(self.count, self.count);
        for (row, column, value) in stencil.entries() {
            if let (Some(row), Some(column)) = (self.of_node[row], self.of_node[column]) {
                entries.push(row as usize, column as usize, value);
            }
        }
        Sparse::Rows(CsrMatrix::from(&entries))
    }
}
