//! The sine, cosine and exponential of many numbers at once.
//!
//! Assembly spends most of its time in these three. Written without branches, their loops are
//! vectorised, which the standard library's versions cannot be.

use std::f64::consts::{FRAC_1_PI, LOG2_E};

use crate::function::Function;

/// Adding this rounds a small number to a whole one, left in the lowest bits of the sum.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// π and ln 2, each as a head short enough for its multiples to be exact, and the remainder.
const PI_PARTS: [f64; 2] = [3.141_592_651_605_606, 1.984_187_159_361_081e-9];
const LN_2_PARTS: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

/// 1/n!
const TAYLOR: [f64; 22] = {
    let mut terms = [1.0; 22];
    let mut n = 1;
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// Writes `function` of each of `arguments` into `results`.
pub(super) fn apply(function: Function, arguments: &[f64], results: &mut [f64]) {
    let all = |test: fn(f64) -> bool| arguments.iter().fold(true, |all, &a| all & test(a));
    let pairs = results.iter_mut().zip(arguments);
    match function {
        Function::Sin | Function::Cos if all(|a| a.abs() < 1e6) => {
            let shift = if function == Function::Cos { 0.5 } else { 0.0 };
            pairs.for_each(|(result, &a)| *result = shifted_sine(a, shift));
        }
        Function::Exp if all(|a| a < 709.0) => pairs.for_each(|(result, &a)| *result = exp(a)),
        _ => pairs.for_each(|(result, &a)| *result = function.apply(a)),
    }
}

/// sin(angle + π shift)
#[inline(always)]
fn shifted_sine(angle: f64, shift: f64) -> f64 {
    let rounded = (angle * FRAC_1_PI + shift) + ROUNDER;
    let half_turns = (rounded - ROUNDER) - shift;
    let rest = (angle - half_turns * PI_PARTS[0]) - half_turns * PI_PARTS[1];
    let z = -rest * rest;
    let (z2, pair) = (z * z, |n: usize| TAYLOR[n] + z * TAYLOR[n + 2]);
    let series =
        (pair(3) + z2 * pair(7)) + (z2 * z2) * (pair(11) + z2 * (pair(15) + z2 * pair(19)));
    let sine = rest + rest * z * series;
    f64::from_bits(sine.to_bits() ^ (rounded.to_bits() << 63))
}

/// The exponential, with zero for results too small to be normal numbers.
#[inline(always)]
fn exp(exponent: f64) -> f64 {
    let clamped = if exponent < -700.0 { -700.0 } else { exponent };
    let rounded = clamped * LOG2_E + ROUNDER;
    let doublings = rounded - ROUNDER;
    let z = (clamped - doublings * LN_2_PARTS[0]) - doublings * LN_2_PARTS[1];
    let z2 = z * z;
    let four =
        |n: usize| (TAYLOR[n] + z * TAYLOR[n + 1]) + z2 * (TAYLOR[n + 2] + z * TAYLOR[n + 3]);
    let z4 = z2 * z2;
    let series = 1.0 + (z + z2 * (four(2) + z4 * (four(6) + z4 * four(10))));
    let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    if exponent < -700.0 {
        0.0
    } else {
        series * power
    }
}
