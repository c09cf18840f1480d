//! The types at the crate's root.

use pgd_core::{ProblemBuilder, Progress, Solver};

/// u = t + x + 2y, which the mesh holds exactly.
fn plane() -> ProblemBuilder {
    ProblemBuilder::default()
        .set("domain.y", "0, 2")
        .set("mesh", r#"{"x": 4, "y": 3, "t": 5}"#)
        .set("equation.source", 1)
        .set("equation.initial", "x + 2y")
        .set("solver.greedy_tolerance", 1e-9)
        .set("boundary.left.value", "t + 2y")
        .set("boundary.right.flux", 1)
        .set("boundary.bottom.flux", -2)
        .set("boundary.top.flux", 2)
}

#[test]
fn values_fields_and_modes_are_the_same_function() {
    let solution = Solver::new(&plane().build().unwrap()).run().unwrap();
    let (xs, ys, time) = (
        solution.x_nodes(),
        solution.y_nodes(),
        solution.time_nodes()[2],
    );
    assert_eq!((xs.len(), ys.len(), time), (5, 4, 0.4));
    let field = solution.field(time).unwrap();
    for (node, nodal) in field.into_iter().enumerate() {
        let (x, y) = (xs[node % xs.len()], ys[node / xs.len()]);
        let terms = solution.lifting().chain(solution.modes());
        let sum = terms
            .map(|mode| mode.weight * mode.space[node] * mode.time[2])
            .sum();
        for value in [nodal, sum, solution.value(x, y, time).unwrap()] {
            assert!(
                (value - (time + x + 2.0 * y)).abs() < 1e-6,
                "{value} at {x}, {y}"
            );
        }
    }
    assert!(solution.is_converged());
    assert_eq!(solution.history().last().unwrap().rank, solution.rank());
    for [x, y, t] in [
        [1.1, 1.0, 0.5],
        [0.5, -0.1, 0.5],
        [0.5, 1.0, 1.1],
        [f64::NAN, 1.0, 0.5],
    ] {
        assert_eq!(solution.value(x, y, t), None);
    }
    assert_eq!(solution.field(-0.1), None);
}

#[test]
fn a_solver_prepares_then_solves_then_stays_finished() {
    let builder = ProblemBuilder::from_preset("hot-spot").set("solver.max_rank", 2);
    let mut solver = Solver::new(&builder.build().unwrap());
    assert!(matches!(solver.step(), Ok(Progress::Preparing { .. })));
    assert!(solver.solution().is_none());
    let solution = solver.run().unwrap();
    assert_eq!((solution.rank(), solution.is_converged()), (2, false));
    assert_eq!(solver.step(), Ok(Progress::Finished));
}

#[test]
fn a_failed_assembly_repeats_its_error() {
    let problem = plane().set("equation.diffusion", "x - 0.5").build();
    let mut solver = Solver::new(&problem.unwrap());
    let error = solver.run().unwrap_err();
    assert_eq!(error.field(), Some("equation.diffusion"));
    assert_eq!(solver.step(), Err(error));
}

#[test]
fn the_first_fault_is_the_one_returned() {
    let error = ProblemBuilder::from_preset("rotatin")
        .set("mesh.x", "many")
        .build()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "unknown preset rotatin; the nearest is rotating"
    );
    let error = ProblemBuilder::from_link("#preset=heat&mesh.t=x").build();
    assert_eq!(error.unwrap_err().field(), Some("mesh.t"));
}

#[test]
fn a_later_key_is_written_only_when_it_is_set() {
    let plain = plane().build().unwrap();
    let adapted = plain.edit().set("mesh.adapt", true).build().unwrap();
    assert!(!plain.to_json().contains("adapt"));
    assert!(adapted.to_json().contains(r#""adapt": true"#));
    for builder in [
        ProblemBuilder::from_json(adapted.to_json()),
        ProblemBuilder::from_link(&adapted.to_link()),
    ] {
        assert_eq!(
            builder.clone().build().unwrap().to_json(),
            adapted.to_json()
        );
        let cleared = builder.set("mesh.adapt", false).build().unwrap();
        assert_eq!(cleared.to_link(), plain.to_link());
    }
}
