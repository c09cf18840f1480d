//! A known solution in separated form, for measuring errors.

use pgd_formula::{Formula, Var};

use super::integrals::Target;
use super::quadrature::Moments;
use super::separation::{Request, Separated, nodal};
use super::warnings::Findings;
use super::{Error, Field, TimeRule};
use crate::engine::domain::{Domain, Region};
use crate::engine::mesh::Mesh;
use crate::engine::solution::Mode;
use crate::engine::task::{Reporter, finish};

/// The relative error of the separation, far below any error that a mesh leaves.
const TOLERANCE: f64 = 1e-8;

/// A formula for the solution, known to be finite.
pub(crate) struct Exact(Field);

/// Products of integrals over space and of a function of time.
pub(crate) struct Expansion {
    /// Each vector of integrals, with its time factor at the points of `rule`.
    pub terms: Vec<Mode>,
    pub rule: TimeRule,
    /// Whether the function has much detail within the cells in space.
    pub too_fine: bool,
}

impl Expansion {
    /// The [`Moments`] of a time factor on each time cell.
    pub fn time_moments(&self, values: &[f64]) -> Vec<f64> {
        let TimeRule {
            mesh,
            points,
            weights,
            ..
        } = &self.rule;
        let mut moments = vec![[0.0; 3]; mesh.cells()];
        for (cell, indices) in self.rule.cells().enumerate() {
            for index in indices {
                let place = (points[index] - mesh.times()[cell]) / mesh.step(cell);
                for (sum, shape) in moments[cell].iter_mut().zip(Moments::shapes(place)) {
                    *sum += weights[index] * values[index] * shape;
                }
            }
        }
        moments.into_flattened()
    }
}

impl Exact {
    pub fn new(formula: &Formula, domain: &Domain) -> Result<Self, Error> {
        Field::new(
            "equation.exact".into(),
            formula,
            &domain.cells,
            domain.grid.t.end,
        )
        .map(Exact)
    }

    /// The values at the nodes in space and time.
    pub fn interpolant(&self, mesh: &Mesh) -> Result<Vec<Mode>, Error> {
        let [xs, ys] = Region::whole(&mesh.grid()).nodes();
        let (inside, width) = (mesh.nodes_inside(), xs.len());
        let nodes: Vec<usize> = (0..inside.len()).filter(|node| inside[*node]).collect();
        let points: Vec<_> = nodes
            .iter()
            .map(|node| [xs[node % width], ys[node / width]])
            .collect();
        let (terms, _) = nodal::separate(&self.0, &points, &mesh.t, TOLERANCE)?;
        let spread = |mut mode: Mode| {
            let values = std::mem::replace(&mut mode.space, vec![0.0; inside.len()]);
            nodes
                .iter()
                .zip(values)
                .for_each(|(node, value)| mode.space[*node] = value);
            mode
        };
        Ok(terms.into_iter().map(Mode::from).map(spread).collect())
    }

    /// The moments on each cell of u, or of its derivative along `var`.
    pub fn moments(&self, var: Option<Var>, mesh: &Mesh) -> Result<Expansion, Error> {
        self.expand(var, mesh, Target::Moments)
    }

    /// The load vector of ∂u/∂t.
    pub fn rate(&self, mesh: &Mesh) -> Result<Expansion, Error> {
        self.expand(Some(Var::T), mesh, Target::Load)
    }

    fn expand(&self, var: Option<Var>, mesh: &Mesh, target: Target) -> Result<Expansion, Error> {
        let mut field = self.0.clone();
        if let Target::Moments = target {
            // The caller weighs each cell.
            field.region.power = 0;
        }
        if let Some(var) = var {
            field.program = field.program.derivative(var);
        }
        let request = Request {
            target,
            axis: mesh.t.axis(),
            tolerance: TOLERANCE,
            loosest: 1e3 * TOLERANCE,
        };
        let separated = finish(Separated::new(&field, request, &Reporter::default()))?;
        let (rule, even) = TimeRule::new(&mesh.t, 1, mesh.t.axis(), &separated.pieces);
        separated.check_memory(rule.points.len())?;
        let too_fine = separated.is_too_fine();
        let terms = separated.terms(&even, &mut Findings::new(TOLERANCE, true))?;
        let terms = terms.into_iter().map(Mode::from).collect();
        Ok(Expansion {
            terms,
            rule,
            too_fine,
        })
    }
}
