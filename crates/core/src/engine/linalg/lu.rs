//! LU factorisation of the sparse matrices A + σM, for a real or a complex σ.

use super::Sparse;
use super::banded::{BandedLu, Scalar};

/// How to factorise the matrices of one pattern.
pub(crate) struct LuPlan {
    size: usize,
    band: usize,
}

/// The factors of one matrix.
pub(crate) struct Lu<T>(BandedLu<T>);

impl LuPlan {
    /// The plan for matrices with the pattern of this one.
    pub(crate) fn new(pattern: &Sparse) -> Self {
        let mut band = 1;
        pattern.for_each_entry(|row, column, _| band = band.max(row.abs_diff(column)));
        let size = pattern.size();
        Self { size, band }
    }

    /// The multiplications of one real factorisation.
    pub(crate) fn cost(&self) -> f64 {
        self.size as f64 * (self.band as f64).powi(2)
    }

    /// The numbers in the factors, which is also the multiplications of one solve.
    pub(crate) fn entries(&self) -> f64 {
        self.size as f64 * (2 * self.band + 1) as f64
    }

    /// Factorises `matrix` + `shift` · `mass`. `None` if a pivot vanishes.
    pub(crate) fn factorise<T: Scalar>(
        &self,
        matrix: &Sparse,
        shift: T,
        mass: &Sparse,
    ) -> Option<Lu<T>> {
        BandedLu::new(self.band, matrix, shift, mass).map(Lu)
    }
}

impl<T: Scalar> Lu<T> {
    /// Overwrites x with the solution.
    pub(crate) fn solve(&self, x: &mut [T]) {
        self.0.solve(x);
    }

    /// Overwrites x with the solution of the transposed system.
    pub(crate) fn solve_transposed(&self, x: &mut [T]) {
        self.0.solve_transposed(x);
    }
}
