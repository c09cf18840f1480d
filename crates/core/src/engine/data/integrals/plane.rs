//! Moments of a function of x and y that is not a product, by adaptive patches.

use pgd_formula::{Point, Program, Smoothness, Var};

use super::cut_cell::{self, CutMoments};
use super::{Detail, Integrals};
use crate::engine::data::quadrature::{
    Accuracy, Chebyshev, Look, Moments, Piece, Rule, Span, along, halves, inside, needed_order,
    refine, tail,
};
use crate::engine::grid::Axis;
use crate::engine::linalg::axpy;

const SAMPLES: usize = 16;

/// The share of a patch's width, at each edge, in which a jump counts as lying on the edge.
pub(super) const MARGIN: f64 = 1e-9;

/// Where a jump or a kink crosses a cell, no finer tolerance is sought than this.
const CUT_TOLERANCE: f64 = 1e-6;

/// A rectangle of whole cells, or within one cell, along each axis.
pub(super) type Patch = [Span; 2];

/// What is known of the function on a patch.
enum Samples {
    /// Only its bounds.
    None,
    /// Bounds on its Chebyshev coefficients along x and along y.
    Smooth([Vec<f64>; 2]),
    Cut(Box<CutMoments>),
}

/// A function of x and y.
pub(super) struct Plane<'a> {
    pub program: &'a Program,
    pub axes: [Axis; 2],
    pub time: f64,
    /// Functions whose zeros are its jumps and kinks.
    pub switches: Option<Vec<Program>>,
}

/// The nine moments of each cell, laid out as three rows of three.
pub(super) fn integrate(
    program: &Program,
    axes: [Axis; 2],
    time: f64,
    mut accuracy: Accuracy,
) -> Result<Integrals, Point> {
    let program = &program.fix(Var::T, time);
    let plane = Plane {
        program,
        axes,
        time,
        switches: program.switches(),
    };
    let cells = axes[0].cells * axes[1].cells;
    accuracy.effort = 10.0 * accuracy.effort + 2e4 * cells as f64;
    let leniency = (accuracy.tolerance / CUT_TOLERANCE).min(1.0);
    let refined = refine(
        vec![axes.map(|axis| [axis.start, axis.end])],
        cells,
        accuracy,
        &mut |patch| plane.inspect(patch, leniency),
        &|patch| plane.split(patch),
    )?;
    let mut moments = Moments {
        values: vec![0.0; 9 * cells],
        square: 0.0,
    };
    let mut work = refined.work;
    for (patch, look) in &refined.leaves {
        let (
            scale,
            Accuracy {
                tolerance, tested, ..
            },
        ) = (look.scale(refined.mean), accuracy);
        let orders = match &look.samples {
            Samples::Cut(cut) => {
                plane.add_cut(patch, cut, &mut moments);
                continue;
            }
            Samples::None if look.error == 0.0 => continue,
            _ if look.error > tolerance * scale => [4, 4],
            Samples::None => [2, 2],
            Samples::Smooth(coefficients) => [0, 1].map(|axis| {
                let ratio = plane.cells(patch)[axis].recip().min(1.0);
                needed_order(&coefficients[axis], ratio, scale, tolerance, tested)
            }),
        };
        work += plane.add_smooth(patch, orders, &mut moments)?;
    }
    Ok(Integrals {
        grain: Detail::over(axes, &moments).grain(),
        values: moments.values,
        doubt: refined.doubt,
        work,
    })
}

impl Plane<'_> {
    /// The patch's extent in cells along each axis.
    fn cells(&self, patch: &Patch) -> [f64; 2] {
        [0, 1].map(|axis| (patch[axis][1] - patch[axis][0]) / self.axes[axis].step())
    }

    /// The cell that holds the middle of the patch.
    pub fn cell(&self, patch: &Patch) -> [usize; 2] {
        [0, 1].map(|axis| self.axes[axis].locate(along(patch[axis], 0.5)).0)
    }

    fn split(&self, patch: &Patch) -> Vec<Patch> {
        let several = self.cells(patch).map(|cells| cells > 1.5);
        let [xs, ys] = [0, 1].map(|axis| match several[axis] || several == [false; 2] {
            true => halves(self.axes[axis], patch[axis]),
            false => vec![patch[axis]],
        });
        (ys.iter().flat_map(|&y| xs.iter().map(move |&x| [x, y]))).collect()
    }

    fn values(&self, xs: &[f64], ys: &[f64]) -> Result<Vec<f64>, Point> {
        let values = (self.program).grid((Var::X, xs), (Var::Y, ys), &[0.0, 0.0, self.time]);
        match values.iter().position(|value| !value.is_finite()) {
            None => Ok(values),
            Some(index) => Err([xs[index % xs.len()], ys[index / xs.len()], self.time]),
        }
    }

    fn inspect(&self, patch: &Patch, leniency: f64) -> Result<Look<Samples>, Point> {
        let [x, y] = patch.map(|span| inside(span, MARGIN * (span[1] - span[0])));
        let bounds = self.program.enclose(&[x, y, [self.time; 2]]);
        let [across, up] = self.cells(patch);
        let mut look = Look {
            error: bounds.largest(),
            size: 0.0,
            cells: across * up,
            work: 200.0 + 30.0 * self.program.size() as f64,
            samples: Samples::None,
        };
        if bounds.hidden >= 0.01 * bounds.largest() {
            return Ok(look);
        }
        if bounds.width() == 0.0 {
            (look.error, look.size) = (0.0, bounds.largest());
            look.samples = Samples::Smooth([vec![bounds.low], vec![bounds.low]]);
        } else if bounds.smoothness == Smoothness::Smooth {
            let (coefficients, size) = self.sample(patch)?;
            look.error = (tail(&coefficients[0]) + tail(&coefficients[1])).max(bounds.hidden);
            look.size = size;
            look.work += 6000.0 + 400.0 * self.program.size() as f64;
            look.samples = Samples::Smooth(coefficients);
        } else if across.max(up) < 1.5 {
            let cut = cut_cell::integrate(self, patch)?;
            let area = (patch[0][1] - patch[0][0]) * (patch[1][1] - patch[1][0]);
            let error = cut
                .error
                .map_or(bounds.width(), |error| leniency * error / area);
            look.error = error.max(bounds.hidden);
            look.size = cut.absolute / area;
            look.work += cut.work;
            look.samples = Samples::Cut(Box::new(cut));
        }
        Ok(look)
    }

    /// The largest Chebyshev coefficients over all lines along each axis, and the mean size.
    fn sample(&self, patch: &Patch) -> Result<([Vec<f64>; 2], f64), Point> {
        let chebyshev = Chebyshev::with(SAMPLES);
        let values = self.values(&chebyshev.points(patch[0]), &chebyshev.points(patch[1]))?;
        let largest = [(SAMPLES, 1), (1, SAMPLES)].map(|(between, within)| {
            let mut largest = vec![0.0_f64; SAMPLES];
            for first in (0..SAMPLES).map(|line| line * between) {
                let line: [f64; SAMPLES] = std::array::from_fn(|k| values[first + k * within]);
                for (largest, c) in largest.iter_mut().zip(chebyshev.coefficients(&line)) {
                    *largest = largest.max(c.abs());
                }
            }
            largest
        });
        let total: f64 = values.iter().map(|value| value.abs()).sum();
        Ok((largest, total / values.len() as f64))
    }

    /// Adds a patch's moments by a tensor Gauss rule, and returns the work done.
    fn add_smooth(
        &self,
        patch: &Patch,
        orders: [usize; 2],
        sum: &mut Moments,
    ) -> Result<f64, Point> {
        let [across, up] = [0, 1].map(|axis| {
            let (end, order) = (patch[axis][1], orders[axis]);
            Rule::new(self.axes[axis], patch[axis][0], &[Piece { end, order }], 2)
        });
        let (width, y) = (3 * self.axes[0].cells, self.axes[1]);
        for (cell, range) in up.cells() {
            let values = self.values(&across.points, &up.points[range.clone()])?;
            for (index, line) in range.zip(values.chunks_exact(across.points.len().max(1))) {
                let (moments, weight) = (across.moments(line), up.weights[index]);
                let shapes = Moments::shapes((up.points[index] - y.node(cell)) / y.step());
                for (k, shape) in shapes.into_iter().enumerate() {
                    let row = &mut sum.values[(3 * cell + k) * width + 3 * across.first_cell..];
                    axpy(
                        &mut row[..moments.values.len()],
                        weight * shape,
                        &moments.values,
                    );
                }
                sum.square += weight * moments.square;
            }
        }
        Ok((across.points.len() * up.points.len() * (6 + self.program.size())) as f64)
    }

    fn add_cut(&self, patch: &Patch, cut: &CutMoments, sum: &mut Moments) {
        let ([column, row], width) = (self.cell(patch), 3 * self.axes[0].cells);
        for (k, moments) in cut.values.iter().enumerate() {
            axpy(
                &mut sum.values[(3 * row + k) * width + 3 * column..][..3],
                1.0,
                moments,
            );
        }
        sum.square += cut.square;
    }
}
