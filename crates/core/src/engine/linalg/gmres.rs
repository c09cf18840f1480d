//! GMRES, for systems that are given by what they do to a vector.

use super::{Columns, Matrix, axpy, dot, extend_basis, norm, scale, times};

/// How many directions GMRES holds before it restarts.
const RESTART: usize = 40;

/// Improves `x` by restarted GMRES, preconditioned on the right, until the residual is within
/// `tolerance` of the right side's norm. Returns the iterations made, or `None` at `limit`.
pub(crate) fn gmres(
    apply: &dyn Fn(&[f64]) -> Vec<f64>,
    precondition: &mut dyn FnMut(&[f64]) -> Option<Vec<f64>>,
    x: &mut [f64],
    right_side: &[f64],
    tolerance: f64,
    limit: usize,
) -> Option<usize> {
    let target = tolerance * norm(right_side);
    let mut residual = right_side.to_vec();
    axpy(&mut residual, -1.0, &apply(x));
    // In this form of the method the images of the directions are orthonormal.
    let (mut directions, mut images) = (Matrix::zeros(x.len(), 0), Matrix::zeros(x.len(), 0));
    for iteration in 0..limit {
        if norm(&residual) <= target {
            return Some(iteration);
        }
        if images.ncols() == RESTART {
            (directions, images) = (Matrix::zeros(x.len(), 0), Matrix::zeros(x.len(), 0));
        }
        let mut direction = precondition(&residual)?;
        let image = Matrix::from_vec(x.len(), 1, apply(&direction));
        let along = extend_basis(&mut images, &image, &[0.0]);
        let (old, new) = along.as_slice().split_at(directions.ncols());
        axpy(&mut direction, -1.0, &times(&directions, old));
        scale(&mut direction, 1.0 / new.first()?);
        let image = images.col(directions.ncols());
        let length = dot(image, &residual);
        axpy(x, length, &direction);
        axpy(&mut residual, -length, image);
        directions.append(1, &direction);
    }
    None
}
