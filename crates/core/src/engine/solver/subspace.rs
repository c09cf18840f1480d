//! The `subspace` strategy's choices: which directions to try, and which modes to report and keep.
//!
//! A step can double the number of modes, but the newest are not yet the best of their rank. So
//! the strategy reports only the leading modes, which have settled, and holds the rest in reserve.

use super::proposal::{Aim, Galerkin};
use super::update::{Directions, Updated};
use super::x_norm::Squares;
use crate::engine::linalg::{Columns, norm};
use crate::engine::problem::Settings;
use crate::engine::system::{Equation, Separated, System};

/// Once a step changes the iterate by less than this, the Galerkin equation has little left to give.
const NEAR: f64 = 1e-3;

/// A mode has settled if it and all after it together are this many times the last step's change.
const MARGIN: f64 = 3.0;

/// The reserve keeps the modes down to this fraction of the stopping tolerance.
const RESERVE: f64 = 0.1;

/// A direction is not tried if its correction is below this fraction of the stopping tolerance.
const NEGLIGIBLE: f64 = 1e-2;

/// A mode with a smaller share than this is rounding error.
const ROUNDING: f64 = 1e-15;

/// What the strategy carries from step to step.
pub(super) struct Subspace {
    galerkin: Galerkin,
    aim: Aim,
}

/// How many of the ordered modes make the new iterate, and how many are kept in all.
pub(super) struct Cut {
    pub rank: usize,
    pub kept: usize,
}

impl Subspace {
    pub(super) fn new(equation: &Equation) -> Self {
        Self {
            galerkin: Galerkin::new(equation),
            aim: Aim::Galerkin,
        }
    }

    /// Adds directions that improve the space modes of `modes`. Returns the space solves it took.
    pub(super) fn propose(
        &self,
        system: &System,
        settings: &Settings,
        modes: &Separated,
        directions: &mut Directions,
    ) -> usize {
        let Some(correction) = self.galerkin.correction(system, modes, self.aim) else {
            return 0;
        };
        let size = |terms: &Separated, n: usize| norm(terms.time.col(n));
        let negligible =
            NEGLIGIBLE * settings.greedy_tolerance * norm(modes.space.col(0)) * size(modes, 0);
        for n in 0..correction.rank() {
            directions.push(correction.space.col(n), negligible / size(&correction, n));
        }
        correction.rank() * if self.aim == Aim::Galerkin { 1 } else { 2 }
    }

    /// Reports the settled modes, and at least one more than before, but none beyond the first
    /// that fails the stopping test.
    pub(super) fn cut(
        &mut self,
        equation: &Equation,
        settings: &Settings,
        updated: &Updated,
        old_rank: usize,
    ) -> Cut {
        if updated.change < NEAR {
            self.aim = Aim::Minimiser;
        }
        let count = updated
            .shares
            .iter()
            .take_while(|share| **share > ROUNDING)
            .count();
        let mut squares = Squares::default();
        let own: Vec<f64> = (0..count)
            .map(|n| squares.add(equation, &updated.modes, n))
            .collect();
        let above = |level: f64| {
            own.iter()
                .take_while(|square| squares.share(equation, **square) >= level)
                .count()
        };
        let tail = |rank: usize| {
            updated.shares[rank..]
                .iter()
                .map(|share| share * share)
                .sum::<f64>()
                .sqrt()
        };
        let settled = (1..=count)
            .take_while(|rank| tail(rank - 1) >= MARGIN * updated.change)
            .count();
        let rank = settled
            .min(above(settings.greedy_tolerance) + 1)
            .max(old_rank + 1)
            .min(settings.max_rank)
            .min(count);
        let kept = above(RESERVE * settings.greedy_tolerance)
            .min(2 * settings.max_rank)
            .max(rank);
        Cut { rank, kept }
    }
}
