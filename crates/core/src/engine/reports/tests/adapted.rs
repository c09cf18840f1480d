//! The reports on adapted time cells, and of solutions that grow.

use std::f64::consts::PI;

use super::*;
use crate::engine::solver::Solver;

/// u = sin(πx) exp(−π²t), which is over within the first hundredth of the time.
fn fast_start(more: Pairs) -> Document {
    let settings = [
        ("equation.initial", "sin(pi*x)"),
        ("equation.exact", "sin(pi*x)*exp(-pi^2*t)"),
        ("domain.t_end", "100"),
        ("mesh.x", "32"),
        ("mesh.t", "64"),
        ("mesh.adapt", "true"),
    ];
    edited("", &[&settings, more].concat())
}

fn finished(mut report: LiveReport) -> Result<LiveReport, crate::Error> {
    while report.step(&|| 0.0)? {}
    Ok(report)
}

#[test]
fn adapted_cells_give_the_orders_of_a_smooth_solution() {
    let file = fast_start(&[
        ("domain.t_end", "1"),
        ("mesh.x", "256"),
        ("mesh.t", "1024"),
        ("solver.greedy_tolerance", "1e-8"),
    ]);
    for (reference, figures) in [
        ("finest", &[0, 1, 2, 3][..]),
        ("interpolant", &[0, 2, 3]),
        ("exact", &[0, 3]),
    ] {
        let options = [("reference", reference), ("method", "minres")];
        let results = run(Kind::Convergence, &file, &options);
        for &index in figures {
            let series = &results.figures[index].series[0];
            let miss = series.slope.unwrap_or(0.0) - [1.0, 2.0, 2.0, 1.0][index];
            assert!(miss.abs() < 0.3, "{reference}, {index}: {series:?}");
        }
    }
}

#[test]
fn errors_on_adapted_cells_equal_a_direct_sum() {
    let results = run(Kind::Errors, &fast_start(&[]), &[]);
    // uₕ is s(t) times the interpolant of sin(πx), which is also its projection in H¹.
    let whole = PI * PI / 2.0;
    let projected = 2.0 * (32.0 * (PI / 64.0).sin()).powi(2);
    for (row, method) in results.tables[0].rows.iter().zip(Method::ALL) {
        let file = fast_start(&[("solver.method", method.name())]);
        let mut solver = Solver::new(&file.check().unwrap()).unwrap();
        solver.run().unwrap();
        let solution = solver.solution();
        let mut square = (whole - projected) / (2.0 * PI * PI);
        for cell in solution.mesh.t.times().windows(2) {
            let step = (cell[1] - cell[0]) / 1000.0;
            for time in (0..1000).map(|index| cell[0] + (index as f64 + 0.5) * step) {
                let error = solution.value(0.5, 0.0, time) - (-PI * PI * time).exp();
                square += step * projected * error * error;
            }
        }
        let ratio = row.cells[0].value.unwrap() / (4.0 * square).sqrt();
        assert!((ratio - 1.0).abs() < 1e-4, "{row:?} {ratio}");
    }
}

#[test]
fn galleries_show_time_modes_at_equal_steps() {
    let gallery = &run(Kind::Methods, &fast_start(&[]), &[]).galleries[0];
    let (steps, shown) = (gallery.grid.t, &gallery.modes[0].time);
    assert_eq!(shown.len(), steps.nodes());
    let decay = (-PI * PI * steps.node(1)).exp();
    assert!((shown[1] / shown[0] / decay - 1.0).abs() < 0.02);
}

#[test]
fn a_strategy_reaches_an_accuracy_far_below_the_error_in_time() {
    let rough = [
        ("equation.initial", "x < 0.4"),
        ("mesh.x", "12"),
        ("mesh.t", "16"),
        ("solver.greedy_tolerance", "1e-3"),
    ];
    let options = [
        ("from", "1"),
        ("points", "2"),
        ("accuracy", "1e-6"),
        ("strategy", "subspace"),
    ];
    let results = run(Kind::Rank, &fast_start(&rough), &options);
    for series in &results.figures[0].series {
        let reached = series.points.iter().filter(|point| !point.capped);
        assert_eq!(reached.count(), 2, "{series:?}");
    }
}

#[test]
fn time_stepping_equals_method_2_on_adapted_cells() {
    let problem = fast_start(&[("solver.method", "petrov-galerkin")])
        .check()
        .unwrap();
    let report = finished(comparison(problem)).unwrap();
    let difference = report.difference().unwrap();
    assert!(
        difference.relative < 1e-6 && difference.times[1] < 0.1,
        "{:?}",
        difference.relative
    );
}

#[test]
fn the_stability_study_keeps_equal_steps() {
    let results = |adapt| {
        run(
            Kind::Stability,
            &fast_start(&[("mesh.adapt", adapt)]),
            &[("data", "own")],
        )
    };
    let (adapted, uniform) = (results("true"), results("false"));
    assert_eq!(adapted.figures, uniform.figures);
    assert!(adapted.notes[0].contains("not adapted"));
}

#[test]
fn growth_is_measured_or_else_refused_with_its_cause() {
    for (rate, is_measured) in [("8", true), ("200", true), ("650", false)] {
        let reaction = format!("-(pi^2 + {rate})");
        let exact = if rate == "8" { "sin(pi*x)*exp(8t)" } else { "" };
        let growing = [
            ("equation.reaction", &*reaction),
            ("equation.exact", exact),
            ("domain.t_end", "1"),
            ("mesh.x", "16"),
            ("mesh.t", "16"),
        ];
        let file = fast_start(&growing);
        let problem = file.check().unwrap();
        let studies = [Kind::Errors, Kind::Convergence, Kind::Rank]
            .map(|kind| start(kind, &file, &[]).unwrap());
        for report in studies
            .into_iter()
            .chain([best_rank(problem.clone()), comparison(problem)])
        {
            match finished(report) {
                Ok(report) => {
                    let results = report.results();
                    let mut figures = results.figures.iter();
                    assert!(figures.all(|figure| !figure.series[0].points.is_empty()));
                    // The sweep of the end time skips the values that are refused.
                    let notes = results.notes.concat();
                    assert_eq!(notes.contains("grows beyond"), !is_measured, "{notes}");
                    assert!(!notes.contains("NaN"));
                }
                Err(error) => assert!(
                    !is_measured && error.field() == Some("domain.t_end"),
                    "{rate}: {error}"
                ),
            }
        }
    }
}
