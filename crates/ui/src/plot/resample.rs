//! Moves nodal values to another number of evenly spaced points.

use pgd_core::engine::mesh::TimeMesh;

use super::time_axis::TimeAxis;

/// When points get fewer, each averages over this many of their own spacings to either side.
const REACH: f64 = 1.5;

/// Linear interpolation toward more points, and a tent-weighted mean toward fewer, which damps the
/// waves that they cannot show and so leaves no moiré.
pub struct Resampler {
    /// For each new point, the first old point that it draws on, and the weights from there on.
    rows: Vec<(usize, Vec<f64>)>,
}

impl Resampler {
    pub fn new(from: usize, to: usize) -> Self {
        let step = (from - 1) as f64 / (to - 1).max(1) as f64;
        let radius = if step > 1.0 { REACH * step } else { 1.0 };
        let row = |index: usize| {
            let center = index as f64 * step;
            let first = ((center - radius).floor() + 1.0) as usize;
            let end = ((center + radius).ceil() as usize).min(from);
            let tent = |node: usize| radius - (node as f64 - center).abs();
            let total: f64 = (first..end).map(tent).sum();
            (first, (first..end).map(|node| tent(node) / total).collect())
        };
        Self {
            rows: (0..to).map(row).collect(),
        }
    }

    /// From the nodes of `mesh` to `to` points that are evenly spaced along `axis`. The two at the
    /// ends are never means, so that the initial and the final state show as they are.
    pub fn over_time(mesh: &TimeMesh, axis: TimeAxis, to: usize) -> Self {
        let spacing = 1.0 / (to - 1) as f64;
        let row = |index: usize| {
            let center = index as f64 / (to - 1) as f64;
            let radius = (REACH * spacing).min(center).min(1.0 - center);
            let [first, last] =
                [-radius, radius].map(|side| mesh.locate(axis.time(center + side)).0);
            if (last - first) as f64 <= 2.0 * REACH {
                let (cell, place) = mesh.locate(axis.time(center));
                return (cell, vec![1.0 - place, place]);
            }
            // The midpoint rule, on the part of each cell that lies under the tent.
            let mut weights = vec![0.0; last - first + 2];
            for cell in first..=last {
                let [low, high] = [cell, cell + 1].map(|node| {
                    (axis.share(mesh.times()[node])).clamp(center - radius, center + radius)
                });
                let middle = (low + high) / 2.0;
                let weight = (high - low) * (radius - (middle - center).abs());
                let place = (axis.time(middle) - mesh.times()[cell]) / mesh.step(cell);
                weights[cell - first] += weight * (1.0 - place);
                weights[cell - first + 1] += weight * place;
            }
            let total: f64 = weights.iter().sum();
            (first, weights.iter().map(|weight| weight / total).collect())
        };
        Self {
            rows: (0..to).map(row).collect(),
        }
    }

    /// Whether any new value is a mean, and not interpolated between two old ones.
    pub fn averages(&self) -> bool {
        self.rows.iter().any(|(_, weights)| weights.len() > 2)
    }

    pub fn apply(&self, values: &[f64]) -> Vec<f64> {
        let mean = |(first, weights): &(usize, Vec<f64>)| {
            weights
                .iter()
                .zip(values.iter().skip(*first))
                .map(|(w, v)| w * v)
                .sum()
        };
        self.rows.iter().map(mean).collect()
    }

    /// Writes new row number `index`, from old `rows` of the same length.
    pub fn blend(&self, index: usize, rows: &[Vec<f64>], blended: &mut [f64]) {
        let (first, weights) = &self.rows[index];
        blended.fill(0.0);
        for (weight, row) in weights.iter().zip(&rows[*first..]) {
            for (sum, value) in blended.iter_mut().zip(row) {
                *sum += weight * value;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_points_interpolate_linearly() {
        assert_eq!(
            Resampler::new(3, 5).apply(&[0.0, 4.0, 2.0]),
            [0.0, 2.0, 4.0, 3.0, 2.0]
        );
    }

    #[test]
    fn uneven_cells_are_placed_by_their_times() {
        let times: Vec<_> = (0..=3000)
            .map(|node| (f64::from(node) / 3000.0).powi(3))
            .collect();
        let mesh = TimeMesh::new(times.clone());
        for logarithmic in [false, true] {
            let axis = TimeAxis::new(&mesh, logarithmic);
            let sampled = Resampler::over_time(&mesh, axis, 257).apply(&times);
            for (row, time) in sampled.into_iter().enumerate() {
                let rows_off = axis.share(time) * 256.0 - row as f64;
                assert!(rows_off.abs() < 0.1, "row {row} is {rows_off} off");
            }
        }
    }

    #[test]
    fn waves_too_fine_to_show_average_out() {
        for waves in [60.0, 99.0, 100.0, 101.0, 150.0, 256.0] {
            let wave = |i| 1.0 + (std::f64::consts::TAU * waves * f64::from(i) / 512.0).cos();
            let coarse = Resampler::new(513, 101).apply(&(0..513).map(wave).collect::<Vec<_>>());
            assert!(
                coarse[2..99].iter().all(|mean| (mean - 1.0).abs() < 0.06),
                "{waves}"
            );
        }
    }
}
