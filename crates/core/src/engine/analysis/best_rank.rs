//! The smallest error that each rank allows, and the rank that a strategy needs for an error.

use super::{Distance, ErrorTracker, Iterates, Measure, Monitor, time_cells};
use crate::Error;
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::{Problem, Settings, Strategy};

/// A solve has a tolerance this much tighter than the errors that it is to reach or to measure.
const TIGHTER: f64 = 1e-3;
const TIGHTEST: f64 = 1e-10;

/// The converged solution's rank cap, unless the problem's is higher or memory allows less.
const RANK_CAP: usize = 200;

/// An error is trusted if it is this many times what the converged solution itself leaves out.
const CLEAR: f64 = 10.0;

/// The rank that an accuracy takes.
#[derive(Clone, Copy)]
pub(crate) struct RankNeeded {
    pub rank: usize,
    /// Whether the search ended at that rank, short of the accuracy.
    pub capped: bool,
}

/// A solution of the same discrete system, converged far beyond the solves that it measures.
pub(crate) struct Optimum {
    pub distance: Distance,
    /// Its time cells, which those solves must have too.
    pub time: TimeMesh,
    /// The relative L²(H¹) error of its truncated SVD at each rank from 0, while that can be told.
    pub errors: Vec<f64>,
    /// The errors below this are blurred by its own tolerance.
    pub floor: f64,
    pub capped: bool,
}

impl Optimum {
    /// For measuring errors down to about `accuracy`.
    pub async fn new(monitor: &Monitor, problem: &Problem, accuracy: f64) -> Result<Self, Error> {
        let mut tight = problem.clone();
        tight.settings = Settings {
            strategy: Strategy::Subspace,
            greedy_tolerance: (TIGHTER * accuracy).max(TIGHTEST),
            max_rank: problem.settings.max_rank.max(RANK_CAP),
            ..problem.settings
        };
        if tight.check_limits().is_err() {
            tight.settings.max_rank = problem.settings.max_rank;
        }
        let time = time_cells(problem).await?;
        let iterates = Iterates::solve(monitor, &tight, Some(&time)).await?;
        let (solution, capped) = (iterates.solver.solution(), iterates.is_capped());
        drop(iterates);

        // The modes' weights would not do: where the solution grows they are not orthogonal in
        // L²(I;V). The lifting is orthogonal to them all.
        let mut distance = Distance::from_zero(problem, Measure::Primal)?;
        distance.add(-1.0, &solution.mesh, &solution.modes)?;
        let values = distance.singular_values();
        distance.add(-1.0, &solution.mesh, &solution.lifting)?;
        let [size, _] = distance.absolute();
        let tails = values.iter().rev().scan(0.0_f64, |tail, value| {
            *tail = tail.hypot(value / size);
            Some(*tail)
        });
        let mut errors: Vec<f64> = tails.collect();
        errors.reverse();
        if capped {
            let uncertain = errors.last().map_or(0.0, |last| CLEAR * last);
            errors.retain(|&error| error > uncertain);
        } else {
            errors.push(0.0);
        }
        Ok(Optimum {
            distance: distance.into_reference(),
            time,
            errors,
            floor: CLEAR * tight.settings.greedy_tolerance,
            capped,
        })
    }

    /// The lowest rank that can reach `accuracy`.
    pub fn best_rank(&self, accuracy: f64) -> RankNeeded {
        let rank = self.errors.iter().position(|&error| error <= accuracy);
        RankNeeded {
            rank: rank.unwrap_or(self.errors.len()),
            capped: rank.is_none(),
        }
    }

    /// The first rank at which the strategy of `problem` reaches `accuracy`, within its rank cap.
    pub async fn rank_needed(
        &self,
        monitor: &Monitor,
        problem: &Problem,
        accuracy: f64,
    ) -> Result<RankNeeded, Error> {
        let mut problem = problem.clone();
        problem.settings.greedy_tolerance = TIGHTER * accuracy;
        let mut iterates = Iterates::start(monitor, &problem, Some(&self.time)).await?;
        let mut tracker = ErrorTracker::new(&self.distance);
        let mut untried = 0;
        let (rank, capped) = 'search: loop {
            // An iterate that added several modes may be accurate enough without its smallest.
            for rank in untried.min(iterates.rank())..=iterates.rank() {
                if tracker.measure(&[&iterates], rank)?.relative()[0] <= accuracy {
                    break 'search (rank, false);
                }
            }
            untried = iterates.rank() + 1;
            if !iterates.advance().await? {
                break (iterates.rank(), true);
            }
        };
        Ok(RankNeeded { rank, capped })
    }
}
