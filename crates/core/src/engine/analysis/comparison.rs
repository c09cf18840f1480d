//! The low-rank solution beside Crank–Nicolson time stepping on the same mesh.

use std::cell::OnceCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Desk, Job, Run};
use crate::Error;
use crate::engine::grid::Grid;
use crate::engine::linalg::{axpy, dot};
use crate::engine::problem::Problem;
use crate::engine::results::{Cell, Progress, Results, Table};
use crate::engine::solution::Solution;
use crate::engine::space::Norms;
use crate::engine::stepping::TimeStepper;
use crate::engine::text::number;

/// The most intervals between frames, in one and in two dimensions, and the most values in all.
const FRAME_INTERVALS: [usize; 2] = [256, 32];
const FRAME_VALUES: usize = 3_000_000;

/// Time steps are taken in batches of about this many nodal values.
const BATCH_VALUES: usize = 20_000;

/// The low-rank solution minus the time-stepping one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// The mesh of both.
    pub grid: Grid,
    /// Some time nodes, nearly evenly spaced, with the first and the last.
    pub times: Vec<f64>,
    /// The nodal vector of the difference at each of those times.
    pub frames: Vec<Vec<f64>>,
    /// Its norm in L²(I;V), from all the time nodes, over that of the time-stepping solution.
    pub relative: f64,
}

/// Solves a problem both ways, and times each.
pub struct Comparison {
    job: Job,
    difference: Rc<OnceCell<Difference>>,
}

impl Comparison {
    /// Prepares the computation for `problem`.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let difference = Rc::new(OnceCell::new());
        let job = Job::new(|desk| Box::pin(compare(desk, problem.clone(), difference.clone())))?;
        Ok(Comparison { job, difference })
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        self.job.step(clock)
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        self.job.progress()
    }

    /// A table of run times and storage, and notes that say which way wins.
    pub fn results(&self) -> &Results {
        self.job.results()
    }

    /// The difference of the two solutions, once the work is done.
    pub fn difference(&self) -> Option<&Difference> {
        self.difference.get()
    }
}

fn outline() -> Results {
    let table = Table::new(
        [
            "cost",
            "Time and storage",
            "Times include assembly. Time stepping can forget its past steps, but then cannot show them.",
        ],
        &["", "seconds", "MB to keep all times", "MB to keep one step"],
        &["PGD", "Crank–Nicolson"],
    );
    Results {
        tables: vec![table],
        ..Results::default()
    }
}

async fn compare(
    desk: Rc<Desk>,
    problem: Problem,
    difference: Rc<OnceCell<Difference>>,
) -> Result<(), Error> {
    let grid = problem.grid;
    let megabytes = |numbers: f64| 8e-6 * numbers;
    desk.begin(outline(), 3).await;

    desk.stage("PGD").await;
    let start = desk.seconds().await;
    let run = Run::solve(&desk, &problem).await?;
    let low_rank = desk.seconds().await - start;
    let (solution, capped) = (run.solver.solution(), run.is_capped());
    drop(run);
    let terms = solution.lifting.len() + solution.modes.len();
    let separated = megabytes(terms as f64 * (grid.space_nodes() + grid.t.nodes()) as f64);
    let row = &mut |index: usize, cells: [Cell; 3]| {
        desk.results().tables[0].rows[index].cells = cells.into()
    };
    row(0, [low_rank.into(), separated.into(), Cell::default()]);
    desk.results().tables[0].rows[0].label = format!("PGD, rank {}", solution.modes.len());

    desk.stage("Time stepping").await;
    let start = desk.seconds().await;
    let mut stepper = TimeStepper::new(&problem)?;
    while stepper.step()? {
        pause_after_batch(&desk, &grid, stepper.index()).await;
    }
    let stepping = desk.seconds().await - start;
    let full = megabytes(grid.space_nodes() as f64 * grid.t.nodes() as f64);
    row(
        1,
        [
            stepping.into(),
            full.into(),
            (1e-6 * stepper.stored_bytes() as f64).into(),
        ],
    );
    drop(stepper);

    // A second pass, so that measuring the difference does not count as time stepping.
    desk.stage("Difference").await;
    let found = subtract(&desk, &problem, &solution).await?;
    desk.note(format!(
        "The two solutions differ by {} in L²(H¹), relative to their size.",
        number(found.relative)
    ));
    if capped {
        desk.note("The PGD hit its rank cap, so it had not converged.".into());
    }
    verdict(&desk, [low_rank, stepping], "faster");
    verdict(&desk, [separated, full], "smaller when all times are kept");
    difference.get_or_init(|| found);
    Ok(())
}

/// Says which of the PGD's and time stepping's costs is lower.
fn verdict(desk: &Desk, [low_rank, stepping]: [f64; 2], quality: &str) {
    let winner = if low_rank < stepping {
        "The PGD"
    } else {
        "Time stepping"
    };
    let ratio = low_rank.max(stepping) / low_rank.min(stepping);
    if ratio.is_finite() {
        desk.note(format!(
            "{winner} is {} times {quality}.",
            number((10.0 * ratio).round() / 10.0)
        ));
    }
}

async fn pause_after_batch(desk: &Desk, grid: &Grid, index: usize) {
    if index.is_multiple_of(BATCH_VALUES.div_ceil(grid.space_nodes())) {
        desk.advance(index as f64 / grid.t.cells as f64, "");
        desk.pause().await;
    }
}

/// The norm in L²(I;V) of a piecewise linear function that arrives node by node, in time steps.
#[derive(Default)]
struct RunningNorm {
    square: f64,
    /// The last nodal vector and its squared norm.
    last: Option<(Vec<f64>, f64)>,
}

impl RunningNorm {
    fn push(&mut self, norms: &Norms, field: Vec<f64>) {
        let load = norms.stiffness(&field);
        let square = dot(&load, &field);
        if let Some((last, last_square)) = &self.last {
            self.square += (last_square + dot(&load, last) + square) / 3.0;
        }
        self.last = Some((field, square));
    }
}

async fn subtract(
    desk: &Desk,
    problem: &Problem,
    solution: &Solution,
) -> Result<Difference, Error> {
    let (grid, norms) = (problem.grid, Norms::new(problem));
    let intervals = FRAME_INTERVALS[usize::from(grid.y.is_some())]
        .min(FRAME_VALUES / grid.space_nodes())
        .min(grid.t.cells);
    let (mut times, mut frames) = (Vec::new(), Vec::new());
    let (mut size, mut distance) = (RunningNorm::default(), RunningNorm::default());
    let mut stepper = TimeStepper::new(problem)?;
    for index in 0..grid.t.nodes() {
        let (field, mut difference) = (stepper.field(), solution.field(stepper.time(), usize::MAX));
        axpy(&mut difference, -1.0, &field);
        if index == frames.len() * grid.t.cells / intervals {
            times.push(stepper.time());
            frames.push(difference.clone());
        }
        size.push(&norms, field);
        distance.push(&norms, difference);
        stepper.step()?;
        pause_after_batch(desk, &grid, index).await;
    }
    let relative = if size.square > 0.0 {
        (distance.square.max(0.0) / size.square).sqrt()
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
