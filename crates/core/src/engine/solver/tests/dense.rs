//! A second route to each method's system: the paper's definitions, in dense matrices.

use nalgebra::DVector;

use crate::engine::discretisation::Discretisation;
use crate::engine::grid::Axis;
use crate::engine::linalg::Matrix;
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::{Method, Problem};
use crate::engine::solution::{Mode, Solution};
use crate::engine::stencil::Stencil;

/// The energy is ½ ‖`equation` u − `source`‖² + ½ ‖`start` u − `initial`‖², for the vector u of all
/// the nodal values, with space running fastest.
pub struct Dense {
    equation: Matrix,
    source: DVector<f64>,
    start: Matrix,
    initial: DVector<f64>,
    /// Selects the free nodes at every time.
    free: Matrix,
    /// The matrix of the norm of X, for functions that vanish at the fixed nodes.
    x_norm: Matrix,
}

fn dense(stencil: &Stencil) -> Matrix {
    let size = stencil.width * stencil.height;
    let mut matrix = Matrix::zeros(size, size);
    for (row, column, value) in stencil.entries() {
        matrix[(row, column)] = value;
    }
    matrix
}

/// The mass and stiffness matrices of an axis.
fn axis_matrices(steps: Vec<f64>) -> (Matrix, Matrix) {
    let size = steps.len() + 1;
    let (mut mass, mut stiffness) = (Matrix::zeros(size, size), Matrix::zeros(size, size));
    for (cell, h) in steps.into_iter().enumerate() {
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            mass[(cell + i, cell + j)] += if i == j { h / 3.0 } else { h / 6.0 };
            stiffness[(cell + i, cell + j)] += if i == j { 1.0 / h } else { -1.0 / h };
        }
    }
    (mass, stiffness)
}

impl Dense {
    /// On equal time cells, with an unknown at each node that has no prescribed value.
    pub fn new(problem: &Problem, method: Method, alpha: f64) -> Self {
        let grid = problem.grid;
        let fixed = |side: usize| {
            problem
                .boundary
                .get(side)
                .is_some_and(|side| side.value.is_some())
        };
        let is_free = |node: &usize| {
            let (i, j) = (node % grid.x.nodes(), node / grid.x.nodes());
            let on = [i == 0, i == grid.x.cells, j == 0, j + 1 == grid.rows()];
            !(0..4).any(|side| on[side] && fixed(side))
        };
        let owners: Vec<_> = (0..grid.space_nodes())
            .map(|node| Some(node).filter(is_free))
            .collect();
        Self::on(problem, &TimeMesh::uniform(grid.t), &owners, method, alpha)
    }

    /// On any time cells, with each node taking the unknown of its owner.
    pub fn on(
        problem: &Problem,
        time: &TimeMesh,
        owners: &[Option<usize>],
        method: Method,
        alpha: f64,
    ) -> Self {
        let (grid, formulas) = (problem.grid, Discretisation::of(problem).data);
        let data = formulas.terms(time).unwrap();
        let equal = |axis: Axis| axis_matrices(vec![axis.step(); axis.cells]);
        let (mut mass, mut stiffness) = equal(grid.x);
        if let Some((y_mass, y_stiffness)) = grid.y.map(equal) {
            (mass, stiffness) = (
                y_mass.kronecker(&mass),
                y_mass.kronecker(&stiffness) + y_stiffness.kronecker(&mass),
            );
        }
        if !owners.contains(&None) {
            stiffness += &mass / grid.shortest_side().powi(2);
        }
        let nodes: Vec<usize> = (0..owners.len())
            .filter(|i| owners[*i] == Some(*i))
            .collect();
        let free = Matrix::from_fn(nodes.len(), owners.len(), |i, node| {
            f64::from(owners[node] == Some(nodes[i]))
        });
        let steps: Vec<f64> = time
            .times()
            .windows(2)
            .map(|cell| cell[1] - cell[0])
            .collect();
        // The rows R with Rᵀ R the inverse of a matrix on the free nodes.
        let inverse_root = |matrix: &Matrix| {
            (&free * matrix * free.transpose())
                .cholesky()
                .unwrap()
                .l()
                .try_inverse()
                .unwrap()
                * &free
        };
        let weight = if method == Method::Euclidean {
            free.clone()
        } else {
            inverse_root(&stiffness)
        };

        let rule = &data.rule;
        let hats = |values: &dyn Fn(f64, f64) -> [f64; 2]| {
            let mut matrix = Matrix::zeros(rule.points.len(), time.nodes());
            for (i, point) in rule.points.iter().enumerate() {
                let (cell, place) = time.locate(*point);
                [matrix[(i, cell)], matrix[(i, cell + 1)]] = values(place, steps[cell]);
            }
            matrix
        };
        let test = if method == Method::PetrovGalerkin {
            let cells = rule.starts.len() - 1;
            let inside =
                |c: usize, i: usize| f64::from((rule.starts[c]..rule.starts[c + 1]).contains(&i));
            Matrix::from_fn(cells, rule.points.len(), |c, i| {
                let length = steps[c / rule.refinement] / rule.refinement as f64;
                inside(c, i) * rule.weights[i] / length.sqrt()
            })
        } else {
            Matrix::from_diagonal(&DVector::from_vec(rule.weights.clone()).map(f64::sqrt))
        };
        let vector = |values: &[f64]| DVector::from_column_slice(values);
        let mut equation =
            (&test * hats(&|_, step| [-1.0 / step, 1.0 / step])).kronecker(&(&weight * &mass));
        for term in &data.operator {
            let time = &test
                * Matrix::from_diagonal(&vector(&term.time))
                * hats(&|place, _| [1.0 - place, place]);
            equation += time.kronecker(&(&weight * dense(&term.matrix)));
        }
        let mut source = DVector::zeros(equation.nrows());
        for term in &data.source {
            source += (&test * vector(&term.time)).kronecker(&(&weight * vector(&term.load)));
        }

        let identity = Matrix::identity(time.nodes(), time.nodes());
        let (time_mass, time_stiffness) = axis_matrices(steps.clone());
        let (dual, end) = (
            inverse_root(&stiffness) * &mass,
            identity.rows(time.cells(), 1),
        );
        let in_l = alpha.sqrt() * inverse_root(&mass);
        Self {
            equation,
            source,
            start: identity.rows(0, 1).kronecker(&(&in_l * &mass)),
            initial: in_l * vector(&formulas.initial),
            free: identity.kronecker(&free),
            x_norm: time_mass.kronecker(&stiffness)
                + time_stiffness.kronecker(&dual.tr_mul(&dual)) / alpha.powi(2)
                + end.tr_mul(&end).kronecker(&mass) / alpha,
        }
    }

    /// The nodal values of some terms.
    pub fn values<'a>(&self, terms: impl IntoIterator<Item = &'a Mode>) -> DVector<f64> {
        let vector = |values: &[f64]| DVector::from_column_slice(values);
        let add = |sum, mode: &Mode| {
            sum + mode.weight * vector(&mode.time).kronecker(&vector(&mode.space))
        };
        terms
            .into_iter()
            .fold(DVector::zeros(self.free.ncols()), add)
    }

    /// The equation's and the initial condition's part of the energy.
    pub fn energy(&self, u: &DVector<f64>) -> [f64; 2] {
        [
            &self.equation * u - &self.source,
            &self.start * u - &self.initial,
        ]
        .map(|part| 0.5 * part.norm_squared())
    }

    /// The equation's and the initial condition's part of B u − g.
    pub fn residual(&self, u: &DVector<f64>) -> [DVector<f64>; 2] {
        [
            self.equation.tr_mul(&(&self.equation * u - &self.source)),
            self.start.tr_mul(&(&self.start * u - &self.initial)),
        ]
        .map(|part| &self.free * part)
    }

    /// g, for this solution's lifting.
    pub fn right_side(&self, solution: &Solution) -> DVector<f64> {
        let [equation, initial] = self.residual(&self.values(&solution.lifting));
        -(equation + initial)
    }

    pub fn x_norm(&self, u: &DVector<f64>) -> f64 {
        u.dot(&(&self.x_norm * u)).sqrt()
    }

    /// The exact minimiser with this solution's boundary values.
    pub fn minimiser(&self, solution: &Solution) -> DVector<f64> {
        let matrix = &self.free
            * (self.equation.tr_mul(&self.equation) + self.start.tr_mul(&self.start))
            * self.free.transpose();
        self.values(&solution.lifting)
            + self
                .free
                .tr_mul(&matrix.cholesky().unwrap().solve(&self.right_side(solution)))
    }
}
