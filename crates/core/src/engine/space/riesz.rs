//! D_h⁻¹ on nodal values: a transform across a rectangle, then one tridiagonal solve along it for
//! each wave.

use super::eigenbasis::AxisBasis;
use super::rectangle::{FreeAxis, Rectangle};
use crate::engine::linalg::add_products;

/// The factors of the tridiagonal systems, interleaved so that all are solved together.
pub(super) struct Riesz {
    waves: usize,
    inverse_pivots: Vec<f64>,
    multipliers: Vec<f64>,
}

impl Riesz {
    /// `across` is the basis of a rectangle's fast axis. An interval is one tridiagonal system.
    pub(super) fn new(nodes: &Rectangle, across: Option<&AxisBasis>) -> Self {
        let (masses, eigenvalues) =
            across.map_or((&[1.0][..], &[0.0][..]), |x| (&x.mass, &x.eigenvalues));
        let along: &FreeAxis = nodes.slow.as_ref().unwrap_or(&nodes.fast);
        let waves = masses.len();
        let (mut inverse_pivots, mut multipliers) =
            (vec![0.0; nodes.count()], vec![0.0; nodes.count()]);
        for (wave, (mass, eigenvalue)) in masses.iter().zip(eigenvalues).enumerate() {
            let matrix = along
                .matrix(*mass, mass * (eigenvalue + nodes.mass_in_norm))
                .restricted(along.free.clone());
            for (j, inverse) in matrix.inverse_pivots().into_iter().enumerate() {
                inverse_pivots[j * waves + wave] = inverse;
                multipliers[j * waves + wave] = inverse * matrix.jump.get(j).unwrap_or(&0.0);
            }
        }
        Self {
            waves,
            inverse_pivots,
            multipliers,
        }
    }

    #[inline(never)]
    pub(super) fn apply(&self, across: Option<&AxisBasis>, load: &[f64]) -> Vec<f64> {
        let mut values = across.map_or_else(|| load.to_vec(), |x| x.along_rows(load, true));
        let (waves, size) = (self.waves, values.len());
        let starts = (waves..size).step_by(waves);
        for start in starts.clone() {
            let (before, row) = values[start - waves..start + waves].split_at_mut(waves);
            add_products(row, &self.multipliers[start - waves..], before);
        }
        values
            .iter_mut()
            .zip(&self.inverse_pivots)
            .for_each(|(value, inverse)| *value *= inverse);
        for start in starts.rev() {
            let (row, after) = values[start - waves..start + waves].split_at_mut(waves);
            add_products(row, &self.multipliers[start - waves..], after);
        }
        match across {
            Some(x) => x.along_rows(&values, false),
            None => values,
        }
    }
}
