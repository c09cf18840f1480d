//! Polynomial interpolation at Chebyshev points, and what it says about quadrature.

use std::f64::consts::PI;
use std::sync::OnceLock;

use super::gauss::MOST_POINTS;
use super::{Span, along};
use crate::engine::linalg::{Columns, Matrix, dot};

/// The most points of an interpolation.
const MOST_SAMPLES: usize = 32;

/// Interpolation at the roots of a Chebyshev polynomial, which avoid the ends of the interval.
pub(crate) struct Chebyshev {
    shares: Vec<f64>,
    /// Column k takes the values to the coefficient of T_k.
    pub transform: Matrix,
}

impl Chebyshev {
    /// The interpolation at 8, 16 or 32 points.
    pub fn with(count: usize) -> &'static Chebyshev {
        static ALL: [OnceLock<Chebyshev>; 3] = [const { OnceLock::new() }; 3];
        ALL[count / 16].get_or_init(|| {
            let angle = |index: usize| PI * (1.0 - (index as f64 + 0.5) / count as f64);
            let entry = |index, degree: usize| {
                let weight = if degree == 0 { 1.0 } else { 2.0 } / count as f64;
                weight * (degree as f64 * angle(index)).cos()
            };
            Chebyshev {
                shares: (0..count).map(|i| 0.5 + 0.5 * angle(i).cos()).collect(),
                transform: Matrix::from_fn(count, count, entry),
            }
        })
    }

    /// The points in `span`, in increasing order.
    pub fn points(&self, span: Span) -> Vec<f64> {
        self.shares.iter().map(|&at| along(span, at)).collect()
    }

    /// The coefficients of the polynomial with these values at the points.
    pub fn coefficients(&self, values: &[f64]) -> Vec<f64> {
        let coefficient = |degree| dot(self.transform.col(degree), values);
        (0..values.len()).map(coefficient).collect()
    }
}

/// T_k at `position` in `span`, for k below `count`.
pub(crate) fn polynomials(span: Span, position: f64, count: usize) -> impl Iterator<Item = f64> {
    let x = 2.0 * (position - span[0]) / (span[1] - span[0]) - 1.0;
    let pairs = std::iter::successors(Some((1.0, x)), move |&(a, b)| Some((b, 2.0 * x * b - a)));
    pairs.map(|pair| pair.0).take(count)
}

/// An estimate of the error of the interpolation with these coefficients.
pub(crate) fn tail(coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().take(2).map(|c| c.abs()).sum()
}

/// What a function is multiplied by before it is integrated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tested {
    /// One shape function, as in a load.
    Once,
    /// Two shape functions, as in a matrix.
    Twice,
    /// Two shape functions and a function like itself, as is a time factor of the operator.
    Squared,
}

/// The number of Gauss points that integrate a polynomial to `tolerance · scale`, over any stretch
/// of `ratio` times the length on which it has these Chebyshev coefficients.
///
/// An n-point rule errs by about a tenth of the lowest Legendre coefficient that it misses. On the
/// stretch, coefficient k is at most max|f⁽ᵏ⁾| ratioᵏ / (2k − 1)!!.
pub(crate) fn needed_order(
    coefficients: &[f64],
    ratio: f64,
    scale: f64,
    tolerance: f64,
    tested: Tested,
) -> usize {
    let count = coefficients.len();
    let total = |values: &[f64]| values.iter().map(|c| c.abs()).sum::<f64>();
    if total(coefficients) == 0.0 {
        return 2;
    }
    let mut derivative = [0.0; MOST_SAMPLES];
    derivative[..count].copy_from_slice(coefficients);
    let mut sizes = [0.0; 2 * MOST_POINTS];
    sizes[0] = 1.0;
    let mut factor = 1.0;
    for degree in 1..2 * MOST_POINTS {
        if degree < count {
            differentiate(&mut derivative[..=count - degree]);
            factor *= ratio / (2 * degree - 1) as f64;
            let bound = factor * total(&derivative[..count - degree]);
            sizes[degree] = bound.min(2.0 * total(&coefficients[degree..])) / scale;
        }
        let missed = match tested {
            Tested::Squared => (0..=degree).map(|k| sizes[k] * sizes[degree - k]).sum(),
            _ => sizes[degree],
        };
        let exact_degree = degree + if tested == Tested::Once { 1 } else { 2 };
        if exact_degree.is_multiple_of(2) && 0.1 * missed <= tolerance {
            return (exact_degree / 2).max(2);
        }
    }
    MOST_POINTS
}

/// Replaces Chebyshev coefficients by those of the derivative on [−1, 1].
fn differentiate(coefficients: &mut [f64]) {
    let (mut above, mut current) = (0.0, 0.0);
    for (degree, coefficient) in coefficients.iter_mut().enumerate().rev() {
        let below = above + 2.0 * degree as f64 * *coefficient;
        *coefficient = current;
        (above, current) = (current, below);
    }
    coefficients[0] *= 0.5;
}
