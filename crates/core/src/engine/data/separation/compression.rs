//! A small basis for many vectors that arrive in blocks.

use super::Failure;
use crate::engine::linalg::{
    Columns, Matrix, View, axpy, dot, extend_basis, multiply_add, norm, product, scale,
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

/// Up to `limit` orthonormal vectors that leave of each column no more than `allowed`, and the most
/// that they do leave.
/// Each is taken from the column that the earlier ones fit worst.
fn pivoted_basis(mut rest: Matrix, allowed: f64, limit: usize) -> (Matrix, f64) {
    let mut basis = Matrix::zeros(rest.nrows(), 0);
    let mut open: Vec<(usize, f64)> = (0..rest.ncols()).map(|j| (j, norm(rest.col(j)))).collect();
    let mut left = 0.0_f64;
    loop {
        for column in open.iter().filter(|column| column.1 <= allowed) {
            left = left.max(column.1);
        }
        open.retain(|column| column.1 > allowed);
        let worst = open.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        let Some(&(worst, size)) = worst.filter(|_| basis.ncols() < rest.nrows()) else {
            return (basis, left);
        };
        if basis.ncols() == limit {
            return (basis, size);
        }
        let mut vector = rest.col(worst).to_vec();
        for earlier in (0..basis.ncols()).map(|j| basis.col(j)) {
            let along = dot(earlier, &vector);
            axpy(&mut vector, -along, earlier);
        }
        let size = norm(&vector);
        open.retain(|column| column.0 != worst);
        if size == 0.0 {
            continue;
        }
        scale(&mut vector, size.recip());
        for (j, size) in &mut open {
            let along = dot(&vector, rest.col(*j));
            axpy(rest.col_mut(*j), -along, &vector);
            let kept = (1.0 - (along / *size).powi(2)).max(0.0).sqrt();
            // The cheap update of the norm loses its digits when little is kept.
            *size = if kept > 0.7 {
                kept * *size
            } else {
                norm(rest.col(*j))
            };
        }
        basis.append(1, &vector);
    }
}
