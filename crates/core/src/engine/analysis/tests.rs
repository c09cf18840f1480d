use std::f64::consts::PI;

use pgd_formula::Formula;

use super::*;
use crate::engine::presets;
use crate::engine::problem::Problem;
use crate::engine::solution::Solution;
use crate::engine::solver::Solver;

fn problem(preset: &str, settings: &[(&str, &str)]) -> Problem {
    let mut file = presets::find(preset).unwrap();
    for (key, value) in settings {
        file.set(key, value).unwrap();
    }
    file.check().unwrap()
}

fn solve(problem: &Problem) -> Solution {
    let mut solver = Solver::new(problem).unwrap();
    solver.run().unwrap();
    solver.solution()
}

fn interpolant(problem: &Problem, text: &str) -> (Formula, Solution) {
    let (formula, grid) = (Formula::parse(text, &[]).unwrap().bind(&[]), problem.grid);
    let exact = crate::engine::data::exact::Exact::new(&formula, &grid).unwrap();
    let (lifting, modes) = (Vec::new(), exact.interpolant(&grid).unwrap());
    (
        formula,
        Solution {
            mesh: grid.into(),
            lifting,
            modes,
        },
    )
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value / expected - 1.0).abs() <= tolerance,
        "{value} is not {expected}"
    );
}

#[test]
fn test_case_1_has_the_errors_of_an_independent_computation() {
    for (cells, expected) in [
        ("4", 0.23284),
        ("8", 0.11679),
        ("16", 0.058441),
        ("32", 0.029226),
        ("64", 0.014614),
    ] {
        let problem = problem("heat", &[("mesh.x", cells), ("mesh.y", cells)]);
        let (exact, solution) = (problem.exact.as_ref().unwrap(), solve(&problem));
        let errors = Distance::from_exact(&problem, exact)
            .unwrap()
            .to(&solution)
            .unwrap();
        assert_close(errors[0], expected, 0.01);
        if cells == "64" {
            let errors = Distance::from_interpolant(&problem, exact)
                .unwrap()
                .to(&solution)
                .unwrap();
            assert_close(errors[0], 2.8e-4, 0.05);
            assert_close(errors[1], 9.3e-4, 0.05);
        }
    }
}

#[test]
fn norms_match_closed_forms() {
    let line = problem(
        "hot-spot",
        &[
            ("domain.x", "0,1"),
            ("domain.t_end", "1"),
            ("mesh.x", "8"),
            ("mesh.t", "4"),
        ],
    );
    let norms = |problem, text| {
        Distance::from_exact(problem, &interpolant(problem, text).0)
            .unwrap()
            .absolute()
    };
    let [primal, dual] = norms(&line, "sin(2pi*x)*t^2");
    assert_close(primal, 2.0 * PI * 0.1f64.sqrt(), 1e-9);
    assert_close(dual, (2.0f64 / 3.0).sqrt() / (2.0 * PI), 1e-5);
    // A front that is no sum of products, and far thinner than a cell: ∫ sech⁴ = 4/3.
    assert_close(
        norms(&line, "tanh((x-0.4-0.01t)/0.001)")[0],
        (4000.0f64 / 3.0).sqrt(),
        1e-4,
    );
    // A similarity solution, whose gradient is singular at the origin.
    assert_close(
        norms(&line, "erfc(x/(0.2sqrt(t)))")[0],
        (200.0 / PI).powf(0.25),
        1e-3,
    );
    // With no prescribed value, V has the mass term too.
    let plate = problem("laser", &[("mesh.t", "4")]);
    let duration = plate.grid.t.end;
    assert_close(norms(&plate, "x*y")[0], (duration * 7.0 / 9.0).sqrt(), 1e-9);
}

#[test]
fn an_interpolation_error_is_measured_against_the_true_function() {
    let line = problem(
        "hot-spot",
        &[("domain.x", "0,1"), ("mesh.x", "10"), ("mesh.t", "3")],
    );
    let (formula, solution) = interpolant(&line, "x^2*t");
    let errors = Distance::from_exact(&line, &formula)
        .unwrap()
        .to(&solution)
        .unwrap();
    assert_close(errors[0], 0.05, 1e-8);
}

#[test]
fn equal_steady_and_zero_functions_give_rounding_error_and_no_more() {
    let fine = problem(
        "rotating",
        &[("mesh.x", "12"), ("mesh.y", "6"), ("mesh.t", "8")],
    );
    let coarse = problem(
        "rotating",
        &[("mesh.x", "4"), ("mesh.y", "3"), ("mesh.t", "2")],
    );
    for text in ["x*y*t + y", "x - y", "0"] {
        let (formula, solution) = interpolant(&coarse, text);
        for reference in [
            Distance::from_exact(&fine, &formula),
            Distance::from_interpolant(&fine, &formula),
        ] {
            let errors = reference.unwrap().to(&solution).unwrap();
            assert!(
                errors.iter().all(|error| (0.0..1e-12).contains(error)),
                "{text}: {errors:?}"
            );
        }
    }
}

#[test]
fn no_strategy_beats_the_best_possible_and_subspace_stays_near_it() {
    let small = [
        ("mesh.x", "16"),
        ("mesh.y", "16"),
        ("mesh.t", "64"),
        ("solver.max_rank", "24"),
    ];
    let mut study = BestRank::new(&problem("rotating", &small)).unwrap();
    while study.step(&|| 0.0).unwrap() {}
    let series = &study.results().figures[0].series;
    let best = |rank: f64| {
        series[3]
            .points
            .iter()
            .find(|point| point.x == rank)
            .map(|point| point.y)
    };
    for (index, strategy) in series[..3].iter().enumerate() {
        assert!(strategy.points.len() > 5);
        for (point, best) in strategy
            .points
            .iter()
            .filter_map(|point| Some((point, best(point.x)?)))
        {
            assert!(point.y >= best * (1.0 - 1e-6));
            assert!(
                index != 2 || best < 1e-3 || point.y < 1.5 * best,
                "{point:?} {best}"
            );
        }
    }
    assert!(series[0].points.last().unwrap().capped);
}

#[test]
fn time_stepping_equals_method_2_and_differs_from_method_1() {
    let compare = |method| {
        let settings = [
            ("mesh.x", "20"),
            ("mesh.t", "300"),
            ("solver.method", method),
            ("solver.greedy_tolerance", "1e-9"),
        ];
        let mut comparison = Comparison::new(&problem("nafems-t3", &settings)).unwrap();
        let ticks = std::cell::Cell::new(0.0);
        while comparison
            .step(&|| ticks.replace(ticks.get() + 1.0))
            .unwrap()
        {}
        let rows = &comparison.results().tables[0].rows;
        assert!(rows.iter().all(|row| row.cells[0].value >= Some(1.0)));
        assert_close(rows[1].cells[1].value.unwrap(), 8e-6 * 21.0 * 301.0, 1e-12);
        comparison.difference().unwrap().clone()
    };
    let (same, other) = (compare("petrov-galerkin"), compare("minres"));
    assert!(same.relative < 1e-7 && other.relative > 10.0 * same.relative);
    assert_eq!(
        (same.times.len(), same.times[0], same.times[256]),
        (257, 0.0, 32.0)
    );
    assert!(same.frames.iter().flatten().all(|value| value.abs() < 1e-4));
}
