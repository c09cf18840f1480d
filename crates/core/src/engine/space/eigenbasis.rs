//! The sines and cosines that diagonalise the mass and stiffness matrices of a uniform mesh.

use std::borrow::Cow;
use std::f64::consts::PI;
use std::ops::Range;

use super::rectangle::FreeAxis;
use crate::engine::linalg::{Columns, Matrix, View, ViewMut, dot, multiply_add, norm, scale};

/// The eigenvectors Φ of one axis, of Euclidean norm 1. They are orthogonal to each other in the
/// Euclidean sense too where both ends are fixed: Φ is then the sine transform.
///
/// Where the ends are alike, each vector is even or odd about the middle. The even ones then come
/// first, and Φ is two blocks of half the size followed by [`fold`], which halves its cost.
pub(super) struct AxisBasis {
    vectors: Matrix,
    /// The blocks on the diagonal of `vectors` that are used: one or two.
    blocks: Vec<Range<usize>>,
    /// The diagonal of Φᵀ M Φ.
    pub mass: Vec<f64>,
    /// The eigenvalues: Φᵀ D Φ has the diagonal `mass` · `eigenvalues`.
    pub eigenvalues: Vec<f64>,
}

impl AxisBasis {
    pub(super) fn new(axis: &FreeAxis) -> Self {
        let (cells, size, first) = (axis.axis.cells, axis.free.len(), axis.free.start);
        let (is_folded, evens) = (axis.fixed_ends() != 1, size.div_ceil(2));
        let wave = |k: usize| match k.checked_sub(evens) {
            _ if !is_folded => k,
            None => 2 * k,
            Some(odd) => 2 * odd + 1,
        };
        // Vector k makes `quarters(k)` quarter waves along the axis.
        let quarters = |k: usize| 2 * wave(k) + axis.fixed_ends();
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
            blocks: match is_folded {
                true => vec![0..evens, evens..size],
                false => Vec::from_iter(Some(0..size)),
            },
            mass,
            eigenvalues: (0..size).map(eigenvalue).collect(),
        }
    }

    /// Applies Φ, or Φᵀ, along the index that runs fastest.
    pub(super) fn along_rows(&self, values: &[f64], transposed: bool) -> Vec<f64> {
        self.transform(values, 1, transposed)
    }

    /// Applies Φ, or Φᵀ, along the index that runs slowest.
    fn along_columns(&self, values: &[f64], transposed: bool) -> Vec<f64> {
        self.transform(values, values.len() / self.mass.len(), transposed)
    }

    /// The same along the index whose values lie `stride` apart.
    fn transform(&self, values: &[f64], stride: usize, transposed: bool) -> Vec<f64> {
        let (size, is_folded) = (self.mass.len(), self.blocks.len() > 1);
        let mut values = Cow::from(values);
        if is_folded && transposed {
            fold(values.to_mut(), size, stride);
        }
        let mut result = vec![0.0; values.len()];
        for range in &self.blocks {
            let (first, count) = (range.start * stride, range.len());
            let block = View::from(&self.vectors).rows(range.clone());
            let block = block.columns(range.clone());
            let block = if transposed { block.t() } else { block };
            // The block's part of the values is a matrix, with this index down it or across it.
            let (rows, columns, across) = match stride {
                1 => (count, values.len() / size, size),
                _ => (stride, count, stride),
            };
            let source = View::new(&values[first..], rows, columns, across);
            let target = ViewMut::new(&mut result[first..], rows, columns, across);
            match stride {
                1 => multiply_add(target, 1.0, block, source),
                _ => multiply_add(target, 1.0, source, block.t()),
            }
        }
        if is_folded && !transposed {
            fold(&mut result, size, stride);
        }
        result
    }
}

/// In each line of `size` values that lie `stride` apart, replaces a value and its mirror image by
/// their sum and their difference. The map is its own transpose.
#[inline(never)]
fn fold(values: &mut [f64], size: usize, stride: usize) {
    let butterfly = |(a, b): (&mut f64, &mut f64)| (*a, *b) = (*a + *b, *a - *b);
    for line in values.chunks_exact_mut(size * stride) {
        let (front, back) = line.split_at_mut(size / 2 * stride);
        if stride == 1 {
            front
                .iter_mut()
                .zip(back.iter_mut().rev())
                .for_each(butterfly);
        } else {
            for (a, b) in front
                .chunks_exact_mut(stride)
                .zip(back.rchunks_exact_mut(stride))
            {
                a.iter_mut().zip(b).for_each(butterfly);
            }
        }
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

    /// The most multiplications of one analysis and one synthesis.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::grid::{Axis, Grid};
    use crate::engine::linalg::{axpy, random_matrix};
    use crate::engine::space::rectangle::Rectangle;

    #[test]
    fn diagonalises_both_inner_products_whatever_the_ends_and_the_parity() {
        let ends = [[true, true], [true, false], [false, true], [false, false]];
        for cells in [[2, 2], [2, 5], [3, 4], [7, 6], [9, 9]] {
            let [x, y] = cells.map(|cells| Axis {
                start: 0.0,
                end: 2.0,
                cells,
            });
            let grid = Grid {
                x,
                y: Some(y),
                t: x,
            };
            for fixed in ends.iter().flat_map(|x| ends.map(|y| [*x, y])) {
                let nodes = Rectangle::new(&grid, &fixed, 0.0);
                let basis = Eigenbasis::new(&nodes.fast, nodes.slow.as_ref().unwrap());
                let waves = random_matrix(nodes.count(), 1, 1);
                let function = basis.synthesise(waves.as_slice());
                for [diffusion, reaction] in [[1.0, 0.0], [0.0, 1.0]] {
                    let diagonal = basis.diagonal([diffusion, reaction]);
                    let mut expected: Vec<f64> =
                        waves.iter().zip(diagonal).map(|(w, d)| w * d).collect();
                    let load = nodes.uniform(diffusion, reaction).apply(&function);
                    axpy(&mut expected, -1.0, &basis.analyse(&load));
                    assert!(norm(&expected) < 1e-13, "{cells:?} {fixed:?}");
                }
            }
        }
    }
}
