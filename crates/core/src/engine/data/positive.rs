//! The checks that a capacity is positive, and a diffusion too, except on the boundary.

use pgd_formula::Block;

use super::extremes::{Minimum, POINT, is_continuous};
use super::field::LARGEST;
use super::{EFFORT, Error, Field};
use crate::engine::problem;
use crate::engine::text::number;

/// A formula that cannot be shown positive counts as zero below this share of its largest value.
const AS_GOOD_AS_ZERO: f64 = 1e-10;

/// The least and the largest value of a positive formula.
#[derive(Clone, Copy)]
pub(super) struct Range {
    /// The formula is at least this. It is not positive if that could not be shown.
    pub bound: f64,
    /// The values found.
    pub least: f64,
    pub largest: f64,
}

impl Field {
    /// The range, or else the least value, which is 0 if it is as good as that, and where it is.
    fn range(&self) -> Result<Range, Minimum> {
        let mut least = self.minimum(0.0, 0.02 * EFFORT);
        if least.bound <= 0.0 && least.value > 0.0 {
            least = self.minimum(0.0, EFFORT);
        }
        let largest = self.maximum(0.0, 0.005 * EFFORT).value;
        let near: Block = [0, 1, 2].map(|axis| {
            let [low, high] = self.block[axis];
            let reach = 4.0 * POINT * (high - low);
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
            let value = if is_negative { least.value } else { 0.0 };
            return Err(Minimum { value, ..least });
        }
        Ok(Range {
            bound: least.bound,
            least: least.value,
            largest,
        })
    }

    fn within_reach(&self, range: Range) -> Result<Range, Error> {
        match range.largest < LARGEST.recip() {
            true => Err(self.out_of_range()),
            false => Ok(range),
        }
    }

    /// The range of a capacity.
    pub(super) fn check_capacity(&self) -> Result<Range, crate::Error> {
        let range = self.range().map_err(|Minimum { value, point, .. }| {
            let message = format!(
                "it is {} {}, but must be positive",
                number(value),
                self.place(point)
            );
            problem::Error::invalid(&self.name, message)
        })?;
        Ok(self.within_reach(range)?)
    }

    /// The range of a diffusion. If it vanishes on a side, the least value is that half a cell
    /// further in, and later searches keep that far from the sides too.
    pub(super) fn check_diffusion(&mut self) -> Result<Range, crate::Error> {
        let range = match self.range() {
            Err(least) if least.value == 0.0 => self.inset(0.01).range().and_then(|_| {
                *self = self.inset(0.5);
                Ok(Range {
                    bound: 0.0,
                    ..self.range()?
                })
            }),
            outcome => outcome,
        };
        let range = range.map_err(|Minimum { value, point, .. }| match self.name.as_str() {
            "equation.diffusion" => crate::Error::from(Error::NotPositive {
                value,
                place: self.place(point),
            }),
            name => {
                let message = format!(
                    "it is {} {}, but must be positive",
                    number(value),
                    self.place(point)
                );
                problem::Error::invalid(name, message).into()
            }
        })?;
        Ok(self.within_reach(range)?)
    }

    /// The same formula, searched no nearer to a side than this share of a cell.
    fn inset(&self, share: f64) -> Field {
        let mut field = self.clone();
        let grid = &self.region.grid;
        for (index, axis) in [Some(grid.x), grid.y].into_iter().flatten().enumerate() {
            let margin = (share * axis.step()).min(0.499 * axis.step());
            for block in &mut field.blocks {
                let [low, high] = &mut block[index];
                (*low, *high) = (low.max(axis.start + margin), high.min(axis.end - margin));
            }
        }
        field
    }
}
