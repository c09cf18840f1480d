//! The finite element space V_h: a map from nodes to unknowns, its inner products, and solves.

mod eigenbasis;
mod norms;
mod pencil;
mod rectangle;
mod riesz;
mod sylvester;
mod unknowns;

use std::sync::OnceLock;

use eigenbasis::Eigenbasis;
pub(crate) use norms::Norms;
pub(crate) use pencil::Pencil;
use rectangle::Rectangle;
use riesz::Riesz;
pub(crate) use sylvester::solve_sylvester;
use unknowns::Unknowns;

use crate::engine::domain::Domain;
use crate::engine::linalg::{Diagonals, Lu, LuPlan, Sparse, dot, quotient};
use crate::engine::stencil::Stencil;

/// V_h, in the basis that suits the problem.
pub(crate) struct Space {
    unknowns: Unknowns,
    basis: Basis,
    /// M_h, the inner product of L.
    pub mass: Sparse,
    /// D_h, the inner product of V.
    pub stiffness: Sparse,
    /// The most cells along an axis. The condition of D_h grows as its square.
    pub cells_across: usize,
    plan: OnceLock<LuPlan>,
    /// The factors of M_h, where there is no eigenbasis.
    mass_factors: OnceLock<Option<Lu<f64>>>,
}

/// The basis functions, and the means of inverting the inner products.
enum Basis {
    /// Hat functions on a rectangle of nodes. An interval has no use for an eigenbasis.
    Tensor(Rectangle, Option<Eigenbasis>, Riesz),
    /// Sines, where they make every operator diagonal. The sine transform keeps ℓ² norms, so no
    /// reported figure depends on this choice.
    Sines(Eigenbasis),
    /// Hat functions on any set of nodes, with the factors of D_h once they are needed.
    General(OnceLock<Option<Lu<f64>>>),
}

impl Space {
    /// The space of `domain`, or `None` if it has no unknown. `uniform` promises that every
    /// operator is of the form μ (∇u, ∇v) + σ (u, v).
    pub(crate) fn new(domain: &Domain, uniform: bool) -> Option<Self> {
        let Domain { grid, owners, .. } = domain;
        let rectangle = (domain.fixed_ends.as_ref())
            .map(|ends| Rectangle::new(grid, ends, domain.mass_in_norm));
        let unknowns = match &rectangle {
            Some(rectangle) => Unknowns::new(rectangle.nodes(), owners),
            None => Unknowns::new((0..owners.len()).filter(|i| owners[*i] == Some(*i)), owners),
        };
        if unknowns.count == 0 {
            return None;
        }
        let (mass, stiffness, basis) = match rectangle {
            Some(rectangle) => Self::on_rectangle(rectangle, uniform),
            None => (
                unknowns.restrict(&domain.mass()),
                unknowns.restrict(&domain.stiffness()),
                Basis::General(OnceLock::new()),
            ),
        };
        Some(Self {
            unknowns,
            basis,
            mass,
            stiffness,
            cells_across: grid.x.cells.max(grid.rows()),
            plan: OnceLock::new(),
            mass_factors: OnceLock::new(),
        })
    }

    fn on_rectangle(rectangle: Rectangle, uniform: bool) -> (Sparse, Sparse, Basis) {
        let sines = uniform && rectangle.axes().all(|axis| axis.fixed_ends() == 2);
        match (rectangle.slow.as_ref()).map(|slow| Eigenbasis::new(&rectangle.fast, slow)) {
            Some(basis) if sines => (
                diagonal(basis.mass.clone()),
                diagonal(basis.laplacian.clone()),
                Basis::Sines(basis),
            ),
            basis => {
                let riesz = Riesz::new(&rectangle, basis.as_ref().map(|basis| &basis.fast));
                (
                    rectangle.uniform(0.0, 1.0),
                    rectangle.uniform(1.0, rectangle.mass_in_norm),
                    Basis::Tensor(rectangle, basis, riesz),
                )
            }
        }
    }

    /// N_h.
    pub(crate) fn size(&self) -> usize {
        self.unknowns.count
    }

    /// Whether vectors are in the sine basis, where every operator is diagonal.
    pub(crate) fn is_diagonal(&self) -> bool {
        matches!(self.basis, Basis::Sines(_))
    }

    /// The basis that makes M_h and D_h diagonal, on a rectangle in two dimensions.
    pub(crate) fn eigenbasis(&self) -> Option<&Eigenbasis> {
        match &self.basis {
            Basis::Tensor(_, basis, _) => basis.as_ref(),
            Basis::Sines(basis) => Some(basis),
            Basis::General(_) => None,
        }
    }

    /// How this space's matrices are factorised.
    pub(crate) fn plan(&self) -> &LuPlan {
        self.plan.get_or_init(|| LuPlan::new(&self.mass))
    }

    /// The same, or `None` where they are diagonal and need no factors.
    pub(crate) fn needed_plan(&self) -> Option<&LuPlan> {
        (!self.is_diagonal()).then(|| self.plan())
    }

    /// A load given on all the nodes, in this space's basis.
    pub(crate) fn load(&self, nodal: &[f64]) -> Vec<f64> {
        let load = self.unknowns.gather(nodal);
        match &self.basis {
            Basis::Sines(basis) => basis.analyse(&load),
            _ => load,
        }
    }

    /// The nodal vector of a function given in this space's basis.
    pub(crate) fn nodal(&self, function: &[f64]) -> Vec<f64> {
        match &self.basis {
            Basis::Sines(basis) => self.unknowns.scatter(&basis.synthesise(function)),
            _ => self.unknowns.scatter(function),
        }
    }

    /// A matrix on all the nodes, in this space's basis.
    pub(crate) fn operator(&self, stencil: &Stencil) -> Sparse {
        match &self.basis {
            Basis::Tensor(rectangle, ..) => rectangle.restrict(stencil),
            Basis::Sines(basis) => {
                diagonal(basis.diagonal(stencil.uniform.expect("promised to `Space::new`")))
            }
            Basis::General(_) => self.unknowns.restrict(stencil),
        }
    }

    /// D_h⁻¹ `load`.
    pub(crate) fn riesz(&self, load: &[f64]) -> Vec<f64> {
        match &self.basis {
            Basis::Tensor(_, basis, riesz) => {
                riesz.apply(basis.as_ref().map(|basis| &basis.fast), load)
            }
            Basis::Sines(basis) => quotient(load, &basis.laplacian),
            Basis::General(factors) => solved(
                factors.get_or_init(|| self.factorise(&self.stiffness)),
                load,
            ),
        }
    }

    /// M_h⁻¹ `load`: the L-orthogonal projection of the function with this load.
    pub(crate) fn project(&self, load: &[f64]) -> Vec<f64> {
        match self.eigenbasis() {
            Some(basis) => self.divide(load, &basis.mass),
            None => solved(
                self.mass_factors.get_or_init(|| self.factorise(&self.mass)),
                load,
            ),
        }
    }

    /// Solves one system with a positive definite matrix.
    pub(crate) fn solve(&self, matrix: &Sparse, load: &[f64]) -> Vec<f64> {
        solved(&self.factorise(matrix), load)
    }

    fn factorise(&self, matrix: &Sparse) -> Option<Lu<f64>> {
        self.plan().factorise(matrix, 0.0, matrix)
    }

    /// Solves with the matrix that has this `diagonal` in the eigenbasis.
    pub(crate) fn divide(&self, load: &[f64], diagonal: &[f64]) -> Vec<f64> {
        match &self.basis {
            Basis::Tensor(_, Some(basis), _) => {
                basis.synthesise(&quotient(&basis.analyse(load), diagonal))
            }
            _ => quotient(load, diagonal),
        }
    }

    /// A diagonal in the eigenbasis, if there is one, that stands in for `matrix`: that of the
    /// constant diffusion and reaction that agree with it on its trace and on the smoothest
    /// eigenvector.
    pub(crate) fn diffusion_part(&self, matrix: &Sparse) -> Option<Vec<f64>> {
        let Basis::Tensor(rectangle, Some(basis), _) = &self.basis else {
            return self.is_diagonal().then(|| matrix.diagonal());
        };
        let trace = |matrix: &Sparse| matrix.diagonal().iter().sum::<f64>();
        let mut first = vec![0.0; self.size()];
        first[0] = 1.0;
        let smooth = basis.synthesise(&first);
        let lowest = dot(&smooth, &matrix.apply(&smooth)) / basis.mass[0];
        let mass = trace(&self.mass);
        let eigenvalue = basis.laplacian[0] / basis.mass[0];
        let excess = trace(&self.stiffness) - (rectangle.mass_in_norm + eigenvalue) * mass;
        let diffusion = if self.size() > 1 {
            (trace(matrix) - lowest * mass) / excess
        } else {
            0.0
        };
        Some(basis.diagonal([diffusion, lowest - diffusion * eigenvalue]))
    }
}

fn diagonal(values: Vec<f64>) -> Sparse {
    Sparse::Diagonals(Diagonals::new([(0, values)]))
}

/// An inner product is positive definite, so only overflow can leave it without factors. The
/// solver reports the NaN that then results as a breakdown.
fn solved(factors: &Option<Lu<f64>>, load: &[f64]) -> Vec<f64> {
    let mut values = load.to_vec();
    match factors {
        Some(factors) => factors.solve(&mut values, false),
        None => values.fill(f64::NAN),
    }
    values
}
