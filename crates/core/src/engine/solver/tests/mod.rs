//! The fast solver against dense algebra, on small meshes.

mod bound;
mod dense;
mod extremes;
mod features;
mod meshes;
mod strategies;

use dense::Dense;

use super::*;
use crate::engine::presets::preset;
use crate::engine::problem::{Document, Method};
use crate::engine::stepping::TimeStepper;

const METHODS: [(&str, &str); 4] = [
    ("minres", "1"),
    ("petrov-galerkin", "1"),
    ("petrov-galerkin", "3"),
    ("euclidean", "1"),
];

/// One problem for each path: the sine basis, stencils, every kind of side, and one dimension.
const PROBLEMS: [&str; 6] = [
    r#""domain": {"x": [0, 1], "y": [0, 2], "t_end": 1}, "mesh": {"x": 4, "y": 5, "t": 6},
       "equation": {"diffusion": "2+sin(9t)", "reaction": "t", "source": "1+x*t", "initial": "x*y"}"#,
    r#""domain": {"x": [0, 1], "y": [0, 1], "t_end": 1}, "mesh": {"x": 5, "y": 4, "t": 7},
       "equation": {"diffusion": "0.1", "velocity": ["1-2y", "2x-1"], "initial": "exp(-9((x-0.6)^2+(y-0.5)^2))"}"#,
    r#""domain": {"x": [-1, 1], "y": [0, 1], "t_end": 0.5}, "mesh": {"x": 3, "y": 4, "t": 5},
       "equation": {"diffusion": "1+x*t", "velocity": ["cos(4t)", "x*y"], "source": "sin(3x-5t)", "initial": "y"},
       "boundary": {"left": {"flux": "t*y"}, "right": {"value": "cos(t+y)"}, "top": {"flux": "0"}}"#,
    r#""domain": {"x": [0, 1], "y": [0, 1], "t_end": 1}, "mesh": {"x": 3, "y": 2, "t": 5},
       "equation": {"diffusion": "0.5", "source": "x*t+y", "initial": "x^2"},
       "boundary": {"left": {"flux": "1"}, "right": {"flux": "0"}, "bottom": {"flux": "t"}, "top": {"flux": "0"}}"#,
    r#""domain": {"x": [0, 2], "t_end": 3}, "mesh": {"x": 12, "t": 9},
       "equation": {"diffusion": "0.1+(x>1)", "velocity": ["t"], "source": "x*t"}, "boundary": {"left": {"value": "1+t^2"}}"#,
    r#""domain": {"x": [0, 1], "y": [0, 1], "t_end": 1}, "mesh": {"x": 2, "y": 7, "t": 1},
       "equation": {"diffusion": "1+x*y", "source": "1+y"}"#,
];

fn problem(body: &str, (method, refinement): (&str, &str), strategy: &str) -> Problem {
    let mut file = Document::read(format!(r#"{{"version": 1, {body}}}"#).as_bytes()).unwrap();
    let settings = [
        ("method", method),
        ("test_refinement", refinement),
        ("strategy", strategy),
        ("greedy_tolerance", "1e-9"),
        ("max_rank", "1000"),
    ];
    for (key, value) in settings {
        file.set(&format!("solver.{key}"), value).unwrap();
    }
    file.check().unwrap()
}

fn converged(problem: &Problem) -> Solver {
    let mut solver = Solver::new(problem).unwrap();
    assert_eq!(solver.run(), Ok(Stop::Converged));
    solver
}

/// Steps to the next rank; false once the solver has stopped.
fn next_rank(solver: &mut Solver) -> bool {
    loop {
        match solver.step().unwrap() {
            Step::Rank => return true,
            Step::Stopped(_) => return false,
            _ => {}
        }
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, absolute: f64) {
    assert!(
        (found - expected).abs() <= absolute + 1e-9 * expected.abs(),
        "{found:e} is not {expected:e}"
    );
}

/// Checks the first records and the converged result.
fn compare(mut solver: Solver, dense: &Dense, case: &str) {
    let data_norm = dense.right_side(&solver.solution()).norm();
    // The entries of B, and their rounding errors, grow as a time cell shrinks.
    let time = solver.mesh().t;
    let shortest = (0..time.cells())
        .map(|cell| time.step(cell))
        .fold(f64::MAX, f64::min);
    let rounding = 1e-12 * time.axis().step() / shortest;
    while solver.rank() < 12 && next_rank(&mut solver) {
        let (solution, record) = (solver.solution(), *solver.history().last().unwrap());
        let u = dense.values(solution.terms(usize::MAX));
        let ([equation, initial], energy) = (dense.residual(&u), dense.energy(&u));
        assert_near(
            record.residual,
            (equation + initial).norm() / data_norm,
            rounding,
        );
        assert_near(record.energy_equation, energy[0], 2.0 * record.energy_floor);
        assert_near(record.energy_initial, energy[1], 1e-16);
        if solution.lifting.is_empty() && solver.settings.strategy == Strategy::Greedy {
            let last = dense.values(solution.modes.last());
            assert_near(
                record.stagnation,
                dense.x_norm(&last) / dense.x_norm(&u),
                0.0,
            );
        }
    }
    assert_eq!(solver.run().unwrap(), Stop::Converged, "{case}");
    let solution = solver.solution();
    let exact = dense.minimiser(&solution);
    let error = (dense.values(solution.terms(usize::MAX)) - &exact).amax() / exact.amax();
    assert!(error < 1e-6, "{case}: {error:e}");
}

#[test]
fn records_and_results_equal_dense_algebra() {
    for body in PROBLEMS {
        for method in METHODS {
            let first = problem(body, method, "greedy");
            let dense = Dense::new(
                &first,
                first.settings.method,
                Solver::new(&first).unwrap().alpha(),
            );
            for strategy in ["greedy", "update", "subspace"] {
                let solver = Solver::new(&problem(body, method, strategy)).unwrap();
                compare(solver, &dense, &format!("{body} {method:?} {strategy}"));
            }
        }
    }
}

#[test]
fn the_energy_never_increases_from_sweep_to_sweep_or_rank_to_rank() {
    for body in PROBLEMS {
        for (method, strategy) in METHODS
            .into_iter()
            .flat_map(|method| [(method, "greedy"), (method, "update")])
        {
            let problem = problem(body, method, strategy);
            let mut solver = Solver::new(&problem).unwrap();
            let dense = Dense::new(&problem, problem.settings.method, solver.alpha());
            let energy = |solver: &Solver| -> f64 {
                let (solution, candidate) = (solver.solution(), solver.candidate());
                dense
                    .energy(&dense.values(solution.terms(usize::MAX).chain(&candidate)))
                    .iter()
                    .sum()
            };
            let (start, mut previous) = (energy(&solver), energy(&solver));
            while solver.rank() < 8 && solver.stop().is_none() {
                solver.step().unwrap();
                let present = energy(&solver);
                assert!(
                    present <= previous + 1e-14 * start,
                    "{body} {method:?} {strategy}"
                );
                previous = present;
            }
            assert!(previous < start);
        }
    }
}

#[test]
fn a_meter_measures_another_methods_iterates() {
    for (body, strategy) in [(PROBLEMS[0], "greedy"), (PROBLEMS[2], "subspace")] {
        let first = problem(body, METHODS[0], strategy);
        let reference = Solver::new(&first).unwrap();
        let (mut meter, dense) = (
            Meter::new(&reference),
            Dense::new(&first, Method::Minres, reference.alpha()),
        );
        let data_norm = dense.right_side(&reference.solution()).norm();
        let mut solver = Solver::new(&problem(body, METHODS[3], strategy)).unwrap();
        while solver.rank() < 5 && next_rank(&mut solver) {
            let parts = meter.measure(&solver).unwrap();
            let [equation, initial] =
                dense.residual(&dense.values(solver.solution().terms(usize::MAX)));
            assert_near(parts.equation, equation.norm() / data_norm, 1e-12);
            assert_near(parts.initial, initial.norm() / data_norm, 1e-12);
            assert_near(parts.total, (equation + initial).norm() / data_norm, 1e-12);
        }
        assert!(solver.rank() >= 5);
    }
}

#[test]
fn time_stepping_gives_the_minimiser_of_method_2() {
    let wide = PROBLEMS[2].replace(r#""x": 3, "y": 4"#, r#""x": 9, "y": 3"#);
    let one_term = PROBLEMS[0].replace(r#""reaction": "t","#, "");
    for body in PROBLEMS.into_iter().chain([&wide[..], &one_term[..]]) {
        let problem = problem(body, METHODS[1], "greedy");
        let solver = Solver::new(&problem).unwrap();
        let exact = Dense::new(&problem, Method::PetrovGalerkin, solver.alpha())
            .minimiser(&solver.solution());
        let mut stepper = TimeStepper::new(&problem).unwrap();
        for (index, expected) in exact
            .as_slice()
            .chunks(problem.grid.space_nodes())
            .enumerate()
        {
            assert_eq!(stepper.index(), index);
            stepper
                .field()
                .iter()
                .zip(expected)
                .for_each(|(found, expected)| assert_near(*found, *expected, 1e-9));
            assert_eq!(stepper.step().unwrap(), index + 1 < problem.grid.t.cells);
        }
    }
}
