//! Whether something can happen between the times at which a formula is sampled.

use pgd_formula::{Block, Enclosure, Program, Smoothness};

use crate::data::quadrature::along;

/// The search for a feature stops narrowing once it has this many boxes of space.
const MOST_BOXES: usize = 8;
const MOST_LEVELS: usize = 24;

/// A subexpression is out of sight if the samples see less than this share of its range.
const IN_SIGHT: f64 = 0.01;

/// The height of what may be sharp in a box.
fn sharpness(bounds: Enclosure) -> f64 {
    match bounds.smoothness {
        Smoothness::Smooth => bounds.hidden,
        _ => bounds.width(),
    }
}

/// The height of a feature within `block` that may be absent at all of `times`; 0 if there is none.
///
/// A feature that shows at some sample time needs no search, since the samples then disagree with
/// a polynomial. One that shows at none makes some subexpression range much further over the
/// whole stretch than it does at those times.
pub(super) fn unseen(program: &Program, block: &Block, times: &[f64]) -> f64 {
    let (boxes, height) = narrow(program, block);
    if height == 0.0 {
        return 0.0;
    }
    let hull = |stretches: &mut dyn Iterator<Item = [f64; 2]>| {
        let mut hull: Vec<Enclosure> = Vec::new();
        for stretch in stretches {
            for block in &boxes {
                let parts = program.enclose_parts(&[block[0], block[1], stretch]);
                hull.iter_mut()
                    .zip(&parts)
                    .for_each(|(hull, part)| *hull = hull.hull(*part));
                if hull.is_empty() {
                    hull = parts;
                }
            }
        }
        hull
    };
    let possible = hull(&mut [block[2]].into_iter());
    let misses = |stride: usize| {
        let seen = hull(
            &mut times
                .iter()
                .skip(stride / 2)
                .step_by(stride)
                .map(|&time| [time; 2]),
        );
        let missed = |(possible, seen): (&Enclosure, &Enclosure)| {
            seen.width() < IN_SIGHT * possible.width() && possible.width().is_finite()
        };
        possible.iter().zip(&seen).any(missed)
    };
    // A few of the times usually see enough.
    if misses(times.len() / 2) && misses(1) {
        height
    } else {
        0.0
    }
}

/// A few boxes of space that hold the sharpest features, and the height of those.
fn narrow(program: &Program, block: &Block) -> (Vec<Block>, f64) {
    let mut found = (vec![*block], sharpness(program.enclose(block)));
    let axes: Vec<usize> = (0..2)
        .filter(|&axis| block[axis][0] < block[axis][1])
        .collect();
    for &axis in axes.iter().cycle().take(MOST_LEVELS * axes.len()) {
        if found.1 == 0.0 {
            break;
        }
        let mut children = Vec::new();
        for (parent, end) in found.0.iter().flat_map(|parent| [(parent, 0), (parent, 1)]) {
            let mut child = *parent;
            child[axis][end] = along(parent[axis], 0.5);
            children.push((child, sharpness(program.enclose(&child))));
        }
        let height = children
            .iter()
            .fold(0.0, |height, child| child.1.max(height));
        children.retain(|child| child.1 >= 1e-3 * height);
        if children.len() > MOST_BOXES {
            break;
        }
        found = (children.into_iter().map(|child| child.0).collect(), height);
    }
    found
}
