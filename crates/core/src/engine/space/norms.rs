//! The inner products of L, V and V_h′, on nodal vectors that need not vanish at the boundary.

use super::Space;
use crate::engine::domain::Domain;
use crate::engine::linalg::Sparse;
use crate::engine::problem::Problem;

/// The matrices of the inner products, on all the nodes of a problem's mesh.
pub(crate) struct Norms {
    mass: Sparse,
    stiffness: Sparse,
    /// `None` if no node is free.
    free: Option<Space>,
}

impl Norms {
    pub(crate) fn new(problem: &Problem) -> Result<Self, crate::Error> {
        let domain = Domain::new(problem)?;
        Ok(Self {
            mass: domain.mass().on_nodes(),
            stiffness: domain.stiffness().on_nodes(),
            free: Space::new(&domain, false),
        })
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
}
