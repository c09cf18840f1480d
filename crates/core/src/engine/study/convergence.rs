//! Errors as the space mesh and the time mesh are refined, each with the other at its finest.

use super::with_method;
use crate::Error;
use crate::engine::analysis::{Distance, Iterates, Measure, Monitor};
use crate::engine::grid::{Axis, Grid};
use crate::engine::problem::{Method, Problem};
use crate::engine::solution::Solution;

/// In each direction, the cells of the coarsest mesh and the most halvings, as in the paper.
const COARSEST: [usize; 2] = [4, 16];
const MOST_HALVINGS: [u32; 2] = [5, 9];
const LEAST_HALVINGS: u32 = 3;

/// An order is fitted to this many of the finest meshes whose error is not masked.
const FITTED: usize = 3;

/// An error is masked unless it is this many times the error that refining cannot remove.
const CLEAR: f64 = 3.0;

/// Which mesh is refined.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Space,
    Time,
}

impl Direction {
    const BOTH: [Direction; 2] = [Self::Space, Self::Time];

    /// `grid` with new numbers of cells in this direction.
    fn remesh(self, mut grid: Grid, cells: impl Fn(usize) -> usize) -> Grid {
        let axes = match self {
            Self::Space => [Some(&mut grid.x), grid.y.as_mut()],
            Self::Time => [Some(&mut grid.t), None],
        };
        for axis in axes.into_iter().flatten() {
            axis.cells = cells(axis.cells);
        }
        grid
    }

    /// h, or the mean time step.
    pub fn step(self, grid: &Grid) -> f64 {
        Axis::step(&[grid.x, grid.t][self as usize])
    }
}

/// What errors are measured against.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reference {
    /// The exact solution's values on the finest mesh.
    Interpolant,
    Exact,
    /// The same method's solution on the finest mesh.
    Finest,
}

/// The relative errors on one mesh.
#[derive(Clone, Copy)]
pub(crate) struct MeshErrors {
    pub grid: Grid,
    /// In L²(H¹) and in H¹(H⁻¹).
    pub errors: [f64; 2],
    pub capped: bool,
}

pub(crate) enum Finding {
    Solving(Grid),
    /// The solve just announced hit the rank cap.
    Capped,
    Errors(Direction, MeshErrors),
    /// The order in each norm, unless it is masked.
    Orders(Direction, [Option<f64>; 2]),
}

pub(crate) struct Plan {
    /// On the finest mesh, which the others divide.
    pub problem: Problem,
    pub reference: Reference,
    pub methods: Vec<Method>,
    /// In each direction, the coarser meshes from the coarsest.
    meshes: [Vec<Grid>; 2],
}

impl Plan {
    /// Rounds the problem's numbers of cells, if they cannot be halved often enough.
    pub fn new(
        mut problem: Problem,
        reference: Reference,
        methods: Vec<Method>,
    ) -> Result<Self, Error> {
        let Grid { x, y, t } = problem.grid;
        let cells = [x.cells.min(y.unwrap_or(x).cells), t.cells];
        let halvings = [0, 1].map(|direction| {
            let fit = (cells[direction] / COARSEST[direction]).max(1).ilog2();
            fit.clamp(LEAST_HALVINGS, MOST_HALVINGS[direction])
        });
        for (direction, halvings) in Direction::BOTH.into_iter().zip(halvings) {
            let rounded =
                |cells: usize| ((cells + (1 << (halvings - 1))) >> halvings).max(2) << halvings;
            problem.grid = direction.remesh(problem.grid, rounded);
        }
        problem.check_limits()?;
        let meshes = Direction::BOTH.map(|direction| {
            let halvings = halvings[direction as usize];
            // Next to the finest mesh, its own error would bend the slope.
            let skip = halvings > LEAST_HALVINGS && reference != Reference::Exact;
            let mesh = |times| direction.remesh(problem.grid, |cells| cells >> times);
            (1 + u32::from(skip)..=halvings).rev().map(mesh).collect()
        });
        Ok(Plan {
            problem,
            reference,
            methods,
            meshes,
        })
    }

    /// The number of solves in the study.
    pub fn solves(&self) -> usize {
        self.methods.len() * (1 + self.meshes[0].len() + self.meshes[1].len())
    }

    /// From the reference, on the finest space mesh and the time cells of `solution`.
    fn distance(&self, solution: &Solution) -> Result<Distance, Error> {
        let (problem, time) = (&self.problem, &solution.mesh.t);
        match (&problem.exact, self.reference) {
            (Some(exact), Reference::Interpolant) => {
                Distance::from_interpolant(problem, exact, time)
            }
            (Some(exact), Reference::Exact) => Distance::from_exact(problem, exact, time),
            _ => Distance::from_solution(problem, solution, Measure::Both),
        }
    }

    pub async fn study(
        &self,
        monitor: &Monitor,
        mut found: impl FnMut(Method, Finding),
    ) -> Result<(), Error> {
        let mut known = None;
        for &method in &self.methods {
            let finest = with_method(&self.problem, method);
            let mut found = |finding| found(method, finding);
            found(Finding::Solving(finest.grid));
            let iterates = Iterates::solve(monitor, &finest, None).await?;
            let (solution, capped) = (iterates.solver.solution(), iterates.is_capped());
            drop(iterates);
            if capped {
                found(Finding::Capped);
            }
            let reference = match known.take() {
                Some(reference) if self.reference != Reference::Finest => reference,
                _ => self.distance(&solution)?,
            };
            let reference = known.insert(reference);
            let least = MeshErrors {
                grid: finest.grid,
                errors: reference.to(&solution)?,
                capped,
            };
            for (direction, meshes) in Direction::BOTH.into_iter().zip(&self.meshes) {
                if self.reference == Reference::Exact {
                    found(Finding::Errors(direction, least));
                }
                // Cells placed anew would add their own error in time to the one in space.
                let time = Some(&solution.mesh.t).filter(|_| direction == Direction::Space);
                let mut sequence = Vec::new();
                for &grid in meshes {
                    found(Finding::Solving(grid));
                    let problem = Problem {
                        grid,
                        ..finest.clone()
                    };
                    let iterates = Iterates::solve(monitor, &problem, time).await?;
                    let solution = iterates.solver.solution();
                    // `exact` was projected on the finest mesh, which new cells do not fit.
                    let errors = match self.reference {
                        Reference::Exact if problem.adapt && time.is_none() => {
                            self.distance(&solution)?.to(&solution)?
                        }
                        _ => reference.to(&solution)?,
                    };
                    let errors = MeshErrors {
                        grid,
                        errors,
                        capped: iterates.is_capped(),
                    };
                    if errors.capped {
                        found(Finding::Capped);
                    }
                    found(Finding::Errors(direction, errors));
                    sequence.push(errors);
                }
                let orders = [0, 1].map(|norm| {
                    let floor = least.errors[norm].max(finest.settings.greedy_tolerance);
                    let is_clear =
                        |mesh: &&MeshErrors| mesh.errors[norm] > CLEAR * floor && !mesh.capped;
                    let clear = sequence.iter().rev().filter(is_clear).take(FITTED);
                    slope(clear.map(|mesh| [direction.step(&mesh.grid), mesh.errors[norm]]))
                });
                found(Finding::Orders(direction, orders));
            }
        }
        Ok(())
    }
}

/// The least-squares slope on logarithmic axes, if there are two points or more.
fn slope(points: impl Iterator<Item = [f64; 2]>) -> Option<f64> {
    let logs: Vec<[f64; 2]> = points.map(|point| point.map(f64::ln)).collect();
    let mean = logs.iter().map(|[x, _]| x).sum::<f64>() / logs.len() as f64;
    let moment =
        |axis: usize| -> f64 { (logs.iter().map(|point| (point[0] - mean) * point[axis])).sum() };
    (logs.len() > 1).then(|| moment(1) / moment(0))
}
