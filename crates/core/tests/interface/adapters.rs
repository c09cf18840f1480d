//! The first release's types give what the engine gives, and refuse what they cannot hold.

use pgd_core::link::Link;
use pgd_core::problem::ProblemFile;
use pgd_core::solver::Solver;
use pgd_core::stepping::TimeStepper;
use pgd_core::study::{Kind, Study};
use pgd_core::{ProblemBuilder, analysis, presets};

#[test]
fn a_later_key_is_refused_by_name() {
    let builder = ProblemBuilder::from_preset("heat").set("mesh.adapt", true);
    let adapted = builder.build().unwrap();
    let mut file = presets::find("heat").unwrap();
    let messages = [
        ProblemFile::read(adapted.to_json().as_bytes())
            .unwrap_err()
            .to_string(),
        Link::read(&adapted.to_link()).unwrap_err().to_string(),
        Link::read("#preset=heat&mesh.adapt=true")
            .unwrap_err()
            .to_string(),
        file.set("mesh.adapt", "true").unwrap_err().to_string(),
    ];
    for message in messages {
        assert!(
            message.contains("mesh.adapt: the first release's"),
            "{message}"
        );
    }
    file.set("mesh.adapt", "false").unwrap();
    assert_eq!(Some(file), presets::find("heat"));
}

#[test]
fn every_preset_of_the_first_release_is_listed_and_unchanged_by_the_adapter() {
    let names = "heat oscillating rotating rotating-fast rank-one hot-spot moving-source laser \
        switched two-materials boundary-layer nafems-t3";
    for name in names.split(' ') {
        let file = presets::find(name).unwrap();
        let problem = ProblemBuilder::from_preset(name).build().unwrap();
        assert_eq!(file.to_json(), problem.to_json());
        assert_eq!(Link::new(file).fragment(), problem.to_link());
    }
}

#[test]
fn fields_that_disagree_about_the_dimension_are_named_until_mended() {
    let mut file = ProblemFile::default();
    file.domain.y = Some([0.0, 1.0]);
    for (field, key) in [
        ("mesh.y", "mesh.y"),
        ("equation.velocity", "equation.velocity.y"),
        ("boundary", "boundary.bottom.flux"),
    ] {
        assert_eq!(file.check().unwrap_err().field(), Some(field));
        assert!(Study::new(Kind::Methods, &file, &[]).is_err());
        file.set(key, "4").unwrap();
    }
    let mut problem = file.check().unwrap();
    problem.grid.x.cells = 513;
    assert_eq!(problem.check_limits().unwrap_err().field(), Some("mesh.x"));
}

#[test]
fn both_interfaces_and_the_stepper_solve_the_same_problem() {
    let problem = presets::find("nafems-t3").unwrap().check().unwrap();
    let mut solver = Solver::new(&problem).unwrap();
    solver.run().unwrap();
    let field = solver.solution().field(32.0, solver.rank());

    let built = ProblemBuilder::from_preset("nafems-t3").build().unwrap();
    let solution = pgd_core::Solver::new(&built).run().unwrap();
    assert_eq!(solution.field(32.0), Some(field));

    let mut stepper = TimeStepper::new(&problem).unwrap();
    while stepper.step().unwrap() {}
    assert_eq!(
        (stepper.index(), stepper.time()),
        (problem.grid.t.cells, 32.0)
    );
    // The benchmark's answer, to its three digits.
    let value = problem.grid.interpolate(&stepper.field(), 0.08, 0.0);
    assert!((value - 36.6).abs() < 0.05, "{value}");

    let mut comparison = analysis::Comparison::new(&problem).unwrap();
    while comparison.step(&|| 0.0).unwrap() {}
    assert_eq!(comparison.difference().unwrap().grid, problem.grid);
}
