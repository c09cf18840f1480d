//! Orthonormal bases that grow by blocks of columns and drop the dependent ones.

use super::{
    Columns, Matrix, View, axpy, dot, multiply_add, norm, product, scale, transposed_product,
};

/// What is left of a column after projection is rounding error, below this share of its norm.
const ROUNDING: f64 = 4e-15;

/// How many columns are projected at once.
const BLOCK: usize = 16;

/// An orthonormal Q and a matrix R with `columns` = Q R. Q has as many columns as the rank.
pub(crate) fn orthonormalise(columns: &Matrix) -> (Matrix, Matrix) {
    let mut basis = Matrix::zeros(columns.nrows(), 0);
    let coefficients = extend_basis(&mut basis, columns, &vec![0.0; columns.ncols()]);
    (basis, coefficients)
}

/// Extends an orthonormal basis to span `columns` too, and returns their coefficients in it.
/// Column j adds no vector if it lies within `negligible[j]` of the span.
pub(crate) fn extend_basis(basis: &mut Matrix, columns: &Matrix, negligible: &[f64]) -> Matrix {
    if basis.is_square() {
        return transposed_product(&*basis, columns);
    }
    let blocks: Vec<Matrix> = (0..columns.ncols())
        .step_by(BLOCK)
        .map(|first| {
            let range = first..columns.ncols().min(first + BLOCK);
            extend_by_block(
                basis,
                View::from(columns).columns(range.clone()).to_matrix(),
                &negligible[range],
            )
        })
        .collect();
    let mut all = Matrix::zeros(basis.ncols(), columns.ncols());
    for (index, block) in blocks.iter().enumerate() {
        all.view_mut((0, index * BLOCK), block.shape())
            .copy_from(block);
    }
    all
}

/// Block Gram–Schmidt, done twice so that the basis stays orthonormal to rounding.
fn extend_by_block(basis: &mut Matrix, mut block: Matrix, negligible: &[f64]) -> Matrix {
    let floors: Vec<f64> = (0..block.ncols())
        .map(|j| negligible[j].max(ROUNDING * norm(block.col(j))))
        .collect();
    let mut old = project_out(basis, &mut block);
    let (mut fresh, first) = gram_schmidt(block, &floors);
    multiply_add(
        (&mut old).into(),
        1.0,
        (&project_out(basis, &mut fresh)).into(),
        (&first).into(),
    );
    // A unit vector that all but vanishes now was rounding error lying within the span.
    let (fresh, second) = gram_schmidt(fresh, &[1e-2; BLOCK]);
    let mut all = Matrix::zeros(basis.ncols() + fresh.ncols(), old.ncols());
    all.rows_mut(0, basis.ncols()).copy_from(&old);
    all.rows_mut(basis.ncols(), fresh.ncols())
        .copy_from(&product(&second, &first));
    basis.append(fresh.ncols(), fresh.as_slice());
    all
}

/// Removes from `block` its part along `basis`, and returns that part's coefficients.
fn project_out(basis: &Matrix, block: &mut Matrix) -> Matrix {
    let along = transposed_product(basis, &*block);
    multiply_add(block.into(), -1.0, basis.into(), (&along).into());
    along
}

/// Q and R for a few columns, leaving out of Q the columns whose remainder is within `floors`.
fn gram_schmidt(mut block: Matrix, floors: &[f64]) -> (Matrix, Matrix) {
    let (rows, columns) = block.shape();
    let mut coefficients = Matrix::zeros(columns, columns);
    let mut kept = 0;
    for (j, &floor) in floors[..columns].iter().enumerate() {
        let (done, rest) = block.as_mut_slice().split_at_mut(j * rows);
        let (basis, column) = (View::new(done, rows, kept, rows), &mut rest[..rows]);
        let mut size = norm(column);
        for _ in 0..2 {
            if size <= floor || kept == 0 {
                break;
            }
            let along = transposed_product(basis, &*column);
            multiply_add((&mut *column).into(), -1.0, basis, (&along).into());
            axpy(&mut coefficients.col_mut(j)[..kept], 1.0, along.as_slice());
            let before = std::mem::replace(&mut size, norm(column));
            if size > 0.5 * before {
                break;
            }
        }
        if size > floor {
            scale(column, 1.0 / size);
            block
                .as_mut_slice()
                .copy_within(j * rows..(j + 1) * rows, kept * rows);
            coefficients[(kept, j)] = size;
            kept += 1;
        }
    }
    let mut values: Vec<f64> = block.data.into();
    values.truncate(rows * kept);
    (
        Matrix::from_vec(rows, kept, values),
        coefficients.rows(0, kept).into(),
    )
}

/// Up to `limit` orthonormal vectors that leave of each column no more than `allowed`, and the most
/// that they do leave.
/// Each is taken from the column that the earlier ones fit worst.
pub(crate) fn pivoted_basis(mut rest: Matrix, allowed: f64, limit: usize) -> (Matrix, f64) {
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

/// The singular values of a square matrix, the largest first, and its right singular vectors as rows.
pub(crate) fn singular_pairs(matrix: Matrix) -> Option<(Vec<f64>, Matrix)> {
    let size = Some(norm(matrix.as_slice())).filter(|size| size.is_normal())?;
    let decomposition = (matrix / size).try_svd(false, true, f64::EPSILON, 100_000)?;
    let values = decomposition
        .singular_values
        .iter()
        .map(|value| value * size);
    Some((values.collect(), decomposition.v_t?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::linalg::random_matrix;

    #[test]
    fn stays_orthonormal_on_nearly_dependent_and_surplus_columns() {
        let hilbert = Matrix::from_fn(60, 40, |i, j| 1.0 / (i + j + 1) as f64);
        for (columns, most) in [
            (hilbert, 40),
            (random_matrix(30, 4, 2) * random_matrix(4, 20, 3), 4),
            (random_matrix(7, 50, 1), 7),
            (Matrix::zeros(5, 3), 0),
        ] {
            let (basis, coefficients) = orthonormalise(&columns);
            let rank = basis.ncols();
            assert!(rank <= most);
            assert!((basis.tr_mul(&basis) - Matrix::identity(rank, rank)).norm() < 1e-13);
            assert!((basis * coefficients - &columns).norm() <= 1e-14 * columns.norm());
        }
    }
}
