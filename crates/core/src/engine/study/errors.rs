//! Errors per rank in both norms.

use std::rc::Rc;

use pgd_formula::Formula;

use super::published::{self, Published};
use super::{METHOD_NAMES, capped_note, method_series, with_method};
use crate::Error;
use crate::engine::analysis::{Desk, Distance, Follower, Measure, NORM_NAMES, Run};
use crate::engine::problem::Problem;
use crate::engine::results::{Figure, Results, Scale, Series, Table};

/// A figure for each norm with the same `series`, and a table with a row for each.
fn outline(problem: &Problem, what: &str, caption: &str, series: Vec<Series>) -> Results {
    let figure = |(name, norm)| {
        let (title, y) = (
            format!("{what} in {norm}"),
            format!("relative {}", what.to_ascii_lowercase()),
        );
        Figure::new(
            [name, &title, caption],
            Scale::rank(),
            Scale::log(&y),
            series.clone(),
        )
    };
    let labels: Vec<&str> = series.iter().map(|series| series.label.as_str()).collect();
    let mut table = Table::new(
        [
            "final",
            "At the last rank",
            "H¹(H⁻¹) measures the time derivative, in the dual norm of the finite element space.",
        ],
        &["", NORM_NAMES[0], NORM_NAMES[1]],
        &labels,
    );
    let paper = Published::of(problem).map(|paper| paper.errors);
    table
        .rows
        .extend(paper.map(|(label, errors)| published::row(label, &errors)));
    Results {
        figures: ["l2-h1", "h1-dual"]
            .into_iter()
            .zip(NORM_NAMES)
            .map(figure)
            .collect(),
        tables: vec![table],
        ..Results::default()
    }
}

fn record(desk: &Desk, series: usize, rank: usize, errors: [f64; 2], capped: bool) {
    let results = &mut *desk.results();
    for (figure, error) in results.figures.iter_mut().zip(errors) {
        figure.series[series].add(rank as f64, error);
        figure.series[series].cap(capped);
    }
    results.tables[0].rows[series].cells = errors.map(Into::into).into();
}

pub(super) async fn study(desk: Rc<Desk>, problem: Problem) -> Result<(), Error> {
    match &problem.exact {
        Some(exact) => against_exact(&desk, &problem, exact).await,
        None => between_methods(&desk, &problem).await,
    }
}

async fn against_exact(desk: &Desk, problem: &Problem, exact: &Formula) -> Result<(), Error> {
    let nodal = method_series(" − interpolant")
        .into_iter()
        .map(Series::dashed);
    let series = method_series(" − exact").into_iter().chain(nodal).collect();
    let caption = "The error levels off at what the mesh allows. The interpolant equals the exact solution at the nodes.";
    desk.begin(outline(problem, "Error", caption, series), 4)
        .await;
    desk.stage("Exact solution").await;
    let mut references = vec![(3, Distance::from_interpolant(problem, exact)?)];
    desk.pause().await;
    match Distance::from_exact(problem, exact) {
        Ok(distance) => references.push((0, distance)),
        Err(error) => desk.note(format!(
            "The exact solution's derivatives could not be integrated: {error}."
        )),
    }
    for (index, name) in METHOD_NAMES.into_iter().enumerate() {
        desk.stage(name).await;
        let mut run = Run::new(&with_method(problem, index))?;
        let follow =
            |(first, distance): &(usize, Distance)| (first + index, Follower::new(distance));
        let mut followers: Vec<(usize, Follower)> = references.iter().map(follow).collect();
        // A run that needs no modes is measured too.
        while run.next_iterate(desk).await? || run.solver.rank() == 0 {
            for (series, follower) in &mut followers {
                let errors = follower.measure(&[&run], usize::MAX)?.relative();
                record(desk, *series, run.solver.rank(), errors, run.is_capped());
            }
            if run.solver.stop().is_some() {
                break;
            }
        }
        if run.is_capped() {
            desk.note(capped_note(name, problem));
        }
    }
    if Published::of(problem).is_some() {
        desk.note("The published errors are below what this mesh allows against the exact function, so compare them with the errors against the interpolant.".into());
    }
    Ok(())
}

async fn between_methods(desk: &Desk, problem: &Problem) -> Result<(), Error> {
    let series =
        [1, 2].map(|index| Series::new(&format!("Method 1 − {}", METHOD_NAMES[index]), index));
    let caption = "No exact solution is given, so iterates of equal rank are compared. A method that has stopped keeps its last.";
    desk.begin(outline(problem, "Difference", caption, series.into()), 1)
        .await;
    desk.stage("All three methods").await;
    let mut runs = Vec::new();
    for index in 0..METHOD_NAMES.len() {
        runs.push(Run::new(&with_method(problem, index))?);
        desk.pause().await;
    }
    let zero = Distance::from_zero(problem, Measure::Both);
    let [mut size, mut differences @ ..] = [(); 3].map(|()| Follower::new(&zero));
    let mut rank = 0;
    while runs
        .iter()
        .any(|run| run.solver.stop().is_none() || run.solver.rank() > rank)
    {
        for run in &mut runs {
            while run.solver.rank() <= rank && run.next_iterate(desk).await? {}
        }
        let ranks = || runs.iter().map(|run| run.solver.rank());
        // Where strategies add several modes at once, the least advanced sets the rank.
        rank = ranks().filter(|&own| own > rank).min().unwrap_or(rank);
        let sizes = size.measure(&[&runs[0]], rank)?.absolute();
        for (index, follower) in differences.iter_mut().enumerate() {
            let pair = [&runs[0], &runs[index + 1]];
            if pair.iter().any(|run| run.solver.rank() >= rank) {
                let errors = follower.measure(&pair, rank)?.relative_to(sizes);
                let capped = pair
                    .iter()
                    .any(|run| run.is_capped() && run.solver.rank() == rank);
                record(desk, index, rank, errors, capped);
            }
        }
    }
    for (run, name) in runs.iter().zip(METHOD_NAMES) {
        if run.is_capped() {
            desk.note(capped_note(name, problem));
        }
    }
    if rank == 0 {
        desk.note("The solution needs no modes, so the methods agree.".into());
    }
    Ok(())
}
