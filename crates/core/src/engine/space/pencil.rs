//! The systems (A + ωC) y = r, for one pair of matrices and any real or complex shift ω.
//!
//! A complex vector is given as its real part followed by its imaginary part.

use std::sync::Arc;

use super::Space;
use crate::engine::linalg::{Complex, Lu, Sparse, axpy, gmres};

/// How many numbers the factorisations that are kept may hold: 640 MB.
const CACHE: f64 = 8e7;

/// The relative residual of a rough solve.
const ROUGH: f64 = 1e-4;

/// A rough solve iterates only if a factorisation costs more than this many iterations, which is
/// about what it takes where diffusion dominates.
const FEWEST_ITERATIONS: f64 = 12.0;

/// The matrices A + ωC, with the factors of those that were solved last.
pub(crate) struct Pencil {
    space: Arc<Space>,
    matrix: Sparse,
    capacity: Sparse,
    /// The most recently used last.
    cache: Vec<(Complex, Factors)>,
}

enum Factors {
    Real(Lu<f64>),
    Complex(Lu<Complex>),
}

impl Pencil {
    pub(crate) fn new(space: &Arc<Space>, matrix: Sparse, capacity: &Sparse) -> Self {
        Self {
            space: space.clone(),
            matrix,
            capacity: capacity.clone(),
            cache: Vec::new(),
        }
    }

    /// C x.
    pub(crate) fn capacity(&self, x: &[f64]) -> Vec<f64> {
        self.capacity.apply(x)
    }

    /// The shifts whose factors are at hand.
    pub(crate) fn shifts(&self) -> impl Iterator<Item = Complex> {
        self.cache.iter().map(|entry| entry.0)
    }

    fn factors(&mut self, shift: Complex) -> Option<&Factors> {
        let (plan, known) = (self.space.plan(), self.shifts().position(|s| s == shift));
        let entry = match known {
            Some(index) => self.cache.remove(index),
            None => {
                let parts = if shift.im == 0.0 { 1.0 } else { 2.0 };
                let room = (CACHE / (parts * plan.entries())) as usize;
                let surplus = self.cache.len().saturating_sub(room.saturating_sub(1));
                self.cache.drain(..surplus);
                let factors = if shift.im == 0.0 {
                    Factors::Real(plan.factorise(&self.matrix, shift.re, &self.capacity)?)
                } else {
                    Factors::Complex(plan.factorise(&self.matrix, shift, &self.capacity)?)
                };
                (shift, factors)
            }
        };
        self.cache.push(entry);
        self.cache.last().map(|entry| &entry.1)
    }

    /// Solves the system, or its transpose, to rounding. `None` if it is singular. With a real shift
    /// there may be several right sides, one after another.
    pub(crate) fn solve(
        &mut self,
        shift: impl Into<Complex>,
        transposed: bool,
        right_side: &[f64],
    ) -> Option<Vec<f64>> {
        let (shift, size) = (shift.into(), self.space.size());
        if self.space.is_diagonal() {
            let diagonal = self.diffusion_part(shift)?;
            let sides = right_side.chunks(if shift.im == 0.0 { size } else { 2 * size });
            return Some(sides.flat_map(|side| divided(side, &diagonal)).collect());
        }
        Some(match self.factors(shift)? {
            Factors::Real(factors) => {
                let mut values = right_side.to_vec();
                factors.solve_many(&mut values, size, transposed);
                values
            }
            Factors::Complex(factors) => {
                let mut values = join(right_side);
                factors.solve(&mut values, transposed);
                split(&values)
            }
        })
    }

    /// Solves with a shift that will not come again: by iteration to a few digits where that is quicker.
    pub(super) fn solve_roughly(&mut self, shift: Complex, right_side: &[f64]) -> Option<Vec<f64>> {
        let worth = (self.space.eigenbasis())
            .filter(|_| !self.space.is_diagonal())
            .map_or(0.0, |basis| self.space.plan().cost() / basis.cost());
        let iterated =
            (worth > FEWEST_ITERATIONS).then(|| self.iterate(shift, right_side, worth as usize));
        let solution = (iterated.flatten()).or_else(|| self.solve(shift, false, right_side));
        self.cache.retain(|entry| entry.0 != shift);
        solution.filter(|solution| solution.iter().all(|value| value.is_finite()))
    }

    /// The diagonal in the eigenbasis that stands in for A + ωC.
    fn diffusion_part(&self, shift: Complex) -> Option<Vec<Complex>> {
        let matrix = self.space.diffusion_part(&self.matrix)?;
        let capacity = self.space.diffusion_part(&self.capacity)?;
        let entries = matrix.iter().zip(&capacity);
        Some(entries.map(|(a, c)| shift * c + a).collect())
    }

    /// GMRES on the real and imaginary parts, preconditioned by the diffusion part. `None` unless
    /// it converges within `limit` iterations.
    fn iterate(&self, shift: Complex, right_side: &[f64], limit: usize) -> Option<Vec<f64>> {
        let (basis, size) = (self.space.eigenbasis()?, self.space.size());
        let diagonal = self.diffusion_part(shift)?;
        let by_parts = |values: &[f64], map: &dyn Fn(&[f64]) -> Vec<f64>| -> Vec<f64> {
            values.chunks(size).flat_map(map).collect()
        };
        let apply = |y: &[f64]| {
            let mut image = by_parts(y, &|y| self.matrix.apply(y));
            let stored = by_parts(y, &|y| self.capacity.apply(y));
            axpy(&mut image, shift.re, &stored);
            if y.len() > size {
                axpy(&mut image[..size], -shift.im, &stored[size..]);
                axpy(&mut image[size..], shift.im, &stored[..size]);
            }
            image
        };
        let mut precondition = |residual: &[f64]| {
            let waves = divided(&by_parts(residual, &|part| basis.analyse(part)), &diagonal);
            Some(by_parts(&waves, &|part| basis.synthesise(part)))
        };
        let mut solution = vec![0.0; right_side.len()];
        gmres(
            &apply,
            &mut precondition,
            &mut solution,
            right_side,
            ROUGH,
            limit,
        )?;
        Some(solution)
    }
}

/// A real or complex vector, divided entry by entry.
fn divided(values: &[f64], diagonal: &[Complex]) -> Vec<f64> {
    if values.len() == diagonal.len() {
        return values.iter().zip(diagonal).map(|(x, d)| x / d.re).collect();
    }
    let quotients: Vec<Complex> = join(values)
        .iter()
        .zip(diagonal)
        .map(|(x, d)| x / d)
        .collect();
    split(&quotients)
}

fn join(parts: &[f64]) -> Vec<Complex> {
    let (real, imaginary) = parts.split_at(parts.len() / 2);
    real.iter()
        .zip(imaginary)
        .map(|(re, im)| Complex::new(*re, *im))
        .collect()
}

fn split(values: &[Complex]) -> Vec<f64> {
    values
        .iter()
        .map(|value| value.re)
        .chain(values.iter().map(|value| value.im))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::discretisation::Discretisation;
    use crate::engine::linalg::{norm, random_matrix};
    use crate::engine::mesh::TimeMesh;

    #[test]
    fn iteration_agrees_with_factorisation() {
        let problem = crate::engine::presets::find("rotating")
            .unwrap()
            .check()
            .unwrap();
        let time = TimeMesh::uniform(problem.grid.t);
        let equation = Discretisation::of(&problem).on(&time).unwrap().equation;
        let mut pencil = equation.pencil(equation.terms[1].matrix.clone());
        for (shift, parts) in [(Complex::new(3.0, 0.0), 1), (Complex::new(2.0, 15.0), 2)] {
            let right_side = random_matrix(equation.space.size(), parts, 1);
            let right_side = right_side.as_slice();
            let direct = pencil.solve(shift, false, right_side).unwrap();
            let mut error = pencil.iterate(shift, right_side, 200).unwrap();
            axpy(&mut error, -1.0, &direct);
            assert!(norm(&error) < 10.0 * ROUGH * norm(&direct));
        }
    }
}
