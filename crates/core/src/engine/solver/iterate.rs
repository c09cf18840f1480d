//! The approximation uᵐ, with everything that is measured of it.

use std::rc::Rc;

use super::energy::Energy;
use super::x_norm::Squares;
use crate::Error;
use crate::engine::linalg::{Columns, LowRankSum, axpy};
use crate::engine::problem::{MEMORY_LIMIT, Method};
use crate::engine::system::{Images, Separated, System};

/// Terms go into the residual in batches of about this many, which makes matrix products of them.
const BATCH: usize = 32;

/// A sum of modes in one system.
pub(super) struct Iterate {
    pub system: Rc<System>,
    pub modes: Separated,
    /// R = g − B u.
    pub residual: LowRankSum,
    /// ‖R‖ and ‖g‖.
    pub residual_norm: f64,
    pub data_norm: f64,
    pub energy: Energy,
    pub squares: Squares,
    /// Method 1's system and energy, for the bound, where the method is another.
    reference: Option<(Rc<System>, Energy)>,
}

impl Iterate {
    /// u⁰ = 0. With `bounded`, it can give [`Self::error_bound`].
    pub(super) fn new(system: Rc<System>, bounded: bool) -> Self {
        let needed =
            bounded && system.method != Method::Minres && system.equation.coercivity.is_ok();
        let reference =
            needed.then(|| Rc::new(System::new(system.equation.clone(), Method::Minres)));
        Self::zero(system, reference)
    }

    fn zero(system: Rc<System>, reference: Option<Rc<System>>) -> Self {
        let (mut residual, initial) = (
            system.source.clone(),
            system.initial_term(&system.equation.initial_load),
        );
        residual.add(1.0, &initial.space, &initial.time);
        let data_norm = residual.norm();
        Self {
            modes: Separated::zero(&system.equation),
            residual_norm: data_norm,
            data_norm,
            residual,
            energy: Energy::new(&system),
            squares: Squares::default(),
            reference: reference.map(|system| (system.clone(), Energy::new(&system))),
            system,
        }
    }

    /// Drops all the modes.
    pub(super) fn clear(&mut self) {
        *self = Self::zero(
            self.system.clone(),
            self.reference.take().map(|(system, _)| system),
        );
        self.residual.keep_side();
    }

    /// Adds modes. Returns the last one's squared norm in X.
    pub(super) fn extend(&mut self, modes: &Separated) -> Result<f64, Error> {
        let (system, first) = (&*self.system, self.modes.rank());
        let equation = &*system.equation;
        self.modes.extend(modes);
        let (mut batch, mut start, mut square) = (
            Separated::zero(equation),
            vec![0.0; equation.space.size()],
            0.0,
        );
        for n in first..self.modes.rank() {
            let (v, s) = (self.modes.space.col(n), self.modes.time.col(n));
            let images = Images::new(system, v.to_vec());
            let image = system.apply_equation(&images, s);
            self.energy.add(system, &self.modes, n, &image);
            if let Some((reference, energy)) = &mut self.reference {
                energy.add(
                    reference,
                    &self.modes,
                    n,
                    &reference.apply_equation(&Images::new(reference, v.to_vec()), s),
                );
            }
            square = self
                .squares
                .add(equation, &self.modes, n, images.dual(system));
            axpy(&mut start, s[0], v);
            batch.extend(&image);
            let last = n + 1 == self.modes.rank();
            if last {
                batch.extend(&system.initial_term(&equation.space.mass.apply(&start)));
            }
            if last || batch.rank() >= BATCH {
                let columns = self.modes.rank() + self.residual.rank() + 2 * batch.rank();
                // A matrix that grows is copied, so it needs room twice.
                Error::check_memory(
                    16.0 * columns as f64 * (v.len() + s.len()) as f64,
                    MEMORY_LIMIT,
                )?;
                self.residual.add(-1.0, &batch.space, &batch.time);
                batch = Separated::zero(equation);
            }
        }
        self.residual_norm = self.residual.norm();
        Ok(square)
    }

    /// ‖B u − g‖ / ‖g‖, never below its rounding level.
    pub(super) fn relative_residual(&self) -> f64 {
        self.residual_norm.max(self.residual.rounding()) / self.data_norm
    }

    /// A guaranteed bound on the error in L²(I;V), against the solution that is discrete in space
    /// only. With a the coercivity, e the error and r the residual of the equation,
    /// a ∫ ‖e‖²_V ≤ (A₀ e(0), e(0)) + (1/a) ∫ ‖r‖²_{V_h′}: much the two parts of Method 1's energy.
    pub(super) fn error_bound(&self) -> Option<f64> {
        let a = *self.system.equation.coercivity.as_ref().ok()?;
        let (system, energy) = self
            .reference
            .as_ref()
            .map_or((&self.system, &self.energy), |(system, energy)| {
                (system, energy)
            });
        let equation = energy.equation(system) + energy.floor(system);
        Some((energy.stored(system) / a + equation / (a * a)).sqrt())
    }
}
