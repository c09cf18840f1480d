//! A small basis for many vectors that arrive in blocks.

use super::Failure;
use crate::engine::linalg::{
    Columns, Matrix, View, axpy, extend_basis, multiply_add, pivoted_basis, product,
    transposed_product,
};

/// The share of the allowed error that the first pass may use. The second pass, which sees all
/// the vectors at once and so chooses better, gets the rest.
const FIRST_SHARE: f64 = 0.3;

/// The first pass may exceed the limit on terms, by up to this many vectors where they are short.
const MOST_SPARE: usize = 100;
const SPARE_NUMBERS: usize = 20_000_000;

/// Keeps an orthonormal basis and each vector's coefficients in it, never the vectors.
pub(super) struct Compressor {
    basis: Matrix,
    /// Each block's coefficients in the basis as it then was, and the error allowed in it.
    blocks: Vec<(Matrix, f64)>,
    limit: usize,
}

impl Compressor {
    /// For vectors of this length, in at most `limit` terms.
    pub fn new(length: usize, limit: usize) -> Self {
        Compressor {
            basis: Matrix::zeros(length, 0),
            blocks: Vec::new(),
            limit,
        }
    }

    /// Takes in the columns of `block`, each of which is to be reproduced to within `allowed`.
    pub fn add(&mut self, block: &Matrix, allowed: f64) -> Result<(), Failure> {
        let known = self.basis.ncols();
        let along = transposed_product(&self.basis, block);
        let mut rest = block.clone();
        multiply_add(
            (&mut rest).into(),
            -1.0,
            (&self.basis).into(),
            (&along).into(),
        );
        let (fresh, _) = pivoted_basis(rest, FIRST_SHARE * allowed, usize::MAX);
        extend_basis(&mut self.basis, &fresh, &vec![0.1; fresh.ncols()]);
        let count = self.basis.ncols();
        let spare = MOST_SPARE.min(SPARE_NUMBERS / self.basis.nrows());
        if count > self.limit + spare.max(self.limit / 2) {
            return Err(Failure::TooManyTerms);
        }
        let added = transposed_product(View::from(&self.basis).columns(known..count), block);
        let entry = |i: usize, j| {
            if i < known {
                along[(i, j)]
            } else {
                added[(i - known, j)]
            }
        };
        self.blocks
            .push((Matrix::from_fn(count, block.ncols(), entry), allowed));
        Ok(())
    }

    /// The final basis, the coefficients of all the vectors, and the largest error of the second
    /// pass as a share of what was allowed. That is above 1 if the limit on terms cut it short.
    pub fn finish(self) -> (Matrix, Matrix, f64) {
        let count = self.blocks.iter().map(|block| block.0.ncols()).sum();
        let mut all = Matrix::zeros(self.basis.ncols(), count);
        let mut weighted = all.clone();
        let columns = self
            .blocks
            .iter()
            .flat_map(|(block, allowed)| (0..block.ncols()).map(move |j| (block.col(j), *allowed)));
        for (j, (column, allowed)) in columns.enumerate().filter(|(_, pair)| pair.1 > 0.0) {
            all.col_mut(j)[..column.len()].copy_from_slice(column);
            axpy(weighted.col_mut(j), allowed.recip(), all.col(j));
        }
        let (chosen, error) = pivoted_basis(weighted, 1.0 - FIRST_SHARE, self.limit);
        (
            product(&self.basis, &chosen),
            transposed_product(&chosen, &all),
            error,
        )
    }
}
