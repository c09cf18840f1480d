//! Gauss–Legendre rules.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The most points in a rule.
pub(super) const MOST_POINTS: usize = 32;

/// The points, in increasing order, and the weights of the rule on [0, 1].
pub(crate) fn gauss(order: usize) -> &'static [(f64, f64)] {
    static RULES: [OnceLock<Vec<(f64, f64)>>; MOST_POINTS] =
        [const { OnceLock::new() }; MOST_POINTS];
    RULES[order - 1].get_or_init(|| (0..order).map(|index| point(order, index)).collect())
}

/// A root of the Legendre polynomial by Newton's method, and its weight.
fn point(order: usize, index: usize) -> (f64, f64) {
    let mut root = -(PI * (index as f64 + 0.75) / (order as f64 + 0.5)).cos();
    let mut slope = 1.0;
    for _ in 0..6 {
        let (mut previous, mut value) = (1.0, root);
        for degree in 1..order {
            let n = degree as f64;
            let next = ((2.0 * n + 1.0) * root * value - n * previous) / (n + 1.0);
            (previous, value) = (value, next);
        }
        slope = order as f64 * (previous - root * value) / (1.0 - root * root);
        root -= value / slope;
    }
    (
        0.5 + 0.5 * root,
        1.0 / ((1.0 - root * root) * slope * slope),
    )
}

#[test]
fn every_rule_is_exact_to_its_degree() {
    for order in 1..=MOST_POINTS {
        let terms = gauss(order).iter();
        let integral: f64 = terms.map(|(x, w)| w * x.powi(2 * order as i32 - 1)).sum();
        assert!((integral * 2.0 * order as f64 - 1.0).abs() < 1e-13);
    }
}
