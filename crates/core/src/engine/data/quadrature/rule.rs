//! Composite Gauss rules on the cells of an axis.

use super::{gauss, resolution};
use crate::engine::grid::Axis;
use crate::engine::order::sort_by_number;

/// A stretch that starts where the previous one ends. Each part of a cell within it takes a Gauss
/// rule of `order` points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Piece {
    pub end: f64,
    pub order: usize,
}

impl Piece {
    pub fn sort(pieces: &mut Vec<Piece>) {
        sort_by_number(pieces, |piece| piece.end);
    }
}

/// The pieces that serve for two functions on the same axis. An empty list serves for none.
pub(crate) fn merge(mut a: &[Piece], mut b: &[Piece]) -> Vec<Piece> {
    let mut pieces = Vec::with_capacity(a.len().max(b.len()));
    while let ([first, ..], [second, ..]) = (a, b) {
        let end = first.end.min(second.end);
        let order = first.order.max(second.order);
        pieces.push(Piece { end, order });
        (a, b) = (
            &a[usize::from(first.end == end)..],
            &b[usize::from(second.end == end)..],
        );
    }
    pieces.extend(a.iter().chain(b));
    pieces
}

/// Gauss points on a run of cells, the first and the last of which may be covered only in part.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub axis: Axis,
    pub first_cell: usize,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// The points `starts[c]..starts[c + 1]` lie in cell `first_cell + c`.
    pub starts: Vec<usize>,
}

/// The integrals of a function g that assembly needs.
pub(crate) struct Moments {
    /// For each cell, the integrals of g (1−ξ)², g ξ(1−ξ) and g ξ², with ξ running from 0 to 1.
    pub values: Vec<f64>,
    /// The integral of g².
    pub square: f64,
}

impl Rule {
    /// The rule on `pieces`, which begin at `start`, with at least `least` points in each.
    pub fn new(axis: Axis, mut start: f64, pieces: &[Piece], least: usize) -> Self {
        let slack = resolution(axis);
        let first_cell = axis.locate(start + slack).0;
        let (mut points, mut weights, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        let mut cell = first_cell;
        for piece in pieces {
            let rule = gauss(piece.order.max(least));
            while cell < axis.cells && start < piece.end - slack {
                let node = axis.node(cell + 1);
                let end = if piece.end < node - slack {
                    piece.end
                } else {
                    node
                };
                points.extend(rule.iter().map(|point| start + point.0 * (end - start)));
                weights.extend(rule.iter().map(|point| point.1 * (end - start)));
                start = end;
                if end == node {
                    starts.push(points.len());
                    cell += 1;
                }
            }
        }
        if starts.last() != Some(&points.len()) {
            starts.push(points.len());
        }
        Rule {
            axis,
            first_cell,
            points,
            weights,
            starts,
        }
    }

    /// The same points, grouped by the cells of an axis that this rule's axis refines.
    pub fn coarsened(self, axis: Axis) -> Rule {
        let starts = self.starts.iter().step_by(self.axis.cells / axis.cells);
        let starts = starts.copied().collect();
        Rule {
            axis,
            starts,
            ..self
        }
    }

    /// Each cell with the indices of its points.
    pub fn cells(&self) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> {
        (self.first_cell..).zip(self.starts.windows(2).map(|pair| pair[0]..pair[1]))
    }

    /// The moments, on this rule's cells, of the function with `values` at the points.
    pub fn moments(&self, values: &[f64]) -> Moments {
        let mut moments = Moments {
            values: Vec::with_capacity(3 * self.starts.len()),
            square: 0.0,
        };
        let per_step = self.axis.step().recip();
        for (cell, range) in self.cells() {
            let (node, mut sums) = (self.axis.node(cell), [0.0; 3]);
            for index in range {
                let weighted = self.weights[index] * values[index];
                let shapes = Moments::shapes((self.points[index] - node) * per_step);
                (0..3).for_each(|k| sums[k] += weighted * shapes[k]);
                moments.square += weighted * values[index];
            }
            moments.values.extend(sums);
        }
        moments
    }
}

impl Moments {
    /// The three quadratics at ξ.
    pub fn shapes(place: f64) -> [f64; 3] {
        let rest = 1.0 - place;
        [rest * rest, place * rest, place * place]
    }
}
