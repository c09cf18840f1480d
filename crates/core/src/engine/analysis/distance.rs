//! Distances in L²(I;H¹) and H¹(I;H⁻¹): the norms of e in L²(I;V) and of ∂e/∂t in L²(I;V_h′).

use std::rc::Rc;

use pgd_formula::Formula;

use super::embedding::{Embedding, Part, along_axes, of_moments};
use super::time_coordinates::{Subdivision, union};
use crate::Error;
use crate::engine::data::exact::{Exact, Expansion};
use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::{
    Columns, LowRankSum, Matrix, dot, orthonormalise, scale, transposed_product,
};
use crate::engine::mesh::{Mesh, TimeMesh};
use crate::engine::problem::{self, MEMORY_LIMIT, Problem};
use crate::engine::solution::{Mode, Solution};
use crate::engine::text::number;

/// What each norm, in the order in which distances are given, takes of a function of time.
const IN_TIME: [Part; 2] = [Part::Value, Part::Slope];

/// How many modes are embedded at once.
const BLOCK: usize = 16;

/// An exact solution is projected on piecewise quadratics, on a mesh with at least the first of
/// these numbers of cells a side, and up to the second if it has finer detail. For 1D, then 2D.
const EXACT_CELLS: [[usize; 2]; 2] = [[1024, 65_536], [64, 256]];

/// The largest values that are measured. Their squares, and those of their slopes, stay finite.
const LARGEST: f64 = 1e100;

/// Refuses terms whose values are too large for their norms to be taken.
pub(super) fn check_size<'a>(mut terms: impl Iterator<Item = &'a Mode>) -> Result<(), Error> {
    let peak = |values: &[f64]| values.iter().fold(0.0, |peak, value| value.abs().max(peak));
    let size = |term: &Mode| term.weight.abs() * peak(&term.space) * peak(&term.time);
    if terms.all(|term| size(term) <= LARGEST) {
        return Ok(());
    }
    Err(Error::Problem(problem::Error::Invalid {
        field: "domain.t_end".into(),
        message: format!(
            "the solution grows beyond {}, too large for its errors to be measured; shorten the time",
            number(LARGEST)
        ),
    }))
}

/// Which norms to measure.
#[derive(Clone, Copy)]
pub(crate) enum Measure {
    /// L²(H¹) alone.
    Primal = 1,
    Both = 2,
}

/// The difference between a reference and the modes added so far.
#[derive(Clone)]
pub(crate) struct Distance {
    embedding: Rc<Embedding>,
    /// The cells on which the reference and all those modes are linear.
    time: TimeMesh,
    /// The coordinates of the difference, for each norm.
    sums: Vec<LowRankSum>,
    /// The squared norms of the part of the reference that has no coordinates.
    remainders: [f64; 2],
    /// The norms of the reference.
    sizes: [f64; 2],
}

fn columns(vectors: impl Iterator<Item = Vec<f64>>) -> Matrix {
    let vectors: Vec<Vec<f64>> = vectors.collect();
    Matrix::from_vec(
        vectors.first().map_or(0, Vec::len),
        vectors.len(),
        vectors.concat(),
    )
}

impl Distance {
    /// From the zero function, on the space mesh of `problem`.
    pub fn from_zero(problem: &Problem, measure: Measure) -> Self {
        let time = TimeMesh::new(vec![0.0, problem.grid.t.end]);
        Self::on_cells(problem, measure, time)
    }

    fn on_cells(problem: &Problem, measure: Measure, time: TimeMesh) -> Self {
        let embedding = Embedding::new(problem);
        let rows = embedding
            .components
            .iter()
            .map(|&part| embedding.length(part))
            .sum();
        let sum = |part: &Part| LowRankSum::new(rows, *part as usize * time.cells());
        Distance {
            sums: IN_TIME[..measure as usize].iter().map(sum).collect(),
            embedding: Rc::new(embedding),
            time,
            remainders: [0.0; 2],
            sizes: [0.0; 2],
        }
    }

    /// From a solution on the space mesh of `problem`.
    pub fn from_solution(
        problem: &Problem,
        solution: &Solution,
        measure: Measure,
    ) -> Result<Self, Error> {
        let mut distance = Distance::from_zero(problem, measure);
        distance.add(-1.0, &solution.mesh, &solution.lifting)?;
        distance.add(-1.0, &solution.mesh, &solution.modes)?;
        Ok(distance.into_reference())
    }

    /// Takes all that has been subtracted as the reference, to which distances are relative.
    pub fn into_reference(mut self) -> Self {
        self.sizes = self.absolute();
        self
    }

    /// From the function that equals `exact` at the nodes of the mesh of `problem`.
    pub fn from_interpolant(problem: &Problem, exact: &Formula) -> Result<Self, Error> {
        let grid = problem.grid;
        let modes = Exact::new(exact, &grid)?.interpolant(&grid)?;
        let interpolant = Solution {
            mesh: grid.into(),
            lifting: Vec::new(),
            modes,
        };
        Distance::from_solution(problem, &interpolant, Measure::Both)
    }

    /// From `exact` itself.
    pub fn from_exact(problem: &Problem, exact: &Formula) -> Result<Self, Error> {
        let (exact, mut problem) = (Exact::new(exact, &problem.grid)?, problem.clone());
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
            let mut distance =
                Distance::on_cells(&problem, Measure::Both, TimeMesh::uniform(problem.grid.t));
            let (grid, embedding) = (problem.grid, distance.embedding.clone());
            let mut too_fine = false;
            for index in 0..embedding.components.len() {
                let moments = exact.moments(embedding.components[index].derivative, &grid)?;
                too_fine |= moments.too_fine;
                distance.subtract_component(index, &moments);
            }
            problem.grid = refined(grid, &|cells| (most / cells).clamp(1, 4));
            if too_fine && problem.grid != grid {
                continue;
            }
            let rate = exact.rate(&grid)?;
            let space = columns(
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
            scale(&mut coordinates, components[index].weight);
            coordinates
        };
        let padded = |term: &Mode| {
            let zeros = |&component| vec![0.0; self.embedding.length(component)];
            let mut all: Vec<Vec<f64>> = components.iter().map(zeros).collect();
            all[index] = coordinates(term, &|axis| components[index].part(axis) as usize);
            all.concat()
        };
        let whole = columns(moments.terms.iter().map(|term| coordinates(term, &|_| 3)));
        let kept = columns(moments.terms.iter().map(padded));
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
                &rule.moments(&term.time).values,
                IN_TIME[norm] as usize,
            )
        };
        let projections = columns(terms.iter().map(project));
        self.sums[norm].add(-1.0, kept, &projections);
        let weigh = |term: &Mode| {
            term.time
                .iter()
                .zip(&rule.weights)
                .map(|(s, w)| s * w.sqrt())
                .collect()
        };
        let times = columns(terms.iter().map(weigh));
        let [in_space, in_time] =
            [whole, &times].map(|factors| transposed_product(factors, factors));
        self.remainders[norm] += dot(in_space.as_slice(), in_time.as_slice()).max(0.0);
    }

    /// Splits the time cells at the nodes of `other` too.
    fn split_cells(&mut self, other: &TimeMesh) {
        let time = union(&self.time, other);
        if time.cells() > self.time.cells() {
            assert!(
                self.remainders == [0.0; 2],
                "an exact solution is projected on cells too coarse"
            );
            let subdivision = Subdivision::new(&self.time, &time);
            for (sum, part) in self.sums.iter_mut().zip(IN_TIME) {
                let (space, coarse) = sum.factors();
                let mut split = LowRankSum::new(space.nrows(), part as usize * time.cells());
                if sum.rank() > 0 {
                    let fine = (0..sum.rank()).map(|j| subdivision.refine(part, coarse.col(j)));
                    split.add(1.0, space, &columns(fine));
                }
                *sum = split;
            }
        }
        self.time = time;
    }

    /// Adds `sign` times some modes on `mesh`. The reference's space mesh equals or refines theirs,
    /// and their time cells may be any. A time mode counts as linear between its nodes.
    pub fn add(&mut self, sign: f64, mesh: &Mesh, modes: &[Mode]) -> Result<(), Error> {
        check_size(modes.iter())?;
        self.split_cells(&mesh.t);
        let subdivision = Subdivision::new(&mesh.t, &self.time);
        let grid = &mesh.grid();
        let embedding = &*self.embedding;
        for modes in modes.chunks(BLOCK) {
            let nodal: Vec<Vec<f64>> = modes
                .iter()
                .map(|mode| embedding.prolong(grid, &mode.space))
                .collect();
            for (norm, sum) in self.sums.iter_mut().enumerate() {
                let embed = [Embedding::primal, Embedding::dual][norm];
                let space = columns(nodal.iter().map(|nodal| embed(embedding, nodal)));
                let time = columns(modes.iter().map(|mode| {
                    let part = IN_TIME[norm];
                    let mut own = part.of_nodal(|cell| mesh.t.step(cell), &mode.time);
                    scale(&mut own, mode.weight);
                    subdivision.refine(part, &own)
                }));
                // A study holds a few copies of each sum, beside its solvers.
                let numbers =
                    (space.nrows() + time.nrows()) as f64 * (sum.rank() + modes.len()) as f64;
                Error::check_memory(10.0 * 8.0 * numbers, MEMORY_LIMIT)?;
                sum.add(sign, &space, &time);
            }
        }
        Ok(())
    }

    /// The norms of the difference, never below their rounding error; 0 for one not measured.
    pub fn absolute(&self) -> [f64; 2] {
        [0, 1].map(|norm| {
            let within = self
                .sums
                .get(norm)
                .map_or(0.0, |sum| sum.norm().max(sum.rounding()));
            within.hypot(self.remainders[norm].sqrt())
        })
    }

    /// The singular values in L²(I;V) of the difference, from the largest.
    pub fn singular_values(&self) -> Vec<f64> {
        let (space, time) = self.sums[0].factors();
        let core = orthonormalise(space).1 * orthonormalise(time).1.transpose();
        if core.is_empty() {
            return Vec::new();
        }
        core.singular_values().data.into()
    }

    /// The norms of the difference over those of the reference.
    pub fn relative(&self) -> [f64; 2] {
        self.relative_to(self.sizes)
    }

    /// The same over other norms. A steady function has no H¹(H⁻¹) norm, so its L²(H¹) norm times
    /// ℓ²/T stands in. Beside the zero function, distances are absolute.
    pub fn relative_to(&self, [primal, dual]: [f64; 2]) -> [f64; 2] {
        let grid = &self.embedding.grid;
        let stand_in = primal * grid.shortest_side().powi(2) / grid.t.end;
        let sizes = [
            primal,
            if dual > 1e-9 * stand_in {
                dual
            } else {
                stand_in
            },
        ];
        let absolute = self.absolute();
        [0, 1].map(|norm| absolute[norm] / if sizes[norm] > 0.0 { sizes[norm] } else { 1.0 })
    }

    /// The relative errors of a solution.
    pub fn to(&self, solution: &Solution) -> Result<[f64; 2], Error> {
        let mut difference = self.clone();
        difference.add(1.0, &solution.mesh, &solution.lifting)?;
        difference.add(1.0, &solution.mesh, &solution.modes)?;
        Ok(difference.relative())
    }
}
