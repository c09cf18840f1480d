//! The Cholesky factorisation of a small matrix, with further rows carried along.

use std::ops::Range;

use super::{Matrix, View, ViewMut, axpy, multiply_add, scale};

/// Turns the panel [P; B] into [L; B L⁻ᵀ], where P = L Lᵀ is the square at its top. Only the lower
/// triangle of P is read, and only that of L is meaningful. `None` if P is not positive definite.
pub(super) fn factor_panel(panel: &mut Matrix) -> Option<()> {
    let (rows, columns) = panel.shape();
    factor_columns(panel.as_mut_slice(), rows, 0..columns)
}

/// The same for some columns, from which those before them have been subtracted already. Halving
/// them leaves most of the work to large products.
fn factor_columns(panel: &mut [f64], rows: usize, columns: Range<usize>) -> Option<()> {
    let Range { start, end } = columns;
    if columns.len() > 4 {
        let middle = start + (columns.len() / 2).next_multiple_of(4);
        factor_columns(panel, rows, start..middle)?;
        let (done, rest) = panel.split_at_mut(middle * rows);
        let done = View::new(
            &done[start * rows + middle..],
            rows - middle,
            middle - start,
            rows,
        );
        let block = ViewMut::new(&mut rest[middle..], rows - middle, end - middle, rows);
        multiply_add(block, -1.0, done, done.rows(0..end - middle).t());
        return factor_columns(panel, rows, middle..end);
    }
    for j in columns {
        let (before, column) = panel[start * rows..].split_at_mut((j - start) * rows);
        let column = &mut column[j..rows];
        for earlier in before.chunks_exact(rows) {
            axpy(column, -earlier[j], &earlier[j..]);
        }
        let pivot = Some(column[0]).filter(|pivot| pivot.is_normal() && *pivot > 0.0)?;
        scale(column, 1.0 / pivot.sqrt());
    }
    Some(())
}

/// The blocks, one below another.
pub(super) fn stack(blocks: &[&Matrix]) -> Matrix {
    let (rows, columns) = (
        blocks.iter().map(|block| block.nrows()).sum(),
        blocks[0].ncols(),
    );
    let mut values = Vec::with_capacity(rows * columns);
    for j in 0..columns {
        blocks
            .iter()
            .for_each(|block| values.extend_from_slice(super::Columns::col(*block, j)));
    }
    Matrix::from_vec(rows, columns, values)
}

/// L and L⁻ᵀ, where `matrix` = L Lᵀ. `None` if it is not positive definite.
pub(crate) fn cholesky(matrix: &Matrix) -> Option<(Matrix, Matrix)> {
    let size = matrix.nrows();
    let mut panel = stack(&[matrix, &Matrix::identity(size, size)]);
    factor_panel(&mut panel)?;
    Some((
        panel.rows(0, size).lower_triangle(),
        panel.rows(size, size).into(),
    ))
}
