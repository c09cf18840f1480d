//! The systems (Σₚ μₚ Aₚ + ωC) y = r of implicit steps, whose μₚ and ω may change at each.

use std::sync::Arc;

use crate::engine::linalg::{LuPlan, Sparse, gmres};
use crate::engine::space::{Pencil, Space};

/// Factors serve as the preconditioner for shifts within this ratio of their own.
const NEAR: f64 = 1.5;

/// After a system that needed more iterations than this, the next one is factorised.
const PATIENCE: usize = 6;

/// After this many, the system itself is.
const MOST_ITERATIONS: usize = 40;

/// The most shifts whose factors are kept, since each solve searches them. Steps that are powers of
/// two need fewer.
const MOST_SHIFTS: usize = 64;

/// Solves such systems one after another, by their factors or by those of an earlier one.
pub(super) struct Implicit {
    space: Arc<Space>,
    capacity: Sparse,
    matrices: Vec<Sparse>,
    /// The relative residual at which an iteration stops.
    tolerance: f64,
    /// The μₚ of the operator that was factorised, and its factors.
    factorised: Option<(Vec<f64>, Pencil)>,
    last_shift: f64,
    /// The multiplications so far, roughly.
    pub work: f64,
}

impl Implicit {
    pub fn new(
        space: &Arc<Space>,
        capacity: Sparse,
        matrices: Vec<Sparse>,
        tolerance: f64,
    ) -> Self {
        Self {
            space: space.clone(),
            capacity,
            matrices,
            tolerance,
            factorised: None,
            last_shift: 0.0,
            work: 0.0,
        }
    }

    /// The numbers in one factorisation.
    pub fn entries(&self) -> f64 {
        self.space.needed_plan().map_or(0.0, LuPlan::entries)
    }

    /// The solution, which an iteration would seek from `guess`. `None` if the matrix is singular.
    pub fn solve(
        &mut self,
        weights: &[f64],
        shift: f64,
        right_side: &[f64],
        guess: &[f64],
    ) -> Option<Vec<f64>> {
        let repeated = std::mem::replace(&mut self.last_shift, shift) == shift;
        let same = matches!(&self.factorised, Some((known, _)) if known == weights);
        let plan = self.space.needed_plan();
        let (cost, is_cheap) = plan.map_or((0.0, true), |plan| (plan.cost(), plan.is_cheap()));
        if !(is_cheap || same && repeated)
            && let Some(solution) = self.iterate(weights, shift, right_side, guess)
        {
            return Some(solution);
        }
        let has_room = |(_, pencil): &(_, Pencil)| pencil.shifts().count() < MOST_SHIFTS;
        if !(same && self.factorised.as_ref().is_some_and(has_room)) {
            let operator = Sparse::combination(weights.iter().copied().zip(&self.matrices));
            let pencil = Pencil::new(&self.space, operator, &self.capacity);
            self.factorised = Some((weights.to_vec(), pencil));
        }
        self.work += self.entries();
        let (_, pencil) = self.factorised.as_mut()?;
        if pencil.shifts().all(|known| known.re != shift) {
            self.work += cost;
        }
        pencil.solve(shift, false, right_side)
    }

    /// GMRES, if there are factors that are near this system's but not its own.
    fn iterate(
        &mut self,
        weights: &[f64],
        shift: f64,
        right_side: &[f64],
        guess: &[f64],
    ) -> Option<Vec<f64>> {
        let entries = self.entries();
        let (known, pencil) = self.factorised.as_mut()?;
        let distance = |other: &f64| (other / shift).ln().abs();
        let near = (pencil.shifts().map(|other| other.re))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|near| distance(near) < NEAR.ln() && !(*near == shift && known == weights))?;
        let terms = weights.iter().copied().zip(&self.matrices);
        let matrix = Sparse::combination(terms.chain([(shift, &self.capacity)]));
        let mut solution = guess.to_vec();
        let iterations = gmres(
            &|u| matrix.apply(u),
            &mut |residual| pencil.solve(near, false, residual),
            &mut solution,
            right_side,
            self.tolerance,
            MOST_ITERATIONS,
        );
        let spent = iterations.unwrap_or(MOST_ITERATIONS);
        self.work += spent as f64 * (entries + 30.0 * guess.len() as f64);
        if spent > PATIENCE {
            self.factorised = None;
        }
        iterations.map(|_| solution)
    }
}
