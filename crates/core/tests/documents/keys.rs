use pgd_core::problem::{Method, Parameter, ProblemFile, Side};
use pgd_formula::ErrorKind;

use crate::{assert_says, edited};

#[test]
fn a_key_is_a_parameter_or_a_dotted_path() {
    let table = [
        ("Pe", "1e2", "100"),
        ("Pe", "0,5", "0.5"),
        ("Pe", "2*pi", "6.283185307179586"),
        ("parameters.Pe.min", "−3", "-3"),
        ("parameters.k", "2", r#"{"value":2}"#),
        ("mesh.t", "2^10", "1024"),
        ("domain.x", "-1, 2", "[-1,2]"),
        ("domain.y.max", "3", "3"),
        (
            "equation.velocity",
            "max(x, 1), -y",
            r#"["max(x, 1)","-y"]"#,
        ),
        ("equation.velocity", r#"["x", 2]"#, r#"["x","2"]"#),
        ("equation.velocity[1]", "t", "t"),
        ("boundary.top", r#"{"flux": 1}"#, r#"{"flux":"1"}"#),
        ("solver.method", "Euclidean", "euclidean"),
        (
            "solver.seed",
            "18446744073709551615",
            "18446744073709551615",
        ),
    ];
    for (key, value, stored) in table {
        assert_eq!(
            edited("rotating", &[(key, value)]).get(key).as_deref(),
            Some(stored),
            "{key}"
        );
    }
}

#[test]
fn settings_reach_the_checked_problem() {
    let settings = [
        ("Pe", "pi"),
        ("boundary.left.flux", "Pe/pi"),
        ("solver.method", "petrov-galerkin"),
        ("solver.alpha", ""),
        ("equation.initial", "2 + t"),
    ];
    let problem = edited("rotating", &settings).check().unwrap();
    assert_eq!(problem.diffusion.constant(), Some(1.0));
    assert_eq!(problem.initial.constant(), Some(2.0));
    assert_eq!(problem.boundary[0], Side::Flux(1.0.into()));
    assert_eq!(
        (problem.settings.method, problem.settings.alpha),
        (Method::PetrovGalerkin, None)
    );
}

#[test]
fn a_refused_setting_changes_nothing() {
    let table = [
        ("pe", "1", "the nearest known key is Pe"),
        (
            "strategy",
            "update",
            "the nearest known key is solver.strategy",
        ),
        ("mesh.x.y", "1", "the nearest known key is mesh.x"),
        ("", "1", "unknown key"),
        ("Pe", "1,000", "ambiguous"),
        ("Pe", "1/0", "not a number"),
        ("mesh.t", "1e30", "far above the limit"),
        ("mesh", r#"{"x": 4, "z": 4}"#, "unknown key mesh.z"),
        ("boundary.left", "1", "the keys value, flux"),
        ("equation.velocity", "1", "two entries"),
        ("parameters.k.min", "0", "parameters.k.value is missing"),
    ];
    for (key, value, words) in table {
        let mut file = edited("rotating", &[]);
        assert_says(&file.set(key, value).unwrap_err(), words);
        assert_eq!(file, edited("rotating", &[]));
    }
}

#[test]
fn domain_y_switches_the_dimension() {
    let mut file = ProblemFile::default();
    file.set("domain.y", "0,2").unwrap();
    let problem = file.check().unwrap();
    assert_eq!(
        (
            problem.velocity.len(),
            problem.boundary.len(),
            problem.grid.rows()
        ),
        (2, 4, 65)
    );
    file.set("domain.y", "").unwrap();
    assert_eq!(file, ProblemFile::default());
}

#[test]
fn the_entries_of_a_problem_rebuild_it() {
    for preset in pgd_core::presets::all() {
        let mut file = ProblemFile {
            parameters: preset.file().parameters,
            ..ProblemFile::default()
        };
        for (key, value) in preset.file().entries() {
            file.set(&key, &value).unwrap();
        }
        assert_eq!(file, preset.file());
    }
}

#[test]
fn a_fault_in_a_formula_keeps_its_place() {
    let error = edited("rotating", &[("equation.velocity.y", "1 + z")])
        .check()
        .unwrap_err();
    assert_eq!(error.field(), Some("equation.velocity.y"));
    let fault = error.formula().unwrap();
    assert_eq!(
        (&fault.kind, &fault.span),
        (&ErrorKind::UnknownName("z".into()), &(4..5))
    );
}

#[test]
fn a_slider_without_ends_has_room_around_its_value() {
    let table = [
        (1.0, None, false, [0.0, 10.0]),
        (0.0, None, false, [0.0, 1.0]),
        (-30.0, None, false, [-100.0, 100.0]),
        (5.0, Some(20.0), false, [20.0, 100.0]),
        (300.0, None, true, [1.0, 1e4]),
    ];
    for (value, min, log, range) in table {
        assert_eq!(
            Parameter {
                name: "k".into(),
                value,
                min,
                max: None,
                log
            }
            .slider_range(),
            range
        );
    }
}
