//! Distances from a solution that is given by a formula.

use pgd_formula::Formula;

use super::{Distance, IN_TIME, Measure};
use crate::Error;
use crate::engine::analysis::embedding::{Embedding, along_axes, of_moments};
use crate::engine::data::exact::{Exact, Expansion};
use crate::engine::domain::Domain;
use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::{Matrix, dot, from_columns, transposed_product};
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::Problem;
use crate::engine::solution::{Mode, Solution};

/// An exact solution is projected on piecewise quadratics, on a mesh with at least the first of
/// these numbers of cells a side, and up to the second if it has finer detail. For 1D, then 2D.
const EXACT_CELLS: [[usize; 2]; 2] = [[1024, 65_536], [64, 256]];

impl Distance {
    /// From the function that equals `exact` at the space nodes of `problem`, at these time nodes.
    pub fn from_interpolant(
        problem: &Problem,
        exact: &Formula,
        time: &TimeMesh,
    ) -> Result<Self, Error> {
        let domain = Domain::new(problem)?;
        let mesh = domain.mesh(time.clone());
        let modes = Exact::new(exact, &domain)?.interpolant(&mesh)?;
        let interpolant = Solution {
            mesh,
            lifting: Vec::new(),
            modes,
        };
        Distance::from_solution(problem, &interpolant, Measure::Both)
    }

    /// From `exact` itself, projected on these time cells. It measures only functions whose time
    /// nodes are among theirs.
    pub fn from_exact(problem: &Problem, exact: &Formula, time: &TimeMesh) -> Result<Self, Error> {
        let mut problem = problem.clone();
        let [least, most] = EXACT_CELLS[usize::from(problem.grid.y.is_some())];
        let refined = |grid: Grid, factor: &dyn Fn(usize) -> usize| {
            let axis = |axis: Axis| Axis {
                cells: axis.cells * factor(axis.cells),
                ..axis
            };
            Grid {
                x: axis(grid.x),
                y: grid.y.map(axis),
                ..grid
            }
        };
        problem.grid = refined(problem.grid, &|cells| least.div_ceil(cells));
        loop {
            let mut distance = Distance::on_cells(&problem, Measure::Both, time.clone())?;
            let (grid, embedding) = (problem.grid, distance.embedding.clone());
            let mesh = embedding.domain.mesh(time.clone());
            let exact = Exact::new(exact, &embedding.domain)?;
            let mut too_fine = false;
            for index in 0..embedding.components.len() {
                let moments = exact.moments(embedding.components[index].derivative, &mesh)?;
                too_fine |= moments.too_fine;
                distance.subtract_component(index, &moments);
            }
            problem.grid = refined(grid, &|cells| (most / cells).clamp(1, 4));
            if too_fine && problem.grid != grid {
                continue;
            }
            let rate = exact.rate(&mesh)?;
            let space = from_columns(
                rate.terms
                    .iter()
                    .map(|term| embedding.dual_of_load(&term.space)),
            );
            distance.subtract(1, &rate, &space, &space);
            for (norm, sum) in distance.sums.iter().enumerate() {
                let whole = distance.remainders[norm];
                let remainder = whole - sum.norm().powi(2);
                distance.remainders[norm] = if remainder > 1e-13 * whole {
                    remainder
                } else {
                    0.0
                };
                distance.sizes[norm] = whole.sqrt();
            }
            return Ok(distance);
        }
    }

    /// Subtracts one component in V of an exact solution, given by its moments.
    fn subtract_component(&mut self, index: usize, moments: &Expansion) {
        let Embedding {
            grid, components, ..
        } = &*self.embedding;
        let coordinates = |term: &Mode, count: &dyn Fn(usize) -> usize| {
            let map =
                |number, axis: Axis, line: &[f64]| of_moments(|_| axis.step(), line, count(number));
            let mut coordinates = along_axes(grid, &term.space, 3 * grid.x.cells, &map);
            (self.embedding).weigh(&mut coordinates, components[index].weight, count);
            coordinates
        };
        let padded = |term: &Mode| {
            let zeros = |&component| vec![0.0; self.embedding.length(component)];
            let mut all: Vec<Vec<f64>> = components.iter().map(zeros).collect();
            all[index] = coordinates(term, &|axis| components[index].part(axis) as usize);
            all.concat()
        };
        let whole = from_columns(moments.terms.iter().map(|term| coordinates(term, &|_| 3)));
        let kept = from_columns(moments.terms.iter().map(padded));
        self.subtract(0, moments, &kept, &whole);
    }

    /// Subtracts an expansion whose space factors have the coordinates `kept`. Its squared norm,
    /// from all their coordinates `whole`, goes to the remainder, which so far holds all of it.
    fn subtract(&mut self, norm: usize, expansion: &Expansion, kept: &Matrix, whole: &Matrix) {
        let Expansion { terms, rule, .. } = expansion;
        if terms.is_empty() {
            return;
        }
        let project = |term: &Mode| {
            of_moments(
                |cell| self.time.step(cell),
                &expansion.time_moments(&term.time),
                IN_TIME[norm] as usize,
            )
        };
        let projections = from_columns(terms.iter().map(project));
        self.sums[norm].add(-1.0, kept, &projections);
        let weigh = |term: &Mode| {
            term.time
                .iter()
                .zip(&rule.weights)
                .map(|(s, w)| s * w.sqrt())
                .collect()
        };
        let times = from_columns(terms.iter().map(weigh));
        let [in_space, in_time] =
            [whole, &times].map(|factors| transposed_product(factors, factors));
        self.remainders[norm] += dot(in_space.as_slice(), in_time.as_slice()).max(0.0);
    }
}
