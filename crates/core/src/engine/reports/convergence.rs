//! The report of the convergence study.

use super::options::{Choice, Options};
use super::published::{self, ORDERS, Published};
use super::{Error, LiveReport, METHOD_NAMES, NORMS, ReportWriter, describe_space};
use crate::engine::grid::Grid;
use crate::engine::problem::{Document, Method, Problem};
use crate::engine::results::{Cell, Figure, Point, Results, Scale, Series, Table};
use crate::engine::study::convergence::{Finding, Plan, Reference};
use crate::engine::text::number;

/// What is refined: its name, and the label of its step.
const DIRECTIONS: [[&str; 2]; 2] = [["space", "cell size h"], ["time", "time step k"]];

pub(super) fn options(file: &Document) -> Vec<Choice> {
    let references = ["interpolant", "exact", "finest"];
    let has_exact = file
        .text("equation.exact")
        .as_ref()
        .is_some_and(|text| !text.trim().is_empty());
    let methods = [&["all"], &Method::ALL.map(Method::name)[..]].concat();
    vec![
        Choice::among(
            [
                "reference",
                "Measure against",
                "The exact solution's values on the finest mesh, the exact solution, or each method's solution on the finest mesh.",
            ],
            &references[if has_exact { 0 } else { 2 }..],
        ),
        Choice::among(
            ["method", "Method", "One method takes a third of the time."],
            &methods,
        ),
    ]
}

fn outline(plan: &Plan, own: &Problem) -> Results {
    let against = match plan.reference {
        Reference::Interpolant => "the exact solution's interpolant on the finest mesh",
        Reference::Exact => "the exact solution",
        Reference::Finest => "the same method on the finest mesh",
    };
    let indices = || plan.methods.iter().map(|&method| method as usize);
    let series: Vec<_> = indices()
        .map(|index| Series::new(METHOD_NAMES[index], index))
        .collect();
    let mut figures = Vec::new();
    for ([direction, step], orders) in DIRECTIONS.into_iter().zip(ORDERS) {
        let step = match direction {
            "time" if own.adapt => "mean time step T / cells",
            _ => step,
        };
        for ((name, norm), order) in NORMS.into_iter().zip(orders) {
            let name = format!("{direction}-{name}");
            let title = format!("{norm} in {direction}");
            let caption = format!("Against {against}. A smooth solution gives order {order}.");
            let figure = Figure::new(
                [&name, &title, &caption],
                Scale::log(step),
                Scale::log("relative error"),
                series.clone(),
            );
            figures.push(Figure {
                guides: vec![order],
                ..figure
            });
        }
    }
    let caption = "Slopes over the three finest meshes whose error is at least three times what refining cannot remove.";
    let titles = figures.iter().map(|figure| figure.title.as_str());
    let columns: Vec<&str> = [""].into_iter().chain(titles).collect();
    let labels: Vec<&str> = indices().map(|index| METHOD_NAMES[index]).collect();
    let mut table = Table::new(["orders", "Orders", caption], &columns, &labels);
    let mut notes = Vec::new();
    if plan.problem.grid != own.grid {
        let finest = describe(&plan.problem.grid);
        notes.push(format!(
            "So that it can be halved, the finest mesh has {finest}."
        ));
    } else if Published::of(own).is_some() {
        let orders: Vec<String> = ORDERS.into_iter().flatten().map(number).collect();
        let orders: Vec<&str> = orders.iter().map(String::as_str).collect();
        table.rows.push(published::row("Orders", &orders));
    }
    Results {
        figures,
        tables: vec![table],
        notes,
        ..Results::default()
    }
}

fn describe(grid: &Grid) -> String {
    format!("{}, {} in time", describe_space(grid), grid.t.cells)
}

pub(super) fn start(problem: Problem, options: &Options) -> Result<LiveReport, Error> {
    let reference = match options.text("reference") {
        "interpolant" => Reference::Interpolant,
        "exact" => Reference::Exact,
        _ => Reference::Finest,
    };
    let methods = options.chosen("method", Method::ALL, Method::name);
    let plan = Plan::new(problem.clone(), reference, methods)?;
    let outline = outline(&plan, &problem);
    Ok(LiveReport::new(
        outline,
        plan.solves(),
        async move |writer| {
            let show = |method, finding| show(writer, &plan, method, finding);
            plan.study(&writer.monitor, show).await?;
            let is_masked =
                |figure: &Figure| figure.series.iter().any(|series| series.slope.is_none());
            if writer.results().figures.iter().any(is_masked) {
                writer.note("An order is masked where the other mesh, the rank cap or the solver's tolerance leaves a larger error.");
            }
            Ok(())
        },
    ))
}

fn show(writer: &ReportWriter, plan: &Plan, method: Method, finding: Finding) {
    let row = plan
        .methods
        .iter()
        .take_while(|&&other| other != method)
        .count();
    match finding {
        Finding::Solving(grid) => {
            writer.stage(format!("{}, {}", METHOD_NAMES[method as usize], describe(&grid)));
        }
        Finding::Capped => writer.note("Some runs hit the rank cap. They are marked and left out of the slopes; the subspace strategy needs fewer modes."),
        Finding::Errors(direction, found) => {
            let Grid { x, y, t } = found.grid;
            for (index, error) in (2 * direction as usize..).zip(found.errors) {
                let mut point = Point::new(direction.step(&found.grid), error, found.capped);
                for (key, axis) in [("mesh.x", Some(x)), ("mesh.y", y), ("mesh.t", Some(t))] {
                    if let Some(axis) = axis {
                        point = point.with_setting(key, axis.cells);
                    }
                }
                let point = point.with_setting("solver.method", method.name());
                writer.results().figures[index].series[row].insert(point);
            }
        }
        Finding::Orders(direction, orders) => {
            let results = &mut *writer.results();
            let cell = |order: f64| Cell {
                value: Some(order),
                ..Cell::from((100.0 * order).round() / 100.0)
            };
            for (index, order) in (2 * direction as usize..).zip(orders) {
                results.figures[index].series[row].slope = order;
                results.tables[0].rows[row].cells[index] = order.map_or("masked".into(), cell);
            }
        }
    }
}
