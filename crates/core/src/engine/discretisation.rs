//! From a problem to its discrete equation. This is where geometry and formulas end.

use std::sync::Arc;

use super::data::{Data, Report, Terms, Warning};
use super::domain::Domain;
use super::growth::divide_out;
use super::lifting::lift;
use super::linalg::{Columns, Matrix, peak};
use super::mesh::{Mesh, TimeMesh};
use super::problem::{MEMORY_LIMIT, Problem};
use super::solution::Mode;
use super::space::Space;
use super::system::{Equation, LiftingSize, Samples, Term, TimeOperator};
use super::task::{Activity, Reporter};
use crate::Error;

/// Data is squared on the way to the energy, and again to the residual's norm, so it must keep
/// well clear of the range of `f64`.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// A problem that is discrete in space, and ready for any time mesh.
pub(crate) struct Discretisation {
    pub data: Data,
    pub space: Arc<Space>,
    /// α, the weight of the initial condition.
    alpha: f64,
}

/// The equation on one time mesh, with what it takes to read its solution.
pub(crate) struct Assembled {
    pub equation: Equation,
    pub mesh: Mesh,
    /// The terms that carry the prescribed values, which the equation's solution leaves out.
    pub lifting: Vec<Mode>,
    pub report: Report,
    pub guesses: Vec<Warning>,
}

impl Discretisation {
    /// Checks, separates and integrates the formulas of `problem`.
    pub async fn new(problem: &Problem, reporter: &Reporter) -> Result<Self, Error> {
        Self::in_domain(problem, Domain::new(problem)?, reporter).await
    }

    pub async fn in_domain(
        problem: &Problem,
        domain: Domain,
        reporter: &Reporter,
    ) -> Result<Self, Error> {
        let data = Data::new(problem, domain, reporter).await?;
        reporter.begin(Activity::Assembling).await;
        let space = Space::new(&data.domain, data.is_uniform()).ok_or(Error::NoUnknowns)?;
        let grid = &problem.grid;
        let natural_alpha = (grid.shortest_side().powi(2) / grid.t.end).max(data.min_diffusion);
        Ok(Self {
            data,
            space: Arc::new(space),
            alpha: problem.settings.alpha.unwrap_or(natural_alpha),
        })
    }

    #[cfg(test)]
    pub fn of(problem: &Problem) -> Self {
        super::task::finish(Self::new(problem, &Reporter::default())).unwrap()
    }

    /// A₀⁻¹ `load`.
    pub fn solve_capacity(&self, load: &[f64]) -> Vec<f64> {
        match self.data.capacity.uniform {
            Some(_) => self.space.project(load),
            None => self
                .space
                .solve(&self.space.operator(&self.data.capacity), load),
        }
    }

    /// The equation on these time cells, for u·exp(−K) if they carry growth.
    pub fn on(&self, time: &TimeMesh) -> Result<Assembled, Error> {
        let (space, data) = (&self.space, &self.data);
        let mut terms = data.terms(time)?;
        self.check_memory(&terms)?;
        check_magnitudes(&terms, &data.initial)?;
        let mut initial = data.initial.clone();
        let time = &divide_out(time, &mut terms, &mut initial, data)?;

        let rule = terms.rule;
        let mut matrices = vec![&data.capacity];
        let mut operators = vec![TimeOperator::derivative(&rule)];
        for term in &mut terms.operator {
            operators.push(TimeOperator::multiplication(
                &rule,
                std::mem::take(&mut term.time),
            ));
            matrices.push(&term.matrix);
        }
        let pairs = matrices.iter().zip(operators);
        let parts: Vec<Term> = pairs
            .map(|(matrix, time)| Term::new(space.operator(matrix), time))
            .collect();
        let mut loads = Matrix::zeros(space.size(), 0);
        for term in &terms.source {
            loads.append(1, &space.load(&term.load));
        }
        let mut equation = Equation {
            space: space.clone(),
            steady: parts[1..].iter().all(|term| term.time.is_constant()),
            terms: parts,
            loads,
            source_factors: terms.source.into_iter().map(|term| term.time).collect(),
            initial: Vec::new(),
            initial_load: space.load(&initial),
            samples: Samples::points(&rule),
            time_mass: time.matrix(0.0, 1.0),
            time_stiffness: time.matrix(1.0, 0.0),
            rule,
            lifting: LiftingSize::default(),
            alpha: self.alpha,
            coercivity: data.coercivity.clone(),
        };
        let lifting = match terms.boundary.is_empty() {
            true => Vec::new(),
            false => lift(&mut equation, &data.domain, &matrices, terms.boundary),
        };
        // The projection is weighted by the capacity, so that it keeps what is stored.
        equation.initial = self.solve_capacity(&equation.initial_load);
        if data.capacity.uniform.is_none() {
            equation.initial_load = space.mass.apply(&equation.initial);
        }
        Ok(Assembled {
            equation,
            mesh: data.domain.mesh(time.clone()),
            lifting,
            report: terms.report,
            guesses: terms.guesses,
        })
    }

    /// Refuses, before they are built, matrices that this many terms would make too large.
    fn check_memory(&self, terms: &Terms) -> Result<(), Error> {
        let operators = terms.operator.len() as f64 + 1.0;
        let sources = terms.source.len() as f64 + operators * terms.boundary.len() as f64;
        let space = self.data.domain.grid.space_nodes() as f64;
        let time = terms.rule.mesh.nodes() as f64;
        let points = terms.rule.points.len() as f64;
        let numbers = operators * operators * (5.0 * time + 2.0 * space)
            + operators * (36.0 * space + 2.0 * points)
            + sources * (points + 4.0 * space + 2.0 * time);
        Error::check_memory(8.0 * numbers, MEMORY_LIMIT / 2.0)
    }
}

fn check_magnitudes(terms: &Terms, initial: &[f64]) -> Result<(), Error> {
    let sources = (terms.source.iter()).map(|term| peak(&term.load) * peak(&term.time));
    let sides = (terms.boundary.iter())
        .map(|mode| mode.weight.abs() * peak(&mode.space) * peak(&mode.time));
    let size = sources.chain(sides).fold(peak(initial), f64::max);
    if size == 0.0 || MAGNITUDES.contains(&size) {
        Ok(())
    } else {
        Err(Error::Magnitude { size })
    }
}
