use std::f64::consts::PI;

use pgd_formula::Formula;

use super::*;
use crate::engine::mesh::{Mesh, TimeMesh};
use crate::engine::presets::preset;
use crate::engine::problem::Problem;
use crate::engine::solution::{Mode, Solution};
use crate::engine::solver::Solver;
use crate::engine::space::Norms;

fn solve(problem: &Problem) -> Solution {
    let mut solver = Solver::new(problem).unwrap();
    solver.run().unwrap();
    solver.solution()
}

fn interpolant(problem: &Problem, text: &str) -> (Formula, Solution) {
    let (formula, grid) = (Formula::parse(text, &[]).unwrap().bind(&[]), problem.grid);
    let exact = crate::engine::data::exact::Exact::new(
        &formula,
        &crate::engine::domain::Domain::new(problem).unwrap(),
    )
    .unwrap();
    let (lifting, modes) = (Vec::new(), exact.interpolant(&grid.into()).unwrap());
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
        let problem = preset("heat", &[("mesh.x", cells), ("mesh.y", cells)]);
        let (exact, solution) = (problem.exact.as_ref().unwrap(), solve(&problem));
        let errors = Distance::from_exact(&problem, exact, &solution.mesh.t)
            .unwrap()
            .to(&solution)
            .unwrap();
        assert_close(errors[0], expected, 0.01);
        if cells == "64" {
            let errors = Distance::from_interpolant(&problem, exact, &solution.mesh.t)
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
    let line = preset(
        "hot-spot",
        &[
            ("domain.x", "0,1"),
            ("domain.t_end", "1"),
            ("mesh.x", "8"),
            ("mesh.t", "4"),
        ],
    );
    let norms = |problem: &Problem, text| {
        let time = TimeMesh::uniform(problem.grid.t);
        Distance::from_exact(problem, &interpolant(problem, text).0, &time)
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
    let plate = preset("laser", &[("mesh.t", "4")]);
    let duration = plate.grid.t.end;
    assert_close(norms(&plate, "x*y")[0], (duration * 7.0 / 9.0).sqrt(), 1e-9);
}

#[test]
fn an_interpolation_error_is_measured_against_the_true_function() {
    let line = preset(
        "hot-spot",
        &[("domain.x", "0,1"), ("mesh.x", "10"), ("mesh.t", "3")],
    );
    let (formula, solution) = interpolant(&line, "x^2*t");
    let errors = Distance::from_exact(&line, &formula, &solution.mesh.t)
        .unwrap()
        .to(&solution)
        .unwrap();
    assert_close(errors[0], 0.05, 1e-8);
}

#[test]
fn equal_steady_and_zero_functions_give_rounding_error_and_no_more() {
    let fine = preset(
        "rotating",
        &[("mesh.x", "12"), ("mesh.y", "6"), ("mesh.t", "8")],
    );
    let coarse = preset(
        "rotating",
        &[("mesh.x", "4"), ("mesh.y", "3"), ("mesh.t", "2")],
    );
    for text in ["x*y*t + y", "x - y", "0"] {
        let (formula, solution) = interpolant(&coarse, text);
        for reference in [
            Distance::from_exact(&fine, &formula, &TimeMesh::uniform(fine.grid.t)),
            Distance::from_interpolant(&fine, &formula, &TimeMesh::uniform(fine.grid.t)),
        ] {
            let errors = reference.unwrap().to(&solution).unwrap();
            assert!(
                errors.iter().all(|error| (0.0..1e-12).contains(error)),
                "{text}: {errors:?}"
            );
        }
    }
}

/// The function x·s(t) on a unit rod, with s linear between these times and values.
fn ramp(rod: &Problem, nodes: &[[f64; 2]]) -> Solution {
    let x = rod.grid.x;
    let mode = Mode {
        weight: 1.0,
        space: (0..x.nodes()).map(|index| x.node(index)).collect(),
        time: nodes.iter().map(|node| node[1]).collect(),
    };
    let time = TimeMesh::new(nodes.iter().map(|node| node[0]).collect());
    Solution {
        mesh: Mesh::new(&rod.grid, time),
        lifting: Vec::new(),
        modes: vec![mode],
    }
}

fn unit_rod() -> Problem {
    preset(
        "",
        &[("domain.x", "0,1"), ("domain.t_end", "1"), ("mesh.x", "8")],
    )
}

#[test]
fn distances_between_time_meshes_that_are_not_nested_match_closed_forms() {
    let rod = unit_rod();
    let hat = |peak: f64| ramp(&rod, &[[0.0, 0.0], [peak, 1.0], [1.0, 0.0]]);
    for (a, b) in [(0.3, 0.8), (1e-9, 0.5), (1e-9, 3e-9)] {
        // The hats differ by a function with the values 0, p, −q, 0 at the times 0, a, b, 1.
        let (p, q): (f64, f64) = (1.0 - a / b, (b - a) / (1.0 - a));
        let value = (a * p * p + (b - a) * (p * p - p * q + q * q) + (1.0 - b) * q * q) / 3.0;
        let slope = p * p / a + (p + q).powi(2) / (b - a) + q * q / (1.0 - b);
        for (own, other) in [(a, b), (b, a)] {
            let reference = Distance::from_solution(&rod, &hat(own), Measure::Both).unwrap();
            let errors = reference.to(&hat(other)).unwrap();
            assert_close(errors[0], (3.0 * value).sqrt(), 1e-12);
            assert_close(errors[1], (slope * own * (1.0 - own)).sqrt(), 1e-12);
        }
    }
}

#[test]
fn nodes_a_rounding_error_apart_add_no_distance() {
    let rod = unit_rod();
    let line = |time: f64| ramp(&rod, &[0.0, time, 1.0].map(|t| [t, 1.0 + t / 3.0]));
    let reference = Distance::from_solution(&rod, &line(0.7), Measure::Both).unwrap();
    let errors = reference.to(&line(0.7f64.next_up())).unwrap();
    assert!(errors.iter().all(|&error| error < 1e-12), "{errors:?}");
}

#[test]
fn singular_values_do_not_need_orthogonal_modes() {
    // x·t twice is one product, of norm 2/√3.
    let rod = unit_rod();
    let solution = ramp(&rod, &[0.0, 1e-9, 0.4, 1.0].map(|t| [t, t]));
    let mut distance = Distance::from_zero(&rod, Measure::Primal).unwrap();
    for _ in 0..2 {
        distance.add(1.0, &solution.mesh, &solution.modes).unwrap();
    }
    let values = distance.singular_values();
    assert_eq!(values.len(), 1);
    assert_close(values[0], 2.0 / 3f64.sqrt(), 1e-12);
}

#[test]
fn the_running_norm_weighs_each_cell_by_its_length() {
    let rod = unit_rod();
    let solution = ramp(&rod, &[0.0, 1e-9, 0.01, 1.0].map(|t| [t, t]));
    let (norms, mut running) = (
        Norms::new(&rod).unwrap(),
        comparison::RunningNorm::default(),
    );
    for &time in solution.mesh.t.times() {
        running.push(&norms, time, solution.field(time, 1));
    }
    assert_close(running.norm(), 3f64.sqrt().recip(), 1e-12);
}

#[test]
fn a_solution_too_large_to_square_is_refused() {
    let rod = unit_rod();
    let measure = |size| {
        let solution = ramp(&rod, &[[0.0, 0.0], [1e-9, size], [1.0, size]]);
        Distance::from_solution(&rod, &solution, Measure::Both).map(|it| it.absolute()[0])
    };
    assert_close(measure(1e99).unwrap(), 1e99, 1e-9);
    assert_eq!(measure(1e300).unwrap_err().field(), Some("domain.t_end"));
}

#[test]
fn an_exact_solution_is_measured_on_unequal_time_cells() {
    let rod = unit_rod();
    let formula = Formula::parse("x*t^2", &[]).unwrap().bind(&[]);
    let times = [0.0, 1e-9, 0.1, 0.55, 0.55 + 1e-9, 1.0];
    let solution = ramp(&rod, &times.map(|t| [t, t * t]));
    let time = &solution.mesh.t;
    let errors = Distance::from_exact(&rod, &formula, time)
        .unwrap()
        .to(&solution)
        .unwrap();
    // On a cell of length k, t² less its chord has the squared norm k⁵/30, and its slope k³/3.
    let sum = |power| {
        (0..time.cells())
            .map(|cell| time.step(cell).powi(power))
            .sum::<f64>()
    };
    assert_close(errors[0], (sum(5) / 6.0).sqrt(), 1e-9);
    assert_close(errors[1], (sum(3) / 4.0).sqrt(), 1e-9);
    let errors = Distance::from_interpolant(&rod, &formula, time)
        .unwrap()
        .to(&solution)
        .unwrap();
    assert!(errors.iter().all(|&error| error < 1e-10), "{errors:?}");
}
