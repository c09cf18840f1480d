//! The unknown in formulas, by its own name and by others.

use pgd_formula::{Error, ErrorKind};

use crate::assert_says;
use crate::posing::posed;

fn fault(settings: &str) -> Error {
    let error = posed(settings).unwrap().check().unwrap_err();
    error.formula().unwrap().clone()
}

#[test]
fn what_is_not_linear_is_refused_with_the_reason_and_no_slider() {
    for settings in [
        "equation.source=u*(1-u)",
        "parameters.k=0; boundary.left.flux=k*u^4",
        "equation.diffusion=1+u",
        "equation.capacity=u",
        "parameters.U=1; equation.velocity=u",
        "equation.reaction=u",
        "boundary.left.value=u",
        "2D; boundary.top.where=u>0",
    ] {
        let error = fault(settings);
        assert_says(&error, "the method is for linear problems");
        assert_eq!(
            (error.kind, error.suggestions),
            (ErrorKind::Nonlinear, vec![])
        );
    }
}

#[test]
fn another_name_is_explained_and_mended_only_into_the_same_problem() {
    for (flux, mended) in [
        ("-0.1*(T - 20)", Some("-0.1*(u - 20)")),
        ("2Temp + h*(T_inf - Temp)", Some("2u + h*(T_inf - u)")),
        ("-θ/R", Some("-u/R")),
        ("c - 1", Some("u - 1")),
        ("T^4", None),
        ("T^4 - T_a^4", None),
        ("sin(t/T)", None),
        ("T - u", None),
        ("c*(20 - T)", None),
    ] {
        let error = fault(&format!("boundary.left.flux={flux}"));
        assert_says(&error, "write u for it, and keep the formula linear");
        assert!(matches!(error.kind, ErrorKind::UnknownName(_)));
        let texts: Vec<&str> = error.suggestions.iter().map(|one| &*one.text).collect();
        assert_eq!(texts, Vec::from_iter(mended), "{flux}");
    }
    assert_eq!(fault("equation.diffusion=1 + T/100").suggestions, []);
}

#[test]
fn a_parameter_named_u_stays_a_parameter() {
    let document = posed("parameters.u=3; equation.velocity=u; equation.source=u^2").unwrap();
    let problem = document.check().unwrap();
    assert_eq!(
        (problem.source.constant, problem.source.slope),
        (9.0.into(), None)
    );
    let error = fault("parameters.u=3; equation.source=-T");
    assert_says(&error, "rename the parameter u");
    assert_eq!(error.suggestions, []);
}
