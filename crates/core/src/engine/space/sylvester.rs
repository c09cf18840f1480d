//! Sylvester equations with the sparse matrices of V_h on one side and a small one on the other.

use super::Space;
use super::shifted::solve_shifted;
use crate::engine::linalg::{
    Columns, Complex, Diagonals, Matrix, View, axpy, product, scale, times,
};

/// Solves for V in M_h V `shifts` + `matrix` V = `right_side`.
///
/// The real Schur form of `shifts` (Bartels and Stewart) leaves one shifted system for each real
/// eigenvalue or conjugate pair.
pub(crate) fn solve_sylvester(
    space: &Space,
    matrix: &Diagonals,
    shifts: &Matrix,
    right_side: &Matrix,
) -> Option<Matrix> {
    let (size, count) = right_side.shape();
    let (rotation, upper) = shifts
        .clone()
        .try_schur(f64::EPSILON, 200 * count)?
        .unpack();
    let right_side = product(right_side, &rotation);
    let mut solution = Matrix::zeros(size, 0);
    while solution.ncols() < count {
        let j = solution.ncols();
        let reduced = |column: usize| {
            let mut values = right_side.col(column).to_vec();
            axpy(
                &mut values,
                -1.0,
                &space.mass.apply(&times(&solution, &upper.col(column)[..j])),
            );
            values
        };
        let Some(shift) = complex_eigenvalue(&upper, j) else {
            solution.append(
                1,
                &solve_shifted(space, matrix, upper[(j, j)].into(), &reduced(j))?,
            );
            continue;
        };
        // The block's eigenvector is (p, q): so p y₁ + q y₂ solves one complex system.
        let (p, q) = (upper[(j, j + 1)], shift - upper[(j, j)]);
        let (mut real, mut imaginary) = (reduced(j), reduced(j + 1));
        scale(&mut real, p);
        axpy(&mut real, q.re, &imaginary);
        scale(&mut imaginary, q.im);
        let mut pair = solve_shifted(space, matrix, shift, &[real, imaginary].concat())?;
        let (first, second) = pair.split_at_mut(size);
        scale(second, 1.0 / q.im);
        axpy(first, -q.re, second);
        scale(first, 1.0 / p);
        solution.append(2, &pair);
    }
    Some(product(&solution, View::from(&rotation).t()))
}

/// An eigenvalue of the 2 × 2 block at (j, j), if it is not real.
fn complex_eigenvalue(upper: &Matrix, j: usize) -> Option<Complex> {
    let (a, d) = (upper[(j, j)], *upper.get((j + 1, j + 1))?);
    let discriminant = (0.5 * (a - d)).powi(2) + upper[(j, j + 1)] * upper[(j + 1, j)];
    (discriminant < 0.0).then(|| Complex::new(0.5 * (a + d), (-discriminant).sqrt()))
}
