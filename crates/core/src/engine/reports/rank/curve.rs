//! The rank study as the page runs it unasked beside a slider: coarse to fine, and within limits.

use std::pin::pin;
use std::task::Poll;

use super::{outline, place, plot_ranks};
use crate::engine::analysis::Monitor;
use crate::engine::problem::Document;
use crate::engine::reports::options::Options;
use crate::engine::reports::{Error, LiveReport, ReportWriter};
use crate::engine::results::{Point, Series};
use crate::engine::study::rank::Plan;

/// The values of the parameter: those of the study's default seven, and one between each two.
const POINTS: usize = 13;

/// A value is given up after this many seconds, about ten times what `greedy` takes to its cap at
/// the paper's sizes.
const PATIENCE: f64 = 15.0;

/// The curve ends once so many values are given up: the ends and the middle of the slider.
const MOST_GIVEN_UP: usize = 3;

/// The most nodes in space and in time together, which admits 256 × 256 cells. Beyond that, single
/// steps take too long to give way to another solve, and memory may not hold both.
const MOST_NODES: usize = 100_000;

/// The series of the figure.
const STRATEGY: usize = 0;
const BEST: usize = 1;
const NO_RANK: usize = 2;

/// The rank that the problem's strategy needs for `accuracy` over the slider of `parameter`.
///
/// The one figure has three series: the strategy, the best possible, and the values that gave no
/// rank. The notes say why, and where the work was stopped. A long run shows as capped while it lasts.
pub fn curve(file: &Document, parameter: &str, accuracy: f64) -> Result<LiveReport, Error> {
    let settings = file.settings();
    let given = [
        ("parameter", parameter.to_owned()),
        ("accuracy", accuracy.to_string()),
        ("points", POINTS.to_string()),
        ("cap", settings.max_rank.to_string()),
        ("strategy", settings.strategy.name().to_owned()),
    ];
    let given = given.map(|(key, value)| (key.to_owned(), value));
    let options = Options::new(super::options(file), &given)?;
    let (plan, values, spacing) = super::plan(file, &options)?;
    let mut outline = outline(&plan, spacing);
    outline.figures[0].series.push(Series::new("no rank", 0));
    let stages = 2 * values.len();
    Ok(LiveReport::new(outline, stages, async move |writer| {
        let grid = plan.file.grid();
        if grid.space_nodes() + grid.t.nodes() > MOST_NODES {
            writer.note("The mesh is too large to solve at every value unasked. The study “Rank growth” will do it.");
        } else {
            plot_all(writer, &plan, &values).await;
        }
        Ok(())
    }))
}

async fn plot_all(writer: &ReportWriter, plan: &Plan, values: &[f64]) {
    let mut given_up = 0;
    for index in coarse_to_fine(values.len()) {
        let value = values[index];
        let place = place(plan, value);
        let plot = |series: usize, rank: usize, capped: bool| {
            let point = Point::new(value, rank as f64, capped);
            writer.results().figures[0].series[series].insert(point);
        };
        // Once the best rank is known the solve is the strategy's, which needs more than it has.
        let too_low = || {
            let has_best = (writer.results().figures[0].series[BEST].points.iter())
                .any(|point| point.x == value);
            writer.monitor.rank.get().filter(|_| has_best)
        };
        // A run that leaves all the others far behind is the trend, and it is long in ending.
        let show_climb = || {
            let highest = (writer.results().figures[0].series[STRATEGY].points.iter())
                .map(|point| point.y.max(1.0))
                .reduce(f64::max);
            if let Some((rank, highest)) = too_low().zip(highest)
                && rank as f64 >= 2.0 * highest
            {
                plot(STRATEGY, rank, true);
            }
        };
        match patiently(&writer.monitor, plot_ranks(writer, plan, value), show_climb).await {
            Some(Ok(())) => {}
            Some(Err(error)) => {
                writer.note(format!("At {place}: {error}."));
                plot(NO_RANK, 0, false);
            }
            None => {
                writer.note(format!(
                    "At {place} the work was stopped after {PATIENCE} s. The study “Rank growth” has no such limit."
                ));
                match too_low() {
                    Some(rank) => plot(STRATEGY, rank, true),
                    None => plot(NO_RANK, 0, false),
                }
                given_up += 1;
            }
        }
        if given_up == MOST_GIVEN_UP {
            return;
        }
    }
}

/// The outcome of `work`, unless its steps take longer than [`PATIENCE`]. Before each of them it
/// calls `meanwhile`.
async fn patiently<T>(
    monitor: &Monitor,
    work: impl Future<Output = T>,
    meanwhile: impl Fn(),
) -> Option<T> {
    let deadline = monitor.elapsed.get() + PATIENCE;
    let mut work = pin!(work);
    std::future::poll_fn(|context| match monitor.elapsed.get() > deadline {
        true => Poll::Ready(None),
        false => {
            meanwhile();
            work.as_mut().poll(context).map(Some)
        }
    })
    .await
}

/// The indices below `count`, each as far as can be from those before it. But the middle comes
/// before the last, which is often the slowest, so that a trend shows early.
fn coarse_to_fine(count: usize) -> Vec<usize> {
    let mut order: Vec<usize> = Vec::new();
    while order.len() < count {
        let gap = |index: &usize| order.iter().map(|taken| taken.abs_diff(*index)).min();
        let farthest = (0..count).rev().max_by_key(gap);
        order.extend(farthest);
    }
    if count > 2 {
        order.swap(1, 2);
    }
    order
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::engine::presets;
    use crate::engine::reports::{Kind, study};
    use crate::engine::results::Results;

    fn preset(name: &str, settings: &[(&str, &str)]) -> Document {
        let mut file = presets::find(name).unwrap();
        for (key, value) in settings {
            file.set(key, value).unwrap();
        }
        file
    }

    fn small_rotating(strategy: &str) -> Document {
        let settings = [
            ("mesh.x", "12"),
            ("mesh.y", "12"),
            ("mesh.t", "64"),
            ("solver.max_rank", "30"),
            ("solver.strategy", strategy),
        ];
        preset("rotating", &settings)
    }

    /// The results under a clock on which each step takes `seconds`.
    fn finish(mut report: LiveReport, seconds: f64) -> Results {
        let now = Cell::new(0.0);
        while report.step(&|| now.replace(now.get() + seconds)).unwrap() {}
        report.results().clone()
    }

    fn abscissae(results: &Results, series: usize) -> Vec<f64> {
        let points = &results.figures[0].series[series].points;
        points.iter().map(|point| point.x).collect()
    }

    #[test]
    fn the_ranks_are_those_of_the_study() {
        for strategy in ["greedy", "update", "subspace"] {
            let file = small_rotating(strategy);
            let options = [
                ("points", "13"),
                ("accuracy", "0.03"),
                ("strategy", strategy),
            ];
            let options = options.map(|(key, value)| (key.to_owned(), value.to_owned()));
            let studied = finish(study(Kind::Rank, &file, &options).unwrap(), 0.0);
            let live = finish(curve(&file, "Pe", 0.03).unwrap(), 0.0);
            let series = &live.figures[0].series;
            assert_eq!(series[..2], studied.figures[0].series, "{strategy}");
            assert_eq!(series[0].points.len(), POINTS);
            assert_eq!(series[0].points[POINTS - 1].capped, strategy != "subspace");
            assert!(live.notes.is_empty());
        }
    }

    #[test]
    fn a_long_run_shows_only_ranks_that_are_too_low_until_it_ends() {
        let mut file = small_rotating("greedy");
        file.set("solver.max_rank", "100").unwrap();
        let mut report = curve(&file, "Pe", 0.03).unwrap();
        let mut shown: Vec<Point> = Vec::new();
        while abscissae(report.results(), BEST).len() < 4 {
            report.step(&|| 0.0).unwrap();
            let results = report.results();
            let last = results.figures[0].series[STRATEGY].points.last();
            shown.extend(last.filter(|point| point.x == 1000.0).cloned());
        }
        shown.dedup();
        let (last, before) = shown.split_last().unwrap();
        assert!(!before.is_empty(), "{shown:?}");
        assert!(before.iter().all(|point| point.capped && point.y <= last.y));
    }

    #[test]
    fn the_ends_and_the_middle_come_first() {
        assert_eq!(coarse_to_fine(POINTS)[..5], [0, 6, 12, 3, 9]);
        for count in 0..=POINTS {
            let mut order = coarse_to_fine(count);
            order.sort_unstable();
            assert!(order.into_iter().eq(0..count));
        }
    }

    #[test]
    fn refused_values_are_named_and_the_others_plotted() {
        let settings = [
            ("equation.diffusion", "(50 - Pe)/100"),
            ("mesh.x", "6"),
            ("mesh.y", "6"),
            ("mesh.t", "16"),
        ];
        let file = preset("rotating", &settings);
        let results = finish(curve(&file, "Pe", 0.1).unwrap(), 0.0);
        assert_eq!(abscissae(&results, STRATEGY).len(), 7);
        assert_eq!(
            abscissae(&results, NO_RANK),
            [56.2, 100.0, 177.8, 316.0, 562.0, 1000.0]
        );
        let note = &results.notes[0];
        assert!(note.starts_with("At Pe = 1000: ") && note.contains("diffusion"));
    }

    #[test]
    fn slow_work_is_given_up() {
        let report = curve(&small_rotating("greedy"), "Pe", 0.01).unwrap();
        let results = finish(report, PATIENCE / 3.0);
        assert_eq!(abscissae(&results, NO_RANK).len(), MOST_GIVEN_UP);
        assert!(results.notes[0].starts_with("At Pe = 1 the work was stopped after 15 s"));
    }

    #[test]
    fn a_strategy_that_is_stopped_shows_the_rank_that_was_too_low() {
        let file = small_rotating("greedy");
        let mut report = curve(&file, "Pe", 0.01).unwrap();
        let now = Cell::new(0.0);
        let mut seconds = 0.0;
        while report.step(&|| now.replace(now.get() + seconds)).unwrap() {
            let stalls = now.get() == 0.0 && report.progress().text == "Pe = 1000, greedy: rank 7";
            seconds = if stalls { 2.0 * PATIENCE } else { 0.0 };
        }
        let series = &report.results().figures[0].series;
        let last = series[STRATEGY].points.last();
        assert_eq!(last, Some(&Point::new(1000.0, 7.0, true)));
        assert!(series[NO_RANK].points.is_empty());
    }

    #[test]
    fn a_large_mesh_is_not_begun() {
        let file = preset("rotating", &[("mesh.x", "512"), ("mesh.y", "512")]);
        let mut report = curve(&file, "Pe", 0.01).unwrap();
        assert_eq!(report.step(&|| 0.0), Ok(false));
        assert!(report.results().notes[0].contains("too large"));
    }
}
