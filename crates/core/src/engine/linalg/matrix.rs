//! Dense matrices, stored by columns, and windows into them.

use std::ops::Range;

/// A dense matrix. A set of modes is one with a mode in each column.
pub(crate) type Matrix = nalgebra::DMatrix<f64>;

/// The matrix with these columns, which are of one length. With none it has no rows either.
pub(crate) fn from_columns(vectors: impl IntoIterator<Item = Vec<f64>>) -> Matrix {
    let vectors: Vec<Vec<f64>> = vectors.into_iter().collect();
    Matrix::from_vec(
        vectors.first().map_or(0, Vec::len),
        vectors.len(),
        vectors.concat(),
    )
}

/// A matrix as a list of columns.
pub(crate) trait Columns {
    /// Column `index`.
    fn col(&self, index: usize) -> &[f64];
    /// Column `index`, to write.
    fn col_mut(&mut self, index: usize) -> &mut [f64];
    /// Appends `count` columns, given one after another.
    fn append(&mut self, count: usize, values: &[f64]);
    /// The matrix with `map` applied to each column, which must keep its length.
    fn map_columns(&self, map: impl FnMut(&[f64]) -> Vec<f64>) -> Matrix;
}

impl Columns for Matrix {
    fn col(&self, index: usize) -> &[f64] {
        &self.as_slice()[index * self.nrows()..][..self.nrows()]
    }

    fn col_mut(&mut self, index: usize) -> &mut [f64] {
        let rows = self.nrows();
        &mut self.as_mut_slice()[index * rows..][..rows]
    }

    fn append(&mut self, count: usize, values: &[f64]) {
        let (rows, columns) = self.shape();
        let mut all: Vec<f64> = std::mem::take(self).data.into();
        if all.capacity() < all.len() + values.len() {
            // Doubling would waste too much: a wasm memory never shrinks.
            all.reserve_exact(values.len() + all.len() / 4);
        }
        all.extend_from_slice(values);
        *self = Matrix::from_vec(rows, columns + count, all);
    }

    fn map_columns(&self, mut map: impl FnMut(&[f64]) -> Vec<f64>) -> Matrix {
        let mut all = Vec::with_capacity(self.len());
        (0..self.ncols()).for_each(|j| all.extend(map(self.col(j))));
        Matrix::from_vec(self.nrows(), self.ncols(), all)
    }
}

/// A read-only window: entry (i, j) is `data[i * down + j * across]`, always within `data`.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(super) data: &'a [f64],
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) down: usize,
    pub(super) across: usize,
}

/// A window to write: entry (i, j) is `data[i + j * across]`, always within `data`.
pub(crate) struct ViewMut<'a> {
    pub(super) data: &'a mut [f64],
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) across: usize,
}

fn assert_fits(length: usize, rows: usize, columns: usize, across: usize) {
    assert!(rows == 0 || columns == 0 || (columns - 1) * across + rows <= length);
}

impl<'a> View<'a> {
    /// Columns of length `rows` that start `across` apart.
    pub(crate) fn new(data: &'a [f64], rows: usize, columns: usize, across: usize) -> Self {
        assert_fits(data.len(), rows, columns, across);
        Self {
            data,
            rows,
            columns,
            down: 1,
            across,
        }
    }

    /// The transpose.
    pub(crate) fn t(self) -> Self {
        Self {
            rows: self.columns,
            columns: self.rows,
            down: self.across,
            across: self.down,
            ..self
        }
    }

    /// Some of the columns.
    pub(crate) fn columns(self, range: Range<usize>) -> Self {
        assert!(range.end <= self.columns);
        let start = (range.start * self.across).min(self.data.len());
        Self {
            data: &self.data[start..],
            columns: range.len(),
            ..self
        }
    }

    /// Some of the rows.
    pub(crate) fn rows(self, range: Range<usize>) -> Self {
        self.t().columns(range).t()
    }

    /// A copy.
    pub(crate) fn to_matrix(self) -> Matrix {
        let mut all = Vec::with_capacity(self.rows * self.columns);
        for j in (0..self.columns).filter(|_| self.rows > 0) {
            let column = &self.data[j * self.across..];
            match self.down {
                1 => all.extend_from_slice(&column[..self.rows]),
                _ => all.extend(column.iter().step_by(self.down).take(self.rows)),
            }
        }
        Matrix::from_vec(self.rows, self.columns, all)
    }
}

impl<'a> ViewMut<'a> {
    /// Columns of length `rows` that start `across` apart.
    pub(crate) fn new(data: &'a mut [f64], rows: usize, columns: usize, across: usize) -> Self {
        assert_fits(data.len(), rows, columns, across);
        Self {
            data,
            rows,
            columns,
            across,
        }
    }

    /// Overwrites the window with a matrix of its shape.
    pub(crate) fn assign(self, source: &Matrix) {
        for j in 0..self.columns {
            self.data[j * self.across..][..self.rows].copy_from_slice(source.col(j));
        }
    }
}

impl<'a> From<&'a Matrix> for View<'a> {
    fn from(matrix: &'a Matrix) -> Self {
        Self::new(
            matrix.as_slice(),
            matrix.nrows(),
            matrix.ncols(),
            matrix.nrows(),
        )
    }
}

impl<'a> From<&'a [f64]> for View<'a> {
    fn from(column: &'a [f64]) -> Self {
        Self::new(column, column.len(), 1, column.len())
    }
}

impl<'a> From<&'a mut Matrix> for ViewMut<'a> {
    fn from(matrix: &'a mut Matrix) -> Self {
        let (rows, columns) = matrix.shape();
        Self::new(matrix.as_mut_slice(), rows, columns, rows)
    }
}

impl<'a> From<&'a mut [f64]> for ViewMut<'a> {
    fn from(column: &'a mut [f64]) -> Self {
        let rows = column.len();
        Self::new(column, rows, 1, rows)
    }
}
