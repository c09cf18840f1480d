//! The low-rank solution beside Crank–Nicolson time stepping on the same mesh.

use serde::{Deserialize, Serialize};

use super::distance::check_size;
use super::{Iterates, Monitor};
use crate::Error;
use crate::engine::grid::Grid;
use crate::engine::linalg::{axpy, dot};
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::Problem;
use crate::engine::solution::Solution;
use crate::engine::space::Norms;
use crate::engine::stepping::TimeStepper;
use crate::engine::task::pause;

/// The most intervals between frames, in one and in two dimensions, and the most values in all.
const FRAME_INTERVALS: [usize; 2] = [256, 32];
const FRAME_VALUES: usize = 3_000_000;

/// Time steps are taken in batches of about this many nodal values.
const BATCH_VALUES: usize = 20_000;

/// The low-rank solution minus the time-stepping one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// The mesh of both, except that their time cells may be unequal.
    pub grid: Grid,
    /// Some time nodes, nearly the same number of cells apart, with the first and the last.
    pub times: Vec<f64>,
    /// The nodal vector of the difference at each of those times.
    pub frames: Vec<Vec<f64>>,
    /// Its norm in L²(I;V), from all the time nodes, over that of the time-stepping solution.
    pub relative: f64,
}

/// What one way of solving takes.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// Assembly included.
    pub seconds: f64,
    /// To keep the solution at all times.
    pub bytes: f64,
}

/// Solves by the PGD. Returns the solution, its cost, and whether it hit the rank cap.
pub(crate) async fn low_rank(
    monitor: &Monitor,
    problem: &Problem,
) -> Result<(Solution, Cost, bool), Error> {
    let (iterates, seconds) = monitor
        .timed(Iterates::solve(monitor, problem, None))
        .await?;
    let solution = iterates.solver.solution();
    check_size(solution.terms(usize::MAX))?;
    let terms = solution.lifting.len() + solution.modes.len();
    let length = solution.mesh.space_nodes() + solution.mesh.t.nodes();
    let bytes = 8.0 * terms as f64 * length as f64;
    Ok((solution, Cost { seconds, bytes }, iterates.is_capped()))
}

/// Steps through these time cells. Returns the cost, and the bytes to keep one step only.
pub(crate) async fn stepping(
    monitor: &Monitor,
    problem: &Problem,
    time: &TimeMesh,
) -> Result<(Cost, usize), Error> {
    let grid = problem.grid;
    let step_through = async {
        let mut stepper = TimeStepper::on(problem, time)?;
        while stepper.step()? {
            pause_after_batch(monitor, &grid, stepper.index()).await;
        }
        Ok(stepper)
    };
    let (stepper, seconds) = monitor.timed(step_through).await?;
    let bytes = 8.0 * grid.space_nodes() as f64 * grid.t.nodes() as f64;
    Ok((Cost { seconds, bytes }, stepper.stored_bytes()))
}

async fn pause_after_batch(monitor: &Monitor, grid: &Grid, index: usize) {
    if index.is_multiple_of(BATCH_VALUES.div_ceil(grid.space_nodes())) {
        monitor.share.set(index as f64 / grid.t.cells as f64);
        pause().await;
    }
}

/// The norm in L²(I;V) of a piecewise linear function that arrives node by node.
#[derive(Default)]
pub(super) struct RunningNorm {
    square: f64,
    /// The last time, the nodal vector then, and its squared norm.
    last: Option<(f64, Vec<f64>, f64)>,
}

impl RunningNorm {
    pub fn push(&mut self, norms: &Norms, time: f64, field: Vec<f64>) {
        let load = norms.stiffness(&field);
        let square = dot(&load, &field);
        if let Some((last_time, last, last_square)) = &self.last {
            self.square += (time - last_time) * (last_square + dot(&load, last) + square) / 3.0;
        }
        self.last = Some((time, field, square));
    }

    pub fn norm(&self) -> f64 {
        self.square.max(0.0).sqrt()
    }
}

/// Steps through time a second time, so that measuring does not count as time stepping.
pub(crate) async fn difference(
    monitor: &Monitor,
    problem: &Problem,
    solution: &Solution,
) -> Result<Difference, Error> {
    let (grid, norms) = (problem.grid, Norms::new(problem)?);
    let intervals = FRAME_INTERVALS[usize::from(grid.y.is_some())]
        .min(FRAME_VALUES / grid.space_nodes())
        .min(grid.t.cells);
    let (mut times, mut frames) = (Vec::new(), Vec::new());
    let (mut size, mut distance) = (RunningNorm::default(), RunningNorm::default());
    pause().await;
    let mut stepper = TimeStepper::on(problem, &solution.mesh.t)?;
    for index in 0..grid.t.nodes() {
        let (time, field) = (stepper.time(), stepper.field());
        let mut difference = solution.field(time, usize::MAX);
        axpy(&mut difference, -1.0, &field);
        if index == frames.len() * grid.t.cells / intervals {
            times.push(time);
            frames.push(difference.clone());
        }
        size.push(&norms, time, field);
        distance.push(&norms, time, difference);
        stepper.step()?;
        pause_after_batch(monitor, &grid, index).await;
    }
    let relative = if size.norm() > 0.0 {
        distance.norm() / size.norm()
    } else {
        0.0
    };
    Ok(Difference {
        grid,
        times,
        frames,
        relative,
    })
}
