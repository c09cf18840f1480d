//! The report of how near each strategy comes to the smallest error that each rank allows.

use super::{LiveReport, ReportWriter, conclusion};
use crate::Error;
use crate::engine::analysis::{Iterates, Optimum, RankErrors, errors_per_rank};
use crate::engine::problem::{Problem, Strategy};
use crate::engine::results::{Cell, Figure, Point, Results, Scale, Series, Table};
use crate::engine::text::number;

/// `update` is stopped here at the latest: its cost grows with about the fourth power of its cap.
pub(super) const UPDATE_CAP: usize = 80;

/// The errors at which the table gives ranks.
pub(super) const LEVELS: [f64; 3] = [1e-2, 1e-3, 1e-4];

/// An empty series for each strategy, then one for the best possible.
pub(super) fn strategy_series() -> Vec<Series> {
    let strategies = Strategy::ALL.iter().enumerate();
    let series = strategies.map(|(color, strategy)| Series::new(strategy.name(), color));
    series
        .chain([Series::new("best possible (SVD)", 3).dashed()])
        .collect()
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

/// The error of each strategy at each rank, over the best that the rank allows: one figure, and a
/// table of the ranks needed. It uses the problem's method, tolerances and rank cap.
pub fn best_rank(problem: Problem) -> LiveReport {
    LiveReport::new(outline(), 4, async move |writer| {
        writer.stage("Converged solution");
        let tolerance = problem.settings.greedy_tolerance;
        let optimum = Optimum::new(&writer.monitor, &problem, tolerance).await?;
        plot_optimum(writer, &optimum);
        for strategy in Strategy::ALL.into_iter().rev() {
            plot_strategy(writer, problem.clone(), strategy, &optimum).await?;
        }
        Ok(())
    })
    .concluding(conclusion::best_rank)
}

fn plot_optimum(writer: &ReportWriter, optimum: &Optimum) {
    if optimum.capped {
        writer.note(
            "Even the reference solution hit its rank cap, so the smallest errors are uncertain.",
        );
    }
    if optimum.errors == [0.0] {
        writer.note("The solution needs no modes, so there is no error to plot.");
    }
    let results = &mut *writer.results();
    for (rank, &error) in optimum.errors.iter().enumerate() {
        if rank > 0 && error > optimum.floor {
            results.figures[0].series[3].add(rank as f64, error);
        }
    }
    for (cell, level) in results.tables[0].rows[3].cells.iter_mut().zip(LEVELS) {
        let best = optimum.best_rank(level);
        if !best.capped {
            *cell = best.rank.into();
        }
    }
}

async fn plot_strategy(
    writer: &ReportWriter,
    mut problem: Problem,
    strategy: Strategy,
    optimum: &Optimum,
) -> Result<(), Error> {
    writer.stage(strategy.name());
    let index = strategy as usize;
    problem.settings.strategy = strategy;
    if strategy == Strategy::Update {
        problem.settings.max_rank = problem.settings.max_rank.min(UPDATE_CAP);
    }
    let plot = |_, found: RankErrors| {
        if found.rank > 0 {
            let point = Point::new(found.rank as f64, found.errors[0], found.capped);
            writer.results().figures[0].series[index].insert(point);
        }
    };
    let reference = std::slice::from_ref(&optimum.distance);
    let iterates = Iterates::start(&writer.monitor, &problem, Some(&optimum.time)).await?;
    errors_per_rank(iterates, reference, plot).await?;

    let results = &mut *writer.results();
    let series = &results.figures[0].series[index];
    let Some(last) = series.points.last() else {
        return Ok(());
    };
    let first_within = |level| series.points.iter().find(|point| point.y <= level);
    let ranks: [Cell; 3] = LEVELS
        .map(|level| first_within(level).map_or("not reached".into(), |point| point.x.into()));
    results.tables[0].rows[index].cells = [&ranks[..], &[last.x.into(), last.y.into()]].concat();
    if last.capped {
        let (name, error) = (strategy.name(), number(last.y));
        results.notes.push(format!(
                "The {name} strategy was stopped at rank {}, before it converged, with an error of {error}.",
                last.x
            ));
    }
    Ok(())
}
