//! Distances in L²(I;H¹) and H¹(I;H⁻¹): the norms of e in L²(I;V) and of ∂e/∂t in L²(I;V_h′).

mod exact;

use std::rc::Rc;

use super::embedding::{Embedding, Part};
use super::time_coordinates::{Subdivision, union};
use crate::Error;
use crate::engine::linalg::{Columns, LowRankSum, from_columns, orthonormalise, peak, scale};
use crate::engine::mesh::{Mesh, TimeMesh};
use crate::engine::problem::{self, MEMORY_LIMIT, Problem};
use crate::engine::solution::{Mode, Solution};
use crate::engine::text::number;

/// What each norm, in the order in which distances are given, takes of a function of time.
const IN_TIME: [Part; 2] = [Part::Value, Part::Slope];

/// How many modes are embedded at once.
const BLOCK: usize = 16;

/// The largest values that are measured. Their squares, and those of their slopes, stay finite.
const LARGEST: f64 = 1e100;

/// Refuses terms whose values are too large for their norms to be taken.
pub(super) fn check_size<'a>(mut terms: impl Iterator<Item = &'a Mode>) -> Result<(), Error> {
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

impl Distance {
    /// From the zero function, on the space mesh of `problem`.
    pub fn from_zero(problem: &Problem, measure: Measure) -> Result<Self, Error> {
        let time = TimeMesh::new(vec![0.0, problem.grid.t.end]);
        Self::on_cells(problem, measure, time)
    }

    fn on_cells(problem: &Problem, measure: Measure, time: TimeMesh) -> Result<Self, Error> {
        let embedding = Embedding::new(problem)?;
        let rows = embedding
            .components
            .iter()
            .map(|&part| embedding.length(part))
            .sum();
        let sum = |part: &Part| LowRankSum::new(rows, *part as usize * time.cells());
        Ok(Distance {
            sums: IN_TIME[..measure as usize].iter().map(sum).collect(),
            embedding: Rc::new(embedding),
            time,
            remainders: [0.0; 2],
            sizes: [0.0; 2],
        })
    }

    /// From a solution on the space mesh of `problem`.
    pub fn from_solution(
        problem: &Problem,
        solution: &Solution,
        measure: Measure,
    ) -> Result<Self, Error> {
        let mut distance = Distance::from_zero(problem, measure)?;
        distance.add(-1.0, &solution.mesh, &solution.lifting)?;
        distance.add(-1.0, &solution.mesh, &solution.modes)?;
        Ok(distance.into_reference())
    }

    /// Takes all that has been subtracted as the reference, to which distances are relative.
    pub fn into_reference(mut self) -> Self {
        self.sizes = self.absolute();
        self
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
                    split.add(1.0, space, &from_columns(fine));
                }
                *sum = split;
            }
        }
        self.time = time;
    }

    /// Adds `sign` times some modes on `mesh`. The reference's space mesh equals or refines theirs,
    /// and their time cells may be any, except after [`Self::from_exact`]. A time mode counts as
    /// linear between its nodes.
    pub fn add(&mut self, sign: f64, mesh: &Mesh, modes: &[Mode]) -> Result<(), Error> {
        check_size(modes.iter())?;
        self.split_cells(&mesh.t);
        let subdivision = Subdivision::new(&mesh.t, &self.time);
        let embedding = &*self.embedding;
        for modes in modes.chunks(BLOCK) {
            let nodal: Vec<Vec<f64>> = modes
                .iter()
                .map(|mode| embedding.prolong(mesh, &mode.space))
                .collect();
            for (norm, sum) in self.sums.iter_mut().enumerate() {
                let embed = [Embedding::primal, Embedding::dual][norm];
                let space = from_columns(nodal.iter().map(|nodal| embed(embedding, nodal)));
                let time = from_columns(modes.iter().map(|mode| {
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
