//! No wrong answer passes for a right one: growth, adapted time cells and the measured error.

mod accuracy;
mod growth;
mod placement;

use pgd_core::Error;
use pgd_core::engine::accuracy::{Accuracy, measure};
use pgd_core::engine::problem::{Document, Problem};
use pgd_core::engine::solution::Solution;
use pgd_core::engine::solver::Solver;

const METHODS: [&str; 3] = ["minres", "petrov-galerkin", "euclidean"];
const STRATEGIES: [&str; 3] = ["greedy", "update", "subspace"];

const INSULATED: &str = "boundary.left.flux=0; boundary.right.flux=0";

/// The heat equation on the unit interval, with 40 × 50 cells, but for `settings`. These are
/// written `key=value; key=value`.
fn problem(settings: &str) -> Problem {
    let file = r#"{"version": 1, "domain": {"x": [0, 1], "t_end": 1}, "mesh": {"x": 40, "t": 50},
        "equation": {"diffusion": 1}, "solver": {"strategy": "subspace"}}"#;
    let mut file = Document::read(file.as_bytes()).unwrap();
    for (key, value) in settings.split(';').filter_map(|pair| pair.split_once('=')) {
        file.set(key.trim(), value).unwrap();
    }
    file.check().unwrap()
}

fn solve(settings: &str) -> Result<Solution, Error> {
    let mut solver = Solver::new(&problem(settings))?;
    solver.run()?;
    Ok(solver.solution())
}

fn accuracy(settings: &str) -> Accuracy {
    let measured = measure(&problem(settings), solve(settings).unwrap()).finish();
    measured.unwrap_or_else(|why| panic!("{settings}: {why}"))
}

/// The error from the rank and the time cells.
fn error(settings: &str) -> f64 {
    let Accuracy { rank, time, .. } = accuracy(settings);
    rank + time
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64, case: &str) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{case}: {found:e} is not {expected:e}"
    );
}
