//! Moments over a part of a cell that a jump or a kink crosses.
//!
//! The integral is iterated. Each inner line is cut where it crosses the jump, and the outer
//! integral where the jump meets the patch's edges, so both integrands are smooth unless the jump
//! runs along the inner lines. Doing it in both orders shows when that is so.

use pgd_formula::{Point, Var};

use super::plane::{MARGIN, Patch, Plane};
use crate::engine::data::quadrature::{
    Line, Moments, Span, along, breaks, gauss, inside, sort, suspects,
};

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
        let (cuts, spent) = crossings(plane, &line(axis, other), core[axis]);
        work += spent;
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

/// Where `line` meets a jump or a kink within `span`, and the work done.
fn crossings(plane: &Plane, line: &Line, span: Span) -> (Vec<f64>, f64) {
    let precision = PRECISION * plane.axes[line.var as usize].step();
    let effort = MOST_ENCLOSURES * line.enclosure_cost();
    let (suspects, mut work) = suspects(line, span, 0.6 * (span[1] - span[0]), effort);
    let mut cuts = Vec::new();
    for suspect in suspects {
        let found = cuts.len();
        for program in plane.switches.iter().flatten() {
            cuts.extend(root(&Line { program, ..*line }, suspect, precision));
            work += line.enclosure_cost();
        }
        if cuts.len() == found {
            let (more, spent) = breaks(line, suspect, precision, effort);
            cuts.extend(more);
            work += spent;
        }
    }
    (cuts, work + 2.0 * line.enclosure_cost())
}

/// A zero of a function whose sign differs at the ends of `span`, by the Illinois method.
fn root(line: &Line, span: Span, precision: f64) -> Option<f64> {
    let at = |position: f64| {
        let point = line.block([position; 2]).map(|span| span[0]);
        (position, line.program.eval(&point))
    };
    let [mut old, mut new] = span.map(at);
    if old.1.signum() * new.1.signum() != -1.0 {
        return None;
    }
    for _ in 0..30 {
        let next = at(along([new.0, old.0], new.1 / (new.1 - old.1)));
        if next.1 == 0.0 || (next.0 - new.0).abs() < 0.01 * precision {
            return Some(next.0);
        }
        old = if (next.1 < 0.0) == (new.1 < 0.0) {
            (old.0, 0.5 * old.1)
        } else {
            new
        };
        new = next;
    }
    None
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
