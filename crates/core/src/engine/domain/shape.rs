//! A shape as the cells whose centres lie in it, and the facets that bound them.

use std::ops::Range;

use pgd_formula::Program;

use super::{EDGE, Patch, tidy};
use crate::engine::grid::{Axis, Grid};
use crate::engine::problem::{Error, Geometry, Problem};
use crate::engine::text::number;

const KEY: &str = "domain.inside";

/// A shape of more rectangles than this is noise, and would take minutes to integrate over.
const MOST_PATCHES: usize = 8192;

/// The slope of the true boundary is taken between lines this far apart, in cells.
const OFFSET: f64 = 1e-4;

/// A boundary steeper than this against a facet gives it no length.
const STEEPEST: f64 = 200.0;

/// A point, in cells from the first node along x and along y.
type Spot = [f64; 2];

pub(super) struct Shape<'a> {
    problem: &'a Problem,
    condition: Option<Program>,
    /// The numbers of cells along x and y. An interval has one row.
    counts: [usize; 2],
    /// Whether each cell belongs to the shape, with x running fastest.
    pub cells: Vec<bool>,
}

impl<'a> Shape<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self, Error> {
        let Grid { x, y, .. } = problem.grid;
        let counts = [x.cells, y.map_or(1, |y| y.cells)];
        let condition = problem.inside.as_ref().map(Program::new);
        let mut cells = vec![true; counts[0] * counts[1]];
        if let Some(condition) = &condition {
            let centres = |axis: Axis| -> Vec<f64> {
                let centre = |cell| tidy(axis, axis.node(cell) + 0.5 * axis.step());
                (0..axis.cells).map(centre).collect()
            };
            let (xs, ys) = (centres(x), y.map_or(vec![0.0], centres));
            for (index, cell) in cells.iter_mut().enumerate() {
                let [at_x, at_y] = [xs[index % counts[0]], ys[index / counts[0]]];
                let value = condition.eval(&[at_x, at_y, 0.0]);
                if value.is_nan() {
                    let across = y.map_or(String::new(), |_| format!(", y = {}", number(at_y)));
                    let message = format!("it has no value at x = {}{across}", number(at_x));
                    return Err(Error::invalid(KEY, message));
                }
                *cell = value != 0.0;
            }
        }
        if !cells.contains(&true) {
            let message = "the shape is empty: the centre of no cell meets this condition. \
                Check it against the ends of the domain, or use more cells if the shape is thin";
            return Err(Error::invalid(KEY, message));
        }
        Ok(Self {
            problem,
            condition,
            counts,
            cells,
        })
    }

    fn has(&self, [i, j]: [usize; 2]) -> bool {
        self.cells[j * self.counts[0] + i]
    }

    /// The cells as rectangles: runs along x, stacked where they match.
    pub fn rectangles(&self) -> Result<Vec<Patch>, Error> {
        let (mut patches, mut open): (Vec<Patch>, Vec<usize>) = (Vec::new(), Vec::new());
        let height = usize::from(self.problem.grid.y.is_some());
        for (j, row) in self.cells.chunks(self.counts[0]).enumerate() {
            let above = std::mem::take(&mut open);
            for (run, _) in runs(row.iter().map(|cell| cell.then_some(1.0))) {
                let found = above
                    .iter()
                    .copied()
                    .find(|index| patches[*index].cells[0] == run);
                let index = found.unwrap_or_else(|| {
                    let (cells, weight) = ([run, j..j], 1.0);
                    patches.push(Patch { cells, weight });
                    patches.len() - 1
                });
                patches[index].cells[1].end += height;
                open.push(index);
            }
            if patches.len() > MOST_PATCHES {
                let message =
                    "the shape is too ragged for this mesh: smooth it, or use fewer cells";
                return Err(Error::invalid(KEY, message));
            }
        }
        Ok(patches)
    }

    /// The facets of the four sides, then of the shape's own edge.
    pub fn boundaries(&self) -> [Vec<Patch>; 5] {
        let mut boundaries: [Vec<Patch>; 5] = Default::default();
        for side in 0..self.problem.boundary.len() {
            let (normal, end) = (side / 2, side % 2);
            let height = usize::from(self.problem.grid.y.is_some());
            let outermost = end * (self.counts[normal] - 1);
            let lines = match self.condition {
                Some(_) => 0..self.counts[normal],
                None => outermost..outermost + 1,
            };
            for line in lines {
                let facets: Vec<_> = (0..self.counts[1 - normal])
                    .map(|along| self.facet(oriented(normal, line, along), side))
                    .collect();
                for owner in [side, EDGE] {
                    let own = |facet: &Option<(usize, f64)>| facet.filter(|facet| facet.0 == owner);
                    for (run, weight) in runs(facets.iter().map(|facet| Some(own(facet)?.1))) {
                        let run = run.start..run.start + height * run.len();
                        let cells = oriented(normal, line + end..line + end, run);
                        boundaries[owner].push(Patch { cells, weight });
                    }
                }
            }
        }
        boundaries
    }

    /// If a cell's facet toward `side` bounds the shape: the boundary that it is on, and its weight.
    fn facet(&self, cell: [usize; 2], side: usize) -> Option<(usize, f64)> {
        let (normal, sign) = (side / 2, [-1.0, 1.0][side % 2]);
        let count = self.counts[normal];
        let outermost = cell[normal] == side % 2 * (count - 1);
        let mut next = cell;
        next[normal] = (cell[normal] + [count - 1, 1][side % 2]) % count;
        let meets_side = outermost && !self.problem.periodic[normal];
        if !self.has(cell) || !meets_side && self.has(next) {
            return None;
        }
        // From the cell's centre, out through the facet and along it.
        let spot = |out: f64, along: f64| -> Spot {
            let [x, y] = oriented(normal, sign * out, along);
            [cell[0] as f64 + 0.5 + x, cell[1] as f64 + 0.5 + y]
        };
        // A disc that touches a side has cells along it, but does not reach it.
        let reach = if outermost { 0.5 - 1e-7 } else { 1.0 };
        let on_axis = side == 0
            && self.problem.geometry != Geometry::Cartesian
            && self.problem.grid.x.start == 0.0;
        if meets_side
            && (on_axis
                || [-0.25, 0.25]
                    .iter()
                    .any(|along| self.holds(spot(reach, *along))))
        {
            return Some((side, 1.0));
        }
        let Some(y) = self.problem.grid.y else {
            return Some((EDGE, 1.0));
        };
        let crossing = |along: f64, [mut inner, mut outer]: [f64; 2]| {
            if !self.holds(spot(inner, along)) || self.holds(spot(outer, along)) {
                return None;
            }
            for _ in 0..40 {
                let middle = 0.5 * (inner + outer);
                *if self.holds(spot(middle, along)) {
                    &mut inner
                } else {
                    &mut outer
                } = middle;
            }
            Some(inner)
        };
        let Some(out) = crossing(0.0, [-OFFSET, reach + OFFSET]) else {
            return Some((EDGE, 1.0));
        };
        // The facet stands for |n·e| of its length, n being the true normal and e its own. Those
        // across x then add up to ∫ nₓ² along the curve, and those across y to the rest.
        let near = [out - STEEPEST * OFFSET, out + STEEPEST * OFFSET];
        let [across, along] = oriented(normal, self.problem.grid.x.step(), y.step());
        let cosine = |offset: f64| {
            let slope = (crossing(offset, near)? - out) / offset * across / along;
            Some(slope.hypot(1.0).recip())
        };
        let weight = [-OFFSET, OFFSET]
            .into_iter()
            .filter_map(cosine)
            .fold(0.0, f64::max);
        // Rounded, so that the facets of a straight edge make one patch.
        Some((EDGE, (weight * 1e6).round() / 1e6))
    }

    fn holds(&self, [i, j]: Spot) -> bool {
        let Grid { x, y, .. } = self.problem.grid;
        let y = y.map_or(0.0, |y| y.start + j * y.step());
        let value = |condition: &Program| condition.eval(&[x.start + i * x.step(), y, 0.0]);
        self.condition
            .as_ref()
            .is_none_or(|condition| value(condition).abs() > 0.0)
    }
}

/// The pair with `across` for the axis `normal`, and `along` for the other.
fn oriented<T>(normal: usize, across: T, along: T) -> [T; 2] {
    if normal == 0 {
        [across, along]
    } else {
        [along, across]
    }
}

/// The runs of equal weights, leaving out where there is none.
fn runs(weights: impl Iterator<Item = Option<f64>>) -> Vec<(Range<usize>, f64)> {
    let mut runs: Vec<(Range<usize>, f64)> = Vec::new();
    for (index, weight) in weights.enumerate() {
        match (runs.last_mut(), weight) {
            (Some((run, last)), Some(weight)) if run.end == index && *last == weight => {
                run.end += 1
            }
            (_, Some(weight)) => runs.push((index..index + 1, weight)),
            (_, None) => {}
        }
    }
    runs
}
