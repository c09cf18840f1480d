//! The error of the space mesh, from stepping on another one.

use super::control::{Control, mass_norm};
use super::trajectory::Trajectory;
use super::{BUDGET, Unchecked};
use crate::Error;
use crate::engine::discretisation::Discretisation;
use crate::engine::domain::Domain;
use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::axpy;
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::Problem;
use crate::engine::stepping::Sdirk;
use crate::engine::task::{Activity, Reporter};

/// The error allowed in a step, over S. A mean over time is less sensitive than a maximum.
const TOLERANCE: f64 = 1e-4;

/// Cells are cut into more than two if that takes fewer multiplications than this. It shows detail
/// that two would both miss.
const CHEAP: f64 = 5e8;

/// Below this error, a mesh resolves the solution well enough for its order to show.
const RESOLVED: f64 = 2e-3;

/// The most nodes of the other mesh, whose factors must fit in memory.
const MOST_NODES: usize = 300_000;

/// The two Gauss points of a step.
const PLACES: [f64; 2] = [0.211_324_865_405_187, 0.788_675_134_594_813];

/// An estimate of the root mean square of ‖u_h − u‖ / S.
///
/// It compares u_h with the solution on a finer mesh, and extrapolates at second order. Where that
/// is too much work, a mesh half as fine has to do. The difference is then three times the error
/// at second order and equal to it at first, and half of it is reported. That also serves a problem
/// that `is_plain`, with constant coefficients that can hide no detail, if it shows little error.
pub(super) async fn error(
    problem: &Problem,
    is_plain: bool,
    truth: &Trajectory,
    time: &TimeMesh,
    gain: f64,
    reporter: &Reporter,
) -> Result<f64, Unchecked> {
    let grid = problem.grid;
    let changed = |cells: &dyn Fn(usize) -> usize| {
        let axis = |axis: Axis| Axis {
            cells: cells(axis.cells),
            ..axis
        };
        let mut other = problem.clone();
        (other.grid.x, other.grid.y) = (axis(grid.x), grid.y.map(axis));
        other
    };
    let coarser = changed(&|cells| cells.div_ceil(2).max(2));
    let from_coarser = async || match coarser.grid == grid {
        true => Err(Unchecked::TooLong),
        false => Ok(0.5 * distance(problem, &coarser, truth, time, gain, reporter).await?),
    };
    if is_plain
        && truth.work > CHEAP
        && let Ok(error @ ..RESOLVED) = from_coarser().await
    {
        return Ok(error);
    }
    // In the plane the factors fill in, so the work grows faster than the nodes.
    let power = if grid.y.is_some() { 2.3 } else { 1.0 };
    // The forecast of the work is rough, so it must fit three times in what is left.
    let left = BUDGET - truth.work;
    for (factor, allowed) in [(16, CHEAP), (8, CHEAP), (4, CHEAP), (2, left / 3.0)] {
        let finer = changed(&|cells| factor * cells);
        let ratio = factor as f64;
        if truth.work * ratio.powf(power) <= allowed && finer.grid.space_nodes() <= MOST_NODES {
            match distance(problem, &finer, truth, time, gain, reporter).await {
                Ok(distance) => return Ok(distance / (1.0 - ratio.powi(-2))),
                Err(_) => break,
            }
        }
    }
    from_coarser().await
}

/// The root mean square distance of u_h from the solution of `other`, over S, on the finer mesh.
async fn distance(
    problem: &Problem,
    other: &Problem,
    truth: &Trajectory,
    time: &TimeMesh,
    gain: f64,
    reporter: &Reporter,
) -> Result<f64, Unchecked> {
    let discretisation = Discretisation::new(other, &Reporter::default()).await?;
    reporter.begin(Activity::Refining).await;
    let (own, others) = (
        Domain::new(problem).map_err(Error::from)?,
        &discretisation.data.domain,
    );
    let (fine, coarse) = match other.grid.space_nodes() > problem.grid.space_nodes() {
        true => (others, &own),
        false => (&own, others),
    };
    // A mesh half as fine takes less work than u_h did.
    let budget = (BUDGET - truth.work).max(0.5 * truth.work);
    let mut stepping = Control::new(others.mass().on_nodes(), time, TOLERANCE, budget);
    stepping.scale = truth.scale;
    // The two meshes cut a shape differently, and are compared where both have it.
    let shape = coarse.mesh(time.clone());
    let mass = fine.mass_on(&|cell| {
        let [x, y] = fine.centre(cell);
        shape.contains(x, y)
    });
    let mass = mass.on_nodes();
    let mut stepper = Sdirk::new(&discretisation, gain)?;
    let mut square = 0.0;
    while !stepper.is_done() {
        if let Some(stride) = stepping.advance(&mut stepper)? {
            for place in PLACES {
                let mut difference = prolonged(&other.grid, stride.at(place), &fine.grid);
                let own = prolonged(&problem.grid, truth.field(stride.time(place)), &fine.grid);
                axpy(&mut difference, -1.0, &own);
                let distance = mass_norm(&mass, &difference);
                square +=
                    0.5 * (stride.span[1] - stride.span[0]) * (distance / truth.scale).powi(2);
                // A mesh may miss the data so badly that S is no guide to the other solution.
                stepping.scale = stepping.scale.max(distance);
            }
        }
        reporter.advance(stepper.progress()).await;
    }
    Ok((square / time.end()).sqrt())
}

/// The values at the nodes of `fine` of the function with `values` at those of `coarse`.
fn prolonged(coarse: &Grid, values: Vec<f64>, fine: &Grid) -> Vec<f64> {
    if coarse == fine {
        return values;
    }
    let along = |row: &[f64]| -> Vec<f64> {
        let nodes = 0..fine.x.nodes();
        nodes
            .map(|i| coarse.x.interpolate(row, fine.x.node(i)))
            .collect()
    };
    let rows: Vec<Vec<f64>> = values.chunks(coarse.x.nodes()).map(along).collect();
    let (Some(from), Some(to)) = (coarse.y, fine.y) else {
        return rows.concat();
    };
    let row = |j: usize| {
        let (cell, place) = from.locate(to.node(j));
        let pairs = rows[cell].iter().zip(&rows[cell + 1]);
        pairs.map(move |(below, above)| below + place * (above - below))
    };
    (0..to.nodes()).flat_map(row).collect()
}
