//! The functions and operators of the tree, and their values.
//!
//! NaN passes through every one of them, so that a comparison or a `max` cannot hide bad data.

use std::f64::consts::TAU;

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Exp,
    Ln,
    Log10,
    Sqrt,
    Cbrt,
    Erf,
    Erfc,
    Abs,
    Sign,
    Floor,
    Ceil,
    Round,
    /// 0 below zero, 1 from zero on.
    Step,
    /// Period 2π: 1 on [0, π), then −1.
    Square,
    /// Period 2π, with the zeros and the peaks of the sine.
    Triangle,
    /// Period 2π: rises from −1 at 0 to 1 at 2π.
    Sawtooth,
}

impl Function {
    pub(crate) fn apply(self, value: f64) -> f64 {
        if value.is_nan() {
            return value;
        }
        let phase = |shift: f64| modulo(value / TAU + shift, 1.0);
        match self {
            Self::Sin => value.sin(),
            Self::Cos => value.cos(),
            Self::Tan => value.tan(),
            Self::Asin => value.asin(),
            Self::Acos => value.acos(),
            Self::Atan => value.atan(),
            Self::Sinh => value.sinh(),
            Self::Cosh => value.cosh(),
            Self::Tanh => value.tanh(),
            Self::Asinh => value.asinh(),
            Self::Acosh => value.acosh(),
            Self::Atanh => value.atanh(),
            Self::Exp => value.exp(),
            Self::Ln => value.ln(),
            Self::Log10 => value.log10(),
            Self::Sqrt => value.sqrt(),
            Self::Cbrt => value.cbrt(),
            Self::Erf => libm::erf(value),
            Self::Erfc => libm::erfc(value),
            Self::Abs => value.abs(),
            Self::Sign => f64::from(value > 0.0) - f64::from(value < 0.0),
            Self::Floor => value.floor(),
            Self::Ceil => value.ceil(),
            Self::Round => value.round(),
            Self::Step => f64::from(value >= 0.0),
            Self::Square => 2.0 * Binary::Less.apply(phase(0.0), 0.5) - 1.0,
            Self::Triangle => 1.0 - 4.0 * (phase(0.25) - 0.5).abs(),
            Self::Sawtooth => 2.0 * phase(0.0) - 1.0,
        }
    }
}

/// A function of two arguments. A comparison is 1 where it holds and 0 elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Power,
    Min,
    Max,
    /// The remainder with the sign of the divisor.
    Mod,
    Atan2,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Binary {
    pub(crate) fn is_comparison(self) -> bool {
        !matches!(
            self,
            Self::Power | Self::Min | Self::Max | Self::Mod | Self::Atan2
        )
    }

    pub(crate) fn apply(self, left: f64, right: f64) -> f64 {
        if left.is_nan() || right.is_nan() {
            return f64::NAN;
        }
        match self {
            Self::Power if right == 2.0 => left * left,
            Self::Power => left.powf(right),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Mod => modulo(left, right),
            Self::Atan2 => left.atan2(right),
            Self::Less => f64::from(left < right),
            Self::LessEqual => f64::from(left <= right),
            Self::Greater => f64::from(left > right),
            Self::GreaterEqual => f64::from(left >= right),
            Self::Equal => f64::from(left == right),
            Self::NotEqual => f64::from(left != right),
        }
    }
}

fn modulo(value: f64, divisor: f64) -> f64 {
    value - divisor * (value / divisor).floor()
}
