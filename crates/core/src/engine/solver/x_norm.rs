//! The norm of the stopping tests, which is the paper's with M = α:
//!
//! ‖u‖²_X = ‖u‖²_{L²(I;V)} + α⁻² ‖∂u/∂t‖²_{L²(I;V_h′)} + α⁻¹ ‖u(T)‖²_L.

use std::borrow::Cow;

use crate::engine::linalg::{Columns, dot, jump_dot};
use crate::engine::system::{Equation, Separated};

/// A product v ⊗ s, ready to be paired with others in X.
pub(super) struct XImage<'a> {
    equation: &'a Equation,
    /// D_h v, M_h D_h⁻¹ M_h v and M_h v.
    space: [Vec<f64>; 3],
    time: &'a [f64],
}

impl<'a> XImage<'a> {
    /// `dual` is D_h⁻¹ M_h v, if that is at hand.
    pub(super) fn new(
        equation: &'a Equation,
        v: &[f64],
        s: &'a [f64],
        dual: Option<&[f64]>,
    ) -> Self {
        let space = &equation.space;
        let mass = space.mass.apply(v);
        let dual = dual.map_or_else(|| Cow::Owned(space.riesz(&mass)), Cow::Borrowed);
        Self {
            equation,
            space: [space.stiffness.apply(v), space.mass.apply(&dual), mass],
            time: s,
        }
    }

    /// The three parts of the inner product with v ⊗ s. The first is that of L²(I;V).
    fn parts(&self, v: &[f64], s: &[f64]) -> [f64; 3] {
        let (alpha, step, last) = (
            self.equation.alpha,
            self.equation.grid.t.step(),
            s.len() - 1,
        );
        let (jumps, ends) = (jump_dot(self.time, s), self.time[last] * s[last]);
        let values = dot(self.time, s) - 0.5 * (self.time[0] * s[0] + ends);
        let time = [
            step * (values - jumps / 6.0),
            jumps / (step * alpha * alpha),
            ends / alpha,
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
