//! A separated function of space and time, in nodal values.

use serde::{Deserialize, Serialize};

use crate::engine::mesh::Mesh;

/// One term, `weight · space(x, y) · time(t)`.
///
/// The solver scales `space` to norm 1 in V and `time` to norm 1 in L²(I), so that `weight` is the
/// term's norm in L²(I;V), and gives `space` a positive peak.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mode {
    /// The size of the term.
    pub weight: f64,
    /// The space mode vⁿ, as a nodal vector.
    pub space: Vec<f64>,
    /// The time mode sⁿ, one value per time node.
    pub time: Vec<f64>,
}

impl Mode {
    /// The same term with its factors divided by these norms, and a positive peak in space.
    pub(crate) fn rescaled(mut self, space_norm: f64, time_norm: f64) -> Self {
        // The first value near the peak decides, so that rounding cannot flip an odd mode.
        let peak = self
            .space
            .iter()
            .fold(0.0, |peak: f64, value| peak.max(value.abs()));
        let leading = self.space.iter().find(|value| value.abs() >= 0.99 * peak);
        let sign = leading.map_or(1.0, |value| value.signum());
        let divide = |values: &mut [f64], norm: f64| {
            if norm != 0.0 {
                values
                    .iter_mut()
                    .for_each(|value| *value = *value / norm + 0.0);
            }
        };
        divide(&mut self.space, sign * space_norm);
        divide(&mut self.time, sign * self.weight.signum() * time_norm);
        self.weight = self.weight.abs() * space_norm * time_norm;
        self
    }
}

/// The approximation uᵐ = lifting + Σ vⁿ ⊗ sⁿ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// The mesh of all the modes.
    pub mesh: Mesh,
    /// The terms that carry the prescribed boundary values. They do not count toward the rank.
    pub lifting: Vec<Mode>,
    /// The computed modes, which vanish where a value is prescribed.
    pub modes: Vec<Mode>,
}

impl Solution {
    /// The lifting, then the first `rank` modes (all of them if there are fewer).
    pub fn terms(&self, rank: usize) -> impl Iterator<Item = &Mode> {
        self.lifting.iter().chain(self.modes.iter().take(rank))
    }

    /// u(x, y, t). One dimension ignores `y`.
    pub fn value(&self, x: f64, y: f64, t: f64) -> f64 {
        self.terms(self.modes.len()).fold(0.0, |sum, mode| {
            let space = self.mesh.interpolate(&mode.space, x, y);
            sum + mode.weight * space * self.mesh.t.interpolate(&mode.time, t)
        })
    }

    /// The nodal vector of u(·, t), from the lifting and the first `rank` modes.
    pub fn field(&self, t: f64, rank: usize) -> Vec<f64> {
        combine(self.mesh.space_nodes(), self.terms(rank), |mode| {
            (self.mesh.t.interpolate(&mode.time, t), &mode.space)
        })
    }

    /// u(x, y, ·) at every time node, from the lifting and the first `rank` modes.
    pub fn trace(&self, x: f64, y: f64, rank: usize) -> Vec<f64> {
        combine(self.mesh.t.nodes(), self.terms(rank), |mode| {
            (self.mesh.interpolate(&mode.space, x, y), &mode.time)
        })
    }
}

/// Sums the modes, each reduced by `slice` to a number and a vector.
pub(crate) fn combine<'a>(
    length: usize,
    modes: impl Iterator<Item = &'a Mode>,
    slice: impl Fn(&'a Mode) -> (f64, &'a [f64]),
) -> Vec<f64> {
    let mut sum = vec![0.0; length];
    for mode in modes {
        let (factor, values) = slice(mode);
        let factor = factor * mode.weight;
        for (sum, value) in sum.iter_mut().zip(values) {
            *sum += factor * value;
        }
    }
    sum
}
