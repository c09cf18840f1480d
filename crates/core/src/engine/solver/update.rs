//! Recomputing all the time modes at once, and ordering the result by weight.

use crate::engine::linalg::{
    Columns, Matrix, View, cholesky, norm, orthonormalise, product, singular_pairs,
};
use crate::engine::system::{Equation, Separated, Span};

/// The minimiser over a span, as its singular value decomposition in L²(I;V).
pub(super) struct Updated {
    /// The space modes in the span's basis: orthonormal in V, the largest mode first.
    pub coordinates: Matrix,
    /// The map from the span's time modes to these, which are orthogonal in L²(I).
    pub rotation: Matrix,
    /// The modes' norms, over that of their sum.
    pub shares: Vec<f64>,
    /// How far the update moved u, over the same norm.
    pub change: f64,
}

impl Updated {
    /// The first `count` modes.
    pub(super) fn modes(&self, span: &Span, count: usize) -> Separated {
        Separated {
            space: product(&span.basis, View::from(&self.coordinates).columns(0..count)),
            time: self.time(span, count),
        }
    }

    /// Shrinks `span` to the first `count` modes.
    pub(super) fn truncate(&mut self, span: &mut Span, count: usize) {
        let time = self.time(span, count);
        self.coordinates =
            span.restrict(&View::from(&self.coordinates).columns(0..count).to_matrix());
        span.time = product(&time, View::from(&self.coordinates).t());
        self.rotation = product(&span.inner_products[0], &self.coordinates);
    }

    /// Their time modes.
    pub(super) fn time(&self, span: &Span, count: usize) -> Matrix {
        product(&span.time, View::from(&self.rotation).columns(0..count))
    }
}

/// Minimises the energy over `span`. `None` if rounding has made its system singular.
pub(super) fn update(equation: &Equation, span: &mut Span) -> Option<Updated> {
    let change = span.minimise()?;
    let (lower, inverse) = cholesky(&span.inner_products[0])?;
    let in_l2 = equation.time_mass.root();
    let core = product(&orthonormalise(&span.time.map_columns(&in_l2)).1, &lower);
    // Rows of zeros make it square, so that no space mode is lost.
    let core = core.resize_vertically(span.size(), 0.0);
    let size = norm(core.as_slice());
    let (weights, rotation) = singular_pairs(core)?;
    let rotation = View::from(&rotation).t();
    Some(Updated {
        coordinates: product(&inverse, rotation),
        rotation: product(&lower, rotation),
        shares: weights.iter().map(|weight| weight / size).collect(),
        change: norm(product(&change.map_columns(&in_l2), &lower).as_slice()) / size,
    })
}
