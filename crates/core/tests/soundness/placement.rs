//! Adapted time cells.

use pgd_core::engine::solver::Stop;

use super::*;

#[test]
fn adapted_cells_find_jumps_and_flashes() {
    for kind in [
        "equation.initial=1",
        "equation.initial=sin(pi*x); domain.t_end=1e6",
        "equation.source=t > 0.313",
        "equation.source=1e4*(abs(t - 0.313) < 5e-5)",
        "equation.source=1e4*exp(-((t - 0.313)/1e-4)^2)",
        "equation.initial=sin(pi*x); equation.diffusion=0.01 + 10*(t > 0.313)",
        "equation.initial=sin(pi*x); equation.diffusion=0.01 + 1000*(abs(t - 0.313) < 5e-5); mesh.t=300",
        "boundary.left.value=t > 0.313",
        "boundary.left.value=abs(t - 0.313) < 1e-3",
        "boundary.left.value=exp(-((t - 0.313)/1e-3)^2)",
    ] {
        for method in ["minres", "petrov-galerkin; solver.test_refinement=2"] {
            let case =
                format!("mesh.x=20; mesh.t=150; mesh.adapt=true; {kind}; solver.method={method}");
            let error = error(&case);
            assert!(error < 5e-3, "{case}: {error:e}");
        }
    }
}

#[test]
fn adapting_does_no_harm() {
    for case in [
        "equation.diffusion=0.1; equation.initial=sin(pi*x)",
        "equation.source=sin(3x - 9t)*t^2",
        "equation.diffusion=0.1; equation.source=sin(pi*x)*sin(30t)",
        "equation.diffusion=0.1; boundary.left.value=sin(10t)^2",
        "equation.initial=1; mesh.t=1",
        "equation.initial=1; equation.source=t > 0.3; mesh.t=2",
        "equation.initial=0",
    ] {
        let (uniform, adapted) = (error(case), error(&format!("{case}; mesh.adapt=true")));
        assert!(
            adapted <= 1.2 * uniform,
            "{case}: {adapted:e} against {uniform:e}"
        );
    }
}

#[test]
fn the_cells_are_the_same_for_every_method_and_strategy() {
    let meshes = METHODS.into_iter().zip(STRATEGIES).map(|(method, strategy)| {
        let case = format!("equation.initial=1; mesh.adapt=true; solver.method={method}; solver.strategy={strategy}");
        solve(&case).unwrap().mesh.t
    });
    let meshes: Vec<_> = meshes.collect();
    assert!(meshes[0].cells() == 50 && meshes[0].step(0) < 1e-3);
    assert!(meshes.iter().all(|mesh| *mesh == meshes[0]));
}

#[test]
fn many_cells_follow_the_density_of_fewer() {
    let case = "mesh.x=8; mesh.t=10001; mesh.adapt=true; equation.initial=1; equation.source=9*(t > 0.3137)";
    let time = solve(case).unwrap().mesh.t;
    assert_eq!(time.cells(), 10_001);
    assert!(time.step(0) < 1e-5);
    assert!(time.times().iter().any(|t| (t - 0.3137).abs() < 1e-12));
    assert!(error(case) < 0.5 * error(&format!("{case}; mesh.adapt=false")));
}

#[test]
fn the_rounds_stop_once_the_energy_has_settled() {
    // A copper core in a wall of brick, 20 cm thick, whose one face is still hot.
    let case = "domain.x=[0, 0.2]; domain.t_end=36000; mesh.x=100; mesh.t=128; mesh.adapt=true; \
        equation.capacity=2e6; equation.diffusion=0.4 + 400*(abs(x - 0.1) < 0.04); \
        equation.initial=20 + 80*(x < 0.08); boundary.left.value=20; boundary.right.flux=0";
    let mut task = Solver::prepare(&problem(case));
    let steps = std::iter::from_fn(|| task.step().is_none().then_some(())).count();
    // Solving each round to the tolerance takes 100 steps, for the same error.
    assert!(steps < 70, "{steps}");
    assert!(error(case) < 0.02);
}

#[test]
fn a_very_short_first_cell_does_not_slow_subspace() {
    let case = "domain.y=[0, 1]; mesh.x=24; mesh.y=8; mesh.t=100; mesh.adapt=true; \
        equation.diffusion=1 + 999*(abs(x - 0.5) < 0.2)*(abs(y - 0.5) < 0.2); \
        equation.initial=100*(x < 0.35); equation.source=10*(t < 0.3); boundary.left.value=1";
    let mut solver = Solver::new(&problem(case)).unwrap();
    assert_eq!(solver.run().unwrap(), Stop::Converged);
    assert!(solver.solution().mesh.t.step(0) < 1e-9);
    // Each stopping test that fails adds a sweep.
    let sweeps = solver.history().last().unwrap().sweeps;
    assert!(sweeps <= 8, "{sweeps}");
}
