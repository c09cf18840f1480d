//! Run times, ranks and space solves of the three methods over many seeds.

use super::with_method;
use crate::Error;
use crate::engine::analysis::{Iterates, Monitor};
use crate::engine::problem::{Method, Problem};

/// Values in increasing order.
#[derive(Default)]
pub(crate) struct Sample(Vec<f64>);

impl Sample {
    fn add(&mut self, value: f64) {
        let place = self.0.partition_point(|&old| old < value);
        self.0.insert(place, value);
    }

    pub fn median(&self) -> f64 {
        0.5 * (self.0[(self.0.len() - 1) / 2] + self.0[self.0.len() / 2])
    }

    pub fn range(&self) -> [f64; 2] {
        [self.0[0], self.0[self.0.len() - 1]]
    }
}

/// The costs of one method over the seeds so far.
#[derive(Default)]
pub(crate) struct Costs {
    pub seconds: Sample,
    pub ranks: Sample,
    pub sweeps: Sample,
    pub space_solves: Sample,
}

pub(crate) enum Finding<'a> {
    Solving,
    Solved {
        seconds: f64,
        rank: usize,
        capped: bool,
        /// For each method. This one and those before it have at least one value.
        costs: &'a [Costs; 3],
    },
}

/// The methods take turns at each seed, so that other load on the machine affects them alike.
pub(crate) async fn study(
    monitor: &Monitor,
    problem: &Problem,
    seeds: usize,
    mut found: impl FnMut(u64, Method, Finding),
) -> Result<(), Error> {
    let mut costs: [Costs; 3] = Default::default();
    for seed in 0..seeds as u64 {
        for method in Method::ALL {
            found(seed, method, Finding::Solving);
            let mut problem = with_method(problem, method);
            problem.settings.seed = seed;
            let (iterates, seconds) = monitor
                .timed(Iterates::solve(monitor, &problem, None))
                .await?;
            let last = iterates.solver.history().last();
            let (sweeps, solves) = last.map_or((0, 0), |last| (last.sweeps, last.space_solves));
            let own = &mut costs[method as usize];
            own.seconds.add(seconds);
            own.ranks.add(iterates.rank() as f64);
            own.sweeps.add(sweeps as f64);
            own.space_solves.add(solves as f64);
            let solved = Finding::Solved {
                seconds,
                rank: iterates.rank(),
                capped: iterates.is_capped(),
                costs: &costs,
            };
            found(seed, method, solved);
        }
    }
    Ok(())
}
