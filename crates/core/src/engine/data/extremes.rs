//! The smallest value of a formula over a box, by branch and bound on intervals.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use pgd_formula::{Block, Point, Program, Smoothness, Var};

use super::quadrature::along;

pub(super) const VARS: [Var; 3] = [Var::X, Var::Y, Var::T];

/// A box narrower than this share of the whole, along every axis that matters, is a point.
pub(super) const POINT: f64 = 1e-13;

/// The bound is close enough once it is within this share of the smallest value found.
const GAP: f64 = 0.005;

/// What is known of a minimum.
#[derive(Clone, Copy, Debug)]
pub(super) struct Minimum {
    /// The formula is at least this almost everywhere.
    pub bound: f64,
    /// The smallest value found, and where.
    pub value: f64,
    pub point: Point,
}

/// A point of `block` that lies on no line a person would type.
pub(super) fn sample(block: &Block) -> Point {
    [0, 1, 2].map(|axis| {
        along(
            block[axis],
            [0.381_966_011, 0.585_786_438, 0.464_101_615][axis],
        )
    })
}

/// `part` cut across the axis along which it is the longest share of `whole`, among those that
/// `program` depends on; `None` if it is a point.
pub(super) fn bisect(program: &Program, whole: &Block, part: &Block) -> Option<[Block; 2]> {
    let share = |axis: usize| {
        let [low, high] = part[axis];
        let splits =
            program.depends_on(VARS[axis]) && high - low > 16.0 * f64::EPSILON * high.abs();
        if splits {
            (high - low) / (whole[axis][1] - whole[axis][0])
        } else {
            0.0
        }
    };
    let axis = (0..3).max_by(|&a, &b| share(a).total_cmp(&share(b)))?;
    (share(axis) > POINT).then(|| {
        [1, 0].map(|end| {
            let mut half = *part;
            half[axis][end] = along(part[axis], 0.5);
            half
        })
    })
}

/// A box in the queue: the lowest bound comes first, and among equals the smallest box.
#[derive(PartialEq)]
struct Candidate {
    bound: f64,
    depth: usize,
    block: Block,
}

impl Eq for Candidate {}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.bound.total_cmp(&self.bound)).then(self.depth.cmp(&other.depth))
    }
}

/// Searches until the bound is within `slack`, or a small share, of the smallest value found, or
/// until about `effort` operations are done.
pub(super) fn minimum(program: &Program, whole: &Block, slack: f64, effort: f64) -> Minimum {
    let point = sample(whole);
    let mut best = Minimum {
        bound: f64::INFINITY,
        value: f64::INFINITY,
        point,
    };
    best.consider(program, point);
    best.polish(program, whole);
    let candidate = |block: Block, depth| {
        let bound = program.range(&block).low;
        Candidate {
            bound,
            depth,
            block,
        }
    };
    let mut queue = BinaryHeap::from([candidate(*whole, 0)]);
    let (mut work, polished) = (0.0, best.value);
    while let Some(Candidate {
        bound,
        depth,
        block,
    }) = queue.pop()
    {
        work += 200.0 + 40.0 * program.size() as f64;
        let done = bound >= best.value - slack.max(GAP * best.value.abs()) || work > effort;
        match bisect(program, whole, &block).filter(|_| !done) {
            Some(halves) => {
                for half in halves {
                    best.consider(program, sample(&half));
                    queue.push(candidate(half, depth + 1));
                }
            }
            // Bounds never tighten at a jump or a removable singularity, which have no volume.
            None if !done && !is_continuous(program, &block) => {}
            None => {
                best.bound = bound;
                break;
            }
        }
    }
    if best.value < polished {
        best.polish(program, whole);
    }
    best.bound = best.bound.min(best.value);
    best
}

pub(super) fn is_continuous(program: &Program, block: &Block) -> bool {
    let bounds = program.enclose(block);
    bounds.smoothness != Smoothness::Jump && bounds.width().is_finite()
}

impl Minimum {
    fn consider(&mut self, program: &Program, point: Point) -> bool {
        let value = program.eval(&point);
        let better = value < self.value;
        if better {
            (self.value, self.point) = (value, point);
        }
        better
    }

    /// Walks downhill by ever shorter steps along the axes, staying just inside `whole`.
    fn polish(&mut self, program: &Program, whole: &Block) {
        let mut step = 0.3;
        for _ in 0..120 {
            let mut moved = false;
            for axis in (0..3).filter(|&axis| program.depends_on(VARS[axis])) {
                let length = whole[axis][1] - whole[axis][0];
                let (low, high) = (along(whole[axis], POINT), along(whole[axis], 1.0 - POINT));
                for sign in [-1.0, 1.0] {
                    let mut point = self.point;
                    point[axis] = (point[axis] + sign * step * length).max(low).min(high);
                    moved |= self.consider(program, point);
                }
            }
            step *= if moved { 1.0 } else { 0.37 };
            if step < POINT {
                break;
            }
        }
    }
}
