use pgd_core::problem::{Error, MAX_PARAMETERS, ProblemFile};

use crate::{assert_says, edited};

#[test]
fn each_limit_is_allowed_and_the_next_value_is_not() {
    let table = [
        ("rotating", "mesh.x", "512", "513"),
        ("rotating", "mesh.y", "512", "513"),
        ("rotating", "mesh.y", "2", "1"),
        ("hot-spot", "mesh.x", "65536", "65537"),
        ("hot-spot", "mesh.t", "262144", "262145"),
        ("hot-spot", "mesh.t", "1", "0"),
        ("rotating", "solver.max_rank", "1000", "1001"),
        ("rotating", "solver.max_rank", "1", "0"),
        ("rotating", "solver.test_refinement", "64", "65"),
        ("rotating", "solver.test_refinement", "1", "0"),
        ("rotating", "solver.greedy_tolerance", "1e-300", "0"),
        ("rotating", "solver.alternating_tolerance", "1", "1.1"),
        ("rotating", "solver.alpha", "1e-30", "0"),
        ("rotating", "domain.t_end", "1e30", "1e31"),
        ("rotating", "domain.x", "0, 1e-30", "0, 0"),
        (
            "rotating",
            "domain.x",
            "1e6, 1000001",
            "1e15, 1000000000000001",
        ),
        (
            "rotating",
            "equation.source",
            &"0".repeat(10_000),
            &"0".repeat(10_001),
        ),
        ("rotating", "title", &"é".repeat(200), &"é".repeat(201)),
    ];
    for (preset, key, allowed, refused) in table {
        assert!(
            edited(preset, &[(key, allowed)]).check().is_ok(),
            "{key} = {allowed}"
        );
        assert_eq!(
            edited(preset, &[(key, refused)])
                .check()
                .unwrap_err()
                .field(),
            Some(key)
        );
    }
}

#[test]
fn a_solve_that_would_not_fit_names_the_rank_that_does() {
    let mut file = edited(
        "heat",
        &[("mesh.x", "512"), ("mesh.y", "512"), ("mesh.t", "2^18")],
    );
    let error = file.check().unwrap_err();
    assert_says(
        &error,
        "4.5 GB of memory and the limit is 3 GB; lower solver.max_rank to 130",
    );
    file.solver.max_rank = 131;
    assert!(matches!(file.check(), Err(Error::Memory { .. })));
    file.solver.max_rank = 130;
    assert!(file.check().is_ok());
}

#[test]
fn the_parameters_are_counted() {
    let mut file = ProblemFile::default();
    for index in 0..MAX_PARAMETERS {
        file.set(&format!("parameters.k{index}"), "1").unwrap();
    }
    assert!(file.check().is_ok());
    assert_says(
        &file.set("parameters.more", "1").unwrap_err(),
        "at most 100 parameters",
    );
}
