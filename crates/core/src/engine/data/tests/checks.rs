use std::f64::consts::PI;

use super::*;
use crate::engine::presets;

fn refusal(key: &str, text: &str) -> String {
    match terms_of(&problem(&[PLATE, (key, text)])) {
        Ok(_) => format!("{text} was accepted"),
        Err(error) => error.to_string(),
    }
}

#[test]
fn diffusion_that_is_not_positive_is_refused_with_its_place() {
    let cases = [
        ("0", "is 0 everywhere"),
        ("0.7 - t", "is −0.3 at t = 1,"),
        ("abs(x - 0.5)", "is 0 at x = 0.5,"),
        ("x - 0.001", "is −0.001 at x = 0,"),
        ("cos(pi*t/2)", "is 0 at t = 1,"),
        ("1 + sin(2pi*t)", "is 0 at t = 0.75,"),
        ("t^2 - 0.6t + 0.09", "is 0 at t = 0.3,"),
        ("abs(x - 1/3) + (y - 0.2)^2", "is 0 at x = 0.3333, y = 0.2,"),
        ("1 - 2exp(-(t-0.015)^2/1e-16)", "is −1 at t = 0.015,"),
        (
            "1 - 3exp(-((x-t)^2+(y-0.2)^2+(t-0.6)^2)/1e-9)",
            "is −2 at x = 0.6, y = 0.2, t = 0.6,",
        ),
        ("1 - (t>0.5)*(t<0.5+1e-9)", "is 0 at t = 0.5,"),
    ];
    for (text, expected) in cases {
        let message = refusal("equation.diffusion", text);
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn diffusion_that_only_looks_doubtful_is_accepted() {
    let cases = [
        ("(x<0.5) + 2(x>0.5)", 1.0),
        ("(x^2+y^2<0.3)*5 + (x^2+y^2>=0.3)*1e-12", 1e-12),
        ("step(x-0.5) + 3step(0.5-x)", 1.0),
        ("x^2 - x + 0.2501", 1e-4),
        ("exp(-50t)", (-50f64).exp()),
        ("2 + sin(x)/x", 2.0 + 1f64.sin()),
    ];
    for (text, least) in cases {
        let data = data_of(&problem(&[
            PLATE,
            ("mesh.y", "4"),
            ("equation.diffusion", text),
        ]))
        .unwrap();
        assert_close(data.min_diffusion, least, 1e-6);
    }
}

#[test]
fn data_that_is_not_finite_is_refused_with_its_place() {
    let cases = [
        (
            "equation.source",
            "1/(t-0.3)",
            "equation.source is not finite at t = 0.3",
        ),
        (
            "equation.source",
            "t/((x-0.2)^2+(y-0.7)^2)",
            "not finite at x = 0.2, y = 0.7, t =",
        ),
        (
            "equation.initial",
            "ln(x)",
            "equation.initial is not finite at x = 0",
        ),
        (
            "equation.reaction",
            "sqrt(abs(t-0.8)-1e-7)",
            "not finite at t = 0.8",
        ),
        (
            "equation.velocity.y",
            "tan(2t)",
            "velocity.y is not finite at t = 0.7854",
        ),
        (
            "boundary.left.value",
            "1/x",
            "boundary.left.value is not finite at x = 0",
        ),
        ("equation.source", "exp(300t)", "too large"),
    ];
    for (key, text, expected) in cases {
        let message = refusal(key, text);
        assert!(message.contains(expected), "{text}: {message}");
    }
}

fn warned_fields(settings: Pairs) -> Vec<String> {
    let warnings = assemble(settings).report.warnings.into_iter();
    warnings.map(|warning| warning.field).collect()
}

#[test]
fn ordinary_problems_raise_no_warning() {
    for name in ["heat", "oscillating", "rotating"] {
        let data = terms_of(&presets::find(name).unwrap().check().unwrap()).unwrap();
        assert_eq!(data.report.warnings, [], "{name}");
        assert_eq!(data.report.operator_terms, 1);
        assert!(
            data.rule.points.len() <= 3 * data.rule.starts.len(),
            "{name}"
        );
    }
    for setting in [
        ("equation.initial", "abs(x - 0.3) < 0.25"),
        ("equation.diffusion", "1 + 9(t > 0.47)"),
        ("equation.source", "sin(3x-5t) + 1e-9sin(1000t)"),
        ("equation.source", "exp(-(x-t)^2/0.02)"),
        ("equation.velocity", "20"),
        ("boundary.left.value", "min(1, 7t)"),
    ] {
        assert_eq!(warned_fields(&[setting]), [""; 0], "{setting:?}");
    }
}

#[test]
fn an_initial_value_that_disagrees_with_a_side_raises_a_warning() {
    let mismatches = |initial: &str, left: &str, right: &str| {
        let terms = assemble(&[
            ("equation.initial", initial),
            ("boundary.left.value", left),
            ("boundary.right.value", right),
        ]);
        let mut warnings = terms.report.warnings;
        warnings.retain(|warning| warning.message.contains("overshoots"));
        warnings
    };
    let [warning] = &mismatches("20", "25", "100")[..] else {
        panic!("the worst side alone is named");
    };
    assert_eq!(warning.field, "boundary.right.value");
    assert!(
        warning
            .message
            .contains("at 100, but the initial value next to it is 20.")
    );
    assert_eq!(mismatches("293.15", "293.15", "294").len(), 1);
    for [initial, left, right] in [
        ["sin(pi*x)", "0", "0"],
        ["20 + 80x", "20 + 500t", "100cos(t)"],
        ["300", "300", "300"],
        ["(x > 0.4)*(x < 0.6)", "0", "0"],
        ["exp(-(x - 0.5)^2/0.04)", "0", "0"],
    ] {
        assert_eq!(mismatches(initial, left, right), [], "{initial}");
    }
}

#[test]
fn data_too_fine_for_the_mesh_raises_a_warning() {
    for (key, text) in [
        ("equation.initial", "exp(-(x-0.33)^2/1e-4)"),
        ("equation.diffusion", "2 + sin(100pi*t)"),
        ("equation.source", "sin(60x)"),
        ("equation.source", "exp(-(x-t)^2/1e-4)"),
        ("boundary.left.value", "sin(32pi*t)"),
    ] {
        assert_eq!(warned_fields(&[(key, text)]), [key], "{text}");
    }
    let warnings = assemble(&[("equation.velocity", "50x*t")]).report.warnings;
    assert!(warnings[0].message.contains("reaches 5.") && warnings[0].message.contains("25 cells"));
}

#[test]
fn the_coercivity_constant_follows_the_inequalities() {
    let insulated = [("boundary.left.flux", "0"), ("boundary.right.flux", "0")];
    let cases: [(Pairs, Result<f64, &str>); 9] = [
        (
            &[
                ("equation.diffusion", "2+sin(9t)"),
                ("equation.velocity", "1000"),
            ],
            Ok(1.0),
        ),
        (
            &[
                PLATE,
                ("equation.velocity.x", "99(y>0.5)"),
                ("equation.velocity.y", "99x"),
            ],
            Ok(1.0),
        ),
        (
            &[("equation.reaction", "-3"), ("equation.velocity", "2x")],
            Ok(1.0 - 4.0 / (PI * PI)),
        ),
        (&[("equation.velocity", "x>0.5")], Ok(1.0 - 1.0 / PI)),
        (
            &[insulated[0], ("equation.velocity", "1")],
            Ok(1.0 - 2.0 / PI),
        ),
        (
            &[insulated[0], insulated[1], ("equation.reaction", "0.25")],
            Ok(0.25),
        ),
        (&insulated, Err("no side has a prescribed value")),
        (
            &[insulated[0], ("equation.velocity", "9")],
            Err("enters through a flux side"),
        ),
        (&[("equation.reaction", "-10")], Err("negative reaction")),
    ];
    for (settings, expected) in cases {
        match (data_of(&problem(settings)).unwrap().coercivity, expected) {
            (Ok(constant), Ok(best)) => assert!(
                (0.99 * best..=best + 1e-15).contains(&constant),
                "{constant} {best}"
            ),
            (Err(reason), Err(expected)) => assert!(reason.contains(expected), "{reason}"),
            (found, _) => panic!("{settings:?}: {found:?}"),
        }
    }
}

#[test]
fn the_diffusion_curve_keeps_the_envelope() {
    for text in ["2 + sin(9000t)", "2 + x*sin(9000t)"] {
        let curve = assemble(&[("equation.diffusion", text)]).report.diffusion;
        assert!(curve.times.len() <= 2048 && curve.times.is_sorted());
        assert!(
            curve.low.iter().any(|&low| low < 1.01) && curve.high.iter().any(|&high| high > 2.99)
        );
    }
}
