//! The measured error, against closed forms. tests/reference/family.py tries it more widely.

use std::f64::consts::PI;

use pgd_core::engine::accuracy::Unchecked;

use super::*;

/// Two modes that hardly decay, with norms in the ratio 1 : 0.3, and mean 0.
const TWO_MODES: &str = "equation.diffusion=1e-4; equation.initial=sin(2pi*x) + 0.3sin(4pi*x)";

#[test]
fn each_cause_is_blamed_for_its_own_error() {
    let moving = "equation.source=exp(-(x - t)^2/0.01); mesh.x=100; mesh.t=400";
    for (change, cause) in [("solver.max_rank=2", 0), ("mesh.t=6", 1), ("mesh.x=5", 2)] {
        for strategy in STRATEGIES {
            let Accuracy {
                rank, time, space, ..
            } = accuracy(&format!("{moving}; {change}; solver.strategy={strategy}"));
            let parts = [rank, time, space];
            assert!(
                parts[cause] > 0.9 * (rank + time + space),
                "{change}, {strategy}: {parts:?}"
            );
        }
    }
}

#[test]
fn the_curves_follow_a_decaying_sine() {
    // On one cell, Crank–Nicolson takes sin 2πx straight down to this share of itself.
    let case = "equation.diffusion=1/(4pi^2); equation.initial=sin(2pi*x); mesh.x=200; mesh.t=1; \
                solver.method=petrov-galerkin; equation.exact=exp(-t)*sin(2pi*x)";
    let expected = |t: f64| (1.0 - 2.0 * t / 3.0 - (-t).exp()).abs();
    let accuracy = accuracy(case);
    assert!(accuracy.over_time.len() > 4 && accuracy.against_exact.len() == 2);
    assert!(accuracy.over_time.is_sorted_by(|a, b| a[0] < b[0]));
    for [t, error] in accuracy.over_time.iter().chain(&accuracy.against_exact) {
        assert!((error - expected(*t)).abs() < 2e-4, "{t}: {error}");
    }
    assert_close(accuracy.time, expected(1.5_f64.ln()), 0.05, "the peak");
    assert_eq!(accuracy.by_rank.len(), 2);
    assert_close(accuracy.by_rank[0], 1.0, 1e-6, "rank 0");
    assert_close(
        accuracy.by_rank[1],
        accuracy.rank + accuracy.time,
        1e-12,
        "rank 1",
    );
}

#[test]
fn the_error_of_the_mesh_is_that_of_the_best_fit() {
    // The projection of sin kx on cells of length h is off by (kh)²/√720 of its norm.
    let off = |k: f64| (k / 40.0).powi(2) / 720.0_f64.sqrt();
    let expected = off(2.0 * PI).hypot(0.3 * off(4.0 * PI)) / 1.0_f64.hypot(0.3);
    assert_close(accuracy(TWO_MODES).space, expected, 0.05, "finer");

    // This mesh has too many nodes to be refined, so one half as fine has to do.
    let case = "domain.y=0,1; mesh.x=280; mesh.y=280; mesh.t=2; equation.diffusion=1e-9; \
                equation.initial=sin(40pi*x)*sin(40pi*y)";
    let expected = 2.0_f64.sqrt() * off(40.0 * PI / 7.0);
    let ratio = accuracy(case).space / expected;
    assert!((1.0..3.0).contains(&ratio), "{ratio}");
}

#[test]
fn kelvins_and_degrees_give_the_same_figures() {
    let rod = |level: f64| {
        accuracy(&format!(
            "domain.x=0,0.1; domain.t_end=600; equation.diffusion=1.2e-5; equation.initial={level}; \
             boundary.left.value={level} + 80; boundary.right.flux=0"
        ))
    };
    let (degrees, kelvins) = (rod(20.0), rod(293.15));
    assert!(degrees.time > 0.05);
    assert_close(kelvins.time, degrees.time, 0.01, "time");
    assert_close(kelvins.space, degrees.space, 0.05, "space");
}

#[test]
fn constant_solutions_have_no_error() {
    for case in [
        "equation.initial=0",
        "equation.initial=0; equation.reaction=-800",
        &format!("equation.initial=300; {INSULATED}"),
        "equation.initial=300; boundary.left.value=300; boundary.right.value=300",
    ] {
        assert!(accuracy(case).total() < 1e-8, "{case}");
    }
}

#[test]
fn what_the_time_nodes_miss_is_seen() {
    let accuracy = accuracy("mesh.x=10; boundary.left.value=abs(t - 0.313) < 1e-3");
    assert!(accuracy.time > 0.99 && accuracy.rank < 0.01);
}

#[test]
fn endless_stepping_is_given_up() {
    let case = "mesh.x=2; equation.diffusion=1e6; boundary.left.value=sin(3e5*t)";
    let measured = measure(&problem(case), solve(case).unwrap()).finish();
    assert_eq!(measured, Err(Unchecked::TooLong));
}
