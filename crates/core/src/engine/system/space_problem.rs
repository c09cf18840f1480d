//! Minimising the energy over one space mode, with its time mode s fixed: K v = b, where
//!
//! K = Σ_ab c_ab A_aᵀ W A_b + α s(0)² M_h, and c_ab = sᵀ T_ab s.

use super::preconditioners::{DiffusionPart, ShiftedOperator};
use super::{Images, System};
use crate::engine::linalg::{Matrix, Tridiagonal, axpy, dot, norm, scale};
use crate::engine::problem::{Settings, Strategy};

/// The iterations allowed to one solve. Each lowers the energy, so stopping short is safe.
const ITERATIONS: usize = 200;

/// The same for `subspace`, which needs a greedy mode's size and rough shape only.
const ROUGH_ITERATIONS: usize = 4;

/// A solve with a good preconditioner takes no more iterations than this.
const USUAL: usize = 7;

/// After those, two iterations that gain less than this times the tolerance, as a share of the energy
/// gained so far, end a solve. Where K is ill-conditioned, its residual would take ten times as
/// many to fall.
const NO_GAIN: f64 = 0.3;

/// A solve that needs more iterations than this calls for the stronger preconditioner.
const PATIENCE: usize = 12;

/// K, as the coefficients c_ab and α s(0)².
pub(super) struct SpaceMatrix<'a> {
    pub system: &'a System,
    pub c: Matrix,
    pub initial: f64,
}

impl<'a> SpaceMatrix<'a> {
    fn new(system: &'a System, s: &[f64]) -> Self {
        let squares = Tridiagonal::squares(s);
        let operators = system.equation.terms.len();
        let mut c = Matrix::zeros(operators, operators);
        for pair in &system.pairs {
            c[(pair.a, pair.b)] = pair.time.symmetric.weigh(&squares);
            c[(pair.b, pair.a)] = c[(pair.a, pair.b)];
        }
        Self {
            system,
            c,
            initial: system.equation.alpha * s[0] * s[0],
        }
    }

    /// K v, from the images of v.
    fn apply(&self, images: &Images) -> Vec<f64> {
        let mut result = self.system.equation.space.mass.apply(&images.v);
        scale(&mut result, self.initial);
        for (a, term) in self.system.equation.terms.iter().enumerate() {
            let mut sum = vec![0.0; result.len()];
            images
                .weighted
                .iter()
                .enumerate()
                .for_each(|(b, image)| axpy(&mut sum, self.c[(a, b)], image));
            term.transpose.add_product(&mut result, &sum);
        }
        result
    }

    /// Preconditioned conjugate gradients from the best multiple of `guess`, until the residual is
    /// within `tolerance` of the right side, or there is little more to gain. Also returns the iterations made.
    fn iterate(
        &self,
        precondition: &mut dyn FnMut(&[f64]) -> Vec<f64>,
        mut residual: Vec<f64>,
        guess: Option<&Images>,
        tolerance: f64,
        most: usize,
    ) -> (Images, usize) {
        let target = tolerance * norm(&residual);
        let mut solution = Images::zero(self.system);
        // Minimises along a direction, and returns what the energy gains. `None` if rounding has
        // made K look singular there.
        let mut advance = |direction: &Images, residual: &mut [f64]| {
            let image = self.apply(direction);
            let slope = dot(&direction.v, residual);
            let length = slope / dot(&direction.v, &image);
            length.is_finite().then(|| {
                solution.add(length, direction);
                axpy(residual, -length, &image);
                length * slope
            })
        };
        let mut gained = guess
            .and_then(|guess| advance(guess, &mut residual))
            .unwrap_or(0.0);
        let mut last_gain = f64::INFINITY;
        let (mut direction, mut previous, mut iterations) =
            (vec![0.0; residual.len()], f64::INFINITY, 0);
        while iterations == 0 || (iterations < most && norm(&residual) > target) {
            let mut next = precondition(&residual);
            let current = dot(&residual, &next);
            axpy(&mut next, current / previous, &direction);
            let next = Images::new(self.system, next);
            let Some(gain) = advance(&next, &mut residual) else {
                break;
            };
            (direction, previous, iterations) = (next.v, current, iterations + 1);
            gained += gain;
            let recent = gain + std::mem::replace(&mut last_gain, gain);
            if iterations >= USUAL && recent < NO_GAIN * tolerance * gained {
                break;
            }
        }
        (solution, iterations)
    }
}

/// Solves space problems: by a division in the sine basis, else by conjugate gradients.
pub(crate) struct SpaceSolver {
    /// Relative to the right side.
    tolerance: f64,
    most_iterations: usize,
    diffusion: Option<DiffusionPart>,
    shifted: Option<ShiftedOperator>,
    /// The systems solved so far.
    pub solves: usize,
    /// The conjugate gradient iterations so far.
    pub iterations: usize,
}

impl SpaceSolver {
    pub(crate) fn new(system: &System, settings: &Settings) -> Self {
        let diffusion = DiffusionPart::new(system);
        let shifted = diffusion.is_none().then(|| ShiftedOperator::new(system));
        Self {
            // A loose solve is enough, since the next sweeps and modes correct the rest.
            tolerance: (0.2 * settings.alternating_tolerance).min(1e-2),
            most_iterations: match settings.strategy {
                Strategy::Subspace => ROUGH_ITERATIONS,
                Strategy::Greedy | Strategy::Update => ITERATIONS,
            },
            diffusion,
            shifted,
            solves: 0,
            iterations: 0,
        }
    }

    /// The stronger preconditioner, which is used from now on.
    pub(crate) fn shifted(&mut self, system: &System) -> &mut ShiftedOperator {
        self.shifted
            .get_or_insert_with(|| ShiftedOperator::new(system))
    }

    /// The v that solves K v = `right_side` for the time mode `s`. An iteration starts from the
    /// best multiple of `guess`.
    pub(crate) fn solve(
        &mut self,
        system: &System,
        s: &[f64],
        right_side: Vec<f64>,
        guess: Option<&Images>,
    ) -> Images {
        self.solves += 1;
        let (space, matrix) = (&system.equation.space, SpaceMatrix::new(system, s));
        let diagonal = self.diffusion.as_ref().map(|part| part.diagonal(&matrix));
        if let Some(diagonal) = diagonal.as_ref().filter(|_| space.is_diagonal()) {
            return Images::new(system, space.divide(&right_side, diagonal));
        }

        let mut precondition = |residual: &[f64]| {
            (self.shifted.as_mut())
                .and_then(|shifted| shifted.solve(&matrix, residual))
                .or_else(|| Some(space.divide(residual, diagonal.as_ref()?)))
                .unwrap_or_else(|| space.riesz(residual))
        };
        let (v, iterations) = matrix.iterate(
            &mut precondition,
            right_side,
            guess,
            self.tolerance,
            self.most_iterations,
        );
        self.iterations += iterations;
        if iterations > PATIENCE {
            self.shifted(system);
        }
        v
    }
}
