//! Reduces a long curve to what its pixels can show, without aliasing.
//!
//! Where the curve oscillates too fast to be told apart, it is replaced by two curves, through its
//! peaks and through its troughs. Elsewhere each pixel keeps its lowest and highest point, so that
//! no spike is lost.

use std::ops::Range;

/// A period shorter than this many pixels starts an envelope.
const FAST: f64 = 4.5;
/// An envelope lasts until the period exceeds this, so that a period near `FAST` cannot flicker.
const SLOW: f64 = 7.0;
/// The fewest turning points that count as an oscillation.
const TURNS: usize = 6;

/// The points to draw, as indices. The two lists are equal where nothing oscillates.
#[derive(Debug, Default, PartialEq)]
pub struct Envelope {
    pub upper: Vec<usize>,
    pub lower: Vec<usize>,
}

impl Envelope {
    /// The envelope of `values[range]`, where point `i` lies at pixel `pixel(i)`, increasing.
    pub fn new(values: &[f64], range: Range<usize>, pixel: &dyn Fn(usize) -> f64) -> Self {
        let mut envelope = Self::default();
        let turns = turning_points(values, range.clone());
        let mut start = range.start;
        for fast in oscillations(&turns, pixel) {
            let fast = &turns[fast];
            let (first, last) = (fast[0], fast[fast.len() - 1]);
            // The part of a period at either end of the curve would only fray the band.
            let frays = |end: usize, pair: &[usize]| {
                (pixel(end) - pixel(pair[0])).abs() < SLOW
                    && (values[end] < values[pair[0]]) != (values[end] < values[pair[1]])
            };
            if first != turns[0] || !frays(start, fast) {
                envelope.follow(values, start..first, pixel);
            }
            let peak = usize::from(values[fast[1]] > values[first]);
            envelope
                .upper
                .extend(crests(values, &fast[peak..], pixel, 1.0));
            envelope
                .lower
                .extend(crests(values, &fast[1 - peak..], pixel, -1.0));
            let ends = turns.last() == Some(&last) && frays(range.end - 1, &fast[fast.len() - 2..]);
            start = if ends { range.end } else { last + 1 };
        }
        envelope.follow(values, start..range.end, pixel);
        envelope
    }

    fn follow(&mut self, values: &[f64], range: Range<usize>, pixel: &dyn Fn(usize) -> f64) {
        let Some(last) = range.clone().next_back() else {
            return;
        };
        let mut kept = vec![range.start];
        for (lowest, highest) in extremes(values, range, pixel) {
            kept.extend([lowest.min(highest), lowest.max(highest)]);
        }
        kept.push(last);
        kept.dedup();
        self.upper.extend(&kept);
        self.lower.extend(&kept);
    }
}

fn turning_points(values: &[f64], range: Range<usize>) -> Vec<usize> {
    let mut turns = Vec::new();
    let mut rising = None;
    for index in range.start + 1..range.end {
        if values[index] != values[index - 1] {
            let rises = values[index] > values[index - 1];
            if rising.replace(rises) == Some(!rises) {
                turns.push(index - 1);
            }
        }
    }
    turns
}

/// The ranges of `turns` over which the curve oscillates fast.
fn oscillations(turns: &[usize], pixel: &dyn Fn(usize) -> f64) -> Vec<Range<usize>> {
    let period = |turn: usize| pixel(turns[turn + 2]) - pixel(turns[turn]);
    let mut found = Vec::new();
    let mut first = 0;
    while first + 2 < turns.len() {
        let (mut next, mut fast) = (first, false);
        while next + 2 < turns.len() && period(next) < SLOW {
            fast |= period(next) < FAST;
            next += 1;
        }
        if fast && next + 2 - first >= TURNS {
            found.push(first..next + 2);
            first = next + 2;
        } else {
            first = next + 1;
        }
    }
    found
}

/// Of every other one of `turns`, the highest in each two pixels, or the lowest if `sign` is −1.
fn crests(values: &[f64], turns: &[usize], pixel: &dyn Fn(usize) -> f64, sign: f64) -> Vec<usize> {
    let mut crests: Vec<usize> = Vec::new();
    let mut limit = f64::NEG_INFINITY;
    for &turn in turns.iter().step_by(2) {
        match crests.last_mut() {
            Some(best) if pixel(turn) < limit => {
                if sign * values[turn] > sign * values[*best] {
                    *best = turn;
                }
            }
            _ => {
                crests.push(turn);
                limit = pixel(turn) + 2.0;
            }
        }
    }
    crests
}

/// The lowest and the highest point in each pixel.
fn extremes(
    values: &[f64],
    range: Range<usize>,
    pixel: &dyn Fn(usize) -> f64,
) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    let mut start = range.start;
    while start < range.end {
        let limit = pixel(start) + 1.0;
        let (mut end, mut beyond) = (start + 1, range.end);
        while end < beyond {
            let middle = (end + beyond) / 2;
            if pixel(middle) < limit {
                end = middle + 1;
            } else {
                beyond = middle;
            }
        }
        let (mut lowest, mut highest) = (start, start);
        for index in start..end {
            if values[index] < values[lowest] {
                lowest = index;
            } else if values[index] > values[highest] {
                highest = index;
            }
        }
        found.push((lowest, highest));
        start = end;
    }
    found
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    const WIDTH: f64 = 200.0;

    fn reduce(cells: usize, curve: impl Fn(f64) -> f64) -> (Vec<f64>, Envelope) {
        let values: Vec<_> = (0..=cells)
            .map(|i| curve(i as f64 / cells as f64))
            .collect();
        let envelope = Envelope::new(&values, 0..cells + 1, &|i| WIDTH * i as f64 / cells as f64);
        assert!(envelope.upper.len() <= 2 * WIDTH as usize + 4);
        assert!(envelope.upper.is_sorted() && envelope.lower.is_sorted());
        (values, envelope)
    }

    #[test]
    fn a_fast_wave_becomes_a_flat_band_at_any_frequency() {
        let cells = 1 << 18;
        for periods in [46.0, 67.0, 100.0, 199.0, 200.0, 201.0, 500.0, 10_000.0] {
            let (values, envelope) = reduce(cells, |t| (TAU * periods * t).sin());
            let inner = |i: &&usize| (cells / 40..cells - cells / 40).contains(*i);
            assert!(
                envelope
                    .upper
                    .iter()
                    .filter(inner)
                    .all(|&i| values[i] > 0.99),
                "{periods}"
            );
            assert!(
                envelope
                    .lower
                    .iter()
                    .filter(inner)
                    .all(|&i| values[i] < -0.99),
                "{periods}"
            );
        }
    }

    #[test]
    fn the_band_follows_a_decaying_amplitude() {
        let (values, envelope) = reduce(8192, |t| (-2.0 * t).exp() * (TAU * 256.0 * t).cos());
        let inner = |index: &&usize| (32..8160).contains(*index);
        assert!(envelope.upper.iter().filter(inner).count() > 20);
        for &index in envelope.upper.iter().filter(inner) {
            assert!((values[index] - (-2.0 * index as f64 / 8192.0).exp()).abs() < 1e-2);
        }
    }

    #[test]
    fn a_slow_wave_stays_one_line() {
        let (_, envelope) = reduce(8192, |t| (TAU * 20.0 * t).sin());
        assert_eq!(envelope.upper, envelope.lower);
    }

    #[test]
    fn a_spike_of_one_node_survives() {
        let (_, envelope) = reduce(1 << 18, |t| f64::from(t == 0.375));
        assert!(envelope.upper.contains(&(3 << 15)));
        assert_eq!(envelope.upper, envelope.lower);
    }
}
