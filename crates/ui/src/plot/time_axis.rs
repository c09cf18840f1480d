//! How time is laid out along a plot or a slider.

use pgd_core::engine::mesh::TimeMesh;

use super::chart::Scale;

/// A time axis, linear or logarithmic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeAxis {
    /// The earliest time on it: 0, or on a logarithmic axis the end of the first cell.
    pub start: f64,
    /// T.
    pub end: f64,
}

impl TimeAxis {
    /// The axis for functions on `mesh`.
    pub fn new(mesh: &TimeMesh, logarithmic: bool) -> Self {
        let end = mesh.end();
        // A single cell would leave the axis no length.
        let first = if mesh.cells() > 1 {
            mesh.times()[1]
        } else {
            end / 10.0
        };
        let start = if logarithmic { first } else { 0.0 };
        Self { start, end }
    }

    /// Whether equal lengths stand for equal ratios.
    pub fn is_logarithmic(self) -> bool {
        self.start > 0.0
    }

    /// The same axis, for a chart.
    pub fn scale(self) -> Scale {
        let scale = if self.is_logarithmic() {
            Scale::log
        } else {
            Scale::linear
        };
        scale("$t$").range(self.start, self.end)
    }

    /// Where `time` lies, from 0 to 1. A time off the axis lies at the nearer end.
    pub fn share(self, time: f64) -> f64 {
        let time = time.clamp(self.start, self.end);
        match self.is_logarithmic() {
            true => (time / self.start).ln() / (self.end / self.start).ln(),
            false => time / self.end,
        }
    }

    /// The inverse of [`share`](Self::share).
    pub fn time(self, share: f64) -> f64 {
        match self.is_logarithmic() {
            true => self.start.powf(1.0 - share) * self.end.powf(share),
            false => share * self.end,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_logarithmic_axis_starts_where_the_first_cell_ends() {
        let axis = TimeAxis::new(&TimeMesh::new(vec![0.0, 1e-7, 1.0, 100.0]), true);
        assert_eq!([0.0, 1.0].map(|share| axis.time(share)), [1e-7, 100.0]);
        assert!((axis.share(1e-4) - 1.0 / 3.0).abs() < 1e-12);
        assert_eq!(axis.share(0.0), 0.0);
    }
}
