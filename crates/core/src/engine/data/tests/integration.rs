use std::f64::consts::PI;

use super::*;

#[test]
fn every_form_matches_its_integral() {
    // With u = xy and v = 1 + x on (0, 2) × (0, 1).
    let cases = [
        ("equation.diffusion", "1 + x^2*y", 1.0 + 8.0 / 9.0),
        ("equation.velocity.x", "x*y", 1.0 + 14.0 / 9.0),
        ("equation.velocity.y", "x + y", 1.0 + 20.0 / 3.0 + 7.0 / 3.0),
        ("equation.reaction", "y", 1.0 + 14.0 / 9.0),
    ];
    for (key, text, expected) in cases {
        let problem = problem(&[PLATE, ("domain.x", "0,2"), ("mesh.y", "3"), (key, text)]);
        let data = terms_of(&problem).unwrap();
        let (u, v) = (
            nodal(&problem, |x, y| x * y),
            nodal(&problem, |x, _| 1.0 + x),
        );
        assert_eq!(data.operator.len(), 1);
        assert!(data.operator[0].time.iter().all(|&factor| factor == 1.0));
        assert_close(operator_at(&data, 0, &u, &v), expected, 1e-13);
    }
}

#[test]
fn time_factors_are_integrated_whatever_the_mesh() {
    // The integral of the formula times t.
    let cases = [
        ("sin(1001*pi*t)", 1.0 / (1001.0 * PI), 1e-4),
        ("sin(1000*pi*t)^2", 0.25, 1e-8),
        ("t > 0.3", 0.455, 1e-12),
        ("abs(t - 1/3)", 29.0 / 162.0, 1e-12),
        ("(t > 0.41)*(t < 0.41 + 1e-7)", 0.410_000_05e-7, 1e-5),
        ("exp(-(t - 0.7)^2/1e-12)", 0.7e-6 * PI.sqrt(), 1e-7),
        ("1 + square(2*pi*101*t)", 0.5 - 0.25 / 101.0, 1e-11),
        ("sqrt(t)", 0.4, 1e-8),
        ("sin(t)/t", 1.0 - 1f64.cos(), 1e-8),
    ];
    for (text, expected, tolerance) in cases {
        let problem = problem(&[("equation.source", text)]);
        assert_close(
            source_against(&problem, |_, _| 1.0, |t| t),
            expected,
            tolerance,
        );
    }
}

#[test]
fn products_of_the_operators_time_factors_are_integrated_on_test_cells() {
    let problem = problem(&[
        ("equation.diffusion", "2 + sin(100*pi*t)"),
        ("solver.method", "petrov-galerkin"),
        ("solver.test_refinement", "3"),
    ]);
    let data = terms_of(&problem).unwrap();
    let (rule, term) = (&data.rule, &data.operator[0]);
    let mu = |index: usize| term.time[index] * term.matrix.uniform.unwrap()[0];
    let square: f64 = (0..rule.points.len())
        .map(|i| rule.weights[i] * mu(i) * mu(i))
        .sum();
    assert_close(square, 4.5, 1e-8);
    assert_eq!(
        (rule.starts.len(), data_of(&problem).unwrap().min_diffusion),
        (49, 1.0)
    );
    for (cell, pair) in rule.starts.windows(2).enumerate() {
        assert_close(
            rule.weights[pair[0]..pair[1]].iter().sum(),
            1.0 / 48.0,
            1e-13,
        );
        assert!(
            rule.points[pair[0]..pair[1]]
                .iter()
                .all(|t| (t * 48.0) as usize == cell)
        );
    }
}

#[test]
fn functions_of_space_are_integrated_whatever_the_mesh() {
    // The integral of the formula times xy, on 4 × 4 cells.
    let centre = 0.4 * 0.55;
    let cases = [
        (
            "exp(-((x-0.4)^2+(y-0.55)^2)/1e-8)",
            PI * 1e-8 * centre,
            1e-7,
        ),
        (
            "exp(-((x+y-0.95)^2+(x-y+0.15)^2)/1e-6)",
            0.5 * PI * 1e-6 * centre,
            1e-6,
        ),
        ("(x < 1/3)*(y > 0.6)", 0.32 / 18.0, 1e-12),
        ("(x-0.4)^2 + (y-0.55)^2 < 0.09", PI * 0.09 * centre, 1e-6),
        ("(x-0.4)^2 + (y-0.55)^2 < 1e-4", PI * 1e-4 * centre, 1e-4),
        ("x + y < 0.9", 0.9f64.powi(4) / 24.0, 1e-6),
        ("max(x, y)", 0.2, 1e-6),
        ("1/(1 + x*y)", 1.0 - PI * PI / 12.0, 1e-7),
    ];
    for (text, expected, tolerance) in cases {
        let mesh = [PLATE, ("mesh.x", "4"), ("mesh.y", "4")];
        let problem = problem(&[&mesh[..], &[("equation.initial", text)]].concat());
        let load = data_of(&problem).unwrap().initial;
        let integral = crate::engine::linalg::dot(&load, &nodal(&problem, |x, y| x * y));
        assert_close(integral, expected, tolerance);
    }
}

#[test]
fn fluxes_are_integrated_along_their_sides() {
    let sides = [
        PLATE,
        ("boundary.right.flux", "t*y*x"),
        ("boundary.top.flux", "x < t"),
    ];
    let integral = source_against(&problem(&sides), |x, y| x * y, |_| 1.0);
    assert_close(integral, 1.0 / 6.0 + 1.0 / 6.0, 1e-7);
    let end = problem(&[("boundary.left.flux", "2t")]);
    assert_close(source_against(&end, |x, _| 3.0 - x, |_| 1.0), 3.0, 1e-13);
}

#[test]
fn values_are_nodal_and_corners_take_the_mean() {
    let problem = problem(&[
        PLATE,
        ("boundary.left.value", "1 + t"),
        ("boundary.bottom.value", "exp(-9(x-t)^2)"),
        ("boundary.top.flux", "0"),
        ("boundary.right.value", "sin(y*t)/t"),
    ]);
    let (grid, lifting) = (problem.grid, terms_of(&problem).unwrap().boundary);
    let values = crate::engine::solution::Solution {
        mesh: grid.into(),
        lifting,
        modes: Vec::new(),
    };
    assert_close(values.value(0.0, 1.0, 0.25), 1.25, 1e-12);
    assert_close(
        values.value(0.0, 0.0, 0.25),
        0.5 * (1.25 + (-9.0f64 / 16.0).exp()),
        1e-5,
    );
    assert_close(values.value(0.3, 0.0, 0.5), (-0.36f64).exp(), 1e-5);
    assert_close(values.value(1.0, 0.5, 0.0), 0.5, 1e-5);
    assert_eq!(values.value(0.5, 1.0, 0.5), 0.0);
}

#[test]
fn endless_detail_costs_bounded_work_and_is_reported() {
    for (key, text) in [
        ("equation.source", "sin(1/t)"),
        ("equation.source", "square(1e9*t)"),
        ("equation.initial", "sin(1e9*x)"),
    ] {
        let data = assemble(&[(key, text)]);
        assert!(data.rule.points.len() < 1_000_000);
        let mut warnings = data.report.warnings.iter();
        assert!(
            warnings.any(|warning| warning.message.contains("integrated")),
            "{text}"
        );
    }
}
