//! A formula of the problem, and the checks that it must pass.

use pgd_formula::{Block, Formula, Point, Program, Var};

use super::extremes::{Minimum, VARS, bisect, minimum, sample};
use super::quadrature::{Line, along};
use super::{EFFORT, Error, Place};
use crate::engine::domain::Region;

/// The solver squares products of the data, so sizes beyond this or its inverse would overflow.
pub(super) const LARGEST: f64 = 1e70;

/// A named formula on the part of space and time where it is used.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// Its dotted path in the problem file.
    pub name: String,
    pub program: Program,
    pub region: Region,
    /// The boxes of space and time in which it is searched, and the smallest that holds them all.
    pub blocks: Vec<Block>,
    pub block: Block,
    /// The coordinates that the formula had before any was fixed.
    has: [bool; 3],
}

impl Field {
    /// The formula on `region` up to the time `end`, if it is finite there. A coordinate that
    /// cannot vary is fixed.
    pub fn new(name: String, formula: &Formula, region: &Region, end: f64) -> Result<Self, Error> {
        let (mut program, block) = (
            Program::new(formula),
            region.hull().block(&region.grid, end),
        );
        let has = VARS.map(|var| program.depends_on(var));
        for (var, [low, high]) in VARS.into_iter().zip(block) {
            if low == high && program.depends_on(var) {
                program = program.fix(var, low);
            }
        }
        let field = Field {
            name,
            program,
            region: region.clone(),
            blocks: region
                .patches
                .iter()
                .map(|patch| patch.block(&region.grid, end))
                .collect(),
            block,
            has,
        };
        let blocks = field.searched();
        let effort = 0.2 * EFFORT * (4.0 / blocks.len() as f64).min(1.0);
        blocks
            .iter()
            .try_for_each(|block| field.check_finite(block, effort))?;
        Ok(field)
    }

    /// Another formula on the same region.
    pub fn with(&self, program: Program) -> Self {
        Self {
            program,
            ..self.clone()
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        if factor == 1.0 {
            self.clone()
        } else {
            self.with(self.program.scaled(factor))
        }
    }

    /// The boxes, or just one of them if the formula is the same in all.
    fn searched(&self) -> &[Block] {
        if self.varies_in_space() {
            &self.blocks
        } else {
            &self.blocks[..1]
        }
    }

    /// The smallest value, as [`minimum`] finds it.
    pub(super) fn minimum(&self, slack: f64, effort: f64) -> Minimum {
        let effort = effort * (4.0 / self.searched().len() as f64).min(1.0);
        let each = self
            .searched()
            .iter()
            .map(|block| minimum(&self.program, block, slack, effort));
        let lower = |a: Minimum, b: Minimum| Minimum {
            bound: a.bound.min(b.bound),
            ..if b.value < a.value { b } else { a }
        };
        each.reduce(lower).expect("a field's region is not empty")
    }

    /// The same for the largest value.
    pub(super) fn maximum(&self, slack: f64, effort: f64) -> Minimum {
        let opposite = self.scaled(-1.0).minimum(slack, effort);
        Minimum {
            bound: -opposite.bound,
            value: -opposite.value,
            ..opposite
        }
    }

    pub fn is_zero(&self) -> bool {
        self.program.constant() == Some(0.0)
    }

    /// `point`, moved a hair toward the inside of the block.
    pub fn inward(&self, point: Point) -> Point {
        [0, 1, 2].map(|axis| along([point[axis], along(self.block[axis], 0.414_214)], 1e-10))
    }

    /// The value just beside `point`.
    pub fn beside(&self, point: Point) -> f64 {
        self.program.eval(&self.inward(point))
    }

    /// The value at `point`, or beside it if that is a removable singularity.
    pub fn value(&self, point: Point) -> f64 {
        Some(self.program.eval(&point))
            .filter(|value| value.is_finite())
            .unwrap_or_else(|| self.beside(point))
    }

    /// The formula at one place, as a function of time.
    pub fn over_time(&self, at: Point) -> Line<'_> {
        let (program, var) = (&self.program, Var::T);
        Line { program, var, at }
    }

    /// `point` as a user would name it. A NaN coordinate stands for any.
    pub(super) fn place(&self, point: Point) -> Place {
        let [x, y, t] = [0, 1, 2].map(|axis| {
            let [low, high] = self.block[axis];
            let position = if low == high { low } else { point[axis] };
            let tidy = if position.abs() < 1e-7 * (high - low) {
                0.0
            } else {
                position
            };
            (self.has[axis] && !position.is_nan()).then_some(tidy)
        });
        Place { x, y, t }
    }

    pub fn not_finite(&self, point: Point) -> Error {
        Error::NotFinite {
            field: self.name.clone(),
            place: self.place(point),
        }
    }

    pub(super) fn out_of_range(&self) -> Error {
        let field = self.name.clone();
        Error::OutOfRange { field }
    }

    /// Follows the boxes in which the formula may be infinite or undefined down to a point that
    /// shows it. A removable singularity, as of sin(x)/x, passes.
    fn check_finite(&self, whole: &Block, effort: f64) -> Result<(), Error> {
        let (mut boxes, mut work, mut largest) = (vec![*whole], 0.0, 0.0_f64);
        while let Some(block) = boxes.pop().filter(|_| work < effort) {
            work += 100.0 + 25.0 * self.program.size() as f64;
            let (bounds, point) = (self.program.enclose(&block), sample(&block));
            let value = self.program.eval(&point);
            let halves = bisect(&self.program, whole, &block);
            let unbounded = !bounds.largest().is_finite();
            if !value.is_finite() && (halves.is_some() || block == *whole)
                || halves.is_none() && unbounded && self.blows_up(point)
            {
                return Err(self.not_finite(point));
            }
            if value.is_finite() {
                largest = largest.max(value.abs());
            }
            if bounds.undefined || unbounded || bounds.largest() > LARGEST && largest <= LARGEST {
                boxes.extend(halves.into_iter().flatten().rev());
            }
        }
        match largest > LARGEST {
            true => Err(self.out_of_range()),
            false => Ok(()),
        }
    }

    /// Whether the formula is much larger at `point` than a little way off.
    fn blows_up(&self, point: Point) -> bool {
        let size_at = |offset: f64| {
            let moved = [0, 1, 2].map(|axis| {
                let [low, high] = self.block[axis];
                let step = offset * [1.0, 0.618_034, 0.414_214][axis] * (high - low);
                let ahead = point[axis] + step;
                if (low..=high).contains(&ahead) {
                    ahead
                } else {
                    point[axis] - step
                }
            });
            self.program.eval(&moved).abs()
        };
        let around = |offset: f64| size_at(offset).max(size_at(-offset));
        size_at(0.0) > 1.2 * around(1e-9) && around(1e-9) > 1.2 * around(1e-6)
    }

    pub fn varies_in_space(&self) -> bool {
        self.program.depends_on(Var::X) || self.program.depends_on(Var::Y)
    }
}
