//! The assembled data against closed forms and brute force.

mod checks;
mod integration;
mod separation;

use super::*;
use crate::engine::mesh::TimeMesh;
use crate::engine::problem::Document;
use crate::engine::task::finish;

/// Keys of a problem file with their values.
type Pairs<'a> = &'a [(&'a str, &'a str)];

const PLATE: (&str, &str) = ("domain.y", "0,1");

/// The unit interval with 10 cells in space and 16 in time, but for `settings`.
fn problem(settings: Pairs) -> Problem {
    let mut file = Document::default();
    for (key, value) in [("mesh.x", "10"), ("mesh.t", "16")].iter().chain(settings) {
        file.set(key, value).unwrap();
    }
    file.check().unwrap()
}

fn data_of(problem: &Problem) -> Result<Data, crate::Error> {
    finish(Data::new(
        problem,
        Domain::new(problem)?,
        &Reporter::default(),
    ))
}

fn terms_of(problem: &Problem) -> Result<Terms, crate::Error> {
    Ok(data_of(problem)?.terms(&TimeMesh::uniform(problem.grid.t))?)
}

fn assemble(settings: Pairs) -> Terms {
    terms_of(&problem(settings)).unwrap()
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    let error = (value - expected).abs();
    assert!(
        error <= tolerance * expected.abs(),
        "{value} is not {expected}: off by {error:e}"
    );
}

/// The integral of the source times `space` and `time`. It is exact for a bilinear `space`.
fn source_against(problem: &Problem, space: fn(f64, f64) -> f64, time: fn(f64) -> f64) -> f64 {
    let Terms { rule, source, .. } = terms_of(problem).unwrap();
    let (nodal, points) = (nodal(problem, space), rule.points.iter().zip(&rule.weights));
    let weights: Vec<f64> = points.map(|(&t, weight)| weight * time(t)).collect();
    let dot = crate::engine::linalg::dot;
    source
        .iter()
        .map(|term| dot(&term.load, &nodal) * dot(&term.time, &weights))
        .sum()
}

fn nodal(problem: &Problem, function: fn(f64, f64) -> f64) -> Vec<f64> {
    let [xs, ys] = crate::engine::domain::Region::whole(&problem.grid).nodes();
    ys.iter()
        .flat_map(|&y| xs.iter().map(move |&x| function(x, y)))
        .collect()
}

/// vᵀ A u
fn form(matrix: &Stencil, u: &[f64], v: &[f64]) -> f64 {
    let entries = matrix.entries();
    entries
        .map(|(row, column, entry)| v[row] * entry * u[column])
        .sum()
}

/// The operator's form on two nodal vectors at the rule's point number `index`.
fn operator_at(data: &Terms, index: usize, u: &[f64], v: &[f64]) -> f64 {
    let terms = data.operator.iter();
    terms
        .map(|term| term.time[index] * form(&term.matrix, u, v))
        .sum()
}
