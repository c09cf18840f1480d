//! A formula of the problem, and the checks that it must pass.

use pgd_formula::{Block, Formula, Point, Program, Var};

use super::extremes::{Minimum, POINT, VARS, bisect, is_continuous, maximum, minimum, sample};
use super::quadrature::{Line, along};
use super::{EFFORT, Error, Place};

/// The solver squares products of the data, so sizes beyond this or its inverse would overflow.
const LARGEST: f64 = 1e70;

/// A diffusion that cannot be shown positive counts as zero below this share of its largest value.
const AS_GOOD_AS_ZERO: f64 = 1e-10;

/// A named formula on the part of space and time where it is used.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// Its dotted path in the problem file.
    pub name: String,
    pub program: Program,
    pub block: Block,
    /// The side on which it is given, if it is boundary data.
    pub side: Option<usize>,
    /// The coordinates that the formula had before any was fixed.
    has: [bool; 3],
}

impl Field {
    /// The formula on `block`, if it is finite there. A coordinate that cannot vary is fixed.
    pub fn new(name: String, formula: &Formula, block: Block) -> Result<Self, Error> {
        let mut program = Program::new(formula);
        let has = VARS.map(|var| program.depends_on(var));
        for (var, [low, high]) in VARS.into_iter().zip(block) {
            if low == high && program.depends_on(var) {
                program = program.fix(var, low);
            }
        }
        let field = Field {
            name,
            program,
            block,
            side: None,
            has,
        };
        field.check_finite()?;
        Ok(field)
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
    fn place(&self, point: Point) -> Place {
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

    fn out_of_range(&self) -> Error {
        let field = self.name.clone();
        Error::OutOfRange { field }
    }

    /// Follows the boxes in which the formula may be infinite or undefined down to a point that
    /// shows it. A removable singularity, as of sin(x)/x, passes.
    fn check_finite(&self) -> Result<(), Error> {
        let (mut boxes, mut work, mut largest) = (vec![self.block], 0.0, 0.0_f64);
        while let Some(block) = boxes.pop().filter(|_| work < 0.2 * EFFORT) {
            work += 100.0 + 25.0 * self.program.size() as f64;
            let (bounds, point) = (self.program.enclose(&block), sample(&block));
            let value = self.program.eval(&point);
            let halves = bisect(&self.program, &self.block, &block);
            let unbounded = !bounds.largest().is_finite();
            if !value.is_finite() && (halves.is_some() || block == self.block)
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

    /// The smallest value and the largest value found of a diffusion, which must be positive.
    pub fn check_positive(&self) -> Result<(Minimum, f64), Error> {
        let mut least = minimum(&self.program, &self.block, 0.0, 0.02 * EFFORT);
        if least.bound <= 0.0 && least.value > 0.0 {
            least = minimum(&self.program, &self.block, 0.0, EFFORT);
        }
        let largest = maximum(&self.program, &self.block, 0.0, 0.005 * EFFORT).value;
        let near: Block = [0, 1, 2].map(|axis| {
            let reach = along(
                [0.0, self.block[axis][1] - self.block[axis][0]],
                4.0 * POINT,
            );
            let [low, high] = self.block[axis];
            [
                (least.point[axis] - reach).max(low),
                (least.point[axis] + reach).min(high),
            ]
        });
        let nearby = self.program.enclose(&near);
        let vanishes = is_continuous(&self.program, &near) && nearby.low <= 0.01 * nearby.high
            || least.bound <= 0.0 && least.value <= AS_GOOD_AS_ZERO * largest;
        if least.value <= 0.0 || vanishes {
            let is_negative = least.value < -1e-15 * largest.abs();
            return Err(Error::NotPositive {
                value: if is_negative { least.value } else { 0.0 },
                place: self.place(least.point),
            });
        }
        if largest < LARGEST.recip() {
            return Err(self.out_of_range());
        }
        Ok((least, largest))
    }

    pub fn varies_in_space(&self) -> bool {
        self.program.depends_on(Var::X) || self.program.depends_on(Var::Y)
    }
}
