//! Sparse square matrices stored by diagonals: 1, 3 or 9 of them on a uniform mesh.

use wide::f64x2;

use super::vector::{add_products, load};

/// A diagonal matrix, or one whose diagonals come in threes that lie side by side. An entry whose
/// column does not exist is zero.
#[derive(Clone)]
pub(crate) struct Diagonals {
    size: usize,
    /// Each diagonal's column in row 0. The last mirrors the first, and so on.
    offsets: Vec<isize>,
    /// Two rows at a time, a pair from each diagonal, so that a product reads them in order.
    pub(super) values: Vec<f64>,
}

impl Diagonals {
    /// Row i has `values[i]` in column i + `offset`, for each (`offset`, `values`).
    pub(crate) fn new(diagonals: impl IntoIterator<Item = (isize, impl AsRef<[f64]>)>) -> Self {
        let (offsets, diagonals): (Vec<_>, Vec<_>) = diagonals.into_iter().unzip();
        let size = diagonals[0].as_ref().len();
        let mut matrix = Self {
            size,
            values: vec![0.0; size.next_multiple_of(2) * offsets.len()],
            offsets,
        };
        for (diagonal, values) in diagonals.iter().enumerate() {
            for (row, value) in values.as_ref().iter().enumerate() {
                let place = matrix.place(row, diagonal);
                matrix.values[place] = *value;
            }
        }
        matrix
    }

    fn place(&self, row: usize, diagonal: usize) -> usize {
        (row / 2 * self.offsets.len() + diagonal) * 2 + row % 2
    }

    /// The number of rows.
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The entries, if there is only one diagonal.
    pub(super) fn as_diagonal(&self) -> Option<&[f64]> {
        (self.offsets.len() == 1).then(|| &self.values[..self.size])
    }

    /// The main diagonal.
    pub(super) fn main(&self) -> Vec<f64> {
        let entry = |row| self.values[self.place(row, self.offsets.len() / 2)];
        (0..self.size).map(entry).collect()
    }

    /// Calls `visit` with the row, column and value of each entry.
    pub(super) fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, f64)) {
        for row in 0..self.size {
            for (diagonal, offset) in self.offsets.iter().enumerate() {
                let column = row.wrapping_add_signed(*offset);
                if column < self.size {
                    visit(row, column, self.values[self.place(row, diagonal)]);
                }
            }
        }
    }

    /// The transpose, with the same offsets.
    pub(super) fn transposed(&self) -> Self {
        let mirrored = |(diagonal, offset): (usize, &isize)| {
            let entry = |row: usize| match row.wrapping_add_signed(-offset) {
                row if row < self.size => self.values[self.place(row, diagonal)],
                _ => 0.0,
            };
            (-offset, (0..self.size).map(entry).collect::<Vec<_>>())
        };
        Self::new(self.offsets.iter().enumerate().rev().map(mirrored))
    }

    /// y ← y + the matrix times x.
    pub(super) fn add_product(&self, y: &mut [f64], x: &[f64]) {
        assert!(x.len() == self.size && y.len() == self.size);
        match self.offsets[..] {
            [_] => add_products(y, &self.values, x),
            [_, _, _] => self.add_in_threes([0], y, x),
            [first, _, _, middle, _, _, last, _, _] => {
                self.add_in_threes([first, middle, last].map(|at| (at - first) as usize), y, x)
            }
            _ => unreachable!("there are 1, 3 or 9 diagonals"),
        }
    }

    /// The same, given how far each three diagonals lie from the first three.
    #[inline(never)]
    fn add_in_threes<const N: usize>(&self, starts: [usize; N], y: &mut [f64], x: &[f64]) {
        // With zeros around x, the rows at either end are like the others.
        let reach = self.offsets[0].unsigned_abs();
        let mut padded = Vec::with_capacity(x.len() + 2 * reach + 1);
        padded.resize(reach, 0.0);
        padded.extend_from_slice(x);
        padded.resize(x.len() + 2 * reach + 1, 0.0);
        let length = y.len().next_multiple_of(2) + 2;
        let sources = starts.map(|start| padded[start..][..length].as_ptr());
        let blocks = self.values.as_chunks::<2>().0.as_chunks::<3>().0;
        let blocks = blocks.as_chunks::<N>().0;
        let sum = |pair: usize, block: &[[[f64; 2]; 3]; N]| {
            // SAFETY: row 2 · `pair` exists, so each source holds four numbers from there on.
            let term = |n: usize, d: usize| unsafe {
                f64x2::from_array(block[n][d]) * load(sources[n].add(2 * pair + d))
            };
            let three = |n| term(n, 0) + term(n, 1) + term(n, 2);
            (1..N).fold(three(0), |sum, n| sum + three(n))
        };
        let (pairs, odd) = y.as_chunks_mut::<2>();
        for (pair, (y, block)) in pairs.iter_mut().zip(blocks).enumerate() {
            *y = (f64x2::from_array(*y) + sum(pair, block)).to_array();
        }
        if let [last] = odd {
            *last += sum(pairs.len(), &blocks[pairs.len()]).to_array()[0];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::linalg::{Columns, Matrix, random_matrix};

    #[test]
    fn products_equal_those_of_the_dense_matrix() {
        let plate = |width: isize| (0..9).map(move |d| (d / 3 - 1) * width + d % 3 - 1);
        let patterns = [vec![0], vec![-1, 0, 1]].into_iter();
        for offsets in patterns.chain([1, 2, 5].map(|width| plate(width).collect())) {
            for size in [1, 2, 5, 10, 15] {
                let mut values = random_matrix(size, offsets.len(), 1);
                let mut dense = Matrix::zeros(size, size);
                for (d, offset) in offsets.iter().enumerate() {
                    for row in 0..size {
                        match dense.get_mut((row, row.wrapping_add_signed(*offset))) {
                            Some(entry) => *entry += values[(row, d)],
                            None => values[(row, d)] = 0.0,
                        }
                    }
                }
                let matrix =
                    Diagonals::new((0..offsets.len()).map(|d| (offsets[d], values.col(d))));
                let (x, y) = (random_matrix(size, 1, 2), random_matrix(size, 1, 3));
                for (matrix, dense) in [(matrix.transposed(), dense.transpose()), (matrix, dense)] {
                    let mut found = y.clone();
                    matrix.add_product(found.as_mut_slice(), x.as_slice());
                    assert!((found - &y - dense * &x).norm() < 1e-14, "{offsets:?}");
                }
            }
        }
    }
}
