//! Errors as the space mesh and the time mesh are refined, each with the other at its finest.

use std::rc::Rc;

use super::options::{Choice, Options};
use super::published::{self, ORDERS, Published};
use super::{METHOD_NAMES, method_series, with_method};
use crate::Error;
use crate::engine::analysis::{Desk, Distance, Measure, NORM_NAMES, Run};
use crate::engine::grid::{Axis, Grid};
use crate::engine::problem::{Document, Method, Problem};
use crate::engine::results::{Cell, Figure, Point, Results, Scale, Table};
use crate::engine::text::number;

/// What is refined: its name, and the label of its step.
const DIRECTIONS: [[&str; 2]; 2] = [["space", "cell size h"], ["time", "time step k"]];

/// In each direction, the cells of the coarsest mesh and the most halvings, as in the paper.
const COARSEST: [usize; 2] = [4, 16];
const MOST_HALVINGS: [u32; 2] = [5, 9];
const LEAST_HALVINGS: u32 = 3;

/// A slope is fitted to this many of the finest meshes whose error is not masked.
const FITTED: usize = 3;

/// An error is masked unless it is this many times the error that refining cannot remove.
const CLEAR: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
enum Reference {
    Interpolant,
    Exact,
    Finest,
}

pub(super) fn options(file: &Document) -> Vec<Choice> {
    let references = ["interpolant", "exact", "finest"];
    let has_exact = file
        .equation
        .exact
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

pub(super) struct Plan {
    /// On the finest mesh, which the others divide.
    problem: Problem,
    /// Whether that is the user's mesh.
    is_own_mesh: bool,
    reference: Reference,
    methods: Vec<usize>,
    /// In each direction, the coarser meshes from the coarsest.
    meshes: [Vec<Grid>; 2],
}

impl Plan {
    pub fn new(mut problem: Problem, options: &Options) -> Result<Self, super::Error> {
        let own = problem.grid;
        let cells = [own.x.cells.min(own.y.unwrap_or(own.x).cells), own.t.cells];
        let halvings = [0, 1].map(|direction| {
            let fit = (cells[direction] / COARSEST[direction]).max(1).ilog2();
            fit.clamp(LEAST_HALVINGS, MOST_HALVINGS[direction])
        });
        let divisible = |axis: Axis, halvings: u32| {
            let coarsest = ((axis.cells + (1 << (halvings - 1))) >> halvings).max(2);
            Axis {
                cells: coarsest << halvings,
                ..axis
            }
        };
        let finest = changed(
            changed(own, 0, &|axis| divisible(axis, halvings[0])),
            1,
            &|axis| divisible(axis, halvings[1]),
        );
        problem.grid = finest;
        problem.check_limits().map_err(Error::from)?;
        let meshes = [0, 1].map(|direction| {
            // Next to the finest mesh, its own error would bend the slope.
            let nearest = if halvings[direction] > LEAST_HALVINGS {
                2
            } else {
                1
            };
            let nearest = if options.text("reference") == "exact" {
                1
            } else {
                nearest
            };
            let mesh = |times| {
                changed(finest, direction, &|axis| Axis {
                    cells: axis.cells >> times,
                    ..axis
                })
            };
            (nearest..=halvings[direction]).rev().map(mesh).collect()
        });
        let chosen =
            |&index: &usize| ["all", Method::ALL[index].name()].contains(&options.text("method"));
        Ok(Plan {
            problem,
            is_own_mesh: finest == own,
            reference: match options.text("reference") {
                "interpolant" => Reference::Interpolant,
                "exact" => Reference::Exact,
                _ => Reference::Finest,
            },
            methods: (0..Method::ALL.len()).filter(chosen).collect(),
            meshes,
        })
    }

    fn outline(&self) -> Results {
        let against = match self.reference {
            Reference::Interpolant => "the exact solution's interpolant on the finest mesh",
            Reference::Exact => "the exact solution",
            Reference::Finest => "the same method on the finest mesh",
        };
        let (all, mut figures) = (method_series(""), Vec::new());
        let series: Vec<_> = self
            .methods
            .iter()
            .map(|&index| all[index].clone())
            .collect();
        let mut columns = vec![String::new()];
        for ([direction, step], orders) in DIRECTIONS.into_iter().zip(ORDERS) {
            for ((norm, name), order) in
                NORM_NAMES.into_iter().zip(["l2-h1", "h1-dual"]).zip(orders)
            {
                let (name, title) = (
                    format!("{direction}-{name}"),
                    format!("{norm} in {direction}"),
                );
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
                columns.push(title);
            }
        }
        let caption = "Slopes over the three finest meshes whose error is at least three times what refining cannot remove.";
        let columns: Vec<&str> = columns.iter().map(String::as_str).collect();
        let labels: Vec<&str> = self
            .methods
            .iter()
            .map(|&index| METHOD_NAMES[index])
            .collect();
        let mut table = Table::new(["orders", "Orders", caption], &columns, &labels);
        if Published::of(&self.problem)
            .filter(|_| self.is_own_mesh)
            .is_some()
        {
            let orders: Vec<String> = ORDERS
                .as_flattened()
                .iter()
                .map(|&order| number(order))
                .collect();
            table.rows.push(published::row(
                "Orders",
                &orders.iter().map(String::as_str).collect::<Vec<_>>(),
            ));
        }
        Results {
            figures,
            tables: vec![table],
            ..Results::default()
        }
    }
}

/// `grid` with its axes in space (direction 0) or in time (1) changed.
fn changed(grid: Grid, direction: usize, change: &dyn Fn(Axis) -> Axis) -> Grid {
    match direction {
        0 => Grid {
            x: change(grid.x),
            y: grid.y.map(change),
            ..grid
        },
        _ => Grid {
            t: change(grid.t),
            ..grid
        },
    }
}

fn describe(grid: &Grid) -> String {
    let y = grid.y.map_or(String::new(), |y| format!(" × {}", y.cells));
    format!("{}{y} cells, {} in time", grid.x.cells, grid.t.cells)
}

/// The settings that pose a run's mesh and method.
fn settings(problem: &Problem) -> Vec<(String, String)> {
    let Grid { x, y, t } = problem.grid;
    let axes = [("mesh.x", Some(x)), ("mesh.y", y), ("mesh.t", Some(t))].into_iter();
    let cells = axes.filter_map(|(key, axis)| Some((key.into(), axis?.cells.to_string())));
    cells
        .chain([(
            "solver.method".into(),
            problem.settings.method.name().into(),
        )])
        .collect()
}

/// The least-squares slope, on logarithmic axes, of the first points that lie clear above `floor`.
fn slope(points: &[Point], floor: f64) -> Option<f64> {
    let clear = points
        .iter()
        .filter(|point| point.y > CLEAR * floor && !point.capped);
    let logs: Vec<[f64; 2]> = clear
        .take(FITTED)
        .map(|point| [point.x.ln(), point.y.ln()])
        .collect();
    let mean = logs.iter().map(|[x, _]| x).sum::<f64>() / logs.len() as f64;
    let moment = |other: &dyn Fn(f64, f64) -> f64| {
        logs.iter()
            .map(|&[x, y]| (x - mean) * other(x, y))
            .sum::<f64>()
    };
    (logs.len() > 1).then(|| moment(&|_, y| y) / moment(&|x, _| x))
}

pub(super) async fn study(desk: Rc<Desk>, plan: Plan) -> Result<(), Error> {
    let runs = 1 + plan.meshes[0].len() + plan.meshes[1].len();
    desk.begin(plan.outline(), plan.methods.len() * runs).await;
    if !plan.is_own_mesh {
        desk.note(format!(
            "So that it can be halved, the finest mesh has {}.",
            describe(&plan.problem.grid)
        ));
    }
    let known = match (&plan.problem.exact, plan.reference) {
        (Some(exact), Reference::Interpolant) => {
            Some(Distance::from_interpolant(&plan.problem, exact)?)
        }
        (Some(exact), Reference::Exact) => Some(Distance::from_exact(&plan.problem, exact)?),
        _ => None,
    };
    for (row, &method) in plan.methods.iter().enumerate() {
        let (finest, name) = (with_method(&plan.problem, method), METHOD_NAMES[method]);
        desk.stage(&format!("{name}, {}", describe(&finest.grid)))
            .await;
        let run = Run::solve(&desk, &finest).await?;
        let (solution, mut capped) = (run.solver.solution(), run.is_capped());
        drop(run);
        let reference = match &known {
            Some(known) => known.clone(),
            None => Distance::from_solution(&finest, &solution, Measure::Both)?,
        };
        let least = reference.to(&solution)?;
        let plot = |problem: &Problem, direction: usize, errors: [f64; 2], capped: bool| {
            let x = [problem.grid.x, problem.grid.t][direction].step();
            for (norm, y) in errors.into_iter().enumerate() {
                let point = Point {
                    x,
                    y,
                    capped,
                    settings: settings(problem),
                };
                desk.results().figures[2 * direction + norm].series[row].insert(point);
            }
        };
        for (direction, meshes) in plan.meshes.iter().enumerate() {
            if plan.reference == Reference::Exact {
                plot(&finest, direction, least, capped);
            }
            for &grid in meshes {
                desk.stage(&format!("{name}, {}", describe(&grid))).await;
                let problem = Problem {
                    grid,
                    ..finest.clone()
                };
                let run = Run::solve(&desk, &problem).await?;
                plot(
                    &problem,
                    direction,
                    reference.to(&run.solver.solution())?,
                    run.is_capped(),
                );
                capped |= run.is_capped();
            }
            for (norm, least) in least.into_iter().enumerate() {
                let (results, index) = (&mut *desk.results(), 2 * direction + norm);
                let series = &mut results.figures[index].series[row];
                series.slope = slope(&series.points, least.max(finest.settings.greedy_tolerance));
                let cell = |slope: f64| Cell {
                    value: Some(slope),
                    ..Cell::from((100.0 * slope).round() / 100.0)
                };
                results.tables[0].rows[row].cells[index] =
                    series.slope.map_or("masked".into(), cell);
            }
        }
        if capped {
            desk.note("Some runs hit the rank cap. They are marked and left out of the slopes; the subspace strategy needs fewer modes.".into());
        }
    }
    let masked = desk
        .results()
        .figures
        .iter()
        .flat_map(|figure| &figure.series)
        .any(|series| series.slope.is_none());
    if masked {
        desk.note("An order is masked where the other mesh, the rank cap or the solver's tolerance leaves a larger error.".into());
    }
    Ok(())
}
