//! The norm of the stopping tests, which is the paper's with M = α:
//!
//! ‖u‖²_X = ‖u‖²_{L²(I;V)} + α⁻² ‖A₀ ∂u/∂t‖²_{L²(I;V_h′)} + α⁻¹ ‖u(T)‖²_L.

use std::borrow::Cow;

use crate::engine::linalg::{Columns, Matrix, dot, product, transposed_product};
use crate::engine::system::{Equation, Separated, Span};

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
    /// In L²(I;V) with any growth put back, over its largest factor.
    pub grown: f64,
}

impl Squares {
    /// Takes in mode `n`, the earlier ones being in already. Returns that mode's own square in X.
    pub(super) fn add(
        &mut self,
        equation: &Equation,
        modes: &Separated,
        n: usize,
        dual: Option<&[f64]>,
    ) -> f64 {
        let image = XImage::new(equation, modes.space.col(n), modes.time.col(n), dual);
        let mut own = 0.0;
        // The weight of the growth is put on this mode twice, which spares putting it on the others.
        let grown = equation.grown(modes.time.col(n));
        let grown = grown.and_then(|grown| equation.grown(&equation.time_mass.apply(&grown)));
        for other in 0..=n {
            let parts = image.parts(modes.space.col(other), modes.time.col(other));
            let count = if other == n { 1.0 } else { 2.0 };
            own = parts.iter().sum();
            self.x += count * own;
            self.v += count * parts[0];
            if let Some(grown) = &grown {
                let in_space = dot(&image.space[0], modes.space.col(other));
                self.grown += count * in_space * dot(grown, modes.time.col(other));
            }
        }
        own
    }

    /// The squares of modes that are orthonormal in V and orthogonal in L²(I), given in the basis of
    /// `span`, and each mode's own square in X.
    pub(super) fn of_ordered(
        equation: &Equation,
        span: &Span,
        coordinates: &Matrix,
        time: &Matrix,
    ) -> (Self, Vec<f64>) {
        let [dual, mass] = [1, 2].map(|part| {
            transposed_product(
                coordinates,
                &product(&span.inner_products[part], coordinates),
            )
        });
        let slopes = transposed_product(
            time,
            &time.map_columns(|s| equation.time_stiffness.apply(s)),
        );
        let (alpha, end) = (equation.alpha, time.row(time.nrows() - 1));
        let beyond_v = Matrix::from_fn(time.ncols(), time.ncols(), |i, j| {
            (dual[(i, j)] * slopes[(i, j)] / alpha + mass[(i, j)] * end[i] * end[j]) / alpha
        });
        let (mut squares, mut own) = (Self::default(), Vec::new());
        for n in 0..time.ncols() {
            let in_v = equation.time_mass.square(time.col(n));
            own.push(in_v + beyond_v[(n, n)]);
            squares.v += in_v;
            squares.grown += equation
                .grown(time.col(n))
                .map_or(0.0, |grown| equation.time_mass.square(&grown));
        }
        squares.x = squares.v + beyond_v.sum();
        (squares, own)
    }

    /// The paper's ratio: the norm in X of a mode with this `square`, over that of the whole.
    pub(super) fn share(&self, equation: &Equation, square: f64) -> f64 {
        let lifting = equation.lifting.square + equation.lifting.level;
        (square / ((self.x + lifting) * self.realised(equation))).sqrt()
    }

    /// A solution may grow less than it could, and errors in w then count for more. This is the
    /// mean square of w where growth weighs most, over that at all times, and at most 1.
    fn realised(&self, equation: &Equation) -> f64 {
        let Equation {
            lifting, time_mass, ..
        } = equation;
        let time = equation.time();
        let Some(weight) = time
            .exponents()
            .and_then(|_| equation.grown(&vec![1.0; time.nodes()]))
        else {
            return 1.0;
        };
        let late = (self.grown + lifting.grown[0] + lifting.grown[1]) / time_mass.square(&weight);
        let mean = (self.v + lifting.square + lifting.level) / time.end();
        if late < mean {
            (late / mean).max(1e-12)
        } else {
            1.0
        }
    }
}
