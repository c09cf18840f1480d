//! The equation after discretisation in space, which all the methods share:
//!
//! Σₐ Aₐ Lₐ u = Σ_q f_q λ_q(t), with A₀ = M_h, L₀ = d/dt, and Lₚ = μₚ(t) for p ≥ 1.

use super::lifting::Lifting;
use super::samples::{Samples, TimeOperator};
use crate::Error;
use crate::engine::data::{Data, Report, TimeRule};
use crate::engine::grid::Grid;
use crate::engine::linalg::{Columns, Diagonals, Matrix};
use crate::engine::problem::{MEMORY_LIMIT, Problem};
use crate::engine::space::Space;

/// Data is squared on the way to the energy, and again to the residual's norm, so it must keep
/// well clear of the range of `f64`.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// The separated equation for u minus its lifting, on the free nodes.
pub(crate) struct Equation {
    pub grid: Grid,
    pub space: Space,
    /// Aₐ.
    pub operators: Vec<Diagonals>,
    /// Aₐᵀ.
    pub transposes: Vec<Diagonals>,
    /// Lₐ, at the points of `rule`.
    pub time_operators: Vec<TimeOperator>,
    /// f_q, one in each column.
    pub loads: Matrix,
    /// λ_q, at the points of `rule`.
    pub source_factors: Vec<Vec<f64>>,
    /// (u₀, ψᵢ).
    pub initial_load: Vec<f64>,
    pub rule: TimeRule,
    /// The points of `rule`.
    pub samples: Samples,
    pub lifting: Lifting,
    /// α, the weight of the initial condition.
    pub alpha: f64,
    /// A lower bound of the operator's coercivity in V, or why there is none.
    pub coercivity: Result<f64, String>,
    pub report: Report,
}

impl Equation {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        if Space::unknowns(problem) == 0 {
            return Err(Error::NoUnknowns);
        }
        let (grid, mut data) = (problem.grid, Data::new(problem)?);
        check_memory(&grid, &data)?;
        check_magnitudes(&data)?;
        let space = Space::new(problem, &data.operator);
        let mut operators = vec![space.mass.clone()];
        let mut time_operators = vec![TimeOperator::derivative(&data.rule, grid.t)];
        for term in &mut data.operator {
            operators.push(space.operator(term));
            time_operators.push(TimeOperator::multiplication(
                &data.rule,
                grid.t,
                std::mem::take(&mut term.time),
            ));
        }
        let mut loads = Matrix::zeros(space.size(), 0);
        data.source
            .iter()
            .for_each(|term| loads.append(1, &space.load(&term.load)));
        let natural_alpha =
            (grid.shortest_side().powi(2) / grid.t.length()).max(data.min_diffusion);
        let mut equation = Self {
            grid,
            transposes: operators.iter().map(Diagonals::transposed).collect(),
            operators,
            time_operators,
            loads,
            source_factors: data.source.drain(..).map(|term| term.time).collect(),
            initial_load: space.load(&data.initial),
            space,
            rule: data.rule.clone(),
            samples: Samples::points(&data.rule),
            lifting: Lifting::default(),
            alpha: problem.settings.alpha.unwrap_or(natural_alpha),
            coercivity: data.coercivity.clone(),
            report: data.report.clone(),
        };
        if !data.boundary.is_empty() {
            equation.lift(problem, &data);
        }
        Ok(equation)
    }

    /// Whether the operator is the same at all times.
    pub(crate) fn is_steady(&self) -> bool {
        self.time_operators[1..]
            .iter()
            .all(|mu| mu.factor().iter().all(|value| *value == mu.factor()[0]))
    }

    /// Ā and μ̄ > 0 such that μ̄(t) Ā is near A(t), and equal to it for an operator of one term:
    /// μ̄ is the Frobenius norm of A(t), and Ā the mean of A(t) weighted to fit.
    pub(crate) fn one_term_operator(&self) -> (Diagonals, Vec<f64>) {
        let (matrices, factors) = (&self.operators[1..], &self.time_operators[1..]);
        let mut size = vec![0.0; self.rule.points.len()];
        for (p, (a, mu)) in matrices.iter().zip(factors).enumerate() {
            for (q, (b, nu)) in matrices[..=p].iter().zip(factors).enumerate() {
                let weight = a.dot(b) * if p == q { 1.0 } else { 2.0 };
                for ((size, mu), nu) in size.iter_mut().zip(mu.factor()).zip(nu.factor()) {
                    *size += weight * mu * nu;
                }
            }
        }
        size.iter_mut().for_each(|size| *size = size.abs().sqrt());
        let total = self.samples.inner(&size, &size);
        let weights: Vec<f64> = factors
            .iter()
            .map(|mu| self.samples.inner(mu.factor(), &size) / total)
            .collect();
        (Diagonals::combination(&weights, matrices), size)
    }
}

/// Refuses, before they are built, matrices that this many terms would make too large.
fn check_memory(grid: &Grid, data: &Data) -> Result<(), Error> {
    let operators = data.operator.len() as f64 + 1.0;
    let sources = data.source.len() as f64 + operators * data.boundary.len() as f64;
    let (space, time, points) = (
        grid.space_nodes() as f64,
        grid.t.nodes() as f64,
        data.rule.points.len() as f64,
    );
    let numbers = operators * operators * (5.0 * time + 2.0 * space)
        + operators * (27.0 * space + 2.0 * points)
        + sources * (points + 3.0 * space + 2.0 * time);
    Error::check_memory(8.0 * numbers, MEMORY_LIMIT / 2.0)
}

fn check_magnitudes(data: &Data) -> Result<(), Error> {
    let peak = |values: &[f64]| {
        values
            .iter()
            .fold(0.0, |peak: f64, value| peak.max(value.abs()))
    };
    let sources = data
        .source
        .iter()
        .map(|term| peak(&term.load) * peak(&term.time));
    let sides = data
        .boundary
        .iter()
        .map(|mode| mode.weight.abs() * peak(&mode.space) * peak(&mode.time));
    let size = sources.chain(sides).fold(peak(&data.initial), f64::max);
    if size == 0.0 || MAGNITUDES.contains(&size) {
        Ok(())
    } else {
        Err(Error::Magnitude { size })
    }
}
