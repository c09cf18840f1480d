//! The energy of a sum of modes: ½ (‖∂u/∂t + A u − f‖² + α ‖u(0) − u0_h‖²).

use crate::engine::linalg::{Columns, View, axpy, dot, transposed_product};
use crate::engine::system::{Separated, System};

/// The two squared norms of the energy, kept up as the sum grows.
#[derive(Clone)]
pub(super) struct Energy {
    /// ‖∂u/∂t + A u − f‖², as a running sum in which almost everything cancels.
    equation: f64,
    /// The size of what was summed, which sets its rounding error.
    summed: f64,
    /// u(0) − u0_h.
    mismatch: Vec<f64>,
}

impl Energy {
    /// The energy of no modes.
    pub(super) fn new(system: &System) -> Self {
        let mismatch = system.equation.initial.iter().map(|value| -value).collect();
        Self {
            equation: system.source_square,
            summed: system.source_square,
            mismatch,
        }
    }

    /// Takes in mode `n`, the earlier ones being in already. `image` is [`System::apply_equation`] of it.
    pub(super) fn add(&mut self, system: &System, modes: &Separated, n: usize, image: &Separated) {
        let (v, s) = (modes.space.col(n), modes.time.col(n));
        let space = transposed_product(View::from(&modes.space).columns(0..n + 1), &image.space);
        let time = transposed_product(View::from(&modes.time).columns(0..n + 1), &image.time);
        let mut sum = |term: f64| {
            self.equation += term;
            self.summed += term.abs();
        };
        for j in 0..image.rank() {
            let (space, time) = (space.col(j), time.col(j));
            sum(2.0 * dot(&space[..n], &time[..n]) + space[n] * time[n]);
        }
        sum(-2.0 * system.source.between(v, s));
        axpy(&mut self.mismatch, s[0], v);
    }

    /// The rounding level of [`Self::equation`]. Second differences on a mesh of n cells lose n²
    /// in each entry, of which the sum over the entries averages a part away.
    pub(super) fn floor(&self, system: &System) -> f64 {
        let in_space = system.equation.space.cells_across as f64;
        let in_time = system.equation.time().cells() as f64;
        f64::EPSILON * (64.0 + in_space.powf(1.5) + in_time.sqrt()) * self.summed
    }

    /// ‖∂u/∂t + A u − f‖², never below its rounding level.
    pub(super) fn equation(&self, system: &System) -> f64 {
        self.equation.max(self.floor(system))
    }

    /// ‖u(0) − u0_h‖², weighted by the capacity.
    pub(super) fn stored(&self, system: &System) -> f64 {
        dot(
            &self.mismatch,
            &system.equation.capacity().apply(&self.mismatch),
        )
    }

    /// ‖u(0) − u0_h‖²_L.
    pub(super) fn initial(&self, system: &System) -> f64 {
        dot(
            &self.mismatch,
            &system.equation.space.mass.apply(&self.mismatch),
        )
    }
}
