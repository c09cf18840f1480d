//! The outline and the filling of a region, from a test of whether a point lies in it.

/// A point of a drawing.
pub(super) type Point = [f64; 2];

/// The spacing of the samples, in units of the drawing. The strokes are wider, and hide the steps.
const SPACING: f64 = 2.0;

/// Halvings that place a crossing to a sixteenth of the spacing.
const HALVINGS: usize = 4;

/// A region within a rectangle that has a corner at the origin.
pub(super) struct Region<F> {
    holds: F,
    size: Point,
    /// The numbers of gaps between the samples, across and up.
    gaps: [usize; 2],
    samples: Vec<bool>,
}

impl<F: Fn(Point) -> bool> Region<F> {
    pub fn new(size: Point, holds: F) -> Self {
        let gaps = size.map(|length| (length / SPACING).ceil() as usize);
        let mut region = Self {
            holds,
            size,
            gaps,
            samples: Vec::new(),
        };
        let nodes = (0..=gaps[1]).flat_map(|j| (0..=gaps[0]).map(move |i| [i, j]));
        region.samples = nodes
            .map(|node| (region.holds)(region.place(node)))
            .collect();
        region
    }

    fn place(&self, node: [usize; 2]) -> Point {
        [0, 1].map(|axis| self.size[axis] * node[axis] as f64 / self.gaps[axis] as f64)
    }

    fn has(&self, [i, j]: [usize; 2]) -> bool {
        self.samples[j * (self.gaps[0] + 1) + i]
    }

    /// The pieces of a row or a column of samples that lie in the region, one gap each.
    fn pieces(&self, along: usize, line: usize) -> impl Iterator<Item = [Point; 2]> {
        let node = move |index| {
            if along == 0 {
                [index, line]
            } else {
                [line, index]
            }
        };
        (0..self.gaps[along])
            .map(move |index| [node(index), node(index + 1)])
            .filter(|ends| ends.iter().all(|&end| self.has(end)))
            .map(|ends| ends.map(|end| self.place(end)))
    }

    /// Lines across the region, close enough to fill it.
    pub fn filling(&self) -> Vec<[Point; 2]> {
        (0..=self.gaps[1])
            .flat_map(|row| self.pieces(0, row))
            .collect()
    }

    /// The parts that it has of the left, right, bottom and top sides, then its own edge.
    pub fn boundaries(&self) -> [Vec<[Point; 2]>; 5] {
        let [columns, rows] = self.gaps;
        let side = |along, line| self.pieces(along, line).collect();
        [
            side(1, 0),
            side(1, columns),
            side(0, 0),
            side(0, rows),
            self.edge(),
        ]
    }

    /// By marching squares.
    fn edge(&self) -> Vec<[Point; 2]> {
        let mut crossings = Vec::new();
        for (i, j) in (0..self.gaps[1]).flat_map(|j| (0..self.gaps[0]).map(move |i| (i, j))) {
            let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1], [i, j]];
            let crossed =
                (corners.windows(2)).filter(|ends| self.has(ends[0]) != self.has(ends[1]));
            crossings.extend(crossed.map(|ends| self.crossing(ends[0], ends[1])));
        }
        (crossings.chunks_exact(2).map(|ends| [ends[0], ends[1]])).collect()
    }

    fn crossing(&self, from: [usize; 2], to: [usize; 2]) -> Point {
        let halfway = |[a, b]: [Point; 2]| [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
        let mut ends = [from, to].map(|node| self.place(node));
        for _ in 0..HALVINGS {
            let middle = halfway(ends);
            ends[usize::from((self.holds)(middle) != self.has(from))] = middle;
        }
        halfway(ends)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_disc_has_one_side_and_a_round_edge() {
        let region = Region::new([100.0, 100.0], |[x, y]| x.hypot(y - 50.0) < 41.0);
        let length = |[a, b]: &[Point; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
        let [left, right, bottom, top, edge] =
            (region.boundaries()).map(|pieces| pieces.iter().map(length).sum::<f64>());
        assert_eq!([left, right, bottom, top], [80.0, 0.0, 0.0, 0.0]);
        assert!((edge - 41.0 * std::f64::consts::PI).abs() < 0.5, "{edge}");
    }
}
