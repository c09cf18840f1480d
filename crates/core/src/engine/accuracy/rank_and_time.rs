//! The distance of a solution from u_h, and the part of it that more modes would remove.

use super::trajectory::Trajectory;
use super::{Accuracy, BUDGET};
use crate::Error;
use crate::engine::discretisation::Discretisation;
use crate::engine::linalg::{Columns, Matrix, axpy, norm, pivoted_basis, product};
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::Method;
use crate::engine::solution::{Mode, Solution};
use crate::engine::solver::minimise_over;
use crate::engine::task::pause;

/// The error is sampled in at most about this many of the solution's time cells, and in every step
/// of u_h.
const MOST_CELLS: usize = 2048;

/// The most points of [`Accuracy::over_time`].
const MOST_POINTS: usize = 1024;

/// No continuous function follows a jump of u_h. The cell that holds one is left out once it is
/// shorter than this share of T.
const INSTANT: f64 = 1e-4;

/// What the span of unlimited rank may leave out, over S. The solution's own modes count ten times
/// as much.
const NEGLIGIBLE: f64 = 3e-6;

/// Modes, with their space factors in the coordinates of a trajectory.
struct Terms<'a> {
    modes: &'a [Mode],
    space: Matrix,
    time: &'a TimeMesh,
}

impl Terms<'_> {
    fn subtract(&self, index: usize, t: f64, rest: &mut [f64]) {
        let mode = &self.modes[index];
        let factor = mode.weight * self.time.interpolate(&mode.time, t);
        axpy(rest, -factor, self.space.col(index));
    }

    fn subtract_all(&self, t: f64, rest: &mut [f64]) {
        (0..self.modes.len()).for_each(|index| self.subtract(index, t, rest));
    }
}

/// All of the accuracy but `space` and `against_exact`. `truth` and `solution` are multiplied by `gain`.
pub(super) async fn errors(
    discretisation: &Discretisation,
    method: Method,
    solution: &Solution,
    truth: &Trajectory,
    gain: f64,
) -> Result<Accuracy, Error> {
    let time = &solution.mesh.t;
    let times = sample_times(time, truth);
    // The cure for the rank: all the modes that u_h and the solution suggest.
    let span = span(truth, &times, solution, discretisation);
    pause().await;
    let mut unlimited = minimise_over(discretisation, method, time, &span)?;
    unlimited.iter_mut().for_each(|mode| mode.weight *= gain);
    let [lifting, own, unlimited] =
        [&solution.lifting, &solution.modes, &unlimited].map(|modes| Terms {
            modes,
            space: truth.coordinates(modes),
            time,
        });

    let mut by_rank = vec![0.0_f64; solution.modes.len() + 1];
    let mut over_time = Vec::with_capacity(times.len());
    let (mut from_rank, mut from_time) = (0.0_f64, 0.0_f64);
    for (index, &t) in times.iter().enumerate() {
        let mut rest = truth.at(t);
        lifting.subtract_all(t, &mut rest);
        let mut least = rest.clone();
        unlimited.subtract_all(t, &mut least);
        for (rank, worst) in by_rank.iter_mut().enumerate() {
            if rank > 0 {
                own.subtract(rank - 1, t, &mut rest);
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
    let rank = both * (from_rank / (from_rank + from_time).max(f64::MIN_POSITIVE));
    Ok(Accuracy {
        rank,
        time: both - rank,
        space: 0.0,
        by_rank,
        over_time: thinned(over_time),
        against_exact: Vec::new(),
    })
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

/// Nodal vectors that span u_h and `solution` at `times`, but for what does not matter.
fn span(
    truth: &Trajectory,
    times: &[f64],
    solution: &Solution,
    discretisation: &Discretisation,
) -> Matrix {
    let time = &solution.mesh.t;
    let space = truth.coordinates(&solution.modes);
    let mut snapshots = Matrix::zeros(space.nrows(), 0);
    for &t in times.iter().step_by(times.len().div_ceil(512)) {
        let factor = |mode: &Mode| 10.0 * mode.weight * time.interpolate(&mode.time, t);
        let factors: Vec<f64> = solution.modes.iter().map(factor).collect();
        let weight = time.amplification(t) / truth.scale;
        for vector in [truth.at(t), product(&space, &factors[..]).data.into()] {
            let vector: Vec<f64> = vector.iter().map(|value| weight * value).collect();
            snapshots.append(1, &vector);
        }
    }
    // Solving over m vectors takes m³ + (terms · m)² multiplications a time cell, a few times.
    let terms = discretisation.data.factors_at(time.end()).len() as f64 + 1.0;
    let allowed = 0.1 * BUDGET / time.cells() as f64;
    let limit = allowed.cbrt().min(allowed.sqrt() / terms).max(8.0);
    truth.nodal(&pivoted_basis(snapshots, NEGLIGIBLE, limit as usize).0)
}
