//! Which cure a large error is given.

use crate::engine::accuracy::Accuracy;
use crate::engine::presets::edited;
use crate::engine::reports::{Diagnosis, diagnose, percent};
use crate::engine::solver::Stop::{self, Converged, MaxRank};

const RANK: [f64; 3] = [0.2, 0.01, 0.01];
const TIME: [f64; 3] = [0.0, 0.05, 0.01];
const SPACE: [f64; 3] = [0.0, 0.0, 0.015];

/// The diagnosis of the default problem after `changes`, which are written as in a link.
fn diagnosis(changes: &str, stop: Stop, [rank, time, space]: [f64; 3]) -> Option<Diagnosis> {
    let changes = changes.split('&').filter_map(|pair| pair.split_once('='));
    let file = edited("", &changes.collect::<Vec<_>>());
    file.check().unwrap();
    let accuracy = Accuracy {
        rank,
        time,
        space,
        by_rank: Vec::new(),
        over_time: Vec::new(),
        against_exact: Vec::new(),
    };
    diagnose(&file, stop, &accuracy)
}

#[test]
#[rustfmt::skip]
fn the_largest_part_gets_a_cure_within_the_limits() {
    for (changes, stop, parts, expected) in [
        ("", Converged, RANK, "solver.strategy=subspace"),
        ("solver.strategy=update", MaxRank, RANK, "solver.strategy=subspace"),
        ("solver.strategy=subspace&solver.max_rank=3", MaxRank, RANK, "solver.max_rank=200"),
        ("solver.strategy=subspace&solver.max_rank=600", MaxRank, RANK, "solver.max_rank=1000"),
        ("solver.strategy=subspace&solver.max_rank=1000", MaxRank, RANK, ""),
        ("solver.strategy=subspace&domain.y=0,1&mesh.x=512&mesh.y=512&mesh.t=999", MaxRank, RANK, "solver.max_rank=250"),
        ("solver.strategy=subspace&solver.greedy_tolerance=0.1", Converged, RANK, "solver.greedy_tolerance=1e-3"),
        ("solver.method=euclidean", Converged, TIME, "mesh.adapt=true"),
        ("mesh.adapt=true&solver.method=euclidean", Converged, TIME, "solver.method=minres"),
        ("mesh.adapt=true", MaxRank, TIME, "mesh.t=1024"),
        ("mesh.adapt=true&mesh.t=262144", Converged, TIME, ""),
        ("", Converged, SPACE, "mesh.x=128"),
        ("", Converged, [0.0, 0.0, 1e300], "mesh.x=1024"),
        ("domain.y=0,1&mesh.x=300&mesh.y=10", Converged, [0.0, 0.0, 0.9], "mesh.x=512&mesh.y=40"),
        ("domain.y=0,1&mesh.x=100&mesh.y=100&solver.max_rank=1000", Converged, [0.0, 0.0, 0.9], "mesh.x=200&mesh.y=200"),
        ("domain.y=0,1&mesh.x=512&mesh.y=512", Converged, SPACE, ""),
    ] {
        let Diagnosis { message, cure } = diagnosis(changes, stop, parts).unwrap();
        let settings = cure.iter().flat_map(|cure| &cure.settings);
        let found: Vec<_> = settings.map(|(key, value)| format!("{key}={value}")).collect();
        assert_eq!(found.join("&"), expected, "{changes}");
        assert_eq!(message.contains("limits"), expected.is_empty(), "{message}");
    }
}

#[test]
fn the_warning_begins_where_the_sum_passes_one_percent() {
    assert_eq!(diagnosis("", MaxRank, [0.003; 3]), None);
    let warning = diagnosis("", Converged, [0.003, 0.004, 0.005]).unwrap();
    let expected = "The error is 1.2%, mostly because the space mesh is too coarse.";
    assert_eq!(warning.message, expected);
}

#[test]
fn a_percentage_has_two_digits_and_no_more_than_were_measured() {
    assert_eq!(
        [0.0, 4.26e-4, 0.204, 1.234, 1e30].map(percent),
        ["under 0.01%", "0.043%", "20%", "120%", "over 1000%"]
    );
}
