//! The strategies at the paper's sizes: how near to optimal, and for how much work.

use super::*;
use crate::engine::analysis::{Distance, Measure};

/// The final rank of `subspace`, and its worst ratio to the best error of the same rank, up to and
/// including the first iterate with an error of 1e-3.
fn against_the_optimum(problem: Problem, most_steps: usize) -> (usize, f64) {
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
    println!("rank {}, within {worst:.3}×", solver.rank());
    (solver.rank(), worst)
}

#[test]
fn subspace_is_near_optimal_at_any_peclet_number() {
    for peclet in ["31", "314", "1000"] {
        print!("Pe = {peclet}: ");
        let (rank, ratio) = against_the_optimum(preset("rotating-fast", &[("Pe", peclet)]), 12);
        assert!(
            rank <= 36 && ratio <= 1.5,
            "Pe = {peclet}: rank {rank}, {ratio}×"
        );
    }
}

#[test]
fn subspace_is_near_optimal_when_the_velocity_varies_in_time() {
    let velocity = r#"["2pi*(0.5-y)*(1+sin(2pi*t)/2)", "2pi*(x-0.5)*(1+sin(2pi*t)/2)"]"#;
    let problem = preset("rotating-fast", &[("equation.velocity", velocity)]);
    let (rank, ratio) = against_the_optimum(problem, 15);
    assert!(rank <= 36 && ratio <= 1.5, "rank {rank}, {ratio}×");
}

#[test]
fn subspace_is_near_optimal_when_the_material_travels() {
    let body = r#""domain": {"x": [0, 1], "t_end": 1}, "mesh": {"x": 100, "t": 100},
        "equation": {"diffusion": "0.1+exp(-(x-0.2-0.6*t)^2/0.02)", "source": 1}"#;
    let mut problem = problem(body, METHODS[0], "subspace");
    problem.settings.greedy_tolerance = 1e-5;
    let (rank, ratio) = against_the_optimum(problem, 15);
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

/// Coarse versions of everyday problems: a channel, a contrast of 1000, a plume in real units, and a
/// strong sink. Their data is too rough for their time cells, so the Krylov sequence is not enough.
const EVERYDAY: [&str; 4] = [
    r#""domain": {"x": [0, 4], "y": [0, 1], "t_end": 4}, "mesh": {"x": 64, "y": 8, "t": 100},
       "equation": {"diffusion": 0.05, "velocity": ["6*y*(1-y)", 0]},
       "boundary": {"left": {"value": 1}, "right": {"flux": 0}, "bottom": {"flux": 0}, "top": {"flux": 0}}"#,
    r#""domain": {"x": [0, 1], "y": [0, 1], "t_end": 2}, "mesh": {"x": 24, "y": 24, "t": 100},
       "equation": {"diffusion": "0.01+10*(abs(x-0.5)<0.25)*(abs(y-0.5)<0.25)"}, "boundary": {"left": {"value": 1}}"#,
    r#""domain": {"x": [0, 1000], "y": [0, 200], "t_end": 3600}, "mesh": {"x": 50, "y": 10, "t": 100},
       "equation": {"diffusion": 2, "velocity": [0.2, 0], "source": "exp(-((x-100)^2+(y-100)^2)/400)"}"#,
    r#""domain": {"x": [0, 1], "y": [0, 1], "t_end": 1}, "mesh": {"x": 24, "y": 24, "t": 100},
       "equation": {"diffusion": 0.1, "reaction": "1e4*(x>0.7)*(y<0.4)", "initial": 1}"#,
];

#[test]
fn subspace_reaches_the_minimiser_of_everyday_problems_in_few_solves() {
    for body in EVERYDAY {
        let mut tight = problem(body, METHODS[0], "subspace");
        tight.settings.greedy_tolerance = 1e-7;
        let mut usual = tight.clone();
        usual.settings.greedy_tolerance = 1e-5;
        let (solver, reference) = (converged(&usual), converged(&tight).solution());
        let distance = Distance::from_solution(&usual, &reference, Measure::Primal).unwrap();
        let error = distance.to(&solver.solution()).unwrap()[0];
        let last = solver.history().last().unwrap();
        println!("{error:.1e} {last:?}");
        assert!(
            error < 3e-4 && last.space_solves < 200,
            "{body}: {error:e}, {last:?}"
        );
        assert!(
            last.stagnation < 1e-5 && solver.history().len() > 2,
            "{body}"
        );
    }
}

#[test]
fn a_heavy_initial_condition_costs_subspace_no_more_steps() {
    let rings = r#""domain": {"x": [0, 25], "y": [0, 25], "t_end": 200}, "mesh": {"x": 40, "y": 40, "t": 40},
        "equation": {"diffusion": "1+0.99*cos(0.4*pi*sqrt((x-12.5)^2+(y-12.5)^2))", "initial": 1}"#;
    for alpha in [3.0, 1e4] {
        let mut problem = problem(rings, METHODS[0], "subspace");
        problem.settings.alpha = Some(alpha);
        problem.settings.greedy_tolerance = 1e-5;
        let (mut solver, mut steps) = (Solver::new(&problem).unwrap(), 0);
        while solver.stop().is_none() {
            steps += usize::from(solver.step().unwrap() == Step::Worked(Phase::Propose));
        }
        assert_eq!(solver.stop(), Some(Stop::Converged));
        assert!(steps <= 13, "α = {alpha}: {steps} steps");
    }
}

#[test]
fn the_space_solves_of_greedy_take_few_iterations_on_everyday_problems() {
    for body in EVERYDAY {
        let mut problem = problem(body, METHODS[0], "greedy");
        problem.settings.max_rank = 20;
        let mut solver = Solver::new(&problem).unwrap();
        solver.run().unwrap();
        let last = solver.history().last().unwrap();
        assert!(last.iterations <= 10 * last.sweeps, "{body}: {last:?}");
    }
}
