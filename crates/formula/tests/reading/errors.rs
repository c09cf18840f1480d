use pgd_formula::{ErrorKind, Formula, Var};

use crate::{parse, reference};

/// The text, the part that is marked, words of the message, and the mended texts on offer.
type Case<'a> = (&'a str, &'a str, &'a str, &'a [&'a str]);

const REFERENCE: [Case; 10] = [
    ("0,5", "0,5", "decimal comma; write 0.5", &["0.5"]),
    ("1,3*x", "1,3", "decimal comma", &["1.3*x"]),
    ("sinn(x)", "sinn", "unknown function sinn", &["sin(x)"]),
    ("sin(x", "(", "bracket ( is not closed", &["sin(x)"]),
    ("sin x", "sin", "needs brackets", &["sin(x)"]),
    ("2+", "+", "missing after +", &[]),
    ("1/2x", "1/2x", "ambiguous", &["(1/2)*x", "1/(2*x)"]),
    ("2 3", "2 3", "operator is missing", &["2*3"]),
    ("max(x)", "max(x)", "max takes two arguments", &[]),
    ("z*2", "z", "unknown name z", &[]),
];

fn check((text, marked, words, mends): Case) {
    let error = parse(text).expect_err(text);
    assert_eq!(&text[error.span.clone()], marked, "{text}: {error}");
    assert!(error.message.contains(words), "{text}: {error}");
    let offered: Vec<&str> = error
        .suggestions
        .iter()
        .map(|mend| mend.text.as_str())
        .collect();
    assert_eq!(offered, mends, "{text}");
    for mend in mends {
        assert!(parse(mend).is_ok(), "{mend}");
    }
}

#[test]
fn the_reference_table_has_its_errors() {
    for case in reference()["errors"].as_array().unwrap() {
        let text = case["text"].as_str().unwrap();
        match REFERENCE.iter().find(|case| case.0 == text) {
            Some(case) => check(*case),
            // The table allows LaTeX to be read.
            None => assert_eq!(parse(text), parse("sin(pi*t)")),
        }
    }
}

#[test]
fn text_with_two_readings_offers_both() {
    let cases: [Case; 8] = [
        (
            "1 + x/2pi t",
            "x/2pi t",
            "ambiguous",
            &["1 + (x/2)*pi t", "1 + x/(2*pi t)"],
        ),
        (
            "1/2(x+1)",
            "1/2(x+1)",
            "ambiguous",
            &["(1/2)*(x+1)", "1/(2*(x+1))"],
        ),
        ("e^-2t", "e^-2t", "ambiguous", &["(e^-2)*t", "e^(-2*t)"]),
        ("2^3x", "2^3x", "ambiguous", &["(2^3)*x", "2^(3*x)"]),
        ("√2x", "√2x", "ambiguous", &["(√2)*x", "√(2*x)"]),
        ("sin^-1(t)", "sin^-1", "inverse", &["arcsin(t)", "1/sin(t)"]),
        ("1,000*x", "1,000", "decimal comma", &["1.000*x", "1000*x"]),
        ("mu(t)", "mu(t)", "not a function", &["mu*t"]),
    ];
    cases.into_iter().for_each(check);
}

#[test]
fn slips_are_marked_and_mended() {
    let cases: [Case; 27] = [
        ("x[2]", "x[2]", "x[0] and x[1]", &[]),
        ("H(t-1)", "H", "unknown function", &["step(t-1)"]),
        ("exp^(-t)", "exp", "not the number e", &["e^(-t)"]),
        ("1 000", "1 000", "operator is missing", &["1000", "1*000"]),
        ("exp(-0,5*t)", "0,5", "decimal comma", &["exp(-0.5*t)"]),
        ("max(x,0,5)", "0,5", "decimal comma", &["max(x,0.5)"]),
        ("2,5e-3", "2,5e-3", "decimal comma", &["2.5e-3"]),
        ("(x+1]", "(", "not closed", &["(x+1)"]),
        ("x+1)", ")", "closes no bracket", &["x+1"]),
        ("|x-1", "|", "not closed", &["|x-1|"]),
        ("cos 2πt + 1", "cos", "needs brackets", &["cos(2πt) + 1"]),
        ("sinx", "sinx", "unknown name", &["sin(x)"]),
        ("xsin(t)", "xsin", "unknown function", &["x*sin(t)"]),
        ("kx", "kx", "unknown name kx", &["k*x"]),
        ("x2", "x2", "unknown name x2", &["x^2"]),
        ("1/pe", "pe", "unknown name pe", &["1/Pe"]),
        ("sqr(x)", "sqr", "unknown function", &["sqrt(x)"]),
        ("u(x,t) = x*t", "u(x,t) =", "left-hand side", &["x*t"]),
        ("@(x,t) x.*t", "@(x,t)", "left-hand side", &["x.*t"]),
        ("lambda x: x**2", "lambda x:", "left-hand side", &["x**2"]),
        ("2*(x=1)", "=", "does not compare", &["2*(x==1)"]),
        ("sin(30°)", "°", "radians", &["sin(30*pi/180)"]),
        (r"\int x", r"\int", "LaTeX", &[]),
        ("x & 1", "x & 1", "join comparisons", &[]),
        ("*x", "*", "missing before *", &[]),
        (" ", " ", "empty", &[]),
        ("1e999", "1e999", "range", &[]),
    ];
    cases.into_iter().for_each(check);
}

#[test]
fn an_unknown_name_is_one_that_a_slider_mends() {
    let cases = [
        ("z*2", "z"),
        ("a(1-x)", "a"),
        ("sin(αt)", "α"),
        (r"\kappa_{1} x", "kappa1"),
        ("text", "text"),
        ("T", "T"),
        ("2Δt", "Δt"),
    ];
    for (text, name) in cases {
        assert_eq!(
            parse(text).unwrap_err().kind,
            ErrorKind::UnknownName(name.into())
        );
        assert!(Formula::parse(text, &[name]).unwrap().uses(name), "{text}");
    }
}

#[test]
fn a_coordinate_can_be_ruled_out() {
    let error = Formula::parse_in("x + y", &[Var::X, Var::T], &[]).unwrap_err();
    assert_eq!((error.kind, error.span), (ErrorKind::Coordinate, 4..5));
}
