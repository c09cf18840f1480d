//! The norm of the stopping tests, which is the paper's with M = α:
//!
//! ‖u‖²_X = ‖u‖²_{L²(I;V)} + α⁻² ‖A₀ ∂u/∂t‖²_{L²(I;V_h′)} + α⁻¹ ‖u(T)‖²_L.

use std::borrow::Cow;

use crate::engine::linalg::{Columns, dot};
use crate::engine::system::{Equation, Separated};

/// A product v ⊗ s, ready to be paired with others in X.
pub(super) struct XImage {
    alpha: f64,
    /// D_h v, A₀ D_h⁻¹ A₀ v and M_h v.
    space: [Vec<f64>; 3],
    /// M_k s and D_k s.
    time: [Vec<f64>; 2],
    /// s(T).
    end: f64,
}

impl XImage {
    /// `dual` is D_h⁻¹ A₀ v, if that is at hand.
    pub(super) fn new(equation: &Equation, v: &[f64], s: &[f64], dual: Option<&[f64]>) -> Self {
        let (space, capacity) = (&equation.space, equation.capacity());
        let dual = dual.map_or_else(
            || Cow::Owned(space.riesz(&capacity.apply(v))),
            Cow::Borrowed,
        );
        Self {
            alpha: equation.alpha,
            space: [
                space.stiffness.apply(v),
                capacity.apply(&dual),
                space.mass.apply(v),
            ],
            time: [
                equation.time_mass.apply(s),
                equation.time_stiffness.apply(s),
            ],
            end: s[s.len() - 1],
        }
    }

    /// The three parts of the inner product with v ⊗ s. The first is that of L²(I;V).
    fn parts(&self, v: &[f64], s: &[f64]) -> [f64; 3] {
        let time = [
            dot(&self.time[0], s),
            dot(&self.time[1], s) / (self.alpha * self.alpha),
            self.end * s[s.len() - 1] / self.alpha,
        ];
        std::array::from_fn(|part| time[part] * dot(&self.space[part], v))
    }

    /// The inner product with v ⊗ s.
    pub(super) fn inner(&self, v: &[f64], s: &[f64]) -> f64 {
        self.parts(v, s).iter().sum()
    }
}

/// The squared norms of a sum of modes, kept up as it grows.
#[derive(Clone, Copy, Default)]
pub(super) struct Squares {
    /// In X.
    pub x: f64,
    /// In L²(I;V).
    pub v: f64,
}

impl Squares {
    /// Takes in mode `n`, the earlier ones being in already. Returns that mode's own square in X.
    pub(super) fn add(&mut self, equation: &Equation, modes: &Separated, n: usize) -> f64 {
        let image = XImage::new(equation, modes.space.col(n), modes.time.col(n), None);
        let mut own = 0.0;
        for other in 0..=n {
            let parts = image.parts(modes.space.col(other), modes.time.col(other));
            let count = if other == n { 1.0 } else { 2.0 };
            own = parts.iter().sum();
            self.x += count * own;
            self.v += count * parts[0];
        }
        own
    }

    /// The paper's ratio: the norm in X of a mode with this `square`, over that of the whole.
    pub(super) fn share(&self, equation: &Equation, square: f64) -> f64 {
        (square / (self.x + equation.lifting.square + equation.lifting.level)).sqrt()
    }
}
