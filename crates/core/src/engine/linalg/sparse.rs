//! The sparse square matrices of one space, which all share a pattern.

use nalgebra_sparse::CsrMatrix;

use super::{Columns, Diagonals, Matrix, axpy, dot};

/// A square matrix with a structurally symmetric pattern that includes the diagonal.
#[derive(Clone)]
pub(crate) enum Sparse {
    /// By diagonals, which a rectangle of unknowns allows, and which multiplies faster.
    Diagonals(Diagonals),
    /// By rows, for any pattern.
    Rows(CsrMatrix<f64>),
}

impl Sparse {
    /// The number of rows.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Diagonals(matrix) => matrix.size(),
            Self::Rows(matrix) => matrix.nrows(),
        }
    }

    /// Calls `visit` with the row, column and value of each stored entry, in an order that depends
    /// only on the pattern. Values that are stored for the same place add up.
    pub(crate) fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, f64)) {
        match self {
            Self::Diagonals(matrix) => matrix.for_each_entry(visit),
            Self::Rows(matrix) => {
                (matrix.triplet_iter()).for_each(|(row, column, value)| visit(row, column, *value))
            }
        }
    }

    /// The stored values, which correspond between matrices of one pattern.
    fn values(&self) -> &[f64] {
        match self {
            Self::Diagonals(matrix) => &matrix.values,
            Self::Rows(matrix) => matrix.values(),
        }
    }

    fn values_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Diagonals(matrix) => &mut matrix.values,
            Self::Rows(matrix) => matrix.values_mut(),
        }
    }

    /// The main diagonal.
    pub(crate) fn diagonal(&self) -> Vec<f64> {
        match self {
            Self::Diagonals(matrix) => matrix.main(),
            Self::Rows(matrix) => matrix.diagonal_as_csr().values().to_vec(),
        }
    }

    /// The entries, if the matrix is stored as one diagonal.
    pub(crate) fn as_diagonal(&self) -> Option<&[f64]> {
        match self {
            Self::Diagonals(matrix) => matrix.as_diagonal(),
            Self::Rows(_) => None,
        }
    }

    /// The transpose, which has the same pattern.
    pub(crate) fn transposed(&self) -> Self {
        match self {
            Self::Diagonals(matrix) => Self::Diagonals(matrix.transposed()),
            Self::Rows(matrix) => Self::Rows(matrix.transpose()),
        }
    }

    /// Whether the matrix equals its transpose, to the rounding of each row's diagonal entry.
    pub(crate) fn is_symmetric(&self) -> bool {
        let skew = Self::combination([(1.0, self), (-1.0, &self.transposed())]);
        let (diagonal, mut symmetric) = (self.diagonal(), true);
        skew.for_each_entry(|row, _, value| {
            symmetric &= value.abs() <= 4.0 * f64::EPSILON * diagonal[row].abs();
        });
        symmetric
    }

    /// Σ weight · matrix, over one or more matrices.
    pub(crate) fn combination<'a>(terms: impl IntoIterator<Item = (f64, &'a Self)>) -> Self {
        let mut terms = terms.into_iter().peekable();
        let mut sum = terms.peek().expect("there is a term").1.clone();
        sum.values_mut().fill(0.0);
        for (weight, matrix) in terms {
            axpy(sum.values_mut(), weight, matrix.values());
        }
        sum
    }

    /// The Frobenius inner product.
    pub(crate) fn dot(&self, other: &Self) -> f64 {
        dot(self.values(), other.values())
    }

    /// The matrix times x.
    pub(crate) fn apply(&self, x: &[f64]) -> Vec<f64> {
        let mut y = vec![0.0; x.len()];
        self.add_product(&mut y, x);
        y
    }

    /// Each of `matrices` times all the `columns`, side by side.
    pub(crate) fn images<'a>(
        matrices: impl ExactSizeIterator<Item = &'a Self>,
        columns: &Matrix,
    ) -> Matrix {
        let count = columns.ncols();
        let mut images = Matrix::zeros(columns.nrows(), matrices.len() * count);
        for (index, matrix) in matrices.enumerate() {
            for j in 0..count {
                matrix.add_product(images.col_mut(index * count + j), columns.col(j));
            }
        }
        images
    }

    /// y ← y + the matrix times x.
    pub(crate) fn add_product(&self, y: &mut [f64], x: &[f64]) {
        match self {
            Self::Diagonals(matrix) => matrix.add_product(y, x),
            Self::Rows(matrix) => {
                for (y, row) in y.iter_mut().zip(matrix.row_iter()) {
                    let entries = row.col_indices().iter().zip(row.values());
                    *y += entries.map(|(j, value)| value * x[*j]).sum::<f64>();
                }
            }
        }
    }
}
