//! The inner products of L, V and V_h′, on nodal vectors that need not vanish at the boundary.

use super::{FreeNodes, Space};
use crate::engine::linalg::Diagonals;
use crate::engine::problem::Problem;
use crate::engine::stencil::Stencil;

/// The matrices of the inner products, on all the nodes of a problem's mesh.
pub(crate) struct Norms {
    mass: Diagonals,
    stiffness: Diagonals,
    all: FreeNodes,
    /// `None` if no node is free.
    free: Option<Space>,
}

impl Norms {
    pub(crate) fn new(problem: &Problem) -> Self {
        let nodes = FreeNodes::new(problem);
        let all = nodes.all();
        Self {
            mass: all.uniform(0.0, 1.0),
            stiffness: all.uniform(1.0, nodes.mass_in_norm()),
            all,
            free: (nodes.count() > 0).then(|| Space::with_basis(nodes, false)),
        }
    }

    /// The load (v, ψᵢ) in L.
    pub(crate) fn mass(&self, nodal: &[f64]) -> Vec<f64> {
        self.mass.apply(nodal)
    }

    /// The load (v, ψᵢ) in V.
    pub(crate) fn stiffness(&self, nodal: &[f64]) -> Vec<f64> {
        self.stiffness.apply(nodal)
    }

    /// D_h⁻¹ `load` at the free nodes, and zero elsewhere.
    pub(crate) fn riesz(&self, load: &[f64]) -> Vec<f64> {
        match &self.free {
            Some(space) => space.nodal(&space.riesz(&space.load(load))),
            None => vec![0.0; load.len()],
        }
    }

    /// A stencil as a matrix on all the nodes.
    pub(crate) fn matrix(&self, stencil: &Stencil) -> Diagonals {
        self.all.restrict(stencil)
    }
}
