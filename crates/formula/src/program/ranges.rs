//! The range of each function and operator over intervals.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Enclosure;
use super::Smoothness::{Jump, Kink, Smooth};
use crate::function::{Binary, Function};

/// An argument that moves by more than this many times its function's scale can hide a feature.
const WIDE: f64 = 10.0;

const INFINITY: f64 = f64::INFINITY;

/// Whether `a` holds a number of the form `offset` + k `period`.
fn meets(a: Enclosure, offset: f64, period: f64) -> bool {
    ((a.low - offset) / period).ceil() <= (a.high - offset) / period
}

/// The part of `a` within a function's domain.
fn within(mut a: Enclosure, low: f64, high: f64) -> Enclosure {
    a.undefined = a.low < low || a.high > high;
    (a.low, a.high) = (a.low.clamp(low, high), a.high.clamp(low, high));
    a
}

/// The range of `function` over `a`, without the flaws that it inherits from `a`.
pub(super) fn function(function: Function, a: Enclosure) -> Enclosure {
    use Function::*;
    let ends = |a: Enclosure| Enclosure::between(function.apply(a.low), function.apply(a.high));
    // A monotonic function that is singular at the ends of its domain.
    let bounded = |low: f64, high: f64| {
        let a = within(a, low, high);
        let mut range = ends(a).hiding(a.width() > WIDE * (a.low - low).min(high - a.high));
        range.undefined |= a.undefined;
        range
    };
    let wave = |peak: f64| {
        if a.width() >= TAU || !a.largest().is_finite() {
            return Enclosure::between(-1.0, 1.0).hiding(a.width() > WIDE);
        }
        let range = ends(a);
        let low = if meets(a, peak + PI, TAU) {
            -1.0
        } else {
            range.low
        };
        Enclosure::between(low, if meets(a, peak, TAU) { 1.0 } else { range.high })
    };
    let even = || Enclosure::between(function.apply(a.smallest()), function.apply(a.largest()));
    let both_signs = Enclosure::between(-1.0, 1.0);
    match function {
        Sin => wave(FRAC_PI_2),
        Cos => wave(0.0),
        Triangle if a.width() > 0.0 && meets(a, FRAC_PI_2, PI) => wave(FRAC_PI_2).with(Kink),
        Square if a.width() > 0.0 && meets(a, 0.0, PI) => both_signs.with(Jump),
        Sawtooth if a.width() > 0.0 && meets(a, 0.0, TAU) => both_signs.with(Jump),
        Triangle | Square | Sawtooth => ends(a),
        Tan if meets(a, FRAC_PI_2, PI) => Enclosure::between(-INFINITY, INFINITY).hiding(true),
        Tan => ends(a).hiding(ends(a).width() > WIDE),
        Asin | Acos | Atanh => bounded(-1.0, 1.0),
        Acosh => bounded(1.0, INFINITY),
        Ln | Log10 | Sqrt => bounded(0.0, INFINITY),
        Cbrt => ends(a).hiding(a.width() > WIDE * a.smallest()),
        Atan | Asinh => ends(a).hiding(a.width() > WIDE * a.smallest().max(1.0)),
        Sinh | Tanh | Exp | Erf | Erfc => ends(a).hiding(a.width() > 2.0 * WIDE),
        Cosh => even().hiding(a.width() > 2.0 * WIDE),
        Abs => even().with(if a.low < 0.0 && a.high > 0.0 {
            Kink
        } else {
            Smooth
        }),
        Sign | Floor | Ceil | Round | Step => {
            let range = ends(a);
            range.with(if range.width() > 0.0 { Jump } else { Smooth })
        }
    }
}

/// The range of a constant power of `a`, without the flaws that it inherits from `a`.
pub(super) fn power(a: Enclosure, exponent: f64) -> Enclosure {
    let raise = |base: f64| match exponent {
        -1.0 => 1.0 / base,
        2.0 => base * base,
        _ => base.powf(exponent),
    };
    if exponent == 2.0 {
        return Enclosure::between(raise(a.smallest()), raise(a.largest()));
    }
    let whole = exponent == exponent.floor();
    let a = within(a, if whole { -INFINITY } else { 0.0 }, INFINITY);
    let odd = whole && (exponent / 2.0).floor() * 2.0 != exponent;
    let (near, far) = (raise(a.smallest().abs()), raise(a.largest().abs()));
    let mut range = if !odd || a.low >= 0.0 {
        Enclosure::between(near, far)
    } else if a.high <= 0.0 {
        Enclosure::between(-near, -far)
    } else if exponent > 0.0 {
        Enclosure::between(raise(a.low), raise(a.high))
    } else {
        Enclosure::between(-INFINITY, INFINITY)
    };
    range.undefined |= a.undefined;
    let polynomial = whole && exponent >= 0.0;
    let scale = if polynomial {
        a.largest()
    } else {
        a.smallest()
    };
    range.hiding(a.width() * exponent.abs().max(1.0) > WIDE * scale)
}

/// The enclosure of `operator` over `a` and `b`.
pub(super) fn binary(operator: Binary, a: Enclosure, b: Enclosure) -> Enclosure {
    let corners = || {
        let at = |a, b| operator.apply(a, b);
        Enclosure::among([
            at(a.low, b.low),
            at(a.low, b.high),
            at(a.high, b.low),
            at(a.high, b.high),
        ])
    };
    let apart = a.high < b.low || b.high < a.low || a.width() + b.width() == 0.0;
    let range = match operator {
        Binary::Power if b.width() == 0.0 => power(a, b.low),
        Binary::Power => {
            let exponent = b.times(function(Function::Ln, a).of(a));
            function(Function::Exp, exponent).of(exponent)
        }
        Binary::Min | Binary::Max if apart => {
            let mut chosen = if (a.low < b.low) == (operator == Binary::Min) {
                a
            } else {
                b
            };
            chosen.undefined = a.undefined || b.undefined;
            return chosen;
        }
        Binary::Min | Binary::Max => corners().with(Kink),
        Binary::Mod => {
            let whole = function(Function::Floor, a.over(b));
            if whole.width() == 0.0 {
                return a.plus(b.times(Enclosure::between(-whole.low, -whole.low)));
            }
            Enclosure::between(b.low.min(0.0), b.high.max(0.0)).with(Jump)
        }
        Binary::Atan2 => {
            let wide = a.width().max(b.width()) > WIDE * a.smallest().max(b.smallest());
            if b.low < 0.0 && a.low < 0.0 && a.high >= 0.0 {
                Enclosure::between(-PI, PI).with(Jump).hiding(wide)
            } else {
                corners().hiding(wide)
            }
        }
        _ if apart => corners(),
        Binary::Equal | Binary::NotEqual => Enclosure::between(0.0, 1.0).with(Jump),
        _ => corners().with(if corners().width() > 0.0 {
            Jump
        } else {
            Smooth
        }),
    };
    range.of(a).of(b)
}
