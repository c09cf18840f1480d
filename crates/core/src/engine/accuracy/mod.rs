//! The measured error of a solution, in three parts: rank, time cells and space mesh.
//!
//! Let u be the true solution, u_h the one that is discrete in space only, and ‖·‖ the norm of L
//! in space. Errors are relative to S, the largest ‖u_h(t) − ū‖, where ū is the mean of u_h over
//! space and time. So kelvins and degrees give the same figure.

mod exact;
mod refinement;
#[cfg(test)]
mod tests;
mod trajectory;

use serde::{Deserialize, Serialize};

use super::discretisation::Discretisation;
use super::linalg::{Columns, Matrix, axpy, norm, peak, pivoted_basis, product};
use super::mesh::TimeMesh;
use super::problem::Problem;
use super::solution::{Mode, Solution};
use super::solver::minimise_over;
use super::task::{Activity, Reporter, Task, pause};
use crate::Error;
use trajectory::Trajectory;

/// The multiplications allowed to the time stepping on each mesh: about half a minute's worth.
const BUDGET: f64 = 4e10;

/// The error is sampled in at most about this many of the solution's time cells, and in every step
/// of u_h.
const MOST_CELLS: usize = 2048;

/// The most points of [`Accuracy::over_time`].
const MOST_POINTS: usize = 1024;

/// No continuous function follows a jump of u_h. The cell that holds one is left out once it is
/// shorter than this share of T.
const INSTANT: f64 = 1e-4;

/// What is wrong with a solution, as shares of S.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Accuracy {
    /// The part of max ‖uᵐ(t) − u_h(t)‖ that more modes would remove.
    pub rank: f64,
    /// The rest of it, which is due to the time cells.
    pub time: f64,
    /// The root mean square over t of ‖u_h(t) − u(t)‖.
    pub space: f64,
    /// `rank` + `time` for the lifting and the first 0, 1, 2, … modes.
    pub by_rank: Vec<f64>,
    /// Pairs of t and ‖uᵐ(t) − u_h(t)‖, by increasing t.
    pub over_time: Vec<[f64; 2]>,
    /// Pairs of t and the distance from the problem's `exact`; empty if it has none.
    pub against_exact: Vec<[f64; 2]>,
}

impl Accuracy {
    /// The sum of the three parts.
    pub fn total(&self) -> f64 {
        self.rank + self.time + self.space
    }
}

/// Why an error could not be measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unchecked {
    /// The work allowed was not enough.
    #[error("time stepping to compare with would take too long on this mesh")]
    TooLong,
    /// The solution is too large to be squared.
    #[error("the solution is too large to measure")]
    Overflow,
    /// Time stepping failed.
    #[error(transparent)]
    Failed(#[from] Error),
}

/// Measures the error of `solution`, which is an iterate of `problem`.
pub fn measure(problem: &Problem, solution: Solution) -> Task<Result<Accuracy, Unchecked>> {
    let problem = problem.clone();
    Task::new(async move |reporter| compare(&problem, solution, reporter).await)
}

async fn compare(
    problem: &Problem,
    mut solution: Solution,
    reporter: &Reporter,
) -> Result<Accuracy, Unchecked> {
    let discretisation = Discretisation::new(problem, reporter).await?;
    // Halfway through any growth, so that both its ends can be squared.
    let gain = (-0.5 * solution.mesh.t.largest_exponent()).exp();
    for mode in solution.lifting.iter_mut().chain(&mut solution.modes) {
        mode.weight *= gain;
    }
    reporter.begin(Activity::Stepping).await;
    let truth = Trajectory::new(&discretisation, &solution, gain, reporter).await?;
    let time = &solution.mesh.t;
    let times = sample_times(time, &truth);

    // The cure for the rank: all the modes that u_h and the solution suggest.
    let span = truth.span(time, &times, &solution, &discretisation);
    pause().await;
    let unlimited = minimise_over(&discretisation, problem.settings.method, time, &span)?;
    let unlimited: Vec<Mode> = (unlimited.into_iter())
        .map(|mode| Mode {
            weight: gain * mode.weight,
            ..mode
        })
        .collect();
    let unlimited_space = truth.coordinates(&unlimited);
    let lifting_space = truth.coordinates(&solution.lifting);
    let space = truth.coordinates(&solution.modes);

    let mut by_rank = vec![0.0_f64; solution.modes.len() + 1];
    let mut over_time = Vec::with_capacity(times.len());
    let (mut from_rank, mut from_time) = (0.0_f64, 0.0_f64);
    for (index, &t) in times.iter().enumerate() {
        let subtract = |rest: &mut [f64], modes: &[Mode], space: &Matrix, n: usize| {
            let factor = modes[n].weight * time.interpolate(&modes[n].time, t);
            axpy(rest, -factor, space.col(n));
        };
        let mut rest = truth.at(t);
        (0..solution.lifting.len())
            .for_each(|n| subtract(&mut rest, &solution.lifting, &lifting_space, n));
        let mut least = rest.clone();
        (0..unlimited.len()).for_each(|n| subtract(&mut least, &unlimited, &unlimited_space, n));
        for (rank, worst) in by_rank.iter_mut().enumerate() {
            if rank > 0 {
                subtract(&mut rest, &solution.modes, &space, rank - 1);
            }
            *worst = worst.max(norm(&rest) / truth.scale);
        }
        over_time.push([t, norm(&rest) / truth.scale]);
        from_time = from_time.max(norm(&least));
        axpy(&mut rest, -1.0, &least);
        from_rank = from_rank.max(norm(&rest));
        if index % 64 == 0 {
            pause().await;
        }
    }
    // The two need not peak together, so they share out what was measured of their sum.
    let both = by_rank[solution.modes.len()];
    let rank = both * from_rank / (from_rank + from_time).max(f64::MIN_POSITIVE);

    let accuracy = Accuracy {
        rank,
        time: both - rank,
        space: refinement::error(problem, &truth, time, gain, reporter).await?,
        by_rank,
        over_time: thinned(over_time),
        against_exact: match &problem.exact {
            Some(formula) => {
                exact::errors(
                    formula,
                    &discretisation.data.domain,
                    &solution,
                    gain,
                    truth.scale,
                )
                .await
            }
            None => Vec::new(),
        },
    };
    let finite = (accuracy.total() + peak(&accuracy.by_rank) + truth.scale).is_finite();
    finite.then_some(accuracy).ok_or(Unchecked::Overflow)
}

/// The ends and the middles of the steps of u_h and of the solution's cells.
fn sample_times(time: &TimeMesh, truth: &Trajectory) -> Vec<f64> {
    let stride = time.cells().div_ceil(MOST_CELLS) | 1;
    let cells = (time.times().windows(2).enumerate())
        .filter(|(index, _)| *index < 32 || index % stride == 0)
        .map(|(_, cell)| [cell[0], cell[1]]);
    let mut times: Vec<f64> = (cells.chain(truth.spans()))
        .flat_map(|[start, end]| [start, 0.5 * (start + end), end])
        .collect();
    times.sort_unstable_by(f64::total_cmp);
    times.dedup();
    let mut at_jump = vec![false; time.cells()];
    for jump in &truth.jumps {
        for side in [-1e-12, 1e-12] {
            let (cell, _) = time.locate(jump + side * time.end());
            at_jump[cell] = time.step(cell) < INSTANT * time.end();
        }
    }
    times.retain(|t| {
        let (cell, place) = time.locate(*t);
        !(at_jump[cell] || place == 0.0 && cell > 0 && at_jump[cell - 1])
    });
    times
}

/// The highest of each few points.
fn thinned(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let groups = points.chunks(points.len().div_ceil(MOST_POINTS));
    let highest = |group: &[[f64; 2]]| group.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1]));
    groups.filter_map(highest).collect()
}

impl Trajectory {
    /// Nodal vectors that span u_h and `solution` at `times`, but for what does not matter.
    fn span(
        &self,
        time: &TimeMesh,
        times: &[f64],
        solution: &Solution,
        discretisation: &Discretisation,
    ) -> Matrix {
        /// What is left out, over S. The solution's own modes count ten times as much.
        const NEGLIGIBLE: f64 = 3e-6;
        let space = self.coordinates(&solution.modes);
        let mut snapshots = Matrix::zeros(space.nrows(), 0);
        for &t in times.iter().step_by(times.len().div_ceil(512)) {
            let factor = |mode: &Mode| 10.0 * mode.weight * time.interpolate(&mode.time, t);
            let factors: Vec<f64> = solution.modes.iter().map(factor).collect();
            let weight = time.amplification(t) / self.scale;
            for vector in [self.at(t), product(&space, &factors[..]).data.into()] {
                let vector: Vec<f64> = vector.iter().map(|value| weight * value).collect();
                snapshots.append(1, &vector);
            }
        }
        // Solving over m vectors takes m³ + (terms · m)² multiplications a time cell, a few times.
        let terms = discretisation.data.factors_at(time.end()).len() as f64 + 1.0;
        let allowed = 0.1 * BUDGET / time.cells() as f64;
        let limit = allowed.cbrt().min(allowed.sqrt() / terms).max(8.0);
        self.nodal(&pivoted_basis(snapshots, NEGLIGIBLE, limit as usize).0)
    }
}
