//! The equation's residual, time cell by time cell.

use super::{Separated, System};
use crate::engine::linalg::{Columns, Matrix, dot, product, scale, transposed_product};

/// The points that are taken at once.
const BATCH: usize = 256;

/// Squared norms of the residual r = Σₐ Aₐ Lₐ u − f.
pub(crate) struct CellResiduals {
    /// Over all time, in the norm of W.
    pub total: f64,
    /// For each time cell, of r less its mean over the cell: in the norm of W, and in the Euclidean one.
    pub varying: [Vec<f64>; 2],
}

impl System {
    /// The residual of the sum of `modes`.
    pub(crate) fn cell_residuals(&self, modes: &Separated) -> CellResiduals {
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
        let grams = [&weighted, &space].map(|images| transposed_product(&space, images));
        let total = self.integrate(&grams[0], &factors).iter().sum();
        for factor in &mut factors {
            for cell in equation.rule.cells() {
                let weights = &equation.rule.weights[cell.clone()];
                let mean = dot(weights, &factor[cell.clone()]) / weights.iter().sum::<f64>();
                factor[cell].iter_mut().for_each(|value| *value -= mean);
            }
        }
        CellResiduals {
            total,
            varying: grams.map(|gram| self.integrate(&gram, &factors)),
        }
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
