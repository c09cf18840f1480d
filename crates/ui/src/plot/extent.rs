//! The range of some values.

/// Larger magnitudes are left out of a plot, so that the ends of its axes cannot overflow.
pub const LARGEST: f64 = 1e305;

/// The least and the greatest of some values.
#[derive(Clone, Copy, Debug)]
pub struct Extent(f64, f64);

impl Extent {
    pub const EMPTY: Self = Self(f64::INFINITY, f64::NEG_INFINITY);

    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut extent = Self::EMPTY;
        values.for_each(|value| extent.add(value));
        extent
    }

    pub fn add(&mut self, value: f64) {
        if value < self.0 {
            self.0 = value;
        }
        if value > self.1 {
            self.1 = value;
        }
    }

    pub fn joined(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    pub fn ends(self) -> Option<(f64, f64)> {
        (self.0 <= self.1).then_some((self.0, self.1))
    }

    /// The ends, moved apart if they differ by no more than rounding.
    pub fn widened(self) -> (f64, f64) {
        let (low, high) = self.ends().unwrap_or((0.0, 1.0));
        let size = high.max(-low);
        if size < 1e-290 {
            (-1.0, 1.0)
        } else if high - low <= 1e-9 * size {
            (low - 0.1 * size, high + 0.1 * size)
        } else {
            (low, high)
        }
    }
}
