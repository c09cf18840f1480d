use std::f64::consts::{E, PI};

use pgd_formula::{Formula, Var, check_name};

use crate::{PARAMETERS, check, parse, reference, value};

fn check_all(table: &[(&str, f64)]) {
    table
        .iter()
        .for_each(|&(text, expected)| check(text, expected));
}

#[test]
fn the_reference_table_has_its_values() {
    let reference = reference();
    assert_eq!(reference["at"], serde_json::json!({ "x": 3, "t": 0.5 }));
    let cases = reference["values"].as_array().unwrap();
    assert!(cases.len() > 30);
    for case in cases {
        check(
            case["text"].as_str().unwrap(),
            case["value"].as_f64().unwrap(),
        );
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    check_all(&[
        ("8/4/2", 1.0),
        ("8-4-2", 2.0),
        ("8/4*2", 4.0),
        ("-2^2", -4.0),
        ("2*-x", -6.0),
        ("2^-x^2", 2_f64.powi(-9)),
        ("2x^2", 18.0),
        ("x^2y", 18.0),
        ("pi^2t", PI * PI / 2.0),
        ("10^3 x", 3000.0),
        ("e^x e^t", E.powf(3.5)),
        ("e^-t sin(pi t)", E.powf(-0.5)),
        ("1+x<2y+1", 1.0),
        ("--x", 3.0),
        ("2e-t", 2.0 * E - 0.5),
        ("k(1-x)", -4.0),
        ("xy", 6.0),
        ("2pit", PI),
    ]);
}

#[test]
fn python_matlab_and_mathematica_are_read() {
    check_all(&[
        ("math.exp(-t)*numpy.cos(0)", E.powf(-0.5)),
        ("np.where(x > 2, 5, 7)", 5.0),
        ("np.square(x)", 9.0),
        ("signal.square(x)", 1.0),
        ("np.power(x, 2)", 9.0),
        ("np.heaviside(x-3, 0.25)", 0.25),
        ("np.maximum(x, y)", 3.0),
        ("np.clip(x, 0, 1)", 1.0),
        ("scipy.special.erf(0)", 0.0),
        ("Math.PI", PI),
        ("-x % 2", 1.0),
        ("7 // y", 3.0),
        ("1 if x < 2 else 5", 5.0),
        ("2 if (x > 2) else 5", 2.0),
        ("2 if(x > 2, 4, 5)", 8.0),
        ("x./y.^2;", 0.75),
        ("1./x", 1.0 / 3.0),
        ("x ~= 3", 0.0),
        ("Sin[Pi t]", 1.0),
        ("x[0] - x[1]", 1.0),
        ("x[1 - t]", 1.5),
        ("x < 2 ? 1 : y < 3 ? 4 : 5", 4.0),
    ]);
}

#[test]
fn unicode_is_read() {
    check_all(&[
        ("x⁻¹", 1.0 / 3.0),
        ("10⁻³x", 0.003),
        ("e⁻ᵗ", E.powf(-0.5)),
        ("x¹⁰", 59049.0),
        ("sin²(πt)", 1.0),
        ("1e−3", 0.001),
        ("½x", 1.5),
        ("x ÷ y", 1.5),
        ("x ≤ 3", 1.0),
        ("√4 x", 6.0),
        ("∛27", 3.0),
        ("⌊t⌋ + ⌈t⌉", 1.0),
        ("μ + µ", 0.5),
        ("ωt", 2.0),
        ("omega t", 2.0),
        ("2πωt", 4.0 * PI),
        ("x − x₀", 2.0),
        ("x0", 1.0),
        ("𝑥𝑦", 6.0),
        ("\u{feff}x\u{200b} +\u{2009}1", 4.0),
        ("xμ", 0.75),
    ]);
}

#[test]
fn latex_is_read() {
    check_all(&[
        (r"\sin(\pi t)", 1.0),
        (r"$\frac{1}{2}x$", 1.5),
        (r"\frac12 x", 1.5),
        (r"\dfrac{\mu}{x_{0}+1}", 0.125),
        (r"e^{-2t}", 1.0 / E),
        (r"\mathrm{e}^{t}", E.sqrt()),
        (r"\sqrt{x+1}\cdot\sqrt[3]{8}", 4.0),
        (r"\exp\left(-\frac{(x-3)^2}{0.07^2}\right)", 1.0),
        (r"\textup{sin}\Big(\pi\,t\Big)", 1.0),
        (r"\left|y-x\right|", 1.0),
        (r"\(x \leq 3\)", 1.0),
        (r"\log_{10}(1000)", 3.0),
        (r"\cos^2(\pi t)", 0.0),
        (r"\max\{x, y\}", 3.0),
        (r"\sin{\left(\pi t \right)}", 1.0),
        (r"2\pi\omega", 8.0 * PI),
    ]);
}

#[test]
fn bars_are_absolute_values_or_alternatives() {
    check_all(&[
        ("|y-x|", 1.0),
        ("2|y-x|", 2.0),
        ("||y-x|-5|", 4.0),
        ("|x|y|t|", 3.0),
        ("|x-|y||", 1.0),
        ("x < 2|y|", 1.0),
        ("|x| < 4", 1.0),
        ("2|x| < 4", 0.0),
        ("(x<4)|y|", 2.0),
        ("(x<1)|(y<1)|(t<1)", 1.0),
        ("x<1 || y<1", 0.0),
        ("x<1 | |y|<3", 1.0),
        ("x<4 or y<4", 1.0),
        ("(x<4) & (y>4)", 0.0),
        ("x<1 and y<1 or t<1", 1.0),
    ]);
}

#[test]
fn comparisons_chain() {
    check_all(&[
        ("0.2<t<0.4", 0.0),
        ("0.2<t<0.6", 1.0),
        ("5>x>y>=2", 1.0),
        ("1<5<x", 0.0),
        ("t==0.5", 1.0),
    ]);
}

#[test]
fn waves_have_the_period_of_the_sine() {
    check_all(&[
        ("step(0)", 1.0),
        ("step(-t)", 0.0),
        ("heaviside(0)", 0.5),
        ("square(0)", 1.0),
        ("square(pi)", -1.0),
        ("square(-1)", -1.0),
        ("square(7)", 1.0),
        ("triangle(0)", 0.0),
        ("triangle(pi/4)", 0.5),
        ("triangle(pi/2)", 1.0),
        ("triangle(-pi/2)", -1.0),
        ("sawtooth(0)", -1.0),
        ("sawtooth(3pi)", 0.0),
    ]);
}

#[test]
fn the_other_functions_have_their_values() {
    check_all(&[
        ("sec(pi/3)", 2.0),
        ("cot(pi/4)", 1.0),
        ("sech(0)", 1.0),
        ("log2(8)", 3.0),
        ("hypot(x, 4)", 5.0),
        ("atan2(1, -1)", 0.75 * PI),
        ("erf(1)", 0.842_700_792_949_714_9),
        ("erfc(0)", 1.0),
        ("sign(0)", 0.0),
        ("sgn(-x)", -1.0),
        ("round(2.6)", 3.0),
        ("arcsin(1)", PI / 2.0),
        ("tanh(atanh(t))", 0.5),
    ]);
}

#[test]
fn an_undefined_value_is_not_hidden() {
    for text in [
        "ln(-x) < 1",
        "max(sqrt(-x), 1)",
        "step(ln(-x))",
        "if(ln(-x), 1, 2)",
        "ln(-x)^0",
        "0*ln(-1)",
    ] {
        assert!(value(text).is_nan(), "{text}");
    }
    check("if(x < 0, ln(-x), 1)", 1.0);
}

#[test]
fn binding_folds_constants() {
    let formula = parse("k + mu*sin(ω t)").unwrap();
    assert!(formula.uses("mu") && !formula.uses("Pe") && formula.constant().is_none());
    assert!(formula.bind(&PARAMETERS).depends_on(Var::T));
    assert_eq!(formula.bind(&[("k", 2.0), ("mu", 0.0)]), Formula::from(2.0));
    assert_eq!(
        parse("x + t").unwrap().bind(&[("t", 0.0)]),
        parse("x").unwrap()
    );
}

#[test]
fn a_parameter_cannot_hide_another_name() {
    for name in [
        "x", "t", "e", "pi", "π", "PI", "sin", "Step", "or", "2k", "a b", "a.b", "", "<b>", "k²",
    ] {
        assert!(check_name(name).is_err(), "{name}");
    }
    for name in ["T", "Pe", "μ₀", "k_1", "lambda", "größe"] {
        assert_eq!(check_name(name), Ok(()));
        assert!(Formula::parse(name, &[name]).unwrap().uses(name));
    }
}
