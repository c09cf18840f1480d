//! The range of a solution over time, which keeps its colours and axes still as the time plays.

use pgd_core::engine::solution::Solution;

/// Below this share of the range, a field is lost in the colour of zero.
const FAINT: f64 = 0.002;

const EMPTY: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// How hard to look for the range.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Search {
    /// The multiplications to spend.
    budget: usize,
    /// The most times at which a plane is sampled. The gaps number a prime, so as not to keep step
    /// with a wave. An interval is sampled at every node that the budget allows, since its image
    /// shows all.
    plane_samples: usize,
}

impl Search {
    /// About a millisecond, which every new mode can afford.
    pub const QUICK: Self = Self {
        budget: 2_000_000,
        plane_samples: 24,
    };
    /// About two frames.
    pub const CLOSE: Self = Self {
        budget: 60_000_000,
        plane_samples: 258,
    };
}

/// For some times, in order, the range of the values up to then.
pub(super) struct ValueRange(Vec<(f64, [f64; 2])>);

impl ValueRange {
    /// Samples at time nodes, which crowd where the solution changes. The first is always among
    /// them: an overshoot is largest there.
    pub fn sample(solution: &Solution, search: Search, values: impl Fn(f64) -> Vec<f64>) -> Self {
        let mesh = &solution.mesh;
        let cost = mesh.space_nodes() * (solution.lifting.len() + solution.modes.len());
        let most = mesh
            .y
            .map_or(usize::MAX, |_| search.plane_samples)
            .min(mesh.t.nodes());
        let gaps = (search.budget / cost.max(1)).clamp(1, most) - 1;
        let mut range = EMPTY;
        let sample = |index: usize| {
            let node = index as f64 / gaps.max(1) as f64 * mesh.t.cells() as f64;
            let time = mesh.t.times()[node.round() as usize];
            range = widened(range, &values(time));
            (time, range)
        };
        Self((0..=gaps).map(sample).collect())
    }

    /// The range over all time.
    pub fn overall(&self) -> [f64; 2] {
        self.0.last().map_or(EMPTY, |sample| sample.1)
    }

    /// The range to draw `values`, those at `time`, in: the overall one. With `follow_growth`, it
    /// is the range so far while the overall one would dwarf that.
    pub fn held(&self, time: f64, values: &[f64], follow_growth: bool) -> [f64; 2] {
        let earlier = self.0.iter().rfind(|sample| sample.0 <= time);
        let so_far = widened(earlier.map_or(EMPTY, |sample| sample.1), values);
        match follow_growth && size(so_far) < FAINT * size(self.overall()) {
            true => so_far,
            false => self.overall(),
        }
    }
}

/// The smallest interval that holds `range` and `values`.
fn widened(range: [f64; 2], values: &[f64]) -> [f64; 2] {
    (values.iter()).fold(range, |[low, high], &value| {
        [low.min(value), high.max(value)]
    })
}

fn size([low, high]: [f64; 2]) -> f64 {
    high.max(-low)
}

/// `held`, closed in on a field that has faded too far to make out.
pub(super) fn faded(held: [f64; 2], values: &[f64]) -> [f64; 2] {
    let share = size(widened(EMPTY, values)) / size(held);
    let factor = if share.is_finite() {
        (1.25 * share).clamp(FAINT, 1.0)
    } else {
        1.0
    };
    widened(held.map(|end| factor * end), values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_hold_still_until_the_field_fades() {
        assert_eq!(faded([0.0, 8.0], &[0.0, 7.0]), [0.0, 8.0]);
        assert_eq!(faded([0.0, 8.0], &[0.0, 1.0]), [0.0, 1.25]);
        assert_eq!(faded(EMPTY, &[1.0, 2.0]), [1.0, 2.0]);
        assert_eq!(faded([0.0, 8.0], &[0.0, 1e-9]), [0.0, 0.016]);
        assert_eq!(faded([300.0, 310.0], &[301.0, 311.0]), [300.0, 311.0]);
        assert_eq!(faded([0.0, 0.0], &[0.0]), [0.0, 0.0]);
    }

    #[test]
    fn a_growing_field_is_not_dwarfed_by_its_end() {
        let range = ValueRange(vec![(0.0, [0.0, 1.0]), (1.0, [0.0, 1e300])]);
        assert_eq!(range.held(0.25, &[1e75], true), [0.0, 1e75]);
        assert_eq!(range.held(0.999, &[5e299], true), [0.0, 1e300]);
        assert_eq!(range.held(0.25, &[1e75], false), [0.0, 1e300]);
    }
}
