//! The distance of a solution from a formula for it.

use pgd_formula::{Formula, Program, Var};

use crate::engine::data::gauss;
use crate::engine::domain::Domain;
use crate::engine::grid::Axis;
use crate::engine::solution::Solution;
use crate::engine::task::pause;

/// The values of the formula that may be computed in all, and the fewest and the most times.
const VALUES: usize = 5_000_000;
const TIMES: [usize; 2] = [8, 200];

/// Pairs of t and ‖uᵐ(t) − `gain` · `formula`‖ / `scale`, at the time nodes or some of them. A time
/// at which the formula has no value, as at the start of a similarity solution, is left out.
pub(super) async fn errors(
    formula: &Formula,
    domain: &Domain,
    solution: &Solution,
    gain: f64,
    scale: f64,
) -> Vec<[f64; 2]> {
    let (mesh, program) = (&solution.mesh, Program::new(formula));
    let (xs, x_weights) = rule(mesh.x);
    let (ys, y_weights) = mesh.y.map_or((vec![0.0], vec![1.0]), rule);
    let count = (VALUES / (xs.len() * ys.len())).clamp(TIMES[0], TIMES[1]);
    let count = count.min(mesh.t.cells());
    let mut errors = Vec::new();
    for t in (0..=count).map(|index| mesh.t.times()[index * mesh.t.cells() / count]) {
        let field = solution.field(t, usize::MAX);
        let exact = program.grid((Var::X, &xs), (Var::Y, &ys), &[0.0, 0.0, t]);
        let mut square = 0.0;
        for ((row, y), y_weight) in exact.chunks(xs.len()).zip(&ys).zip(&y_weights) {
            for ((value, x), x_weight) in row.iter().zip(&xs).zip(&x_weights) {
                let error = (mesh.interpolate(&field, *x, *y) - gain * value) / scale;
                if mesh.contains(*x, *y) {
                    square += x_weight * y_weight * domain.cells.density(*x) * error * error;
                }
            }
        }
        if square.is_finite() {
            errors.push([t, square.sqrt()]);
        }
        pause().await;
    }
    errors
}

/// The points and weights of three Gauss points in each cell.
fn rule(axis: Axis) -> (Vec<f64>, Vec<f64>) {
    let step = axis.step();
    let in_cell = |cell: usize| {
        let points = gauss(3).iter();
        points.map(move |(place, weight)| (axis.node(cell) + place * step, weight * step))
    };
    (0..axis.cells).flat_map(in_cell).unzip()
}
