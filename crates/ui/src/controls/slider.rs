//! How a slider's position stands for a value.

use pgd_core::engine::problem::Parameter;
use pgd_formula::write_number;

/// A parameter's slider tells apart at least this many values.
const RESOLUTION: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spread {
    Linear,
    Logarithmic,
    /// Powers of two.
    Doubling,
    /// 1, 3, 10, 30 and so on.
    Decades,
    /// Whole numbers, spread logarithmically.
    Count,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slider {
    pub spread: Spread,
    pub ends: [f64; 2],
}

impl Slider {
    pub fn of(parameter: &Parameter) -> Self {
        let ends = parameter.slider_range();
        let logarithmic = parameter.log && ends[0] > 0.0 && ends[1] > 0.0;
        let spread = if logarithmic {
            Spread::Logarithmic
        } else {
            Spread::Linear
        };
        Self { spread, ends }
    }

    /// The input's `step`.
    pub fn step(self) -> &'static str {
        match self.spread {
            Spread::Doubling => "1",
            Spread::Decades => "0.5",
            _ => "any",
        }
    }

    /// The input's `min` and `max`.
    pub fn track(self) -> [f64; 2] {
        self.ends.map(|end| self.position(end))
    }

    /// Where the thumb stands for `value`: at the nearer end if that is out of range.
    pub fn position(self, value: f64) -> f64 {
        let value = value.max(self.ends[0]).min(self.ends[1]);
        match self.spread {
            Spread::Linear => value,
            Spread::Logarithmic | Spread::Count => value.log10(),
            Spread::Doubling => value.log2().round(),
            Spread::Decades => (2.0 * value.log10()).round() / 2.0,
        }
    }

    /// The value at `position`, without the digits that the hand cannot choose.
    pub fn value(self, position: f64) -> f64 {
        let ([start, end], [low, high]) = (self.track(), self.ends);
        let (grain, power) = ((end - start) / RESOLUTION, 10_f64.powf(position));
        let value = match self.spread {
            _ if position <= start + 1e-6 * grain => low,
            _ if position >= end - 1e-6 * grain => high,
            Spread::Linear => rounded(position, grain),
            Spread::Logarithmic => rounded(power, power * grain * std::f64::consts::LN_10),
            Spread::Doubling => position.exp2().round(),
            Spread::Decades => rounded(power, 1.01 * power),
            Spread::Count => power.round(),
        };
        value.max(low).min(high)
    }
}

/// `value`, to a multiple of the largest power of ten that does not exceed `grain`.
pub(crate) fn rounded(value: f64, grain: f64) -> f64 {
    let exponent = grain.log10().floor();
    let digits = (value / 10_f64.powf(exponent)).round();
    // Through text, 3 × 0.1 is 0.3.
    format!("{digits}e{exponent}").parse().unwrap_or(value)
}

/// A number for a box: whole numbers in full, others to six digits at most.
pub(super) fn box_text(value: f64) -> String {
    if value.fract() == 0.0 {
        return write_number(value);
    }
    write_number(rounded(value, value.abs() * 1e-5))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_give_round_values() {
        for (spread, ends, position, value) in [
            (Spread::Linear, [0.0, 2.0], 0.1 + 0.2, 0.3),
            (Spread::Linear, [-1e-12, 1e-12], -3.3333e-13, -3.3e-13),
            (Spread::Linear, [0.12345, 1.0], 0.12345, 0.12345),
            (Spread::Logarithmic, [1.0, 1000.0], 2.0, 100.0),
            (Spread::Logarithmic, [1.0, 1000.0], 3_f64.log10(), 3.0),
            (Spread::Doubling, [2.0, 512.0], 6.0, 64.0),
            (Spread::Decades, [1e-10, 0.1], -4.5, 3e-5),
            (Spread::Decades, [1e-10, 0.1], -5.0, 1e-5),
            (Spread::Count, [1.0, 1000.0], 1.5, 32.0),
        ] {
            assert_eq!(Slider { spread, ends }.value(position), value);
        }
    }

    #[test]
    fn a_value_out_of_range_puts_the_thumb_at_an_end() {
        let slider = Slider {
            spread: Spread::Logarithmic,
            ends: [1.0, 1000.0],
        };
        assert_eq!([-5.0, 1e9].map(|value| slider.position(value)), [0.0, 3.0]);
    }

    #[test]
    fn boxes_show_six_digits() {
        let texts = [10.0 * std::f64::consts::PI, 262144.0, 1e-5, -0.5].map(box_text);
        assert_eq!(texts, ["31.4159", "262144", "1e-5", "-0.5"]);
    }
}
