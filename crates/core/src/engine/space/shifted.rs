//! The systems (A + σM) y = r, for a real or a complex shift σ.

use super::Space;
use crate::engine::linalg::{BandedLu, Complex, Diagonals, axpy, gmres};

/// The solutions only propose directions, so an iteration may stop early.
const TOLERANCE: f64 = 1e-4;
const ITERATIONS: usize = 200;

/// Beyond this bandwidth, iteration is tried first: it wins unless advection dominates.
const NARROW: usize = 48;

/// Solves (`matrix` + `shift` · M_h) y = r, at least roughly. Both r and y are given as their real
/// part, followed by their imaginary part if the shift has one. `None` if the matrix is singular.
pub(super) fn solve_shifted(
    space: &Space,
    matrix: &Diagonals,
    shift: Complex,
    right_side: &[f64],
) -> Option<Vec<f64>> {
    let (band, direct) = (matrix.bandwidth(), space.can_factorise());
    // A factorisation costs about as much as band / 2 iterations.
    let limit = if direct { band / 2 } else { ITERATIONS };
    let iterated = (band > NARROW || !direct)
        .then(|| iterate(space, matrix, shift, right_side, limit))
        .flatten();
    let solution =
        if let Some((values, _)) = iterated.filter(|(_, converged)| *converged || !direct) {
            values
        } else if shift.im == 0.0 {
            let mut values = right_side.to_vec();
            BandedLu::new(matrix, shift.re, &space.mass)?.solve(&mut values);
            values
        } else {
            let mut values = join(right_side);
            BandedLu::new(matrix, shift, &space.mass)?.solve(&mut values);
            split(&values)
        };
    solution
        .iter()
        .all(|value| value.is_finite())
        .then_some(solution)
}

/// GMRES on the real and imaginary parts, preconditioned by the diffusion part. Also returns
/// whether it converged within `limit` iterations.
fn iterate(
    space: &Space,
    matrix: &Diagonals,
    shift: Complex,
    right_side: &[f64],
    limit: usize,
) -> Option<(Vec<f64>, bool)> {
    let (basis, size) = (space.eigenbasis.as_ref()?, space.size());
    let diagonal = space.diffusion_part(basis, matrix);
    let by_parts = |values: &[f64], map: &dyn Fn(&[f64]) -> Vec<f64>| -> Vec<f64> {
        values.chunks(size).flat_map(map).collect()
    };
    let apply = |y: &[f64]| {
        let (mut image, mass) = (
            by_parts(y, &|y| matrix.apply(y)),
            by_parts(y, &|y| space.mass.apply(y)),
        );
        axpy(&mut image, shift.re, &mass);
        if y.len() > size {
            axpy(&mut image[..size], -shift.im, &mass[size..]);
            axpy(&mut image[size..], shift.im, &mass[..size]);
        }
        image
    };
    let precondition = |residual: &[f64]| {
        let mut parts = by_parts(residual, &|part| basis.analyse(part));
        parts.resize(2 * size, 0.0);
        let mut values = join(&parts);
        for ((value, diagonal), mass) in values.iter_mut().zip(&diagonal).zip(&basis.mass) {
            *value /= shift * mass + diagonal;
        }
        by_parts(&split(&values)[..residual.len()], &|part| {
            basis.synthesise(part)
        })
    };
    let mut solution = vec![0.0; right_side.len()];
    let converged = gmres(
        &apply,
        &precondition,
        &mut solution,
        right_side,
        TOLERANCE,
        limit,
    )
    .is_some();
    Some((solution, converged))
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
    use crate::engine::linalg::{norm, random_matrix};

    #[test]
    fn iteration_agrees_with_factorisation() {
        let problem = crate::engine::presets::find("rotating")
            .unwrap()
            .check()
            .unwrap();
        let operator = crate::engine::data::Data::new(&problem).unwrap().operator;
        let space = Space::new(&problem, &operator);
        let matrix = space.operator(&operator[0]);
        for (shift, parts) in [(Complex::new(3.0, 0.0), 1), (Complex::new(2.0, 15.0), 2)] {
            let right_side = random_matrix(space.size(), parts, 1);
            let direct = solve_shifted(&space, &matrix, shift, right_side.as_slice()).unwrap();
            let (mut error, _) =
                iterate(&space, &matrix, shift, right_side.as_slice(), ITERATIONS).unwrap();
            axpy(&mut error, -1.0, &direct);
            assert!(norm(&error) < 10.0 * TOLERANCE * norm(&direct));
        }
    }
}
