//! The equation's residual, time cell by time cell.

use super::{Separated, System};
use crate::engine::linalg::{Columns, Matrix, dot, product, scale, transposed_product};

/// The points that are taken at once.
const BATCH: usize = 256;

impl System {
    /// For each time cell, ∫ ‖Σₐ Aₐ Lₐ u − f‖² over it, for u the sum of `modes`: in the norm
    /// of W, and in the Euclidean one.
    pub(crate) fn cell_residuals(&self, modes: &Separated) -> [Vec<f64>; 2] {
        let equation = &*self.equation;
        // The residual is Σⱼ `space`ⱼ `factors`ⱼ(t).
        let mut space = equation.loads.clone();
        let mut factors = equation.source_factors.clone();
        factors.iter_mut().for_each(|factor| scale(factor, -1.0));
        for term in &equation.terms {
            for n in 0..modes.rank() {
                space.append(1, &term.matrix.apply(modes.space.col(n)));
                factors.push(equation.samples.apply(&term.time, modes.time.col(n)));
            }
        }
        let weighted = space.map_columns(|load| self.weigh(load));
        [&weighted, &space]
            .map(|images| self.integrate(&transposed_product(&space, images), &factors))
    }

    /// For each time cell, ∫ cᵀ `gram` c over it, for the vector c(t) of `factors`.
    fn integrate(&self, gram: &Matrix, factors: &[Vec<f64>]) -> Vec<f64> {
        let equation = &*self.equation;
        let weights = &equation.rule.weights;
        let mut squares = Vec::with_capacity(weights.len());
        for first in (0..weights.len()).step_by(BATCH) {
            let count = BATCH.min(weights.len() - first);
            let values = Matrix::from_fn(factors.len(), count, |j, i| factors[j][first + i]);
            let images = product(gram, &values);
            squares.extend((0..count).map(|i| dot(values.col(i), images.col(i)).max(0.0)));
        }
        let cells = equation.rule.cells();
        cells
            .map(|cell| dot(&weights[cell.clone()], &squares[cell]))
            .collect()
    }
}
