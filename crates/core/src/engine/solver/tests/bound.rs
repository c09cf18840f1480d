//! The guaranteed bound against the error that a much finer time mesh shows.

use super::*;
use crate::engine::analysis::{Distance, Measure};

fn random_body(random: &mut fastrand::Rng) -> String {
    let plane = random.bool();
    let (y, flux) = (if plane { "y" } else { "0.5" }, random.bool());
    let [a, b, c, d, e, f, g] = [(); 7].map(|()| random.f64());
    format!(
        r#""domain": {{"x": [0, {}], {} "t_end": {}}}, "mesh": {{"x": {}, {} "t": {}}},
        "equation": {{"diffusion": "{} * (1.2 + {b} * sin(9 * {c} * t + 3x))", "velocity": ["{d} * (1 + t)"{}],
          "reaction": "{e} * x", "source": "{f} * cos(7 * {g} * t) * (x + {y})", "initial": "(x > {a}) * {y} * {g}"}},
        "boundary": {{"left": {{"value": "{c} * t * {y}"}}, "right": {{"{}": "{b} * t"}}}}"#,
        0.5 + a,
        if plane { r#""y": [0, 1],"# } else { "" },
        0.2 + b,
        random.usize(3..8),
        if plane { r#""y": 4,"# } else { "" },
        random.usize(2..24),
        10f64.powf(-2.0 * random.f64()),
        if plane { r#", "x - 0.3""# } else { "" },
        if flux { "flux" } else { "value" },
    )
}

/// Capacities, cooled sides, shapes, cylinders, periodic sides and conservative advection.
fn random_posed_body(random: &mut fastrand::Rng) -> String {
    let [a, b, c, d] = [(); 4].map(|()| random.f64());
    let (domain, sides) = [
        (r#""inside": "x + y < 1.5""#, r#""edge": {"value": "t"}"#),
        (
            r#""inside": "x + y < 1.5""#,
            r#""edge": {"flux": "(1 + t)*(1 - u)"}"#,
        ),
        (
            r#""geometry": "cylindrical""#,
            r#""top": {"flux": "x - u"}"#,
        ),
        (
            r#""periodic": ["y"]"#,
            r#""left": {"value": 1, "where": "y < 0.5"}"#,
        ),
    ][random.usize(..4)];
    format!(
        r#""domain": {{"x": [0, 1], "y": [0, 1], "t_end": 1, {domain}}}, "mesh": {{"x": 5, "y": 4, "t": {}}},
        "equation": {{"capacity": "{} * (1 + 5 * {a} * x)", "diffusion": [1, "1 + {b} * y"],
          "velocity": ["{c} * x", 0], "advection": "{}", "source": "x * t - (1 + {d}) * u", "initial": "x > {d}"}},
        "boundary": {{{sides}}}"#,
        random.usize(2..24),
        10f64.powf(2.0 * random.f64() - 0.5),
        ["advective", "conservative"][random.usize(..2)],
    )
}

#[test]
fn the_bound_is_never_below_the_error() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut tightest = f64::INFINITY;
    for case in 0..52 {
        let body = [random_body, random_posed_body][usize::from(case >= 36)](&mut random);
        let coarse = problem(
            &body,
            METHODS[case % 4],
            ["greedy", "update", "subspace"][case % 3],
        );
        let mut fine = problem(&body, METHODS[0], "subspace");
        fine.grid.t.cells *= 128;
        fine.settings.greedy_tolerance = 1e-7;
        let distance =
            Distance::from_solution(&fine, &converged(&fine).solution(), Measure::Primal).unwrap();
        let mut solver = Solver::new(&coarse).unwrap();
        while solver.rank() < 10 && next_rank(&mut solver) {
            let (solution, record, mut error) = (
                solver.solution(),
                solver.history().last().unwrap(),
                distance.clone(),
            );
            error.add(1.0, &solution.mesh, &solution.lifting).unwrap();
            error.add(1.0, &solution.mesh, &solution.modes).unwrap();
            let effectivity = record.bound.expect(&body) * record.norm / error.absolute()[0];
            assert!(
                effectivity >= 1.0,
                "{body}: {effectivity} at rank {}",
                record.rank
            );
            tightest = tightest.min(effectivity);
        }
    }
    assert!(
        tightest < 1.5,
        "the bound is never near the error: {tightest}"
    );
}

#[test]
fn there_is_no_bound_without_coercivity() {
    let solver = converged(&preset(
        "hot-spot",
        &[("equation.diffusion", "0.01"), ("equation.reaction", "-3")],
    ));
    assert!(solver.history().iter().all(|record| record.bound.is_none()));
    assert!(
        solver
            .bound_note()
            .starts_with("There is no guaranteed bound")
    );
}
