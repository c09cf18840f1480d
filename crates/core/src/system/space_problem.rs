//! Minimising the energy over one space mode, with its time mode s fixed: K v = b, where
//!
//! K = Σ_ab c_ab A_aᵀ W A_b + α s(0)² M_h, and c_ab = sᵀ T_ab s.

use std::collections::BTreeMap;

use super::{Images, System};
use crate::linalg::{BandedLu, Diagonals, Matrix, axpy, conjugate_gradients, dot, norm, scale};
use crate::problem::Method;

/// The iterations allowed to one solve. Each lowers the energy, so stopping short is safe.
const ITERATIONS: usize = 200;

/// A solve that needs more iterations than this calls for the stronger preconditioner.
const PATIENCE: usize = 12;

/// How many numbers the cached factorisations may hold.
const CACHE: usize = 4_000_000;

/// K, as the coefficients c_ab and α s(0)².
struct SpaceMatrix<'a> {
    system: &'a System,
    c: Matrix,
    initial: f64,
}

impl<'a> SpaceMatrix<'a> {
    fn new(system: &'a System, s: &[f64]) -> Self {
        let squares: Vec<f64> = s.iter().map(|s| s * s).collect();
        let jumps: Vec<f64> = s
            .iter()
            .zip(&s[1..])
            .map(|(a, b)| (b - a) * (b - a))
            .collect();
        let operators = system.equation.operators.len();
        let mut c = Matrix::zeros(operators, operators);
        for pair in &system.pairs {
            let time = &pair.time.symmetric;
            c[(pair.a, pair.b)] = dot(&time.nodal, &squares) + dot(&time.jump, &jumps);
            c[(pair.b, pair.a)] = c[(pair.a, pair.b)];
        }
        Self {
            system,
            c,
            initial: system.equation.alpha * squares[0],
        }
    }

    /// K v, from the images of v.
    fn apply(&self, images: &Images) -> Vec<f64> {
        let mut result = images.plain[0].clone();
        scale(&mut result, self.initial);
        for (a, transpose) in self.system.equation.transposes.iter().enumerate() {
            let mut sum = vec![0.0; result.len()];
            images
                .weighted
                .iter()
                .enumerate()
                .for_each(|(b, image)| axpy(&mut sum, self.c[(a, b)], image));
            transpose.add_product(&mut result, &sum);
        }
        result
    }
}

/// The diagonals in the eigenbasis that stand in for the matrices of K.
struct DiffusionPart {
    /// For each pair a ≤ b, that of A_aᵀ W A_b with its mirror image.
    pairs: Vec<Vec<f64>>,
    mass: Vec<f64>,
}

impl DiffusionPart {
    fn new(system: &System) -> Option<Self> {
        let space = &system.equation.space;
        let basis = space.eigenbasis.as_ref()?;
        let parts: Vec<_> = system
            .equation
            .operators
            .iter()
            .map(|a| space.diffusion_part(basis, a))
            .collect();
        let mut stiffness = space.stiffness_diagonal(basis);
        if system.method == Method::Euclidean {
            stiffness.fill(1.0);
        }
        let pair = |pair: &super::Pair| {
            let count = if pair.a == pair.b { 1.0 } else { 2.0 };
            let entries = parts[pair.a].iter().zip(&parts[pair.b]).zip(&stiffness);
            entries
                .map(|((a, b), stiffness)| count * a * b / stiffness)
                .collect()
        };
        Some(Self {
            pairs: system.pairs.iter().map(pair).collect(),
            mass: basis.mass.clone(),
        })
    }

    fn diagonal(&self, matrix: &SpaceMatrix) -> Vec<f64> {
        let mut diagonal = self.mass.clone();
        scale(&mut diagonal, matrix.initial);
        for (pair, values) in matrix.system.pairs.iter().zip(&self.pairs) {
            axpy(&mut diagonal, matrix.c[(pair.a, pair.b)], values);
        }
        diagonal
    }
}

/// The preconditioner (Ā + σM)ᵀ W (Ā + σM), with σ rounded to a power of two and its LU cached.
struct ShiftedOperator {
    mean: Diagonals,
    /// For each p, the multiple of Ā that is nearest to Aₚ.
    shares: Vec<f64>,
    factors: BTreeMap<i32, Option<BandedLu<f64>>>,
}

impl ShiftedOperator {
    fn new(system: &System) -> Self {
        let (mean, _) = system.equation.one_term_operator();
        let shares = system.equation.operators[1..]
            .iter()
            .map(|a| a.dot(&mean) / mean.dot(&mean))
            .collect();
        Self {
            mean,
            shares,
            factors: BTreeMap::new(),
        }
    }

    fn factor(&mut self, matrix: &SpaceMatrix) -> Option<&BandedLu<f64>> {
        let operator =
            |p: usize| dot(&matrix.c.column(p + 1).as_slice()[1..], &self.shares) * self.shares[p];
        let shift = (matrix.c[(0, 0)] / (0..self.shares.len()).map(operator).sum::<f64>()).sqrt();
        let exponent = shift.log2().round() as i32;
        let room = CACHE / (self.mean.size() * (2 * self.mean.bandwidth() + 1));
        if self.factors.len() >= room && !self.factors.contains_key(&exponent) {
            // The largest shift is the likeliest to have served a random start only.
            self.factors.pop_last();
        }
        let mass = &matrix.system.equation.space.mass;
        self.factors
            .entry(exponent)
            .or_insert_with(|| BandedLu::new(&self.mean, 2f64.powi(exponent), mass))
            .as_ref()
    }
}

/// Solves space problems: by a division in the sine basis, else by conjugate gradients.
pub(crate) struct SpaceSolver {
    tolerance: f64,
    diffusion: Option<DiffusionPart>,
    shifted: Option<ShiftedOperator>,
    /// The systems solved so far.
    pub solves: usize,
    /// The conjugate gradient iterations so far.
    pub iterations: usize,
}

impl SpaceSolver {
    /// `tolerance` is relative to the right-hand side.
    pub(crate) fn new(system: &System, tolerance: f64) -> Self {
        let diffusion = DiffusionPart::new(system);
        let shifted = diffusion.is_none().then(|| ShiftedOperator::new(system));
        Self {
            tolerance,
            diffusion,
            shifted,
            solves: 0,
            iterations: 0,
        }
    }

    /// The v that solves K v = `right_side` for the time mode `s`. An iteration starts from the
    /// best multiple of `guess`.
    pub(crate) fn solve(
        &mut self,
        system: &System,
        s: &[f64],
        right_side: Vec<f64>,
        guess: Option<(&[f64], &Images)>,
    ) -> Vec<f64> {
        self.solves += 1;
        let (space, matrix) = (&system.equation.space, SpaceMatrix::new(system, s));
        let diagonal = self.diffusion.as_ref().map(|part| part.diagonal(&matrix));
        if let Some(diagonal) = diagonal.as_ref().filter(|_| space.is_diagonal()) {
            return space.divide(&right_side, diagonal);
        }

        let target = self.tolerance * norm(&right_side);
        let (mut v, mut residual) = (vec![0.0; space.size()], right_side);
        if let Some((guess, images)) = guess {
            let image = matrix.apply(images);
            let multiple = dot(guess, &residual) / dot(guess, &image);
            axpy(&mut v, multiple, guess);
            axpy(&mut residual, -multiple, &image);
        }
        let factor = self
            .shifted
            .as_mut()
            .and_then(|shifted| shifted.factor(&matrix));
        let precondition = |residual: &[f64]| match (factor, &diagonal) {
            (Some(factor), _) => {
                let mut values = residual.to_vec();
                factor.solve_transposed(&mut values);
                if system.method != Method::Euclidean {
                    values = space.stiffness.apply(&values);
                }
                factor.solve(&mut values);
                values
            }
            (None, Some(diagonal)) => space.divide(residual, diagonal),
            (None, None) => space.riesz(residual),
        };
        let apply = |v: &[f64]| matrix.apply(&system.images(v));
        let iterations = conjugate_gradients(
            &apply,
            &precondition,
            &mut v,
            &mut residual,
            target,
            ITERATIONS,
        );
        self.iterations += iterations;
        if iterations > PATIENCE && self.shifted.is_none() && space.can_factorise() {
            self.shifted = Some(ShiftedOperator::new(system));
        }
        v
    }
}
