//! The orders of the scheme, on a problem whose solution is constant in space.

use super::*;
use crate::engine::linalg::peak;
use crate::engine::problem::Document;

/// u′ + (1 + t) u = f, for u = cos 3t + 2.
fn discretisation() -> Discretisation {
    let file = r#"{"version": 1, "domain": {"x": [0, 1], "t_end": 1}, "mesh": {"x": 2, "t": 1},
        "equation": {"diffusion": 1, "reaction": "1+t", "initial": 3, "source": "(1+t)*(cos(3t)+2) - 3sin(3t)"},
        "boundary": {"left": {"flux": 0}, "right": {"flux": 0}}}"#;
    Discretisation::of(&Document::read(file.as_bytes()).unwrap().check().unwrap())
}

/// Over equal steps: the largest error at their ends, that within them, and the largest estimate.
fn errors(steps: usize) -> [f64; 3] {
    let discretisation = discretisation();
    let mut stepper = Sdirk::new(&discretisation, 1.0).unwrap();
    let mut worst = [0.0_f64; 3];
    for _ in 0..steps {
        let (stride, estimate) = stepper.attempt(1.0 / steps as f64).unwrap();
        let error = |place| (stride.at(place)[1] - (3.0 * stride.time(place)).cos() - 2.0).abs();
        let within = peak(&[0.2, 0.4, 0.6, 0.8].map(error));
        let found = [error(1.0), within, peak(&estimate)];
        worst = std::array::from_fn(|index| worst[index].max(found[index]));
        stepper.time = stride.span[1];
        stepper.values.clone_from(&stride.vectors[1]);
    }
    worst
}

#[test]
fn the_steps_their_cubics_and_the_estimate_are_of_fourth_order() {
    let (coarse, fine) = (errors(32), errors(64));
    for (coarse, fine) in coarse.into_iter().zip(fine) {
        let order = (coarse / fine).log2();
        assert!((order - 4.0).abs() < 0.2, "{order}");
    }
}

#[test]
fn a_step_far_too_long_damps_the_solution_entirely() {
    let file = r#"{"version": 1, "domain": {"x": [0, 1], "t_end": 1}, "mesh": {"x": 8, "t": 1},
        "equation": {"diffusion": 1e9, "initial": 1}}"#;
    let problem = Document::read(file.as_bytes()).unwrap().check().unwrap();
    let discretisation = Discretisation::of(&problem);
    let mut stepper = Sdirk::new(&discretisation, 1.0).unwrap();
    let (stride, estimate) = stepper.attempt(1.0).unwrap();
    assert!(peak(&stride.vectors[1]) < 1e-8);
    // The cubic misses the decay, and the estimate must say so.
    assert!(peak(&estimate) > 0.1);
}
