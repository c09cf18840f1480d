//! Methods 1 and 2 as the time step grows past the parabolic CFL limit.
//!
//! Method 2 is Crank–Nicolson, which barely damps the modes that a large step cannot follow. Rough
//! initial data excites them. Method 1, and Method 2 with a finer test mesh, stay stable.

use std::rc::Rc;

use pgd_formula::Formula;

use super::options::{Choice, Options};
use crate::Error;
use crate::engine::analysis::{Desk, Distance, Measure, NORM_NAMES, Run};
use crate::engine::data::Data;
use crate::engine::grid::{Axis, Grid};
use crate::engine::problem::{Method, Problem, Settings, Side, Strategy};
use crate::engine::results::{Figure, Point, Results, Scale, Series, Spacing};
use crate::engine::solution::Solution;
use crate::engine::text::number;

/// Each variant's name, method and test refinement.
const VARIANTS: [(&str, Method, usize); 3] = [
    ("Method 1", Method::Minres, 1),
    ("Method 2", Method::PetrovGalerkin, 1),
    (
        "Method 2, test mesh refined twice",
        Method::PetrovGalerkin,
        2,
    ),
];

/// The CFL number μ k / h² of one step over the whole time, as far as the mesh allows.
const WHOLE_CFL: f64 = 256.0;

/// The fewest cells a side, and the most in one and in two dimensions.
const LEAST_CELLS: f64 = 16.0;
const MOST_CELLS: [f64; 2] = [2048.0, 48.0];

/// The time meshes have 2ⁿ cells for these n. The reference resolves even the fastest mode.
const POWERS: std::ops::RangeInclusive<u32> = 1..=11;
const REFERENCE_CELLS: usize = 1 << 13;

/// The time mesh on which the solution at one point is drawn.
const TRACED_CELLS: usize = 16;

/// Rough data is 1 between these shares of each side, and 0 elsewhere.
const BLOCK: [f64; 2] = [0.3, 0.7];

pub(super) fn options() -> Vec<Choice> {
    let help =
        "A block of initial heat with no source and zero boundary data, or the problem's own data.";
    vec![Choice::among(["data", "Data", help], &["rough", "own"])]
}

pub(super) struct Plan(Problem);

impl Plan {
    pub fn new(mut problem: Problem, options: &Options) -> Result<Self, super::Error> {
        if options.text("data") == "rough" {
            let axes = [("x", Some(problem.grid.x)), ("y", problem.grid.y)].into_iter();
            let within = |(name, axis): (&str, Option<Axis>)| {
                let axis = axis?;
                let [low, high] = BLOCK.map(|share| axis.start + share * axis.length());
                Some(format!("({name} > {low:e})*({name} < {high:e})"))
            };
            let block = axes.filter_map(within).collect::<Vec<_>>().join("*");
            problem.initial = Formula::parse(&block, &[])
                .expect("the formula is well formed")
                .bind(&[]);
            problem.source = 0.0.into();
            for Side::Value(formula) | Side::Flux(formula) in &mut problem.boundary {
                *formula = 0.0.into();
            }
        }
        // The question is about the discrete solutions, so the rank must play no part.
        problem.settings = Settings {
            strategy: Strategy::Subspace,
            greedy_tolerance: 1e-5,
            max_rank: 100,
            ..problem.settings
        };
        Ok(Plan(problem))
    }
}

fn outline() -> Results {
    let series: Vec<Series> = (VARIANTS.iter().zip([0, 1, 3]))
        .map(|(variant, color)| Series::new(variant.0, color))
        .collect();
    let caption = "Against a very fine time mesh. An error above 1 is worse than answering zero.";
    let error = |(name, norm)| {
        let (title, x) = (
            format!("Error in {norm}"),
            Scale::log("CFL number μ k / h²"),
        );
        Figure::new(
            [name, &title, caption],
            x,
            Scale::log("relative error"),
            series.clone(),
        )
    };
    let mut figures: Vec<Figure> = ["l2-h1", "h1-dual"]
        .into_iter()
        .zip(NORM_NAMES)
        .map(error)
        .collect();
    figures.push(Figure::new(
        [
            "trace",
            "One point, on 16 time cells",
            "Near the edge of the block. An unstable method flips sign at every step.",
        ],
        Scale::new("time t", Spacing::Linear),
        Scale::new("u", Spacing::Linear),
        series
            .into_iter()
            .chain([Series::new("fine time mesh", 4).dashed()])
            .collect(),
    ));
    Results {
        figures,
        ..Results::default()
    }
}

/// A space mesh and an end time on which the time meshes straddle the CFL limit, and μ / h² there.
fn straddling(problem: &Problem) -> Result<(Grid, f64), Error> {
    let Grid { x, y, t } = problem.grid;
    let curve = Data::new(problem)?.report.diffusion;
    let diffusion = curve
        .high
        .iter()
        .fold(0.0, |largest, value| value.max(largest));
    let shortest = problem.grid.shortest_side();
    let most = MOST_CELLS[usize::from(y.is_some())];
    let cells = (shortest * (WHOLE_CFL / (diffusion * t.end)).sqrt())
        .round()
        .clamp(LEAST_CELLS, most);
    let mesh = |axis: Axis| Axis {
        cells: (cells * axis.length() / shortest).round().min(most) as usize,
        ..axis
    };
    let (x, y) = (mesh(x), y.map(mesh));
    let rate = diffusion / x.step().min(y.unwrap_or(x).step()).powi(2);
    let end = if rate * t.end > 1.5 * WHOLE_CFL {
        WHOLE_CFL / rate
    } else {
        t.end
    };
    Ok((
        Grid {
            x,
            y,
            t: Axis {
                end,
                cells: REFERENCE_CELLS,
                ..t
            },
        },
        rate,
    ))
}

/// Draws the solution at the first node inside the block, at `count` equal steps.
fn trace(desk: &Desk, series: usize, solution: &Solution, count: usize) {
    let Grid { x, y, t } = solution.mesh.grid();
    let place = |axis: Axis| axis.node((BLOCK[0] * axis.cells as f64).ceil() as usize);
    for time in (0..=count).map(|index| Axis { cells: count, ..t }.node(index)) {
        let value = solution.value(place(x), y.map_or(0.0, place), time);
        desk.results().figures[2].series[series].add(time, value);
    }
}

pub(super) async fn study(desk: Rc<Desk>, Plan(mut problem): Plan) -> Result<(), Error> {
    desk.begin(outline(), 1 + VARIANTS.len() * POWERS.count())
        .await;
    desk.stage("Fine time mesh").await;
    let rate;
    (problem.grid, rate) = straddling(&problem)?;
    let Grid { x, y, t } = problem.grid;
    desk.note(format!(
        "So that the steps straddle the limit, this study uses {}{} cells up to t = {}, with the subspace strategy. μ is the largest diffusion.",
        x.cells,
        y.map_or(String::new(), |y| format!(" × {}", y.cells)),
        number(t.end)
    ));
    if rate * t.end < 4.0 {
        desk.note("The diffusion is too weak for even the longest step to pass the limit; lengthen the time.".into());
    }
    problem.settings.method = Method::Minres;
    let fine = Run::solve(&desk, &problem).await?.solver.solution();
    let reference = Distance::from_solution(&problem, &fine, Measure::Both)?;
    trace(&desk, VARIANTS.len(), &fine, 256);
    for cells in POWERS.map(|power| 1 << power) {
        problem.grid.t.cells = cells;
        for (series, (name, method, refinement)) in VARIANTS.into_iter().enumerate() {
            desk.stage(&format!("{name}, {cells} time cells")).await;
            (problem.settings.method, problem.settings.test_refinement) = (method, refinement);
            let run = Run::solve(&desk, &problem).await?;
            let solution = run.solver.solution();
            for (norm, y) in reference.to(&solution)?.into_iter().enumerate() {
                let point = Point {
                    x: rate * problem.grid.t.step(),
                    y,
                    capped: run.is_capped(),
                    settings: Vec::new(),
                };
                desk.results().figures[norm].series[series].insert(point);
            }
            if cells == TRACED_CELLS {
                trace(&desk, series, &solution, cells);
            }
        }
    }
    Ok(())
}
