//! The modes as a NumPy archive.

use super::Error;
use super::zip::{Archive, entry_size};
use crate::engine::solution::{Mode, Solution};

/// The arrays `x`, `y` (in two dimensions), `t`, `weights`, `space`, `time` and `link`, and the
/// lifting's as `lifting_weights`, `lifting_space` and `lifting_time`. If the solution grows, K is
/// given as `growth` at the times `growth_t`.
///
/// `space` is indexed `[mode, y, x]`, or `[mode, x]` in one dimension, and `time` is `[mode, t]`. A
/// shape adds the masks `inside` of the nodes and `inside_cells` of the cells.
pub fn npz(solution: &Solution, link: &str) -> Result<Vec<u8>, Error> {
    let mut size = 0;
    arrays(solution, link, &mut |name, start, rows| {
        let numbers: u64 = rows.iter().map(|row| row.len() as u64).sum();
        size += entry_size(name, start.len() as u64 + 8 * numbers);
    });
    let mut archive = Archive::new(size, "the rank or the mesh sizes")?;
    arrays(solution, link, &mut |name, mut file, rows| {
        let numbers = rows.iter().copied().flatten();
        file.extend(numbers.flat_map(|value| value.to_le_bytes()));
        archive.add(name, &file);
    });
    Ok(archive.finish())
}

/// Takes a file's name, its first bytes, and the rows of numbers that follow them.
type Visitor<'a> = &'a mut dyn FnMut(&str, Vec<u8>, &[&[f64]]);

/// Visits each file of the archive, without copying the modes.
fn arrays(solution: &Solution, link: &str, visit: Visitor) {
    let grid = &solution.mesh.grid();
    let mut add = |name: &str, shape: &[usize], rows: &[&[f64]]| {
        visit(&format!("{name}.npy"), header("<f8", shape), rows);
    };
    for (name, axis) in [("x", Some(grid.x)), ("y", grid.y)] {
        let Some(axis) = axis else { continue };
        let nodes: Vec<f64> = (0..axis.nodes()).map(|index| axis.node(index)).collect();
        add(name, &[nodes.len()], &[&nodes]);
    }
    add("t", &[grid.t.nodes()], &[solution.mesh.t.times()]);
    if let Some(times) = solution.mesh.t.growth_times() {
        let exponents: Vec<f64> = times.iter().map(|t| solution.mesh.t.exponent(*t)).collect();
        add("growth_t", &[times.len()], &[times]);
        add("growth", &[times.len()], &[&exponents]);
    }
    for (prefix, modes) in [("", &solution.modes), ("lifting_", &solution.lifting)] {
        let rows = |row: fn(&Mode) -> &[f64]| modes.iter().map(row).collect::<Vec<_>>();
        let sizes = [
            Some(modes.len()),
            grid.y.map(|y| y.nodes()),
            Some(grid.x.nodes()),
        ];
        let space_shape: Vec<usize> = sizes.into_iter().flatten().collect();
        let weights = rows(|mode| std::slice::from_ref(&mode.weight));
        add(&format!("{prefix}weights"), &[modes.len()], &weights);
        add(
            &format!("{prefix}space"),
            &space_shape,
            &rows(|mode| &mode.space),
        );
        add(
            &format!("{prefix}time"),
            &[modes.len(), grid.t.nodes()],
            &rows(|mode| &mode.time),
        );
    }
    if let Some(cells) = &solution.mesh.inside {
        let nodes = solution.mesh.nodes_inside();
        for (name, mask, extra) in [("inside", &nodes[..], 1), ("inside_cells", cells, 0)] {
            let axes = [grid.y, Some(grid.x)].into_iter().flatten();
            let shape: Vec<usize> = axes.map(|axis| axis.cells + extra).collect();
            let mut file = header("|b1", &shape);
            file.extend(mask.iter().map(|inside| u8::from(*inside)));
            visit(&format!("{name}.npy"), file, &[]);
        }
    }
    let mut file = header(&format!("<U{}", link.chars().count()), &[]);
    file.extend(
        link.chars()
            .flat_map(|character| u32::from(character).to_le_bytes()),
    );
    visit("link.npy", file, &[]);
}

/// The start of a `.npy` file of format 1.0, padded so that the data is aligned to 64 bytes.
fn header(element: &str, shape: &[usize]) -> Vec<u8> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    let shape: String = shape.iter().map(|size| format!("{size},")).collect();
    let mut text = format!("{{'descr': '{element}', 'fortran_order': False, 'shape': ({shape})}}");
    let length = MAGIC.len() + 2 + text.len() + 1;
    text += &" ".repeat(length.next_multiple_of(64) - length);
    text.push('\n');
    [MAGIC, &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}
