//! Sylvester equations with the sparse matrices of V_h on one side and a small one on the other.

use super::Pencil;
use crate::engine::linalg::{Columns, Complex, Matrix, View, axpy, product, scale, times};

/// The equation C V S + A V = R for V, with S small.
///
/// The real Schur form of S (Bartels and Stewart) leaves one shifted system for each real
/// eigenvalue or conjugate pair.
pub(crate) struct Sylvester {
    pencil: Pencil,
    /// Q and U in S = Q U Qᵀ.
    rotation: Matrix,
    upper: Matrix,
}

impl Sylvester {
    pub(crate) fn new(pencil: Pencil, small: Matrix) -> Option<Self> {
        let iterations = 200 * small.ncols();
        let (rotation, upper) = small.try_schur(f64::EPSILON, iterations)?.unpack();
        Some(Self {
            pencil,
            rotation,
            upper,
        })
    }

    /// Solves C V Sᵀ + Aᵀ V = R, and keeps the factors for [`Self::solve`].
    pub(crate) fn solve_transposed(&mut self, right_side: &Matrix) -> Option<Matrix> {
        // With the order of the Schur vectors reversed, Uᵀ is upper triangular again.
        let (size, last) = (self.upper.ncols(), self.upper.ncols() - 1);
        let rotation = Matrix::from_fn(size, size, |i, j| self.rotation[(i, last - j)]);
        let upper = Matrix::from_fn(size, size, |i, j| self.upper[(last - j, last - i)]);
        substitute(&mut self.pencil, true, &rotation, &upper, right_side)
    }

    /// Solves the equation, at least roughly. `None` if it is singular.
    pub(crate) fn solve(mut self, right_side: &Matrix) -> Option<Matrix> {
        substitute(
            &mut self.pencil,
            false,
            &self.rotation,
            &self.upper,
            right_side,
        )
    }
}

fn substitute(
    pencil: &mut Pencil,
    transposed: bool,
    rotation: &Matrix,
    upper: &Matrix,
    right_side: &Matrix,
) -> Option<Matrix> {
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
            pencil.solve_roughly(shift, transposed, &right_side)?
        } else {
            // The block's eigenvector is (p, q): so p y₁ + q y₂ solves one complex system.
            let (p, q) = (upper[(j, j + 1)], shift - upper[(j, j)]);
            let (mut real, mut imaginary) = (reduced(j), reduced(j + 1));
            scale(&mut real, p);
            axpy(&mut real, q.re, &imaginary);
            scale(&mut imaginary, q.im);
            let mut pair = pencil.solve_roughly(shift, transposed, &[real, imaginary].concat())?;
            let (first, second) = pair.split_at_mut(size);
            scale(second, 1.0 / q.im);
            axpy(first, -q.re, second);
            scale(first, 1.0 / p);
            pair
        };
        if !transposed {
            pencil.forget(shift);
        }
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
