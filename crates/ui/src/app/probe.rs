//! The point whose u(t) is plotted until another is chosen.

use pgd_core::engine::grid::Axis;
use pgd_core::engine::mesh::Mesh;

/// A place counts as well inside a shape at this share of the greatest distance from its boundary.
const WELL_INSIDE: f64 = 0.75;

/// The centre of the domain; in a shape, the place nearest to it that lies well inside, since u is
/// often held at the edge.
pub(super) fn default(mesh: &Mesh) -> [f64; 2] {
    let axes = [mesh.x, mesh.y.unwrap_or(mesh.x)];
    let centre = axes.map(|axis| axis.start + axis.length() / 2.0);
    let Some(inside) = &mesh.inside else {
        return centre;
    };
    let [x, y] = axes;
    let depths = depths(inside, axes);
    let enough = WELL_INSIDE * depths.iter().copied().fold(0.0, f64::max);
    let middle = y.locate(centre[1]).0 * x.cells + x.locate(centre[0]).0;
    if depths[middle] >= enough {
        return centre;
    }
    let along = |axis: Axis, cell| axis.node(cell) + axis.step() / 2.0;
    let distance = |place: &[f64; 2]| (place[0] - centre[0]).hypot(place[1] - centre[1]);
    (0..depths.len())
        .filter(|&cell| depths[cell] >= enough)
        .map(|cell| [along(x, cell % x.cells), along(y, cell / x.cells)])
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(centre)
}

/// The taxicab distance from each cell to the nearest one outside the shape or the rectangle.
fn depths(inside: &[bool], [x, y]: [Axis; 2]) -> Vec<f64> {
    let start = |&inside: &bool| if inside { f64::INFINITY } else { 0.0 };
    let mut depths: Vec<f64> = inside.iter().map(start).collect();
    // One pass from the lower left, and one from the upper right.
    for _ in 0..2 {
        for cell in 0..depths.len() {
            let left = if cell % x.cells > 0 {
                depths[cell - 1]
            } else {
                0.0
            };
            let below = cell.checked_sub(x.cells).map_or(0.0, |cell| depths[cell]);
            depths[cell] = depths[cell].min(left + x.step()).min(below + y.step());
        }
        depths.reverse();
    }
    depths
}

#[cfg(test)]
mod tests {
    use pgd_core::engine::problem::Document;

    use super::*;

    fn probe(inside: &str) -> [f64; 2] {
        let mut file = Document::default();
        for (key, value) in [
            ("domain.x", "-1,1"),
            ("domain.y", "-1,1"),
            ("domain.inside", inside),
        ] {
            file.set(key, value).unwrap();
        }
        default(&file.check().unwrap().mesh().unwrap())
    }

    #[test]
    fn the_probe_keeps_clear_of_the_edge() {
        assert_eq!(probe(""), [0.0, 0.0]);
        assert_eq!(probe("x^2 + y^2 < 1"), [0.0, 0.0]);
        let [x, y] = probe("x < 0 or y < 0");
        assert!(x.min(y) < -0.2, "{x}, {y}");
        let [x, y] = probe("x^2 + y^2 > 0.25");
        assert!(x.hypot(y) > 0.65, "{x}, {y}");
        let [x, _] = probe("abs(x - 0.52) < 0.01");
        assert!((x - 0.52).abs() < 0.01, "{x}");
    }
}
