//! Fits the pieces of a rule to a formula along one axis.

use pgd_formula::{Block, Point, Program, Var};

use super::breaks::nearest_node;
use super::{
    Accuracy, Chebyshev, Look, Piece, Span, along, breaks, inside, needed_order, refine,
    resolution, spans_between, tail,
};
use crate::engine::grid::Axis;

const SAMPLES: usize = 16;

/// The order on a stretch that the budget left unresolved.
const BLIND_ORDER: usize = 6;

/// A formula as a function of one coordinate.
pub(crate) struct Line<'a> {
    pub program: &'a Program,
    pub var: Var,
    /// The other coordinates.
    pub at: Point,
}

/// The pieces that cover an axis.
pub(crate) struct Partition {
    pub pieces: Vec<Piece>,
    /// The relative error left because the budget ran out.
    pub doubt: f64,
    pub work: f64,
}

/// `span` cut at the node nearest its middle, or at its middle if it lies within one cell.
pub(crate) fn halves(axis: Axis, span: Span) -> Vec<Span> {
    let slack = 2.0 * resolution(axis);
    let inner = |cut: &f64| span[0] + slack < *cut && *cut < span[1] - slack;
    let middle = along(span, 0.5);
    let cut = [nearest_node(axis, middle), middle].into_iter().find(inner);
    cut.map_or(Vec::new(), |cut| vec![[span[0], cut], [cut, span[1]]])
}

impl Line<'_> {
    pub fn block(&self, span: Span) -> Block {
        let mut block = self.at.map(|value| [value; 2]);
        block[self.var as usize] = span;
        block
    }

    pub fn enclosure_cost(&self) -> f64 {
        50.0 + 15.0 * self.program.size() as f64
    }

    /// The values at `positions`, or a point where there is none.
    pub fn values(&self, positions: &[f64]) -> Result<Vec<f64>, Point> {
        let values = self.program.line(self.var, positions, &self.at);
        let mut point = self.at;
        match values.iter().position(|value| !value.is_finite()) {
            None => Ok(values),
            Some(index) => {
                point[self.var as usize] = positions[index];
                Err(point)
            }
        }
    }

    /// The pieces on which Gauss rules integrate the formula over each cell of `axis`.
    pub fn partition(&self, axis: Axis, mut accuracy: Accuracy) -> Result<Partition, Point> {
        // A fine mesh may resolve detail that the usual budget would give up on.
        accuracy.effort += 2000.0 * axis.cells as f64;
        let whole = [axis.start, axis.end];
        let (cuts, search) = breaks(self, whole, resolution(axis), 4.0 * accuracy.effort);
        let mut refined = refine(
            spans_between(axis, cuts),
            axis.cells,
            accuracy,
            &mut |&span| self.inspect(axis, span),
            &|&span| halves(axis, span),
        )?;
        let mut pieces: Vec<Piece> = Vec::with_capacity(refined.leaves.len());
        for (span, look) in refined.leaves.drain(..) {
            let (ratio, scale) = (look.cells.recip().min(1.0), look.scale(refined.mean));
            let Accuracy {
                tolerance, tested, ..
            } = accuracy;
            let order = match look.samples {
                _ if look.error > tolerance * scale => BLIND_ORDER,
                Some(coefficients) => needed_order(&coefficients, ratio, scale, tolerance, tested),
                None => 2,
            };
            pieces.push(Piece {
                end: span[1],
                order,
            });
        }
        Piece::sort(&mut pieces);
        Ok(Partition {
            pieces,
            doubt: refined.doubt,
            work: search + refined.work,
        })
    }

    fn inspect(&self, axis: Axis, span: Span) -> Result<Look<Option<Vec<f64>>>, Point> {
        let bounds = (self.program).enclose(&self.block(inside(span, 4.0 * resolution(axis))));
        let mut look = Look {
            error: bounds.largest(),
            size: 0.0,
            cells: (span[1] - span[0]) / axis.step(),
            work: 800.0 + 5.0 * self.enclosure_cost(),
            samples: None,
        };
        if bounds.hidden < 0.01 * bounds.largest() {
            let chebyshev = Chebyshev::with(SAMPLES);
            let values = self.values(&chebyshev.points(span))?;
            let coefficients = chebyshev.coefficients(&values);
            look.error = tail(&coefficients).max(bounds.hidden);
            look.size = values.iter().map(|value| value.abs()).sum::<f64>() / SAMPLES as f64;
            look.samples = Some(coefficients);
        }
        Ok(look)
    }
}
