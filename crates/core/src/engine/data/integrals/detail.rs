//! How much of a function the mesh cannot represent.

use crate::engine::data::quadrature::Moments;
use crate::engine::grid::Axis;

/// The mesh is too coarse if this share of a function's variance is beyond linear within cells. A
/// wave reaches it at about two cells a period; a single jump does not, on four cells or more.
const TOO_MUCH: f64 = 0.08;

/// A term smaller than this share of another does not matter beside it.
const MINOR: f64 = 0.02;

/// The moments of a cell as the coefficients of its two orthonormal linear functions.
const LINEAR: [[f64; 3]; 2] = [[1.0, 2.0, 1.0], [-ROOT_3, 0.0, ROOT_3]];
const ROOT_3: f64 = 1.732_050_807_568_877_2;

/// Mean squares of a function and of its projections.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detail {
    whole: f64,
    /// Projected on the functions that are linear along each axis within each cell.
    linear: f64,
    /// Projected on the constants.
    constant: f64,
}

/// The size of a function, and whether it is too fine for the mesh.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Grain {
    /// The root mean square.
    pub size: f64,
    pub too_fine: bool,
}

fn linear_parts(moments: [f64; 3]) -> [f64; 2] {
    LINEAR.map(|shape| shape[0] * moments[0] + shape[1] * moments[1] + shape[2] * moments[2])
}

impl Detail {
    pub fn along(axis: Axis, moments: &Moments) -> Self {
        let (mut total, mut linear) = (0.0, 0.0);
        for cell in moments.values.chunks_exact(3) {
            let [mean, slope] = linear_parts([cell[0], cell[1], cell[2]]);
            total += mean;
            linear += mean * mean + slope * slope;
        }
        Self::new(moments.square, linear / axis.step(), total, axis.length())
    }

    pub fn over([x, y]: [Axis; 2], moments: &Moments) -> Self {
        let (mut total, mut linear, width) = (0.0, 0.0, 3 * x.cells);
        for row in moments.values.chunks_exact(3 * width) {
            for first in (0..width).step_by(3) {
                let column = |i: usize| linear_parts([0, 1, 2].map(|j| row[j * width + first + i]));
                let columns = [0, 1, 2].map(column);
                let parts = [0, 1].map(|j| linear_parts(columns.map(|column| column[j])));
                total += parts[0][0];
                linear += parts.as_flattened().iter().map(|c| c * c).sum::<f64>();
            }
        }
        let (cell, area) = (x.step() * y.step(), x.length() * y.length());
        Self::new(moments.square, linear / cell, total, area)
    }

    fn new(square: f64, linear: f64, total: f64, measure: f64) -> Self {
        Detail {
            whole: square / measure,
            linear: linear / measure,
            constant: (total / measure).powi(2),
        }
    }

    /// The detail of a vector with the two functions as components.
    pub fn beside(self, other: Detail) -> Detail {
        Detail {
            whole: self.whole + other.whole,
            linear: self.linear + other.linear,
            constant: self.constant + other.constant,
        }
    }

    pub fn grain(self) -> Grain {
        let lost = self.whole - self.linear;
        Grain {
            size: self.whole.sqrt(),
            too_fine: lost > (TOO_MUCH * (self.whole - self.constant)).max(1e-6 * self.whole),
        }
    }
}

impl Grain {
    pub fn smooth(size: f64) -> Self {
        let too_fine = false;
        Grain { size, too_fine }
    }

    /// The grain of a product of functions of different coordinates.
    pub fn times(self, other: Grain) -> Grain {
        Grain {
            size: self.size * other.size,
            too_fine: self.too_fine || other.too_fine,
        }
    }

    /// The grain over stretches of time with these lengths. An instant of fine detail, as at the
    /// start of a similarity solution, does not count.
    pub fn mean(stretches: impl Iterator<Item = (Grain, f64)>) -> Grain {
        let (mut square, mut fine, mut duration) = (0.0, 0.0, 0.0);
        for (grain, length) in stretches {
            let part = length * grain.size * grain.size;
            square += part;
            fine += if grain.too_fine { part } else { 0.0 };
            duration += length;
        }
        Grain {
            size: (square / duration).sqrt(),
            too_fine: fine > TOO_MUCH * square,
        }
    }

    /// The grain of a sum, roughly.
    pub fn plus(self, other: Grain) -> Grain {
        let size = self.size.max(other.size);
        let matters = |term: Grain| term.too_fine && term.size > MINOR * size;
        let too_fine = matters(self) || matters(other);
        Grain { size, too_fine }
    }
}
