//! Moments over a part of a cell that a jump or a kink crosses.
//!
//! The integral is iterated. Each inner line is cut where it crosses the jump, and the outer
//! integral where the jump meets the patch's edges, so both integrands are smooth unless the jump
//! runs along the inner lines. Doing it in both orders shows when that is so.

use pgd_formula::{Point, Var};

use super::plane::{MARGIN, Patch, Plane};
use crate::data::quadrature::{Line, Moments, Span, along, breaks, gauss, inside, sort};

/// How closely a jump is located, as a share of a cell.
const PRECISION: f64 = 2e-7;

/// The work allowed for locating the jumps on one line, in enclosures of the formula.
const MOST_ENCLOSURES: f64 = 400.0;

#[derive(Default)]
pub(super) struct CutMoments {
    /// The moments, indexed by the quadratic in y and then by that in x.
    pub values: [[f64; 3]; 3],
    /// The integrals of the square and of the absolute value.
    pub square: f64,
    pub absolute: f64,
    /// The error of the moments; `None` if the jump meets no edge, and so may have been missed.
    pub error: Option<f64>,
    pub work: f64,
}

pub(super) fn integrate(plane: &Plane, patch: &Patch) -> Result<CutMoments, Point> {
    // The orders differ so that a symmetric jump cannot make the two results agree.
    let (first, mut second) = (iterate(plane, patch, 0, 4)?, iterate(plane, patch, 1, 5)?);
    let pairs = first
        .values
        .as_flattened()
        .iter()
        .zip(second.values.as_flattened());
    let difference = pairs.map(|(a, b)| (a - b).abs()).sum();
    second.error = first.error.or(second.error).map(|_| difference);
    second.work += first.work;
    Ok(second)
}

/// The iterated integral whose inner lines run along axis number `inner`.
fn iterate(plane: &Plane, patch: &Patch, inner: usize, order: usize) -> Result<CutMoments, Point> {
    let (outer, cell) = (1 - inner, plane.cell(patch));
    let line = |axis: usize, other: f64| Line {
        program: plane.program,
        var: [Var::X, Var::Y][axis],
        at: [other, other, plane.time],
    };
    let core = patch.map(|span| inside(span, MARGIN * (span[1] - span[0])));
    let mut work = 0.0;
    let mut crossings = |axis: usize, other: f64| {
        let (line, precision) = (line(axis, other), PRECISION * plane.axes[axis].step());
        let effort = MOST_ENCLOSURES * line.enclosure_cost();
        let (cuts, spent) = breaks(&line, core[axis], precision, effort);
        work += spent + 2.0 * line.enclosure_cost();
        cuts
    };
    let shapes = |axis: usize, position: f64| {
        Moments::shapes((position - plane.axes[axis].node(cell[axis])) / plane.axes[axis].step())
    };
    let corners = core[inner].map(|edge| crossings(outer, edge)).concat();
    let mut sum = CutMoments {
        error: (!corners.is_empty()).then_some(0.0),
        ..CutMoments::default()
    };
    let (levels, level_weights) = composite(patch[outer], corners, order);
    for (level, level_weight) in levels.into_iter().zip(level_weights) {
        let (points, weights) = composite(patch[inner], crossings(inner, level), order);
        let values = line(inner, level).values(&points)?;
        for ((point, weight), value) in points.into_iter().zip(weights).zip(values) {
            let weighted = level_weight * weight * value;
            let mut both = [shapes(inner, point), shapes(outer, level)];
            both.swap(0, inner);
            for (row, up) in sum.values.iter_mut().zip(both[1]) {
                (0..3).for_each(|k| row[k] += weighted * up * both[0][k]);
            }
            sum.square += weighted * value;
            sum.absolute += weighted.abs();
        }
    }
    sum.work = work;
    Ok(sum)
}

/// The points and weights of Gauss rules between `cuts`.
fn composite(span: Span, mut cuts: Vec<f64>, order: usize) -> (Vec<f64>, Vec<f64>) {
    cuts.extend(span);
    sort(&mut cuts);
    cuts.dedup();
    let rule = |pair: &[f64]| {
        let (span, length) = ([pair[0], pair[1]], pair[1] - pair[0]);
        (gauss(order).iter()).map(move |&(share, weight)| (along(span, share), weight * length))
    };
    cuts.windows(2).flat_map(rule).unzip()
}
