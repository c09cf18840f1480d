//! The stretches of time on which sampling starts.

use pgd_formula::{Smoothness, Var};

use super::Request;
use crate::engine::data::quadrature::{Line, Span, along, breaks, resolution, spans_between};
use crate::engine::data::{EFFORT, Field};

/// Crossings are not sought on a mesh with more nodes than this.
const MOST_NODES: usize = 20_000;

/// The samples on each stretch between two crossings, where little happens.
const FEW_SAMPLES: usize = 8;

/// Stretches between the formula's switches in time, and the number of samples to take on each.
///
/// The integrals of a moving jump or kink are smooth in time but for the moments when it crosses
/// a node, so those cut the time axis too, if `affordable` snapshots are enough to cover them.
pub(super) fn schedule(field: &Field, request: &Request, affordable: f64) -> (Vec<Span>, usize) {
    let Field {
        program,
        region,
        block,
        ..
    } = field;
    let axis = request.axis;
    let switches = |x: f64, y: f64| {
        let (var, at) = (Var::T, [x, y, 0.0]);
        breaks(
            &Line { program, var, at },
            block[2],
            resolution(axis),
            EFFORT,
        )
    };
    let [xs, ys] = region.nodes();
    let samples = if xs.len() * ys.len() > MOST_NODES {
        16
    } else {
        32
    };
    let (mut cuts, _) = switches(along(block[0], 0.381_966), along(block[1], 0.414_214));
    let plain = (spans_between(axis, cuts.clone()), samples);
    let most = match program.enclose(block).smoothness {
        _ if xs.len() * ys.len() > MOST_NODES => return plain,
        Smoothness::Smooth => return plain,
        Smoothness::Kink => 200.0,
        Smoothness::Jump => 4000.0,
    };
    let mut work = 0.0;
    for (x, y) in ys.iter().flat_map(|&y| xs.iter().map(move |&x| (x, y))) {
        let (crossings, spent) = switches(x, y);
        cuts.extend(crossings);
        work += spent;
        if work > 10.0 * EFFORT {
            return plain;
        }
    }
    let spans = spans_between(axis, cuts);
    let worthwhile = plain.0.len() as f64 + 1.0..f64::min(most, affordable / FEW_SAMPLES as f64);
    match worthwhile.contains(&(spans.len() as f64)) {
        true => (spans, FEW_SAMPLES),
        false => plain,
    }
}
