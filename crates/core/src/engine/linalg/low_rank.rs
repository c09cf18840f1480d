//! A matrix held as a growing sum of outer products.

use super::{
    Columns, Matrix, View, dot, extend_basis, multiply_add, norm, product, transposed_product,
};

/// A new direction is left out if it would change the sum by less than this share of the largest
/// term so far, which is about that term's own rounding error.
const NEGLIGIBLE: f64 = 1e-14;

/// Σ xⱼ ⊗ yⱼ, stored as Q Yᵀ with Q orthonormal.
///
/// Terms cancel in Y as they would in the full matrix, so the norm keeps the digits that Gram
/// matrices lose. The storage follows the number of independent xⱼ or yⱼ, whichever is found to be
/// smaller, and not the number of terms.
#[derive(Clone)]
pub(crate) struct LowRankSum {
    basis: Matrix,
    coefficients: Matrix,
    /// Whether `basis` spans the yⱼ rather than the xⱼ.
    transposed: bool,
    largest_term: f64,
    /// The rank at which the other side is next tried.
    review_at: usize,
}

impl LowRankSum {
    /// The zero matrix. The yⱼ are taken to be the less varied, unless they are much the longer.
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        Self::on_side(rows, columns, 2 * columns < 3 * rows)
    }

    fn on_side(rows: usize, columns: usize, transposed: bool) -> Self {
        let (spanned, other) = if transposed {
            (columns, rows)
        } else {
            (rows, columns)
        };
        Self {
            basis: Matrix::zeros(spanned, 0),
            coefficients: Matrix::zeros(other, 0),
            transposed,
            largest_term: 0.0,
            review_at: 64,
        }
    }

    /// Stops trying the other side, which does not repay itself in a sum that is soon dropped.
    pub(crate) fn keep_side(&mut self) {
        self.review_at = usize::MAX;
    }

    /// Adds factor · x yᵀ: one term for each column of x and y.
    pub(crate) fn add(&mut self, factor: f64, x: &Matrix, y: &Matrix) {
        self.add_terms(factor, x, y);
        if self.rank() >= self.review_at {
            let (left, right) = self.factors();
            let mut other = Self::on_side(left.nrows(), right.nrows(), !self.transposed);
            other.largest_term = self.largest_term;
            other.add_terms(1.0, left, right);
            if 10 * other.rank() < 9 * self.rank() {
                *self = other;
            }
            self.review_at = 3 * self.rank() / 2 + 32;
        }
    }

    fn add_terms(&mut self, factor: f64, x: &Matrix, y: &Matrix) {
        let (spanned, other) = if self.transposed { (y, x) } else { (x, y) };
        let sizes: Vec<f64> = (0..other.ncols())
            .map(|j| factor.abs() * norm(other.col(j)))
            .collect();
        for (j, size) in sizes.iter().enumerate() {
            self.largest_term = self.largest_term.max(size * norm(spanned.col(j)));
        }
        let negligible: Vec<f64> = sizes.iter().map(|size| self.rounding() / size).collect();
        let along = extend_basis(&mut self.basis, spanned, &negligible);
        let added = self.basis.ncols() - self.coefficients.ncols();
        self.coefficients
            .append(added, &vec![0.0; added * other.nrows()]);
        multiply_add(
            (&mut self.coefficients).into(),
            factor,
            other.into(),
            View::from(&along).t(),
        );
    }

    /// The Frobenius norm.
    pub(crate) fn norm(&self) -> f64 {
        norm(self.coefficients.as_slice())
    }

    /// The size below which [`Self::norm`] is rounding error.
    pub(crate) fn rounding(&self) -> f64 {
        NEGLIGIBLE * self.largest_term
    }

    /// The number of stored terms.
    pub(crate) fn rank(&self) -> usize {
        self.basis.ncols()
    }

    /// The matrix times `y`.
    pub(crate) fn times<'a>(&self, y: impl Into<View<'a>>) -> Matrix {
        let (left, right) = self.factors();
        product(left, &transposed_product(right, y))
    }

    /// The transpose times `x`.
    pub(crate) fn transposed_times<'a>(&self, x: impl Into<View<'a>>) -> Matrix {
        let (left, right) = self.factors();
        product(right, &transposed_product(left, x))
    }

    /// xᵀ times the matrix times y.
    pub(crate) fn between(&self, x: &[f64], y: &[f64]) -> f64 {
        let (left, right) = self.factors();
        dot(
            transposed_product(left, x).as_slice(),
            transposed_product(right, y).as_slice(),
        )
    }

    /// X and Y such that the matrix is X Yᵀ.
    pub(crate) fn factors(&self) -> (&Matrix, &Matrix) {
        if self.transposed {
            (&self.coefficients, &self.basis)
        } else {
            (&self.basis, &self.coefficients)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::linalg::random_matrix;

    #[test]
    fn the_storage_follows_the_less_varied_side() {
        let (x, y) = (
            random_matrix(100, 90, 1),
            random_matrix(400, 5, 2) * random_matrix(5, 90, 3),
        );
        let mut sum = LowRankSum::new(100, 400);
        sum.add(1.0, &x, &y);
        assert!(sum.rank() < 10);
        assert!((sum.norm() / (x * y.transpose()).norm() - 1.0).abs() < 1e-13);
    }

    #[test]
    fn a_small_difference_of_large_terms_keeps_its_digits() {
        for (rows, columns) in [(30, 50), (50, 30)] {
            let (x, y) = (random_matrix(rows, 6, 1), random_matrix(columns, 6, 2));
            let change = 1e-10 * random_matrix(rows, 6, 3);
            let mut sum = LowRankSum::new(rows, columns);
            sum.add(1.0, &(&x + &change), &y);
            sum.add(-1.0, &x, &y);
            let dense = change * y.transpose();
            assert!((sum.norm() / dense.norm() - 1.0).abs() < 1e-4);
            assert!((sum.times(&y) - &dense * &y).norm() < 1e-13);
            assert!((sum.transposed_times(&x) - dense.tr_mul(&x)).norm() < 1e-13);
        }
    }
}
