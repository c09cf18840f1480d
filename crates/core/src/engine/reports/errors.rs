//! The report of the errors per rank.

use pgd_formula::Formula;

use super::published::{self, Published};
use super::{LiveReport, METHOD_NAMES, NORMS, ReportWriter, capped_note, method_series};
use crate::engine::analysis::RankErrors;
use crate::engine::problem::{Method, Problem};
use crate::engine::results::{Figure, Point, Results, Scale, Series, Table};
use crate::engine::study::errors::{self, Finding};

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
        &["", NORMS[0].1, NORMS[1].1],
        &labels,
    );
    let paper = Published::of(problem).map(|paper| paper.errors);
    table
        .rows
        .extend(paper.map(|(label, errors)| published::row(label, &errors)));
    Results {
        figures: NORMS.map(figure).into(),
        tables: vec![table],
        ..Results::default()
    }
}

fn plot(writer: &ReportWriter, series: usize, found: RankErrors) {
    let results = &mut *writer.results();
    for (figure, error) in results.figures.iter_mut().zip(found.errors) {
        figure.series[series].insert(Point::new(found.rank as f64, error, found.capped));
    }
    results.tables[0].rows[series].cells = found.errors.map(Into::into).into();
}

pub(super) fn start(problem: Problem) -> LiveReport {
    match problem.exact.clone() {
        Some(exact) => against_exact(problem, exact),
        None => between_methods(problem),
    }
}

fn against_exact(problem: Problem, exact: Formula) -> LiveReport {
    let nodal = method_series(" − interpolant")
        .into_iter()
        .map(Series::dashed);
    let series = method_series(" − exact").into_iter().chain(nodal).collect();
    let caption = "The error levels off at what the mesh allows. The interpolant equals the exact solution at the nodes.";
    let outline = outline(&problem, "Error", caption, series);
    LiveReport::new(outline, 4, async move |writer| {
        writer.stage("Exact solution");
        let show = |finding| match finding {
            Finding::NotIntegrable(error) => writer.note(format!(
                "The exact solution's derivatives could not be integrated: {error}."
            )),
            Finding::Solving(method) => writer.stage(METHOD_NAMES[method as usize]),
            Finding::AgainstExact(method, errors) => plot(writer, method as usize, errors),
            Finding::AgainstInterpolant(method, errors) => {
                plot(writer, 3 + method as usize, errors);
                if errors.capped {
                    writer.note(capped_note(method, &problem));
                }
            }
        };
        errors::against_exact(&writer.monitor, &problem, &exact, show).await?;
        if Published::of(&problem).is_some() {
            writer.note("The published errors are below what this mesh allows against the exact function, so compare them with the errors against the interpolant.");
        }
        Ok(())
    })
}

fn between_methods(problem: Problem) -> LiveReport {
    let series =
        [1, 2].map(|index| Series::new(&format!("Method 1 − {}", METHOD_NAMES[index]), index));
    let caption = "No exact solution is given, so iterates of equal rank are compared. A method that has stopped keeps its last.";
    let outline = outline(&problem, "Difference", caption, series.into());
    LiveReport::new(outline, 1, async move |writer| {
        writer.stage("All three methods");
        let show = |method, errors| plot(writer, method as usize - 1, errors);
        let solves = errors::between_methods(&writer.monitor, &problem, show).await?;
        for (solve, method) in solves.iter().zip(Method::ALL) {
            if solve.is_capped() {
                writer.note(capped_note(method, &problem));
            }
        }
        if solves.iter().all(|solve| solve.rank() == 0) {
            writer.note("The solution needs no modes, so the methods agree.");
        }
        Ok(())
    })
}
