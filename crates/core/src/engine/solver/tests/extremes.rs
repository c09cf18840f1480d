//! Other units, degenerate data, and meshes at the ends of the allowed range.

use super::*;

const STRATEGIES: [&str; 3] = ["greedy", "update", "subspace"];

#[test]
fn methods_1_and_2_do_not_depend_on_units() {
    let body = |l: f64, t: f64, u: f64, side: &str| {
        format!(
            r#""parameters": {{"L": {{"value": {l:e}}}, "D": {{"value": {t:e}}}, "U": {{"value": {u:e}}}}},
            "domain": {{"x": [0, {l:e}], "y": [0, {l:e}], "t_end": {t:e}}}, "mesh": {{"x": 9, "y": 7, "t": 20}},
            "equation": {{"diffusion": "0.1*L^2/D*(1+t/D)", "velocity": ["y/D", "0"], "source": "U/D*x/L", "initial": "U*sin(3x/L)*y/L"}},
            "boundary": {{"left": {side}, "right": {side}, "bottom": {side}, "top": {side}}}"#
        )
    };
    for side in [r#"{"value": "U*(t/D)*x/L"}"#, r#"{"flux": "U*L/D"}"#] {
        for (method, strategy) in METHODS[..2]
            .iter()
            .flat_map(|method| STRATEGIES.map(|strategy| (*method, strategy)))
        {
            let run = |l, t, u| {
                let mut problem = problem(&body(l, t, u, side), method, strategy);
                problem.settings.greedy_tolerance = 1e-3;
                let solver = converged(&problem);
                (
                    *solver.history().last().unwrap(),
                    solver.solution().value(0.4 * l, 0.6 * l, 0.7 * t) / u,
                )
            };
            let (expected, value) = run(1.0, 1.0, 1.0);
            for (l, t, u) in [
                (1e-6, 1.0, 1.0),
                (1.0, 1e6, 1e12),
                (1e-6, 1e6, 1e-12),
                (1e5, 1e-7, 1e12),
            ] {
                let (record, found) = run(l, t, u);
                assert_eq!(
                    (record.rank, record.sweeps),
                    (expected.rank, expected.sweeps),
                    "{l} {t} {u} {strategy}"
                );
                assert_near(found, value, 1e-7);
                assert_near(record.residual / expected.residual, 1.0, 1e-4);
            }
        }
    }
}

#[test]
fn zero_data_and_a_solution_that_is_all_lifting_have_rank_0() {
    let base = r#""domain": {"x": [0, 1], "t_end": 1}, "mesh": {"x": 50, "t": 8}"#;
    let cases = [
        (r#""equation": {"diffusion": 1}"#, 0.0),
        (
            r#""equation": {"diffusion": 1, "initial": 300}, "boundary": {"left": {"value": 300}, "right": {"value": 300}}"#,
            300.0,
        ),
        (
            r#""equation": {"diffusion": 1, "initial": "x"}, "boundary": {"right": {"value": 1}}"#,
            0.3,
        ),
    ];
    for ((data, value), strategy) in cases
        .into_iter()
        .flat_map(|case| STRATEGIES.map(|strategy| (case, strategy)))
    {
        let solver = converged(&problem(&format!("{base}, {data}"), METHODS[0], strategy));
        assert_eq!((solver.rank(), solver.history().len()), (0, 0), "{data}");
        assert_near(solver.solution().value(0.3, 0.0, 0.5), value, 0.0);
    }
}

#[test]
fn data_near_the_range_of_f64_is_refused() {
    for size in ["1e-90", "1e90"] {
        let error = Solver::new(&preset("hot-spot", &[("equation.initial", size)]))
            .err()
            .unwrap();
        assert!(error.to_string().contains("units"), "{error}");
    }
}

#[test]
fn the_energy_stops_at_its_floor_where_it_should_vanish() {
    // Method 2 without refinement solves its equations exactly, and so does this one mode.
    for (x, t) in [("8", "8"), ("65536", "4"), ("4", "262144")] {
        let settings = [
            ("equation.initial", "sin(pi*x)"),
            ("domain.x", "0,1"),
            ("mesh.x", x),
            ("mesh.t", t),
            ("solver.method", "petrov-galerkin"),
            ("solver.max_rank", "10"),
            ("solver.alternating_tolerance", "1e-6"),
        ];
        let solver = converged(&preset("hot-spot", &settings));
        let (first, last) = (solver.history()[0], solver.history().last().unwrap());
        assert!(
            last.energy_equation <= 2.0 * last.energy_floor && last.energy_floor > 0.0,
            "{x} × {t}: {last:?}"
        );
        assert!(
            solver.rank() <= 2 && first.residual < 1e-4,
            "{x} × {t}: {first:?}"
        );
    }
}

#[test]
fn a_long_thin_mesh_agrees_with_time_stepping() {
    let settings = [
        ("mesh.x", "400"),
        ("mesh.y", "4"),
        ("mesh.t", "12"),
        ("Pe", "10"),
        ("solver.method", "petrov-galerkin"),
        ("solver.greedy_tolerance", "1e-7"),
    ];
    let problem = preset("rotating-fast", &settings);
    let solver = converged(&problem);
    let mut stepper = TimeStepper::new(&problem).unwrap();
    while stepper.step().unwrap() {}
    for (found, expected) in solver
        .solution()
        .field(1.0, usize::MAX)
        .iter()
        .zip(stepper.field())
    {
        assert_near(*found, expected, 1e-6);
    }
}

#[test]
fn a_thousandfold_contrast_needs_few_iterations() {
    let settings = [
        ("equation.diffusion", "0.001 + x^4"),
        ("mesh.x", "24"),
        ("mesh.y", "24"),
        ("mesh.t", "32"),
        ("solver.greedy_tolerance", "1e-3"),
    ];
    let solver = converged(&preset("oscillating", &settings));
    let last = solver.history().last().unwrap();
    assert!(last.iterations < 8 * last.sweeps, "{last:?}");
}

#[test]
fn an_update_survives_a_system_that_is_singular_to_rounding() {
    for strategy in ["update", "subspace"] {
        let settings = [
            ("equation.reaction", "1e8"),
            ("solver.method", "petrov-galerkin"),
            ("solver.strategy", strategy),
            ("solver.max_rank", "8"),
        ];
        let mut solver = Solver::new(&preset("hot-spot", &settings)).unwrap();
        let start = 0.5 * solver.alpha() * solver.iterate.energy.initial(&solver.iterate.system);
        solver.run().unwrap();
        assert!(solver.history().last().unwrap().energy < start);
    }
}
