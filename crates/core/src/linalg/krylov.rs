//! Matrix-free iterations for linear systems.

use super::{Columns, Matrix, axpy, dot, extend_basis, norm, scale, times};

/// A linear map.
type Map<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

/// Improves `x`, whose residual is `residual`, by preconditioned conjugate gradients, until `done`
/// accepts the residual or `limit` is reached. Returns the iterations made.
pub(crate) fn conjugate_gradients(
    apply: Map,
    precondition: Map,
    x: &mut [f64],
    residual: &mut [f64],
    target: f64,
    limit: usize,
) -> usize {
    let mut direction = vec![0.0; x.len()];
    let mut previous = f64::INFINITY;
    for iteration in 0..limit {
        let preconditioned = precondition(residual);
        let current = dot(residual, &preconditioned);
        scale(&mut direction, current / previous);
        axpy(&mut direction, 1.0, &preconditioned);
        let image = apply(&direction);
        let length = current / dot(&direction, &image);
        if !(length > 0.0 && length.is_finite()) {
            return iteration;
        }
        axpy(x, length, &direction);
        axpy(residual, -length, &image);
        if norm(residual) <= target {
            return iteration + 1;
        }
        previous = current;
    }
    limit
}

/// How many directions GMRES holds before it restarts.
const RESTART: usize = 40;

/// Improves `x` by restarted GMRES, preconditioned on the right, until the residual is within
/// `tolerance` of the right side's norm. Returns the iterations made, or `None` at `limit`.
pub(crate) fn gmres(
    apply: Map,
    precondition: Map,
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
        let mut direction = precondition(&residual);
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
