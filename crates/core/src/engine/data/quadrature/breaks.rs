//! Where a formula jumps or has a kink.

use pgd_formula::Smoothness;

use super::{Line, Span, along, sort};
use crate::engine::grid::Axis;

/// Positions closer than this are the same position.
pub(crate) fn resolution(axis: Axis) -> f64 {
    let rounding = 8.0 * f64::EPSILON * axis.start.abs().max(axis.end.abs());
    rounding.max(6e-14 * axis.length())
}

/// The places in `span` where a branch of the formula changes, to within `resolution`, and the
/// work done. They are found by bisection on intervals, which misses none however close they lie.
pub(crate) fn breaks(line: &Line, span: Span, resolution: f64, effort: f64) -> (Vec<f64>, f64) {
    let (suspects, work) = suspects(line, span, resolution, effort);
    let runs = suspects.chunk_by(|a, b| a[1] == b[0]);
    let middles = runs.map(|run| along([run[0][0], run[run.len() - 1][1]], 0.5));
    (middles.collect(), work)
}

/// The parts of `span`, about `resolution` wide and in order, in which a branch may change.
pub(crate) fn suspects(line: &Line, span: Span, resolution: f64, effort: f64) -> (Vec<Span>, f64) {
    let suspect = |span: &Span| {
        let parts = line.program.enclose_parts(&line.block(*span));
        parts
            .iter()
            .any(|part| part.smoothness != Smoothness::Smooth)
    };
    let cost = line.enclosure_cost();
    let mut suspects: Vec<Span> = Some(span).filter(suspect).into_iter().collect();
    let (mut width, mut work) = (span[1] - span[0], cost);
    while !suspects.is_empty() && width > resolution && work < effort {
        work += 2.0 * cost * suspects.len() as f64;
        width *= 0.5;
        let halves = |&span: &Span| [[span[0], along(span, 0.5)], [along(span, 0.5), span[1]]];
        suspects = suspects.iter().flat_map(halves).filter(suspect).collect();
    }
    (suspects, work)
}

/// The stretches of `axis` between `breaks`. A break next to a node is moved onto it.
pub(crate) fn spans_between(axis: Axis, mut breaks: Vec<f64>) -> Vec<Span> {
    let slack = 2.0 * resolution(axis);
    sort(&mut breaks);
    let (mut spans, mut start) = (Vec::new(), axis.start);
    for position in breaks.into_iter().chain([axis.end]) {
        let node = nearest_node(axis, position);
        let end = if (node - position).abs() <= slack {
            node
        } else {
            position
        };
        if end - start > slack {
            spans.push([start, end]);
            start = end;
        }
    }
    spans
}

pub(super) fn nearest_node(axis: Axis, position: f64) -> f64 {
    let (cell, place) = axis.locate(position);
    axis.node(cell + usize::from(place > 0.5))
}
