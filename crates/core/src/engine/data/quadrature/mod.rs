//! Composite Gauss rules along one axis, fitted to a formula and not only to the mesh.
//!
//! The axis is first cut at the formula's jumps and kinks. Each stretch is then halved until
//! interval arithmetic shows that nothing can hide between samples, and the samples show that a
//! polynomial fits. That polynomial says how many Gauss points each cell needs.

mod breaks;
mod chebyshev;
mod gauss;
mod line;
mod refine;
mod rule;

pub(crate) use breaks::{breaks, resolution, spans_between, suspects};
pub(crate) use chebyshev::{Chebyshev, Tested, needed_order, polynomials, tail};
pub(crate) use gauss::gauss;
pub(crate) use line::{Line, halves};
pub(crate) use refine::{Accuracy, Look, refine, refine_by_steps};
pub(crate) use rule::{Moments, Piece, Rule, merge};

/// The two ends of a stretch of an axis.
pub(crate) type Span = [f64; 2];

/// The point at `share` of the way along `span`.
pub(crate) fn along(span: Span, share: f64) -> f64 {
    span[0] + share * (span[1] - span[0])
}

/// `span` without a margin at each end, so that a jump at an end is not seen within it.
pub(crate) fn inside(span: Span, margin: f64) -> Span {
    let margin = margin.min(0.25 * (span[1] - span[0]));
    [span[0] + margin, span[1] - margin]
}

/// Sorts numbers in increasing order.
pub(crate) fn sort(values: &mut Vec<f64>) {
    crate::engine::order::sort_by_number(values, |value| *value);
}
