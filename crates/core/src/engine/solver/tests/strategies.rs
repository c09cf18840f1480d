//! The strategies at the paper's sizes: how near to optimal, and for how much work.

use super::*;
use crate::engine::analysis::{Distance, Measure};

/// The final rank of `subspace`, and its worst ratio to the best error of the same rank, up to and
/// including the first iterate with an error of 1e-3.
fn against_the_optimum(settings: &[(&str, &str)], most_steps: usize) -> (usize, f64) {
    let problem = preset("rotating-fast", settings);
    let mut tight = problem.clone();
    tight.settings.greedy_tolerance = 1e-6;
    let reference = converged(&tight).solution();
    let tail = |rank: usize| {
        reference.modes[rank..]
            .iter()
            .fold(0.0, |tail: f64, mode| tail.hypot(mode.weight))
    };
    let distance = Distance::from_solution(&problem, &reference, Measure::Primal).unwrap();

    let (mut solver, mut worst, mut error) = (Solver::new(&problem).unwrap(), 0.0_f64, 1.0);
    while error > 1e-3 {
        assert!(next_rank(&mut solver));
        error = distance.to(&solver.solution()).unwrap()[0];
        let ratio = error / (tail(solver.rank()) / tail(0));
        assert!(ratio > 0.999, "nothing can beat the optimum");
        worst = worst.max(ratio);
    }
    assert_eq!(solver.run(), Ok(Stop::Converged));
    assert!(solver.history().len() <= most_steps);
    println!("{settings:?}: rank {}, within {worst:.3}×", solver.rank());
    (solver.rank(), worst)
}

#[test]
fn subspace_is_near_optimal_at_any_peclet_number() {
    for peclet in ["31", "314", "1000"] {
        let (rank, ratio) = against_the_optimum(&[("Pe", peclet)], 12);
        assert!(
            rank <= 36 && ratio <= 1.5,
            "Pe = {peclet}: rank {rank}, {ratio}×"
        );
    }
}

#[test]
fn subspace_is_near_optimal_when_the_velocity_varies_in_time() {
    let velocity = r#"["2pi*(0.5-y)*(1+sin(2pi*t)/2)", "2pi*(x-0.5)*(1+sin(2pi*t)/2)"]"#;
    let (rank, ratio) = against_the_optimum(&[("equation.velocity", velocity)], 15);
    assert!(rank <= 36 && ratio <= 1.5, "rank {rank}, {ratio}×");
}

#[test]
fn the_converged_rotating_case_agrees_with_scikit_fem() {
    // From bench/time_stepping.py, whose scheme is Method 2.
    let settings = [
        ("solver.strategy", "subspace"),
        ("solver.method", "petrov-galerkin"),
        ("solver.greedy_tolerance", "1e-7"),
    ];
    assert_near(
        converged(&preset("rotating", &settings))
            .solution()
            .value(0.5, 0.5, 0.5),
        0.019_712_176,
        2e-8,
    );
}

#[test]
fn update_halves_the_rank_and_orders_the_modes() {
    let solution = converged(&preset("oscillating", &[("solver.strategy", "update")])).solution();
    assert!((10..=12).contains(&solution.modes.len()));
    assert!(solution.modes.is_sorted_by(|a, b| a.weight >= b.weight));
}

#[test]
fn every_strategy_says_when_it_hits_the_cap() {
    for strategy in ["greedy", "update", "subspace"] {
        let mut solver = Solver::new(&preset(
            "rotating-fast",
            &[("solver.strategy", strategy), ("solver.max_rank", "6")],
        ))
        .unwrap();
        assert_eq!((solver.run(), solver.rank()), (Ok(Stop::MaxRank), 6));
        assert_eq!(solver.step(), Ok(Step::Stopped(Stop::MaxRank)));
    }
}

#[test]
fn the_papers_cases_take_no_extra_work() {
    for (name, sweeps, iterations_a_sweep, terms) in [
        ("heat", 65, 0, 12),
        ("oscillating", 170, 0, 40),
        ("rotating", 1700, 2, 100),
    ] {
        let solver = converged(&preset(name, &[]));
        let last = solver.history().last().unwrap();
        assert!(
            last.sweeps <= sweeps && last.iterations <= iterations_a_sweep * last.sweeps,
            "{name}: {last:?}"
        );
        assert!(
            solver.iterate.residual.rank() <= terms,
            "{name}: {}",
            solver.iterate.residual.rank()
        );
        assert!(
            solver.history().is_sorted_by(|a, b| a.energy >= b.energy),
            "{name}"
        );
    }
}

#[test]
fn a_seed_repeats_its_run() {
    let history = |seed| {
        converged(&preset("hot-spot", &[("solver.seed", seed)]))
            .history()
            .to_vec()
    };
    assert_eq!(history("7"), history("7"));
    assert_ne!(history("7"), history("8"));
}
