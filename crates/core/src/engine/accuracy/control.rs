//! How accurately, and for how long, the time stepping is done.

use super::Unchecked;
use crate::engine::linalg::{Sparse, dot};
use crate::engine::mesh::TimeMesh;
use crate::engine::stepping::{Sdirk, Stride};

/// A step's error below this share of the solution may be rounding.
const ROUNDING: f64 = 1e-10;

/// Steps to an error of `tolerance` · S, or less where growth would amplify it.
pub(super) struct Control<'a> {
    pub mass: Sparse,
    time: &'a TimeMesh,
    tolerance: f64,
    /// S, as far as it is known.
    pub scale: f64,
    /// The multiplications allowed.
    pub budget: f64,
}

impl<'a> Control<'a> {
    pub fn new(mass: Sparse, time: &'a TimeMesh, tolerance: f64, budget: f64) -> Self {
        // During growth the steps' errors add up instead of fading, and their number follows the
        // distance that K travels.
        let exponents = time.exponents().unwrap_or_default().windows(2);
        let travelled: f64 = exponents.map(|ends| (ends[1] - ends[0]).abs()).sum();
        Self {
            mass,
            time,
            tolerance: tolerance / travelled.max(1.0),
            scale: 0.0,
            budget,
        }
    }

    pub fn norm(&self, nodal: &[f64]) -> f64 {
        mass_norm(&self.mass, nodal)
    }

    /// The error allowed in this step.
    pub fn allowed(&self, stride: &Stride) -> f64 {
        let size = self.norm(&stride.vectors[1]);
        let wanted = self.tolerance * self.scale / self.time.amplification(stride.span[1]);
        wanted.max(ROUNDING * size).max(f64::MIN_POSITIVE)
    }

    /// The next step, if this attempt at one succeeds.
    pub fn advance(&self, stepper: &mut Sdirk) -> Result<Option<Stride>, Unchecked> {
        if stepper.exceeds(self.budget) {
            return Err(Unchecked::TooLong);
        }
        Ok(stepper.advance(|stride, error| self.norm(error) / self.allowed(stride))?)
    }
}

/// The norm of L, whose matrix is `mass`. It is NaN if the vector holds one.
pub(super) fn mass_norm(mass: &Sparse, nodal: &[f64]) -> f64 {
    dot(nodal, &mass.apply(nodal)).abs().sqrt()
}
