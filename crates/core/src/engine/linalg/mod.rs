//! Linear algebra that knows nothing of differential equations. The tuned loops all live here.

mod banded;
mod basis;
mod block_tridiagonal;
mod cholesky;
mod cyclic_reduction;
mod diagonals;
mod dissection;
mod gmres;
mod low_rank;
mod lu;
mod matrix;
mod multifrontal;
mod product;
mod scalar;
mod sparse;
mod tridiagonal;
mod vector;

pub(crate) use basis::{extend_basis, orthonormalise, pivoted_basis, singular_pairs};
pub(crate) use block_tridiagonal::{Element, solve_chain};
pub(crate) use cholesky::cholesky;
pub(crate) use cyclic_reduction::solve_uniform_chain;
pub(crate) use diagonals::Diagonals;
pub(crate) use gmres::gmres;
pub(crate) use low_rank::LowRankSum;
pub(crate) use lu::{Lu, LuPlan};
pub(crate) use matrix::{Columns, Matrix, View, ViewMut, from_columns};
pub(crate) use product::{multiply_add, product, times, transposed_product};
pub(crate) use scalar::Complex;
pub(crate) use sparse::Sparse;
pub(crate) use tridiagonal::Tridiagonal;
pub(crate) use vector::{add_products, axpy, dot, norm, peak, quotient, scale};

#[cfg(test)]
pub(crate) fn random_matrix(rows: usize, columns: usize, seed: u64) -> Matrix {
    let mut random = fastrand::Rng::with_seed(seed);
    Matrix::from_fn(rows, columns, |_, _| random.f64() - 0.5)
}
