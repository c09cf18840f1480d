//! The judge: an L-stable scheme with step control, for the solution that is discrete in space only.
//!
//! It shares the matrices in space with the solver, but no time mesh, quadrature in time or
//! lifting. The scheme is the singly diagonally implicit Runge–Kutta method of order 4 with
//! γ = 1/4, in Hairer and Wanner's *Solving Ordinary Differential Equations II*, section IV.6.
//!
//! A step is a cubic in time. Its error is estimated from that cubic's defect in the equation, so
//! that the solution is controlled between the ends of the steps too.

#[cfg(test)]
mod tests;

use super::implicit::Implicit;
use crate::Error;
use crate::engine::discretisation::Discretisation;
use crate::engine::linalg::{Sparse, axpy, dot, scale};

/// The diagonal of the Butcher tableau, and each stage's time with its entries before the diagonal.
const GAMMA: f64 = 0.25;
const STAGES: [(f64, &[f64]); 5] = [
    (0.25, &[]),
    (0.75, &[0.5]),
    (0.55, &[17.0 / 50.0, -1.0 / 25.0]),
    (0.5, &[371.0 / 1360.0, -137.0 / 2720.0, 15.0 / 544.0]),
    (
        1.0,
        &[25.0 / 24.0, -49.0 / 48.0, 125.0 / 16.0, -85.0 / 12.0],
    ),
];

/// The weights of the stages' slopes that give the slope at the start, to third order.
const START_SLOPE: [f64; 5] = [11.0 / 3.0, 5.5, -125.0 / 18.0, 0.0, -11.0 / 9.0];

/// Where in a step the defect is taken. There it shows over half of the cubic's largest error, for
/// slow and for stiff components alike.
const PROBE: f64 = 0.25;

/// The relative residual of an iterative stage. The weights above amplify it thirtyfold.
const TOLERANCE: f64 = 1e-7;

/// The first and the shortest step, over T. All are T times a power of two, but for the last of a
/// stretch, so that a steady operator needs few factorisations.
const FIRST_STEP: f64 = 1.0 / 256.0;
const SHORTEST_STEP: f64 = 1.0 / (1u64 << 46) as f64;

/// The most steps that are attempted. On a small mesh they take a few seconds, whatever the count
/// of multiplications says.
const MOST_ATTEMPTS: usize = 100_000;

/// One step, as the cubic with given values and slopes at its ends.
pub(crate) struct Stride {
    pub span: [f64; 2],
    /// The values at the start and the end, then the slopes there times the length of the step.
    pub vectors: [Vec<f64>; 4],
}

impl Stride {
    /// The cubic at `place`, from 0 to 1.
    pub fn at(&self, place: f64) -> Vec<f64> {
        let rest = 1.0 - place;
        self.sum([
            rest * rest * (1.0 + 2.0 * place),
            place * place * (1.0 + 2.0 * rest),
            place * rest * rest,
            -place * place * rest,
        ])
    }

    /// Its derivative with respect to `place`.
    fn slope(&self, place: f64) -> Vec<f64> {
        let bump = place * (1.0 - place);
        self.sum([
            -6.0 * bump,
            6.0 * bump,
            1.0 - place - 3.0 * bump,
            place - 3.0 * bump,
        ])
    }

    fn sum(&self, weights: [f64; 4]) -> Vec<f64> {
        let mut sum = vec![0.0; self.vectors[0].len()];
        for (weight, vector) in weights.into_iter().zip(&self.vectors) {
            axpy(&mut sum, weight, vector);
        }
        sum
    }

    /// The time at `place`.
    pub fn time(&self, place: f64) -> f64 {
        self.span[0] + place * (self.span[1] - self.span[0])
    }
}

/// Steps C u′ + (A(t) + `damping` · C) u = `gain` · f(t), on nodal vectors.
pub(crate) struct Sdirk<'a> {
    discretisation: &'a Discretisation,
    /// The factor on the source, the fluxes and the prescribed values.
    gain: f64,
    pub damping: f64,
    capacity: Sparse,
    matrices: Vec<Sparse>,
    /// The latest μₚ, and the operator that they make.
    operator: (Vec<f64>, Sparse),
    implicit: Implicit,
    /// Those still to come, the next one last.
    stretches: Vec<[f64; 2]>,
    time: f64,
    pub values: Vec<f64>,
    step: f64,
    /// Whether the last attempt failed, in which case the step is not lengthened straight away.
    rejected: bool,
    /// The times at which a prescribed value jumped, and the solution with it.
    pub jumps: Vec<f64>,
    attempts: usize,
    work: f64,
}

impl<'a> Sdirk<'a> {
    /// Starts from the projection of the initial value, times `gain`.
    pub fn new(discretisation: &'a Discretisation, gain: f64) -> Result<Self, Error> {
        let Discretisation { data, space, .. } = discretisation;
        let matrices = data.matrices();
        let in_space = matrices.iter().map(|matrix| space.operator(matrix));
        let capacity = data.capacity.on_nodes();
        let mut stepper = Self {
            discretisation,
            gain,
            damping: 0.0,
            implicit: Implicit::new(
                space,
                space.operator(&data.capacity),
                in_space.collect(),
                TOLERANCE,
            ),
            matrices: matrices.iter().map(|matrix| matrix.on_nodes()).collect(),
            operator: (Vec::new(), capacity.clone()),
            capacity,
            stretches: data.stretches()?.into_iter().rev().collect(),
            time: 0.0,
            values: Vec::new(),
            step: FIRST_STEP * data.domain.grid.t.end,
            rejected: false,
            jumps: Vec::new(),
            attempts: 0,
            work: 0.0,
        };
        let mut load = data.initial.clone();
        scale(&mut load, gain);
        stepper.values = stepper.projected(load, 0.0);
        stepper.enter_stretch(0.0);
        Ok(stepper)
    }

    /// The share of the time that is done.
    pub fn progress(&self) -> f64 {
        self.time / self.discretisation.data.domain.grid.t.end
    }

    pub fn is_done(&self) -> bool {
        self.stretches.is_empty()
    }

    /// The multiplications so far, roughly.
    pub fn work(&self) -> f64 {
        self.work + self.implicit.work
    }

    /// Whether the work is beyond `budget` multiplications, or is bound to take too many steps.
    pub fn exceeds(&self, budget: f64) -> bool {
        self.work() > budget || self.attempts + self.stretches.len() > MOST_ATTEMPTS
    }

    /// (Aₚ v, v) / (C v, v), for each term of the operator.
    pub fn quotients(&self, v: &[f64]) -> Vec<f64> {
        let square = |matrix: &Sparse| dot(v, &matrix.apply(v));
        let stored = square(&self.capacity);
        self.matrices
            .iter()
            .map(|matrix| square(matrix) / stored)
            .collect()
    }

    fn prescribed(&self, time: f64) -> Vec<f64> {
        let mut values = self.discretisation.data.values_at(time);
        scale(&mut values, self.gain);
        values
    }

    /// The u with the values prescribed at `time`, and C u = `load` at the free nodes.
    fn projected(&self, mut load: Vec<f64>, time: f64) -> Vec<f64> {
        let space = &self.discretisation.space;
        let mut values = self.prescribed(time);
        axpy(&mut load, -1.0, &self.capacity.apply(&values));
        let free = self.discretisation.solve_capacity(&space.load(&load));
        axpy(&mut values, 1.0, &space.nodal(&free));
        values
    }

    /// `time`, kept clear of any jump at the ends of the present stretch.
    fn within(&self, time: f64) -> f64 {
        let [start, end] = self.stretches.last().copied().unwrap_or([time; 2]);
        let margin = (self.discretisation.data.time_resolution()).min(0.5 * (end - start));
        time.max(start + margin).min(end - margin)
    }

    /// Follows the prescribed values if they jump between the time `before` and the new stretch.
    fn enter_stretch(&mut self, before: f64) {
        let after = self.within(self.time);
        let (old, new) = (self.prescribed(before), self.prescribed(after));
        let jumps = |(old, new): (&f64, &f64)| (old - new).abs() > 1e-6 * (old.abs() + new.abs());
        if old.iter().zip(&new).any(jumps) {
            self.values = self.projected(self.capacity.apply(&self.values), after);
            self.jumps.push(self.time);
        }
    }

    /// Solves U = `known` + `step` · U′(`time`), starting from `guess`.
    fn stage(&mut self, time: f64, step: f64, known: &[f64], guess: &[f64]) -> Option<Vec<f64>> {
        let Discretisation { data, space, .. } = self.discretisation;
        let time = self.within(time);
        let factors = data.factors_at(time);
        let mut passes = 30 + data.load_count();
        if space.is_diagonal() {
            // The transforms to the sine basis and back are dense products, which run 8 times faster.
            let grid = &data.domain.grid;
            passes += 2 * (grid.x.cells + grid.y.map_or(0, |y| y.cells)) / 8;
        }
        if factors != self.operator.0 {
            let operator = Sparse::combination(factors.iter().copied().zip(&self.matrices));
            passes += 20 * factors.len();
            self.operator = (factors, operator);
        }
        self.work += (passes * guess.len()) as f64;

        let mut values = self.prescribed(time);
        for ((value, guess), owner) in values.iter_mut().zip(guess).zip(&data.domain.owners) {
            if owner.is_some() {
                *value = *guess;
            }
        }
        let rate: Vec<f64> = (values.iter().zip(known))
            .map(|(value, known)| (value - known) / step + self.damping * value)
            .collect();
        let mut defect = self.capacity.apply(&rate);
        self.operator.1.add_product(&mut defect, &values);
        if self.gain != 0.0 {
            axpy(&mut defect, -self.gain, &data.load_at(time));
        }
        let (shift, zero) = (1.0 / step + self.damping, vec![0.0; space.size()]);
        let excess = (self.implicit).solve(&self.operator.0, shift, &space.load(&defect), &zero)?;
        axpy(&mut values, -1.0, &space.nodal(&excess));
        Some(values)
    }

    /// A step of this length, and the estimate of its error.
    fn attempt(&mut self, step: f64) -> Option<(Stride, Vec<f64>)> {
        let (start, mut end) = (self.values.clone(), Vec::new());
        let mut slopes: Vec<Vec<f64>> = Vec::new();
        for (place, weights) in STAGES {
            let mut known = start.clone();
            for (weight, slope) in weights.iter().zip(&slopes) {
                axpy(&mut known, *weight, slope);
            }
            let guess = if end.is_empty() { &start } else { &end };
            end = self.stage(self.time + place * step, GAMMA * step, &known, guess)?;
            slopes.push(
                end.iter()
                    .zip(&known)
                    .map(|(u, z)| (u - z) / GAMMA)
                    .collect(),
            );
        }
        let mut start_slope = vec![0.0; start.len()];
        for (weight, slope) in START_SLOPE.into_iter().zip(&slopes) {
            axpy(&mut start_slope, weight, slope);
        }
        let stride = Stride {
            span: [self.time, self.time + step],
            vectors: [start, end, start_slope, slopes.pop()?],
        };
        // A stage that aims at the cubic's value and slope misses by what the defect causes.
        let value = stride.at(PROBE);
        let mut known = value.clone();
        axpy(&mut known, -GAMMA, &stride.slope(PROBE));
        let mut error = self.stage(stride.time(PROBE), GAMMA * step, &known, &value)?;
        axpy(&mut error, -1.0, &value);
        Some((stride, error))
    }

    /// Attempts one step. `excess` gives the size of its error over what is allowed, and the step
    /// is taken and returned if that is at most 1. An error means that no step can be taken.
    pub fn advance(
        &mut self,
        excess: impl Fn(&Stride, &[f64]) -> f64,
    ) -> Result<Option<Stride>, Error> {
        let Some(&[_, end]) = self.stretches.last() else {
            return Ok(None);
        };
        let last = end - self.time <= self.step * (1.0 + 1e-9);
        let step = if last { end - self.time } else { self.step };
        self.attempts += 1;
        let attempt = self.attempt(step);
        let ratio = (attempt.as_ref()).map_or(f64::NAN, |(stride, error)| excess(stride, error));
        let shortest = SHORTEST_STEP * self.discretisation.data.domain.grid.t.end;
        let taken = attempt.filter(|_| ratio <= 1.0 || ratio.is_finite() && step <= shortest);
        let Some((mut stride, _)) = taken else {
            if step <= shortest {
                return Err(Error::TimeStep { time: self.time });
            }
            // Rough data makes the error fall far more slowly than the order says.
            let target = step * ratio.powf(-0.4).max(1.0 / 32.0);
            while self.step > target.min(0.75 * step).max(shortest) {
                self.step *= 0.5;
            }
            self.rejected = true;
            return Ok(None);
        };
        if !std::mem::take(&mut self.rejected) && !last {
            // Doubling the step multiplies the error by 16 at most.
            self.step *= [4.0, 2.0, 1.0][usize::from(ratio > 0.002) + usize::from(ratio > 0.08)];
        }
        self.values.clone_from(&stride.vectors[1]);
        self.time += step;
        if last {
            let before = self.within(end);
            (self.time, stride.span[1]) = (end, end);
            self.stretches.pop();
            if !self.is_done() {
                self.enter_stretch(before);
            }
        }
        Ok(Some(stride))
    }
}
