//! Functions of time, sampled so that a weighted sum is their inner product in L²(I).

use crate::engine::data::TimeRule;
use crate::engine::linalg::{Tridiagonal, axpy, dot};

/// A time operator L, by what it does at each sample to a piecewise linear s:
/// L s = `mean` · (sₗ + sₗ₊₁)/2 + `jump` · (sₗ₊₁ − sₗ), where l is the sample's cell.
#[derive(Clone)]
pub(crate) struct TimeOperator {
    mean: Vec<f64>,
    jump: Vec<f64>,
}

/// The tridiagonal matrix (L φₗ, L′ φₘ), as its symmetric and its skew part.
pub(crate) struct TimeMatrix {
    pub symmetric: Tridiagonal,
    /// The skew part's entries above the diagonal.
    pub skew: Vec<f64>,
}

impl TimeMatrix {
    /// The matrix times s.
    pub(crate) fn apply(&self, s: &[f64]) -> Vec<f64> {
        let mut image = self.apply_skew(s);
        axpy(&mut image, 1.0, &self.symmetric.apply(s));
        image
    }

    /// The skew part times s.
    pub(crate) fn apply_skew(&self, s: &[f64]) -> Vec<f64> {
        let mut image: Vec<f64> = self
            .skew
            .iter()
            .zip(&s[1..])
            .map(|(skew, s)| skew * s)
            .chain([0.0])
            .collect();
        image[1..]
            .iter_mut()
            .zip(&self.skew)
            .zip(s)
            .for_each(|((image, skew), s)| *image -= skew * s);
        image
    }
}

/// The samples: Gauss points, or the cells of Method 2's test mesh.
pub(crate) struct Samples {
    weights: Vec<f64>,
    /// Samples `starts[l]..starts[l + 1]` lie in cell l of the time mesh.
    starts: Vec<usize>,
}

impl Samples {
    /// The points of the rule.
    pub(crate) fn points(rule: &TimeRule) -> Self {
        Self {
            weights: rule.weights.clone(),
            starts: rule
                .starts
                .iter()
                .copied()
                .step_by(rule.refinement)
                .collect(),
        }
    }

    /// The test cells of the rule, on which [`cell_means`] are constant.
    pub(super) fn test_cells(rule: &TimeRule) -> Self {
        let cells = rule.mesh.cells() * rule.refinement;
        let length = |cell: usize| rule.mesh.step(cell / rule.refinement) / rule.refinement as f64;
        Self {
            weights: (0..cells).map(length).collect(),
            starts: (0..=cells).step_by(rule.refinement).collect(),
        }
    }

    fn cells(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// ∫ f g.
    pub(crate) fn inner(&self, f: &[f64], g: &[f64]) -> f64 {
        dot(&self.weighted(f), g)
    }

    /// The samples of f, each times its weight.
    #[inline(never)]
    pub(crate) fn weighted(&self, f: &[f64]) -> Vec<f64> {
        self.weights
            .iter()
            .zip(f)
            .map(|(weight, f)| weight * f)
            .collect()
    }

    /// ∫ f over each cell.
    pub(crate) fn cell_integrals(&self, f: &[f64]) -> Vec<f64> {
        self.cells()
            .map(|cell| cell.map(|i| self.weights[i] * f[i]).sum())
            .collect()
    }

    /// The samples of L s.
    pub(crate) fn apply(&self, operator: &TimeOperator, s: &[f64]) -> Vec<f64> {
        let in_cell = |(cell, s): (std::ops::Range<usize>, &[f64])| {
            let (mean, jump) = (0.5 * (s[0] + s[1]), s[1] - s[0]);
            cell.map(move |i| operator.mean[i] * mean + operator.jump[i] * jump)
        };
        self.cells().zip(s.windows(2)).flat_map(in_cell).collect()
    }

    /// For each cell, ∫ f L φ over it, for the hat function φ of its left and of its right node.
    #[inline(never)]
    pub(crate) fn cell_moments(&self, operator: &TimeOperator, f: &[f64]) -> Vec<[f64; 2]> {
        let in_cell = |cell: std::ops::Range<usize>| {
            let (mut mean, mut jump) = (0.0, 0.0);
            for i in cell {
                let weighted = self.weights[i] * f[i];
                mean += weighted * operator.mean[i];
                jump += weighted * operator.jump[i];
            }
            [0.5 * mean - jump, 0.5 * mean + jump]
        };
        self.cells().map(in_cell).collect()
    }

    /// The vector (L φₗ, f).
    pub(crate) fn moments(&self, operator: &TimeOperator, f: &[f64]) -> Vec<f64> {
        let mut moments = vec![0.0; self.starts.len()];
        for (l, [left, right]) in self.cell_moments(operator, f).into_iter().enumerate() {
            moments[l] += left;
            moments[l + 1] += right;
        }
        moments
    }

    /// The matrix (`row` φₗ, `column` φₘ).
    #[inline(never)]
    pub(crate) fn matrix(&self, row: &TimeOperator, column: &TimeOperator) -> TimeMatrix {
        let cells = self.starts.len() - 1;
        let (mut nodal, mut jump, mut skew) =
            (vec![0.0; cells + 1], vec![0.0; cells], vec![0.0; cells]);
        for (l, cell) in self.cells().enumerate() {
            let [mut means, mut mean_jump, mut jump_mean, mut jumps] = [0.0; 4];
            for i in cell {
                let (mean, jump) = (self.weights[i] * row.mean[i], self.weights[i] * row.jump[i]);
                means += mean * column.mean[i];
                mean_jump += mean * column.jump[i];
                jump_mean += jump * column.mean[i];
                jumps += jump * column.jump[i];
            }
            // mean² = (sₗ² + sₗ₊₁²)/2 − jump²/4, and mean · jump = (sₗ₊₁² − sₗ²)/2.
            nodal[l] += 0.5 * (means - (mean_jump + jump_mean));
            nodal[l + 1] += 0.5 * (means + (mean_jump + jump_mean));
            jump[l] = jumps - 0.25 * means;
            skew[l] = 0.5 * (mean_jump - jump_mean);
        }
        TimeMatrix {
            symmetric: Tridiagonal { nodal, jump },
            skew,
        }
    }
}

impl TimeOperator {
    /// d/dt, at the points of the rule.
    pub(crate) fn derivative(rule: &TimeRule) -> Self {
        let mut jump = Vec::with_capacity(rule.points.len());
        for (l, cell) in rule.cells().enumerate() {
            jump.resize(cell.end, 1.0 / rule.mesh.step(l));
        }
        Self {
            mean: vec![0.0; rule.points.len()],
            jump,
        }
    }

    /// Multiplication by a function with these values at the points of the rule.
    pub(crate) fn multiplication(rule: &TimeRule, values: Vec<f64>) -> Self {
        let mut jump = Vec::with_capacity(values.len());
        for (l, cell) in rule.cells().enumerate() {
            let (start, step) = (rule.mesh.times()[l], rule.mesh.step(l));
            jump.extend(cell.map(|i| values[i] * ((rule.points[i] - start) / step - 0.5)));
        }
        Self { mean: values, jump }
    }

    /// The function that a multiplication multiplies by.
    pub(crate) fn factor(&self) -> &[f64] {
        &self.mean
    }

    /// Whether a multiplication is by the same number at all times.
    pub(crate) fn is_constant(&self) -> bool {
        self.mean.iter().all(|value| *value == self.mean[0])
    }

    /// Π L, where Π takes [`cell_means`].
    pub(super) fn projected(&self, rule: &TimeRule) -> Self {
        Self {
            mean: cell_means(rule, &self.mean),
            jump: cell_means(rule, &self.jump),
        }
    }
}

/// Π f: the mean over each test cell of a function given at the points of the rule.
pub(super) fn cell_means(rule: &TimeRule, f: &[f64]) -> Vec<f64> {
    let mean = |pair: &[usize]| {
        let (weights, f) = (&rule.weights[pair[0]..pair[1]], &f[pair[0]..pair[1]]);
        weights
            .iter()
            .zip(f)
            .map(|(weight, f)| weight * f)
            .sum::<f64>()
            / weights.iter().sum::<f64>()
    };
    rule.starts.windows(2).map(mean).collect()
}
