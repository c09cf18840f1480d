//! Methods 1 and 2 as the time step grows past the parabolic CFL limit.
//!
//! Method 2 is Crank–Nicolson, which barely damps the modes that a large step cannot follow. Rough
//! initial data excites them. Method 1, and Method 2 with a finer test mesh, stay stable.

use pgd_formula::Formula;

use crate::Error;
use crate::engine::analysis::{Distance, Iterates, Measure, Monitor};
use crate::engine::grid::{Axis, Grid};
use crate::engine::problem::{Method, Problem, Settings, Strategy};
use crate::engine::solution::Solution;

/// The method and the test refinement of each variant that is compared.
const VARIANTS: [(Method, usize); 3] = [
    (Method::Minres, 1),
    (Method::PetrovGalerkin, 1),
    (Method::PetrovGalerkin, 2),
];

/// The CFL number μ k / h² of one step over the whole time, as far as the mesh allows.
const WHOLE_CFL: f64 = 256.0;

/// The fewest cells a side, and the most in one and in two dimensions.
const LEAST_CELLS: f64 = 16.0;
const MOST_CELLS: [f64; 2] = [2048.0, 48.0];

/// The time meshes have 2ⁿ cells for these n. The reference resolves even the fastest mode.
const POWERS: std::ops::RangeInclusive<u32> = 1..=11;
const REFERENCE_CELLS: usize = 1 << 13;

/// The time mesh on which the solution at one point is traced, and the steps at which the
/// reference is.
const TRACED_CELLS: usize = 16;
const REFERENCE_TRACE: usize = 256;

/// Rough data is 1 between these shares of each side, and 0 elsewhere.
const BLOCK: [f64; 2] = [0.3, 0.7];

/// The number of solves in the study.
pub(crate) fn solves() -> usize {
    1 + VARIANTS.len() * POWERS.count()
}

/// A variant is given by its index in [`VARIANTS`].
pub(crate) enum Finding {
    /// The reference's mesh, and the CFL number of one step over its whole time.
    Mesh {
        grid: Grid,
        whole_cfl: f64,
    },
    Solving {
        variant: usize,
        cells: usize,
    },
    /// The relative errors in L²(H¹) and H¹(H⁻¹).
    Errors {
        variant: usize,
        cfl: f64,
        errors: [f64; 2],
        capped: bool,
    },
    /// Times and values at one point, of a variant or else of the reference.
    Trace(Option<usize>, Vec<[f64; 2]>),
}

/// Replaces the data by a block of initial heat.
pub(crate) fn roughen(problem: &mut Problem) {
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
    problem.make_homogeneous();
}

/// A space mesh and an end time on which the time meshes straddle the CFL limit, and μ / h² there.
async fn straddling(monitor: &Monitor, problem: &Problem) -> Result<(Grid, f64), Error> {
    let Grid { x, y, t } = problem.grid;
    let solver = Iterates::start(monitor, problem, None).await?.solver;
    let curve = &solver.report().diffusion;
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

/// The solution at the first node inside the block, at `cells` equal steps.
fn trace(solution: &Solution, cells: usize) -> Vec<[f64; 2]> {
    let Grid { x, y, t } = solution.mesh.grid();
    let place = |axis: Axis| axis.node((BLOCK[0] * axis.cells as f64).ceil() as usize);
    let times = (0..=cells).map(|index| Axis { cells, ..t }.node(index));
    let point = |time| [time, solution.value(place(x), y.map_or(0.0, place), time)];
    times.map(point).collect()
}

pub(crate) async fn study(
    monitor: &Monitor,
    mut problem: Problem,
    mut found: impl FnMut(Finding),
) -> Result<(), Error> {
    // A CFL number belongs to one length of step.
    problem.adapt = false;
    // The question is about the discrete solutions, so the rank must play no part.
    problem.settings = Settings {
        method: Method::Minres,
        strategy: Strategy::Subspace,
        greedy_tolerance: 1e-5,
        max_rank: 100,
        ..problem.settings
    };
    let (grid, rate) = straddling(monitor, &problem).await?;
    let whole_cfl = rate * grid.t.end;
    found(Finding::Mesh { grid, whole_cfl });
    problem.grid = grid;
    let fine = Iterates::solve(monitor, &problem, None)
        .await?
        .solver
        .solution();
    let reference = Distance::from_solution(&problem, &fine, Measure::Both)?;
    found(Finding::Trace(None, trace(&fine, REFERENCE_TRACE)));
    for cells in POWERS.map(|power| 1 << power) {
        problem.grid.t.cells = cells;
        for (variant, choice) in VARIANTS.into_iter().enumerate() {
            found(Finding::Solving { variant, cells });
            (problem.settings.method, problem.settings.test_refinement) = choice;
            let iterates = Iterates::solve(monitor, &problem, None).await?;
            let solution = iterates.solver.solution();
            found(Finding::Errors {
                variant,
                cfl: rate * problem.grid.t.step(),
                errors: reference.to(&solution)?,
                capped: iterates.is_capped(),
            });
            if cells == TRACED_CELLS {
                found(Finding::Trace(Some(variant), trace(&solution, cells)));
            }
        }
    }
    Ok(())
}
