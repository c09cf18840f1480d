//! The smallest error that each rank allows, and how near each strategy comes to it.

use std::rc::Rc;

use super::{Desk, Distance, Follower, Job, Measure, Run};
use crate::Error;
use crate::engine::problem::{Problem, Settings, Strategy};
use crate::engine::results::{Cell, Figure, Progress, Results, Scale, Series, Table};
use crate::engine::text::number;

/// The converged solution has a tolerance this much tighter than the runs that it measures.
const TIGHTER: f64 = 1e-3;
const TIGHTEST: f64 = 1e-10;

/// Its rank cap, unless the problem's is higher or memory allows less.
const RANK_CAP: usize = 200;

/// `update` is stopped here at the latest: its cost grows with about the fourth power of its cap.
const UPDATE_CAP: usize = 80;

/// The errors at which the table gives ranks.
const LEVELS: [f64; 3] = [1e-2, 1e-3, 1e-4];

/// A solution of the same discrete system, converged far beyond the runs that it measures.
pub(crate) struct Optimum {
    pub distance: Distance,
    /// The relative L²(H¹) error of its truncated SVD at each rank from 0, while that can be told.
    pub errors: Vec<f64>,
    pub capped: bool,
}

impl Optimum {
    /// For measuring errors down to about `accuracy`.
    pub async fn new(desk: &Desk, problem: &Problem, accuracy: f64) -> Result<Self, Error> {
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
        let run = Run::solve(desk, &tight).await?;
        let solution = run.solver.solution();
        // The modes are the singular vectors in L²(I;V), and the lifting is orthogonal to them.
        let size = run
            .solver
            .history()
            .last()
            .map_or(1.0, |record| record.norm);
        let tails = solution.modes.iter().rev().scan(0.0_f64, |tail, mode| {
            *tail = tail.hypot(mode.weight / size);
            Some(*tail)
        });
        let mut errors: Vec<f64> = tails.collect();
        errors.reverse();
        if run.is_capped() {
            let uncertain = errors.last().map_or(0.0, |last| 10.0 * last);
            errors.retain(|&error| error > uncertain);
        } else {
            errors.push(0.0);
        }
        Ok(Optimum {
            distance: Distance::from_solution(problem, &solution, Measure::Primal)?,
            errors,
            capped: run.is_capped(),
        })
    }

    /// The lowest rank that can reach `accuracy`, if that is known.
    pub fn rank_for(&self, accuracy: f64) -> Option<usize> {
        self.errors.iter().position(|&error| error <= accuracy)
    }
}

/// An empty series for each strategy, then one for the best possible.
pub(crate) fn strategy_series() -> Vec<Series> {
    let strategies = Strategy::ALL.iter().enumerate();
    let series = strategies.map(|(color, strategy)| Series::new(strategy.name(), color));
    series
        .chain([Series::new("best possible (SVD)", 3).dashed()])
        .collect()
}

/// Computes the error of each strategy at each rank, over the best that the rank allows.
pub struct BestRank(Job);

impl BestRank {
    /// Prepares the computation for `problem`, with its method, tolerances and rank cap.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Job::new(|desk| Box::pin(compute(desk, problem.clone()))).map(BestRank)
    }

    /// Does a little work, and returns whether there is more. `clock` gives seconds.
    pub fn step(&mut self, clock: &dyn Fn() -> f64) -> Result<bool, Error> {
        self.0.step(clock)
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// One figure of errors against rank, and a table of the ranks needed.
    pub fn results(&self) -> &Results {
        self.0.results()
    }
}

fn outline() -> Results {
    let series = strategy_series();
    let labels: Vec<&str> = series.iter().map(|series| series.label.as_str()).collect();
    let table = Table::new(
        [
            "ranks",
            "Rank needed",
            "The first iterate within each relative error, and the last iterate.",
        ],
        &[
            "",
            "for 0.01",
            "for 0.001",
            "for 1e-4",
            "last rank",
            "its error",
        ],
        &labels,
    );
    let texts = [
        "best-rank",
        "Error against the best possible",
        "The gap above the dashed curve is the algorithm's; the dashed curve is the solution's own.",
    ];
    Results {
        figures: vec![Figure::new(
            texts,
            Scale::rank(),
            Scale::log("relative error in L²(H¹)"),
            series,
        )],
        tables: vec![table],
        ..Results::default()
    }
}

async fn compute(desk: Rc<Desk>, problem: Problem) -> Result<(), Error> {
    desk.begin(outline(), 4).await;
    desk.stage("Converged solution").await;
    let tolerance = problem.settings.greedy_tolerance;
    let optimum = Optimum::new(&desk, &problem, tolerance).await?;
    if optimum.capped {
        desk.note(
            "Even the reference solution hit its rank cap, so the smallest errors are uncertain."
                .into(),
        );
    }
    if optimum.errors == [0.0] {
        desk.note("The solution needs no modes, so there is no error to plot.".into());
    }
    let floor = 10.0 * (TIGHTER * tolerance).max(TIGHTEST);
    for (rank, &error) in optimum
        .errors
        .iter()
        .enumerate()
        .skip(1)
        .filter(|pair| *pair.1 > floor)
    {
        desk.results().figures[0].series[3].add(rank as f64, error);
    }
    let ranks = LEVELS.map(|level| optimum.rank_for(level).map_or(Cell::default(), Cell::from));
    desk.results().tables[0].rows[3].cells[..3].clone_from_slice(&ranks);

    for (index, strategy) in Strategy::ALL.into_iter().enumerate().rev() {
        desk.stage(strategy.name()).await;
        let mut problem = problem.clone();
        problem.settings.strategy = strategy;
        if strategy == Strategy::Update {
            problem.settings.max_rank = problem.settings.max_rank.min(UPDATE_CAP);
        }
        let (mut run, mut follower) = (Run::new(&problem)?, Follower::new(&optimum.distance));
        while run.next_iterate(&desk).await? {
            let [error, _] = follower.measure(&[&run], usize::MAX)?.relative();
            desk.results().figures[0].series[index].add(run.solver.rank() as f64, error);
        }
        let results = &mut *desk.results();
        let series = &mut results.figures[0].series[index];
        series.cap(run.is_capped());
        let Some(last) = series.points.last() else {
            continue;
        };
        let first_within = |level| series.points.iter().find(|point| point.y <= level);
        let ranks = LEVELS
            .map(|level| first_within(level).map_or("not reached".into(), |point| point.x.into()));
        results.tables[0].rows[index].cells =
            [&ranks[..], &[last.x.into(), last.y.into()]].concat();
        if last.capped {
            let (name, error) = (strategy.name(), number(last.y));
            results.notes.push(format!(
                "The {name} strategy was stopped at rank {}, before it converged, with an error of {error}.",
                last.x
            ));
        }
    }
    Ok(())
}
