//! The Cholesky factorisation of a small matrix, with further rows carried along.

use super::{Matrix, View, ViewMut, axpy, multiply_add, scale};

/// Turns the panel [P; B] into [L; B L⁻ᵀ], where P = L Lᵀ is the square at its top. Only the lower
/// triangle of P is read, and only that of L is meaningful. `None` if P is not positive definite.
pub(super) fn factor_panel(panel: &mut Matrix) -> Option<()> {
    let (rows, columns) = panel.shape();
    for first in (0..columns).step_by(4) {
        let width = 4.min(columns - first);
        let (done, rest) = panel.as_mut_slice().split_at_mut(first * rows);
        let done = View::new(done, rows, first, rows).rows(first..rows);
        let block = ViewMut::new(&mut rest[first..], rows - first, width, rows);
        multiply_add(block, -1.0, done, done.rows(0..width).t());
        for j in 0..width {
            let (before, column) = rest.split_at_mut(j * rows);
            let column = &mut column[first + j..rows];
            for earlier in before.chunks_exact(rows) {
                axpy(column, -earlier[first + j], &earlier[first + j..]);
            }
            let pivot = Some(column[0]).filter(|pivot| pivot.is_normal() && *pivot > 0.0)?;
            scale(column, 1.0 / pivot.sqrt());
        }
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
