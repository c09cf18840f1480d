use pgd_formula::{Error, ErrorKind, Formula, MAX_DEPTH, Var};

const VALUES: [(&str, f64); 2] = [("h", 1.0), ("R", 4.0)];

fn parse(text: &str) -> Result<Formula, Error> {
    Formula::parse_linear(text, &[Var::X, Var::Y, Var::T], &["h", "R"])
}

#[test]
fn the_parts_add_up_to_the_formula() {
    for text in [
        "u",
        "sin(x)",
        "-0.001*(u-20)",
        "h*(20-u)",
        "(u-20)/R",
        "2u - u/x + 3",
        "-(x*(1 - t*(u + y)/2) - u)^1 * exp(t)",
        "if(x > 1, h*(u - 3), t) + (t < 1 ? 2 : -u)",
        r"\frac{u - x}{R} (x > 1)",
        "table(t, 0,1, 1,3) * (table(x, 0,20, 5,30) - u)",
        &format!("{}u{}", "1-x*(".repeat(MAX_DEPTH), ")/x".repeat(MAX_DEPTH)),
    ] {
        let [constant, slope] = parse(text).unwrap().split().map(|part| part.bind(&VALUES));
        let whole = Formula::parse(text, &["h", "R", "u"])
            .unwrap()
            .bind(&VALUES);
        for (x, t, u) in [(3.0, 0.5, 7.0), (0.5, 2.0, -2.0)] {
            let expected = whole.bind(&[("u", u)]).eval(x, 2.0, t);
            let found = constant.eval(x, 2.0, t) + slope.eval(x, 2.0, t) * u;
            assert!((found - expected).abs() < 1e-12, "{text}: {found}");
        }
    }
}

#[test]
fn the_smallest_part_that_is_not_linear_is_marked() {
    for part in [
        "u^4",
        "u²",
        "u^h",
        "2^u",
        "u*u",
        "u*(1 - u)",
        "0*u*u",
        "abs(u)",
        "|u|",
        "√u",
        "1/u",
        "x/(1 + u)",
        r"\frac{1}{u}",
        "u % 2",
        "u>0",
        "0 < u < 1",
        "max(u,0)",
        "if(u, 1, 2)",
        "u ? 1 : 2",
        "table(u, 0,1, 1,2)",
    ] {
        let text = format!("u + 3*({part}) - x");
        let error = parse(&text).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Nonlinear, "{text}");
        assert_eq!(&text[error.span], part);
        assert_eq!(error.message, format!("{part} is not linear in u"));
    }
}

#[test]
fn derivatives_and_values_elsewhere_are_not_taken_for_products() {
    for text in ["u(0)", "u(t - 1)", "u(x, t)", "ux", "ut", "u_x", "u[1]"] {
        assert_eq!(parse(text).unwrap_err().suggestions, [], "{text}");
    }
    assert_eq!(parse("hu").unwrap_err().suggestions[0].text, "h*u");
}

#[test]
fn a_parameter_keeps_the_name() {
    let formula = Formula::parse_linear("u^2", &[], &["u"]).unwrap();
    let parts = formula
        .split()
        .map(|part| part.bind(&[("u", 3.0)]).constant());
    assert_eq!(parts, [Some(9.0), Some(0.0)]);
    let error = Formula::parse("u", &[]).unwrap_err();
    assert_eq!(error.kind, ErrorKind::UnknownName("u".into()));
}

#[test]
fn the_unknown_is_typeset() {
    let as_parameter = Formula::parse("h*(20-u)", &["h", "u"]).unwrap();
    assert_eq!(parse("h*(20-u)").unwrap().mathml(), as_parameter.mathml());
}
