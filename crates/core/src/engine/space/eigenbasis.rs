//! The sines and cosines that diagonalise the mass and stiffness matrices of a uniform mesh.

use std::f64::consts::PI;

use super::rectangle::FreeAxis;
use crate::engine::linalg::{Columns, Matrix, View, dot, norm, product, scale};

/// The eigenvectors Φ of one axis, of Euclidean norm 1. They are orthogonal to each other in the
/// Euclidean sense too where both ends are fixed: Φ is then the sine transform.
pub(super) struct AxisBasis {
    vectors: Matrix,
    /// The diagonal of Φᵀ M Φ.
    pub mass: Vec<f64>,
    /// The eigenvalues: Φᵀ D Φ has the diagonal `mass` · `eigenvalues`.
    pub eigenvalues: Vec<f64>,
}

impl AxisBasis {
    pub(super) fn new(axis: &FreeAxis) -> Self {
        let (cells, size, first) = (axis.axis.cells, axis.free.len(), axis.free.start);
        // Vector k makes `quarters(k)` quarter waves along the axis.
        let quarters = |k: usize| 2 * k + axis.fixed_ends();
        let angle = 0.5 * PI / cells as f64;
        let sines: Vec<f64> = (0..4 * cells).map(|i| (angle * i as f64).sin()).collect();
        let phase = if first == 0 { cells } else { 0 };
        let mut vectors = Matrix::from_fn(size, size, |i, k| {
            sines[(quarters(k) * (first + i) + phase) % (4 * cells)]
        });
        let mass_matrix = axis.matrix(0.0, 1.0).restricted(axis.free.clone());
        let mut mass = Vec::new();
        for k in 0..size {
            let vector = vectors.col_mut(k);
            scale(vector, 1.0 / norm(vector));
            mass.push(dot(vector, &mass_matrix.apply(vector)));
        }
        let eigenvalue = |k: usize| {
            let gap = 2.0 * (0.5 * angle * quarters(k) as f64).sin().powi(2);
            6.0 * gap / (3.0 - gap) / axis.axis.step().powi(2)
        };
        Self {
            vectors,
            mass,
            eigenvalues: (0..size).map(eigenvalue).collect(),
        }
    }

    fn matrix(&self, transposed: bool) -> View<'_> {
        let view = View::from(&self.vectors);
        if transposed { view.t() } else { view }
    }

    /// Applies Φ, or Φᵀ, along the index that runs fastest.
    pub(super) fn along_rows(&self, values: &[f64], transposed: bool) -> Vec<f64> {
        let size = self.mass.len();
        product(
            self.matrix(transposed),
            View::new(values, size, values.len() / size, size),
        )
        .data
        .into()
    }

    /// Applies Φ, or Φᵀ, along the index that runs slowest.
    fn along_columns(&self, values: &[f64], transposed: bool) -> Vec<f64> {
        let width = values.len() / self.mass.len();
        product(
            View::new(values, width, self.mass.len(), width),
            self.matrix(!transposed),
        )
        .data
        .into()
    }
}

/// The eigenbasis of a rectangle: the product of its two axes' bases.
pub(crate) struct Eigenbasis {
    pub(super) fast: AxisBasis,
    slow: AxisBasis,
    /// The diagonal of M_h in this basis.
    pub mass: Vec<f64>,
    /// The diagonal of (∇ψ, ∇ψ) in this basis.
    pub laplacian: Vec<f64>,
}

impl Eigenbasis {
    pub(super) fn new(fast: &FreeAxis, slow: &FreeAxis) -> Self {
        let (fast, slow) = (AxisBasis::new(fast), AxisBasis::new(slow));
        let (mut mass, mut laplacian) = (Vec::new(), Vec::new());
        for (slow_mass, slow_value) in slow.mass.iter().zip(&slow.eigenvalues) {
            for (fast_mass, fast_value) in fast.mass.iter().zip(&fast.eigenvalues) {
                mass.push(fast_mass * slow_mass);
                laplacian.push(fast_mass * slow_mass * (fast_value + slow_value));
            }
        }
        Self {
            fast,
            slow,
            mass,
            laplacian,
        }
    }

    /// The multiplications of one analysis and one synthesis.
    pub(super) fn cost(&self) -> f64 {
        2.0 * self.mass.len() as f64 * (self.fast.mass.len() + self.slow.mass.len()) as f64
    }

    /// Φᵀ `load`: a load on the free nodes, tested against the eigenvectors.
    pub(crate) fn analyse(&self, load: &[f64]) -> Vec<f64> {
        self.slow
            .along_columns(&self.fast.along_rows(load, true), true)
    }

    /// Φ `coefficients`: the values at the free nodes.
    pub(crate) fn synthesise(&self, coefficients: &[f64]) -> Vec<f64> {
        self.fast
            .along_rows(&self.slow.along_columns(coefficients, false), false)
    }

    /// The diagonal of `diffusion` · (∇ψ, ∇ψ) + `reaction` · (ψ, ψ).
    pub(crate) fn diagonal(&self, [diffusion, reaction]: [f64; 2]) -> Vec<f64> {
        self.laplacian
            .iter()
            .zip(&self.mass)
            .map(|(laplacian, mass)| diffusion * laplacian + reaction * mass)
            .collect()
    }
}
