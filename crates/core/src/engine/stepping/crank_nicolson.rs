//! The rival in speed: Crank–Nicolson time stepping on the same mesh.
//!
//! Each step integrates the equation over one time cell, with the solver's own quadrature. The
//! result is therefore the exact minimiser of Method 2 without refinement.

use super::implicit::Implicit;
use crate::Error;
use crate::engine::discretisation::{Assembled, Discretisation};
use crate::engine::linalg::{Columns, Matrix, Sparse, View, axpy, dot, product, scale};
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::Problem;
use crate::engine::solution::Mode;
use crate::engine::system::Equation;
use crate::engine::task::{Reporter, finish};

/// The source of this many steps is formed at once, as a matrix product.
const BATCH: usize = 4;

/// The relative residual at which an iterative step stops.
const TOLERANCE: f64 = 1e-11;

/// A time-stepping solve in progress. It holds the present step only.
pub struct TimeStepper {
    equation: Equation,
    lifting: Vec<Mode>,
    /// For each a and each cell, ∫ Lₐ φ for the hat function of its left and of its right node.
    weights: Vec<Vec<[f64; 2]>>,
    /// ∫ λ_q over each cell: one cell in each column.
    amplitudes: Matrix,
    /// The integrated source of the present batch of steps.
    sources: Matrix,
    /// The matrix that multiplies the old values.
    explicit: Sparse,
    implicit: Implicit,
    values: Vec<f64>,
    index: usize,
}

impl TimeStepper {
    /// Assembles the problem on equal time cells, and starts from the projection of its initial value.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Self::on(problem, &TimeMesh::uniform(problem.grid.t))
    }

    /// The same on these time cells.
    pub fn on(problem: &Problem, time: &TimeMesh) -> Result<Self, Error> {
        let discretisation = finish(Discretisation::new(problem, &Reporter::default()))?;
        let Assembled {
            equation, lifting, ..
        } = discretisation.on(&time.plain())?;
        let Equation { samples, terms, .. } = &equation;
        let ones = vec![1.0; equation.rule.points.len()];
        let mut integrals = Matrix::zeros(time.cells(), 0);
        for factor in &equation.source_factors {
            integrals.append(1, &samples.cell_integrals(factor));
        }
        let capacity = equation.capacity();
        let matrices = terms[1..].iter().map(|term| term.matrix.clone()).collect();
        Ok(Self {
            weights: (terms.iter())
                .map(|term| samples.cell_moments(&term.time, &ones))
                .collect(),
            amplitudes: integrals.transpose(),
            sources: Matrix::zeros(0, 0),
            explicit: capacity.clone(),
            implicit: Implicit::new(&equation.space, capacity.clone(), matrices, TOLERANCE),
            values: equation.initial.clone(),
            index: 0,
            equation,
            lifting,
        })
    }

    /// Takes one step, unless the end is reached. Returns whether there are more to take.
    pub fn step(&mut self) -> Result<bool, Error> {
        let (cell, cells) = (self.index, self.equation.time().cells());
        if cell == cells {
            return Ok(false);
        }
        if cell.is_multiple_of(BATCH) {
            self.sources = product(
                &self.equation.loads,
                View::from(&self.amplitudes).columns(cell..cells.min(cell + BATCH)),
            );
        }
        let failure = Error::TimeStep {
            time: self.equation.time().times()[cell + 1],
        };
        let diagonals = match &self.equation.terms[..] {
            [first, second] => first.matrix.as_diagonal().zip(second.matrix.as_diagonal()),
            _ => None,
        };
        if let Some((capacity, operator)) = diagonals {
            let [left, right] = self.weights[1][cell];
            let entries = (capacity.iter().zip(operator)).zip(self.sources.col(cell % BATCH));
            for (u, ((c, a), source)) in self.values.iter_mut().zip(entries) {
                *u = ((c - left * a) * *u + source) / (c + right * a);
            }
        } else {
            self.values = self.solve(cell).ok_or(failure.clone())?;
        }
        self.index += 1;
        if (self.index.is_multiple_of(64) || self.index == cells)
            && !dot(&self.values, &self.values).is_finite()
        {
            return Err(failure);
        }
        Ok(self.index < cells)
    }

    fn solve(&mut self, cell: usize) -> Option<Vec<f64>> {
        let (terms, time) = (&self.equation.terms, self.equation.time());
        // Steps that differ only by rounding all take the first one's matrices.
        let like = match self.equation.steady && time.is_uniform() {
            true => 0,
            false => cell,
        };
        if like == cell {
            let weights = self.weights.iter().map(|weights| -weights[cell][0]);
            self.explicit = Sparse::combination(weights.zip(terms.iter().map(|term| &term.matrix)));
        }
        let mut right_side = self.sources.col(cell % BATCH).to_vec();
        self.explicit.add_product(&mut right_side, &self.values);
        let rate = 2.0 / time.step(like);
        scale(&mut right_side, rate);
        let weights = self.weights[1..].iter();
        let weights: Vec<f64> = weights.map(|weights| rate * weights[like][1]).collect();
        (self.implicit).solve(&weights, rate, &right_side, &self.values)
    }

    /// The number of steps taken, which is the index of the present time node.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The present time.
    pub fn time(&self) -> f64 {
        self.equation.time().times()[self.index]
    }

    /// The nodal vector of the solution at the present time.
    pub fn field(&self) -> Vec<f64> {
        let mut field = self.equation.space.nodal(&self.values);
        for mode in &self.lifting {
            axpy(&mut field, mode.weight * mode.time[self.index], &mode.space);
        }
        field
    }

    /// The bytes of the present step and of the factorisation that leads to the next.
    pub fn stored_bytes(&self) -> usize {
        8 * (self.values.len() + self.implicit.entries() as usize)
    }
}
