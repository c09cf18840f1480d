//! The ends of an axis, its ticks and their labels.

use crate::plot::chart::{Scale, Spacing};
use crate::plot::extent::Extent;
use crate::plot::number::{decimal, power_of_ten};

/// Rounding slack, as a share of one tick step.
const SLACK: f64 = 1e-6;

/// A mark on an axis. A minor tick has no label.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The stretch of values that an axis covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    pub spacing: Spacing,
}

impl Span {
    pub fn linear(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            spacing: Spacing::Linear,
        }
    }

    /// The span of `scale` for this data. A `roomy` one ends on round values, which also keeps it
    /// still while data arrives.
    pub fn fit(scale: &Scale, mut data: Extent, roomy: bool) -> Self {
        for &value in scale.included.iter().filter(|&&value| scale.holds(value)) {
            data.add(value);
        }
        let (low, high) = scale.range.unwrap_or_else(|| match scale.spacing {
            Spacing::Log => log_ends(data, roomy),
            Spacing::Integer => {
                let (low, high) = data.ends().unwrap_or((0.0, 10.0));
                let low = if (0.0..=1.0).contains(&low) {
                    0.0
                } else {
                    low.floor()
                };
                round_ends(
                    (
                        low,
                        (high + 0.02 * (high - low)).max(low + (0.01 * low.abs()).max(2.0)),
                    ),
                    true,
                )
            }
            Spacing::Linear if roomy => {
                // A curve at its peak does not lie on the frame, but zero may.
                let (low, high) = data.widened();
                let beyond = |end: f64, sign: f64| match end.abs() < 1e-3 * (high - low) {
                    true => 0.0,
                    false => end + sign * 0.02 * (high - low),
                };
                round_ends((beyond(low, -1.0), beyond(high, 1.0)), false)
            }
            Spacing::Linear => data.widened(),
        });
        Self {
            low,
            high,
            spacing: scale.spacing,
        }
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Log => (value.ln() - self.low.ln()) / (self.high.ln() - self.low.ln()),
            _ => (value - self.low) / (self.high - self.low),
        }
    }

    /// The inverse of [`share`](Self::share).
    pub fn value(&self, share: f64) -> f64 {
        match self.spacing {
            Spacing::Log => self.low.powf(1.0 - share) * self.high.powf(share),
            _ => self.low + share * (self.high - self.low),
        }
    }

    /// Ticks on round values, with about `steps` or fewer steps between labels.
    pub fn ticks(&self, steps: usize) -> Vec<Tick> {
        let steps = steps.max(1);
        if self.spacing == Spacing::Log && self.high >= 5.0 * self.low {
            return self.log_ticks(steps);
        }
        let whole = self.spacing == Spacing::Integer;
        let (digit, exponent) = round_step((self.high - self.low) / steps as f64, whole);
        let step = scaled(digit, exponent);
        let first = (self.low / step - SLACK).ceil() as i64;
        let last = (self.high / step + SLACK).floor() as i64;
        let tick = |index: i64| Tick {
            value: index as f64 * step,
            label: decimal(index.saturating_mul(digit), exponent, self.is_scientific()),
        };
        (first..=last).take(steps + 2).map(tick).collect()
    }

    /// Ticks on the two ends of a linear span. Their labels stop at the digit that a colour bar can
    /// still tell apart, so that an end of −10⁻⁹ below values near 1 reads as 0.
    pub fn end_ticks(&self) -> [Tick; 2] {
        let exponent = ((self.high - self.low) / 200.0).log10().floor() as i32;
        [self.low, self.high].map(|value| {
            let digits = (value / scaled(1, exponent)).round() as i64;
            let label = decimal(digits, exponent, self.is_scientific());
            Tick { value, label }
        })
    }

    fn is_scientific(&self) -> bool {
        !(2e-3..1e5).contains(&self.high.max(-self.low))
    }

    fn log_ticks(&self, steps: usize) -> Vec<Tick> {
        let (low, high) = (self.low.log10(), self.high.log10());
        let decades = high - low;
        let stride = (decades / steps as f64 - SLACK).ceil().max(1.0) as i32;
        let label_parts = decades < 1.7 || (decades < 2.2 && steps >= 7);
        let positional = low > -2.5 && high < 4.5 && (label_parts || low > -1.5);
        let digits = if decades <= steps as f64 { 9 } else { 1 };
        let mut ticks = Vec::new();
        for exponent in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..=digits {
                let value = scaled(digit, exponent);
                let labelled = match digit {
                    1 => exponent % stride == 0,
                    2 | 5 => label_parts,
                    _ => false,
                };
                let label = match (labelled, digit) {
                    (false, _) => String::new(),
                    (true, 1) if !positional => power_of_ten(exponent),
                    (true, _) => decimal(digit, exponent, !positional),
                };
                if (low - SLACK..=high + SLACK).contains(&value.log10()) && (labelled || stride < 5)
                {
                    ticks.push(Tick { value, label });
                }
            }
        }
        ticks
    }
}

fn scaled(digit: i64, exponent: i32) -> f64 {
    digit as f64 * 10f64.powf(f64::from(exponent))
}

/// The least of 1, 2 or 5 times a power of ten that reaches `least`, as digit and exponent.
fn round_step(least: f64, whole: bool) -> (i64, i32) {
    let least = if whole { least.max(1.0) } else { least };
    let exponent = least.log10().floor() as i32;
    let reaches = |&digit: &i64| scaled(digit, exponent) >= least * (1.0 - SLACK);
    ([1, 2, 5].into_iter().find(reaches).unwrap_or(10), exponent)
}

fn round_ends((low, high): (f64, f64), whole: bool) -> (f64, f64) {
    let (digit, exponent) = round_step((high - low) / 12.0, whole);
    let step = scaled(digit, exponent);
    (
        (low / step + SLACK).floor() * step,
        (high / step - SLACK).ceil() * step,
    )
}

fn log_ends(data: Extent, roomy: bool) -> (f64, f64) {
    let (low, high) = data
        .ends()
        .unwrap_or(if roomy { (1e-4, 1.0) } else { (1.0, 100.0) });
    let (low, high) = (low.log10(), high.log10());
    let (low, high) = if high - low < 1e-6 {
        ((low - 0.3).floor(), (high + 0.3).ceil())
    } else if roomy && high - low > 1.5 {
        // A value just past a power of ten, such as a residual of 1.1, does not cost a decade.
        let end = |value: f64| {
            let round = if value - value.floor() < 0.3 {
                value
            } else {
                value.ceil()
            };
            round.max(value + 0.03 * (high - low))
        };
        (-end(-low), end(high))
    } else {
        let margin = if roomy { 0.15 } else { 0.04 * (high - low) };
        (low - margin, high + margin)
    };
    (10f64.powf(low.max(-305.0)), 10f64.powf(high.min(305.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(scale: Scale, data: &[f64], steps: usize, expected: &str) {
        let span = Span::fit(&scale, Extent::of(data.iter().copied()), true);
        let labels: Vec<_> = span
            .ticks(steps)
            .into_iter()
            .map(|tick| tick.label)
            .collect();
        assert_eq!(
            labels
                .join(" ")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
            expected
        );
    }

    #[test]
    fn linear_ticks_are_round_at_any_magnitude() {
        let linear = || Scale::linear("");
        check(linear(), &[-0.1, 0.3], 5, "−0.1 0 0.1 0.2 0.3");
        check(linear(), &[0.0, 1e-12], 3, "0 5×10⁻¹³ 10⁻¹²");
        check(linear(), &[0.0, 3e12], 4, "0 10¹² 2×10¹² 3×10¹²");
        check(linear(), &[1000.0, 1000.002], 3, "1000 1000.001 1000.002");
    }

    #[test]
    fn constant_and_missing_data_get_an_axis() {
        check(Scale::linear(""), &[2.0, 2.0 + 4e-16], 3, "1.8 2 2.2");
        check(Scale::linear(""), &[0.0], 3, "−1 0 1");
        check(Scale::linear(""), &[], 3, "0 0.5 1");
        check(Scale::log(""), &[1e-3], 4, "10⁻⁴ 10⁻³ 10⁻²");
    }

    #[test]
    fn the_ends_of_a_colour_bar_are_named() {
        let ends = |low, high| Span::linear(low, high).end_ticks().map(|tick| tick.label);
        assert_eq!(ends(-1.4359, 100.0), ["−1.4", "100"]);
        assert_eq!(ends(-1e-9, 0.89512), ["0", "0.895"]);
        assert_eq!(ends(300.0, 300.002), ["300", "300.002"]);
        assert_eq!(ends(-1.0, 4.5678e300), ["0", "4.57×10³⁰⁰"]);
    }

    #[test]
    fn ranks_have_whole_ticks() {
        check(Scale::integer(""), &[1.0], 8, "0 1 2");
        check(Scale::integer(""), &[1.0, 137.0], 4, "0 50 100");
    }

    #[test]
    fn log_ticks_thin_out_and_fill_in() {
        check(Scale::log(""), &[2e-6, 0.4], 3, "10⁻⁶ 10⁻⁴ 10⁻² 10⁰");
        check(Scale::log(""), &[1.0, 1000.0], 5, "1 10 100 1000");
        check(Scale::log("").range(4.0, 64.0), &[], 5, "5 10 20 50");
        check(Scale::log("").range(3.0, 6.0), &[], 3, "3 4 5 6");
    }
}
