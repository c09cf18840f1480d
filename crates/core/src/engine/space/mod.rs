//! The finite element space V_h: its basis, its inner products, and fast solves in it.

mod eigenbasis;
mod free;
mod norms;
mod riesz;
mod shifted;
mod sylvester;

use eigenbasis::Eigenbasis;
use free::FreeNodes;
pub(crate) use norms::Norms;
use riesz::Riesz;
pub(crate) use sylvester::solve_sylvester;

use crate::engine::data::OperatorTerm;
use crate::engine::linalg::{Diagonals, dot, quotient};
use crate::engine::problem::Problem;

/// Banded factorisation is used up to this many multiplications: a square of 100 cells a side.
const FACTORISATION_BUDGET: f64 = 1e8;

/// V_h, in the basis that suits the problem.
///
/// That is the hat functions of the free nodes, unless the sine basis makes every operator
/// diagonal. The sine transform keeps ℓ² norms, so no reported figure depends on the choice.
pub(crate) struct Space {
    nodes: FreeNodes,
    /// The eigenbasis of a rectangle. An interval has no use for one.
    pub eigenbasis: Option<Eigenbasis>,
    /// `None` in the sine basis.
    riesz: Option<Riesz>,
    /// M_h, the inner product of L.
    pub mass: Diagonals,
    /// D_h, the inner product of V.
    pub stiffness: Diagonals,
}

impl Space {
    /// N_h. A space can only be built where this is not zero.
    pub(crate) fn unknowns(problem: &Problem) -> usize {
        FreeNodes::new(problem).count()
    }

    /// The space in the basis that suits these operator terms.
    pub(crate) fn new(problem: &Problem, operator: &[OperatorTerm]) -> Self {
        let nodes = FreeNodes::new(problem);
        let sines = nodes.axes().all(|axis| axis.fixed_ends() == 2);
        Self::with_basis(
            nodes,
            sines && operator.iter().all(|term| term.uniform.is_some()),
        )
    }

    fn with_basis(nodes: FreeNodes, sines: bool) -> Self {
        let eigenbasis = nodes.y.as_ref().map(|y| Eigenbasis::new(&nodes.x, y));
        let (riesz, mass, stiffness) = match &eigenbasis {
            Some(basis) if sines => (
                None,
                Diagonals::diagonal(basis.mass.clone()),
                Diagonals::diagonal(basis.laplacian.clone()),
            ),
            basis => (
                Some(Riesz::new(&nodes, basis.as_ref().map(|basis| &basis.x))),
                nodes.uniform(0.0, 1.0),
                nodes.uniform(1.0, nodes.mass_in_norm()),
            ),
        };
        Self {
            nodes,
            eigenbasis,
            riesz,
            mass,
            stiffness,
        }
    }

    /// N_h.
    pub(crate) fn size(&self) -> usize {
        self.nodes.count()
    }

    /// Whether vectors are in the sine basis, where every operator is diagonal.
    pub(crate) fn is_diagonal(&self) -> bool {
        self.riesz.is_none()
    }

    fn sines(&self) -> Option<&Eigenbasis> {
        self.eigenbasis.as_ref().filter(|_| self.is_diagonal())
    }

    /// Whether a banded factorisation is cheap enough to prefer to iteration.
    pub(crate) fn can_factorise(&self) -> bool {
        self.size() as f64 * (self.mass.bandwidth() as f64).powi(2) <= FACTORISATION_BUDGET
    }

    /// A load given on all the nodes, in this space's basis.
    pub(crate) fn load(&self, nodal: &[f64]) -> Vec<f64> {
        let free = self.nodes.gather(nodal);
        self.sines()
            .map(|basis| basis.analyse(&free))
            .unwrap_or(free)
    }

    /// The nodal vector of a function given in this space's basis.
    pub(crate) fn nodal(&self, function: &[f64]) -> Vec<f64> {
        match self.sines() {
            Some(basis) => self.nodes.scatter(&basis.synthesise(function)),
            None => self.nodes.scatter(function),
        }
    }

    /// The matrix of an operator term, in this space's basis.
    pub(crate) fn operator(&self, term: &OperatorTerm) -> Diagonals {
        match (self.sines(), term.uniform) {
            (Some(basis), Some(uniform)) => Diagonals::diagonal(basis.diagonal(uniform)),
            _ => self.nodes.restrict(&term.matrix),
        }
    }

    /// D_h⁻¹ `load`.
    pub(crate) fn riesz(&self, load: &[f64]) -> Vec<f64> {
        match &self.riesz {
            Some(riesz) => riesz.apply(self.eigenbasis.as_ref().map(|basis| &basis.x), load),
            None => quotient(load, self.stiffness.main()),
        }
    }

    /// M_h⁻¹ `load`: the L-orthogonal projection of the function with this load.
    pub(crate) fn project(&self, load: &[f64]) -> Vec<f64> {
        let Some(basis) = &self.eigenbasis else {
            let (x, mut values) = (&self.nodes.x, load.to_vec());
            x.matrix(0.0, 1.0)
                .restricted(x.free.clone())
                .solve(&mut values);
            return values;
        };
        self.divide(load, &basis.mass)
    }

    /// Solves with the matrix that has this `diagonal` in the eigenbasis of a rectangle.
    pub(crate) fn divide(&self, load: &[f64], diagonal: &[f64]) -> Vec<f64> {
        match &self.eigenbasis {
            Some(basis) if !self.is_diagonal() => {
                basis.synthesise(&quotient(&basis.analyse(load), diagonal))
            }
            _ => quotient(load, diagonal),
        }
    }

    /// The diagonal of D_h in the eigenbasis.
    pub(crate) fn stiffness_diagonal(&self, basis: &Eigenbasis) -> Vec<f64> {
        basis.diagonal([1.0, self.nodes.mass_in_norm()])
    }

    /// A diagonal in the eigenbasis that stands in for `matrix`: that of the constant diffusion
    /// and reaction that agree with it on its trace and on the smoothest eigenvector.
    pub(crate) fn diffusion_part(&self, basis: &Eigenbasis, matrix: &Diagonals) -> Vec<f64> {
        if self.is_diagonal() {
            return matrix.main().to_vec();
        }
        let trace = |matrix: &Diagonals| matrix.main().iter().sum::<f64>();
        let mut first = vec![0.0; self.size()];
        first[0] = 1.0;
        let smooth = basis.synthesise(&first);
        let lowest = dot(&smooth, &matrix.apply(&smooth)) / basis.mass[0];
        let (mass, eigenvalue) = (trace(&self.mass), basis.laplacian[0] / basis.mass[0]);
        let excess = trace(&self.stiffness) - (self.nodes.mass_in_norm() + eigenvalue) * mass;
        let diffusion = if self.size() > 1 {
            (trace(matrix) - lowest * mass) / excess
        } else {
            0.0
        };
        basis.diagonal([diffusion, lowest - diffusion * eigenvalue])
    }
}
