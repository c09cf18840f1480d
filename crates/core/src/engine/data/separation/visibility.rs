//! Whether something can happen between the times at which a formula is sampled.

use pgd_formula::{Block, Enclosure, Program, Smoothness};

use crate::engine::data::quadrature::along;

/// A search stops narrowing once it has this many boxes of space, or has halved them this often.
const MOST_BOXES: usize = 8;
const MOST_LEVELS: usize = 20;

/// A subexpression is out of sight if the samples see less than this share of its range.
const IN_SIGHT: f64 = 0.01;

/// Features lower than this share of the highest are not followed.
const LOW: f64 = 1e-3;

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
    let (mut possible, mut seen) = (Vec::new(), Vec::new());
    for block in &boxes {
        widen(&mut possible, program.enclose_parts(block));
    }
    // Times far apart come first, and usually see enough.
    for index in (0..times.len()).map(|k| (2 + k * (times.len() / 2 + 1)) % times.len()) {
        let instant = |block: &Block| [block[0], block[1], [times[index]; 2]];
        let instant = boxes.iter().map(instant).collect();
        look(program, instant, LOW * height, &mut seen);
        let missed = |(possible, seen): (&Enclosure, &Enclosure)| {
            seen.width() < IN_SIGHT * possible.width() && possible.width().is_finite()
        };
        if !possible.iter().zip(&seen).any(missed) {
            return 0.0;
        }
    }
    height
}

/// The height of what may be sharp in a box.
fn sharpness(bounds: &Enclosure) -> f64 {
    match bounds.smoothness {
        Smoothness::Smooth => bounds.hidden,
        _ => bounds.width(),
    }
}

/// Widens the bounds of each subexpression to hold `parts` too.
fn widen(hull: &mut Vec<Enclosure>, parts: Vec<Enclosure>) {
    if hull.is_empty() {
        *hull = parts;
    } else {
        (hull.iter_mut().zip(parts)).for_each(|(hull, part)| *hull = hull.hull(part));
    }
}

/// The axis of space to cut at each level.
fn levels(block: &Block) -> impl Iterator<Item = usize> + use<> {
    let extends = [0, 1].map(|axis| block[axis][0] < block[axis][1]);
    (0..2 * MOST_LEVELS)
        .map(|level| level % 2)
        .filter(move |&axis| extends[axis])
}

fn halves(boxes: &[Block], axis: usize) -> impl Iterator<Item = Block> {
    boxes.iter().flat_map(move |parent| {
        [0, 1].map(|end| {
            let mut child = *parent;
            child[axis][end] = along(parent[axis], 0.5);
            child
        })
    })
}

/// A few boxes of space that hold the sharpest features, and the height of those.
fn narrow(program: &Program, block: &Block) -> (Vec<Block>, f64) {
    let with_height = |block: Block| (block, sharpness(&program.enclose(&block)));
    let (mut boxes, mut height) = (vec![*block], with_height(*block).1);
    for axis in levels(block) {
        let mut children: Vec<(Block, f64)> = halves(&boxes, axis).map(with_height).collect();
        let highest = children
            .iter()
            .fold(0.0, |height, child| child.1.max(height));
        children.retain(|child| child.1 > 0.0 && child.1 >= LOW * highest);
        if children.len() > MOST_BOXES {
            break;
        }
        (boxes, height) = (children.into_iter().map(|child| child.0).collect(), highest);
    }
    (boxes, height)
}

/// Widens `seen` by what the subexpressions do in `boxes`. Those that seem to hold a feature above
/// `height` are cut up first, since loose bounds would show a feature that is not there.
fn look(program: &Program, mut boxes: Vec<Block>, height: f64, seen: &mut Vec<Enclosure>) {
    for axis in levels(&boxes[0]) {
        boxes.retain(|block| {
            let parts = program.enclose_parts(block);
            let is_sharp = parts.last().is_some_and(|whole| sharpness(whole) >= height);
            if !is_sharp {
                widen(seen, parts);
            }
            is_sharp
        });
        if boxes.len() > MOST_BOXES {
            break;
        }
        boxes = halves(&boxes, axis).collect();
    }
    for block in &boxes {
        widen(seen, program.enclose_parts(block));
    }
}
