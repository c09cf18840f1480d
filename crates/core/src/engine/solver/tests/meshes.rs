//! Uneven time cells and the general space, against dense algebra.

use super::*;
use crate::engine::domain::Domain;
use crate::engine::task::{Activity, Reporter, finish};

/// Cells whose lengths span four decades, in no order.
fn uneven(problem: &Problem) -> TimeMesh {
    let shares = [0.0, 1e-4, 3e-3, 0.2, 0.21, 0.55, 0.6, 1.0];
    TimeMesh::new(shares.map(|share| share * problem.grid.t.end).into())
}

fn solve_and_compare(problem: &Problem, domain: Domain, time: &TimeMesh) {
    let owners = domain.owners.clone();
    let reporter = Reporter::default();
    let discretisation = finish(Discretisation::in_domain(problem, domain, &reporter)).unwrap();
    let solver = Solver::start(discretisation.on(time).unwrap(), problem.settings).unwrap();
    let dense = Dense::on(
        problem,
        time,
        &owners,
        problem.settings.method,
        solver.alpha(),
    );
    compare(solver, &dense, &format!("{problem:?}"));
}

#[test]
fn uneven_time_cells_equal_dense_algebra() {
    for (body, method) in PROBLEMS
        .into_iter()
        .flat_map(|body| METHODS.map(|method| (body, method)))
    {
        for strategy in ["update", "subspace"] {
            let problem = problem(body, method, strategy);
            solve_and_compare(&problem, Domain::new(&problem).unwrap(), &uneven(&problem));
        }
    }
    let problem = problem(PROBLEMS[1], METHODS[0], "greedy");
    solve_and_compare(&problem, Domain::new(&problem).unwrap(), &uneven(&problem));
}

#[test]
fn the_general_space_equals_dense_algebra() {
    for (body, method) in PROBLEMS
        .into_iter()
        .flat_map(|body| METHODS.map(|method| (body, method)))
    {
        for strategy in ["greedy", "update", "subspace"] {
            let problem = problem(body, method, strategy);
            let mut domain = Domain::new(&problem).unwrap();
            domain.fixed_ends = None;
            // No rectangle: the last free node shares the first one's unknown.
            let free: Vec<usize> = domain.owners.iter().flatten().copied().collect();
            domain.owners[free[free.len() - 1]] = Some(free[0]);
            solve_and_compare(&problem, domain, &TimeMesh::uniform(problem.grid.t));
        }
    }
}

#[test]
fn time_stepping_on_uneven_cells_gives_the_minimiser_of_method_2() {
    let wide = PROBLEMS[1].replace(r#""x": 5, "y": 4"#, r#""x": 11, "y": 11"#);
    for body in PROBLEMS.into_iter().chain([&wide[..]]) {
        let problem = problem(body, METHODS[1], "greedy");
        let time = uneven(&problem);
        let assembled = Discretisation::of(&problem).on(&time).unwrap();
        let solver = Solver::start(assembled, problem.settings).unwrap();
        let owners = Domain::new(&problem).unwrap().owners;
        let dense = Dense::on(
            &problem,
            &time,
            &owners,
            Method::PetrovGalerkin,
            solver.alpha(),
        );
        let mut stepper = TimeStepper::on(&problem, &time).unwrap();
        let exact = dense.minimiser(&solver.solution());
        for expected in exact.as_slice().chunks(problem.grid.space_nodes()) {
            for (found, expected) in stepper.field().iter().zip(expected) {
                assert_near(*found, *expected, 1e-8);
            }
            stepper.step().unwrap();
        }
    }
}

#[test]
fn a_long_mesh_and_its_mirror_image_take_the_same_work() {
    let solve = |[x, y]: [&str; 2], [along, across]: [&str; 2]| {
        let velocity = format!("6*{y}*(1-{y})");
        let settings = [
            (format!("domain.{x}"), "0,4"),
            (format!("mesh.{x}"), "192"),
            (format!("mesh.{y}"), "24"),
            (format!("equation.velocity.{x}"), &velocity),
            (format!("equation.velocity.{y}"), "0"),
            (format!("boundary.{along}.value"), "1"),
            (format!("boundary.{across}.flux"), "0"),
            ("equation.initial".into(), "0"),
            ("mesh.t".into(), "20"),
            ("solver.max_rank".into(), "3"),
        ];
        let settings: Vec<_> = settings
            .iter()
            .map(|(key, value)| (&key[..], *value))
            .collect();
        let mut solver = Solver::new(&preset("rotating", &settings)).unwrap();
        solver.run().unwrap();
        let cost = solver.iterate.system.equation.space.plan().cost();
        (cost, *solver.history().last().unwrap())
    };
    let (wide_cost, wide) = solve(["x", "y"], ["left", "top"]);
    let (tall_cost, tall) = solve(["y", "x"], ["bottom", "right"]);
    assert_eq!((wide_cost, wide.sweeps), (tall_cost, tall.sweeps));
    assert!(wide_cost <= 191.0 * 24.0 * 25.0 * 25.0);
    assert_near(wide.energy / tall.energy, 1.0, 1e-6);
}

#[test]
fn preparation_advances_by_steps_and_says_what_it_does() {
    let mut task = Solver::prepare(&preset("laser", &[]));
    let mut statuses = Vec::new();
    while task.step().is_none() {
        statuses.push(task.status());
    }
    statuses.retain(|status| status.activity == Activity::Separating("equation.source".into()));
    assert!(statuses.len() > 32 && statuses.is_sorted_by(|a, b| a.share <= b.share));
    assert!(statuses[statuses.len() - 1].share >= 0.5);
}
