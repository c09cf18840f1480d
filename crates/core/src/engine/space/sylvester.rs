//! Sylvester equations with the sparse matrices of V_h on one side and a small one on the other.

use super::Pencil;
use crate::engine::linalg::{Columns, Complex, Matrix, View, axpy, product, scale, times};

/// Solves C V `small` + A V = `right_side` for V, at least roughly. `None` if that is singular.
///
/// The real Schur form of `small` (Bartels and Stewart) leaves one shifted system for each real
/// eigenvalue or conjugate pair.
pub(crate) fn solve_sylvester(
    pencil: &mut Pencil,
    small: Matrix,
    right_side: &Matrix,
) -> Option<Matrix> {
    let iterations = 200 * small.ncols();
    let (rotation, upper) = &small.try_schur(f64::EPSILON, iterations)?.unpack();
    let (size, count) = right_side.shape();
    let right_side = product(right_side, rotation);
    let mut solution = Matrix::zeros(size, 0);
    while solution.ncols() < count {
        let j = solution.ncols();
        let reduced = |column: usize| {
            let mut values = right_side.col(column).to_vec();
            let known = times(&solution, &upper.col(column)[..j]);
            axpy(&mut values, -1.0, &pencil.capacity(&known));
            values
        };
        let shift = eigenvalue(upper, j);
        let columns = if shift.im == 0.0 {
            let right_side = reduced(j);
            pencil.solve_roughly(shift, &right_side)?
        } else {
            // The block's eigenvector is (p, q): so p y₁ + q y₂ solves one complex system.
            let (p, q) = (upper[(j, j + 1)], shift - upper[(j, j)]);
            let (mut real, mut imaginary) = (reduced(j), reduced(j + 1));
            scale(&mut real, p);
            axpy(&mut real, q.re, &imaginary);
            scale(&mut imaginary, q.im);
            let mut pair = pencil.solve_roughly(shift, &[real, imaginary].concat())?;
            let (first, second) = pair.split_at_mut(size);
            scale(second, 1.0 / q.im);
            axpy(first, -q.re, second);
            scale(first, 1.0 / p);
            pair
        };
        solution.append(columns.len() / size, &columns);
    }
    Some(product(&solution, View::from(rotation).t()))
}

/// The eigenvalue at (j, j): of the 2 × 2 block there, if that has none that is real.
fn eigenvalue(upper: &Matrix, j: usize) -> Complex {
    let a = upper[(j, j)];
    let complex = upper.get((j + 1, j + 1)).and_then(|d| {
        let discriminant = (0.5 * (a - d)).powi(2) + upper[(j, j + 1)] * upper[(j + 1, j)];
        (discriminant < 0.0).then(|| Complex::new(0.5 * (a + d), (-discriminant).sqrt()))
    });
    complex.unwrap_or(a.into())
}
