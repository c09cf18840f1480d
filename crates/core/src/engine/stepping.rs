//! The full-order reference: Crank–Nicolson time stepping on the same mesh.
//!
//! Each step integrates the equation over one time cell, with the solver's own quadrature. The
//! result is therefore the exact minimiser of Method 2 without refinement.

use crate::Error;
use crate::engine::linalg::{
    BandedLu, Columns, Diagonals, Matrix, View, axpy, dot, gmres, product,
};
use crate::engine::problem::Problem;
use crate::engine::system::Equation;

/// The source of this many steps is formed at once, as a matrix product.
const BATCH: usize = 4;

/// The relative residual at which an iterative step stops.
const TOLERANCE: f64 = 1e-11;

/// A step that needs more iterations than this has its matrix factorised for the next ones.
const PATIENCE: usize = 6;

/// A time-stepping solve in progress. It holds the present step only.
pub struct TimeStepper {
    equation: Equation,
    /// For each a and each cell, ∫ Lₐ φ for the hat function of its left and of its right node.
    weights: Vec<Vec<[f64; 2]>>,
    /// ∫ λ_q over each cell: one cell in each column.
    amplitudes: Matrix,
    /// The integrated source of the present batch of steps.
    sources: Matrix,
    steady: bool,
    /// The matrices that multiply the old and the new values.
    matrices: Option<[Diagonals; 2]>,
    /// The factors of this step's implicit matrix, or of an earlier step's.
    factors: Option<BandedLu<f64>>,
    values: Vec<f64>,
    index: usize,
}

impl TimeStepper {
    /// Assembles the problem, and starts from the projection of its initial value.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let equation = Equation::new(problem)?;
        let (samples, ones) = (&equation.samples, vec![1.0; equation.rule.points.len()]);
        let mut integrals = Matrix::zeros(equation.grid.t.cells, 0);
        equation
            .source_factors
            .iter()
            .for_each(|factor| integrals.append(1, &samples.cell_integrals(factor)));
        Ok(Self {
            weights: equation
                .time_operators
                .iter()
                .map(|operator| samples.cell_moments(operator, &ones))
                .collect(),
            amplitudes: integrals.transpose(),
            sources: Matrix::zeros(0, 0),
            steady: equation.is_steady(),
            matrices: None,
            factors: None,
            values: equation.space.project(&equation.initial_load),
            index: 0,
            equation,
        })
    }

    /// Takes one step, unless the end is reached. Returns whether there are more to take.
    pub fn step(&mut self) -> Result<bool, Error> {
        let (cell, cells) = (self.index, self.equation.grid.t.cells);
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
            time: self.equation.grid.t.node(cell + 1),
        };
        match &self.equation.operators[..] {
            [mass, operator] if self.equation.space.is_diagonal() => {
                let [left, right] = self.weights[1][cell];
                let entries = mass
                    .main()
                    .iter()
                    .zip(operator.main())
                    .zip(self.sources.col(cell % BATCH));
                for (u, ((mass, a), source)) in self.values.iter_mut().zip(entries) {
                    *u = ((mass - left * a) * *u + source) / (mass + right * a);
                }
            }
            _ => self.solve(cell).ok_or(failure.clone())?,
        }
        self.index += 1;
        if (self.index.is_multiple_of(64) || self.index == cells)
            && !dot(&self.values, &self.values).is_finite()
        {
            return Err(failure);
        }
        Ok(self.index < cells)
    }

    fn solve(&mut self, cell: usize) -> Option<()> {
        let Equation {
            space, operators, ..
        } = &self.equation;
        let changed = !self.steady || cell == 0;
        if changed {
            let matrix = |end: usize, sign: f64| {
                let weights: Vec<f64> = self
                    .weights
                    .iter()
                    .map(|weights| sign * weights[cell][end])
                    .collect();
                Diagonals::combination(&weights, operators)
            };
            self.matrices = Some([matrix(0, -1.0), matrix(1, 1.0)]);
        }
        let [explicit, implicit] = self.matrices.as_ref()?;
        let mut right_side = self.sources.col(cell % BATCH).to_vec();
        explicit.add_product(&mut right_side, &self.values);

        // A narrow band is factorised anew whenever it changes. A wide one serves on as a preconditioner.
        let narrow = implicit.bandwidth() <= 8;
        let fresh = changed && space.can_factorise() && (narrow || self.factors.is_none());
        if fresh {
            self.factors = Some(BandedLu::new(implicit, 0.0, &space.mass)?);
        }
        if let Some(factors) = self.factors.as_ref().filter(|_| fresh || self.steady) {
            factors.solve(&mut right_side);
            self.values = right_side;
            return Some(());
        }
        let basis = space.eigenbasis.as_ref().filter(|_| self.factors.is_none());
        let diagonal = basis
            .map(|basis| space.diffusion_part(basis, implicit))
            .unwrap_or_default();
        let precondition = |residual: &[f64]| match &self.factors {
            Some(factors) => {
                let mut values = residual.to_vec();
                factors.solve(&mut values);
                values
            }
            None => space.divide(residual, &diagonal),
        };
        let iterations = gmres(
            &|u| implicit.apply(u),
            &precondition,
            &mut self.values,
            &right_side,
            TOLERANCE,
            2000,
        )?;
        if iterations > PATIENCE {
            self.factors = None;
        }
        Some(())
    }

    /// The number of steps taken, which is the index of the present time node.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The present time.
    pub fn time(&self) -> f64 {
        self.equation.grid.t.node(self.index)
    }

    /// The nodal vector of the solution at the present time.
    pub fn field(&self) -> Vec<f64> {
        let mut field = self.equation.space.nodal(&self.values);
        for mode in &self.equation.lifting.modes {
            axpy(&mut field, mode.weight * mode.time[self.index], &mode.space);
        }
        field
    }

    /// The bytes of the present step and of the factorisation that leads to the next.
    pub fn stored_bytes(&self) -> usize {
        let band = self
            .factors
            .as_ref()
            .map_or(0, |_| 2 * self.equation.space.mass.bandwidth() + 1);
        8 * self.values.len() * (1 + band)
    }
}
