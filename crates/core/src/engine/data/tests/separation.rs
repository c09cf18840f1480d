use std::f64::consts::PI;

use super::*;

#[test]
fn the_operator_has_as_few_terms_as_its_time_factors_allow() {
    let cases: [(Pairs, usize); 5] = [
        (&[("equation.diffusion", "(2+sin(t))*(1+x)")], 1),
        (
            &[
                ("equation.diffusion", "1+t"),
                ("equation.reaction", "x*(3+3t)"),
            ],
            1,
        ),
        (
            &[
                ("equation.diffusion", "0.2+0.1*x*t"),
                ("equation.reaction", "1+x"),
            ],
            2,
        ),
        (
            &[
                ("equation.diffusion", "2+sin(t)"),
                ("equation.reaction", "sin(t)"),
                ("equation.velocity", "x"),
            ],
            2,
        ),
        (&[("equation.diffusion", "2+sin(x-t)")], 3),
    ];
    for (settings, terms) in cases {
        let (problem, data) = (problem(settings), assemble(settings));
        assert_eq!(data.report.operator_terms, terms, "{settings:?}");
        assert!(
            data.report
                .separations
                .iter()
                .all(|separation| separation.exact)
        );
        let (u, t) = (nodal(&problem, |x, _| x), data.rule.points[20]);
        let integrand = |x: f64| {
            let at = |formula: &pgd_formula::Formula| formula.eval(x, 0.0, t);
            at(&problem.diffusion[0]) + x * at(&problem.velocity[0]) + x * x * at(&problem.reaction)
        };
        let expected = quadrature::gauss(12)
            .iter()
            .map(|(x, w)| w * integrand(*x))
            .sum();
        assert_close(operator_at(&data, 20, &u, &u), expected, 1e-8);
    }
}

#[test]
fn zero_data_has_no_terms() {
    let data = assemble(&[("equation.source", "x*t - t*x + 0*sin(x*t) + (t>2)")]);
    assert!(data.source.is_empty() && data.boundary.is_empty());
}

/// The load of node `node` at `time` in one dimension, by brute force.
fn brute_load(problem: &Problem, node: usize, time: f64) -> f64 {
    let (axis, parts) = (problem.grid.x, 4000);
    let term = |part: usize| {
        let offset = 2.0 * (part as f64 + 0.5) / parts as f64 - 1.0;
        let x = axis.node(node) + offset * axis.step();
        (1.0 - offset.abs()) * problem.source.constant.eval(x, 0.0, time)
    };
    (0..parts).map(term).sum::<f64>() * 2.0 * axis.step() / parts as f64
}

#[test]
fn a_moving_source_is_separated_to_a_tolerance_that_follows_the_solvers() {
    let mut counts = Vec::new();
    for (tolerance, allowed) in [("1e-3", 1e-3), ("1e-6", 1e-6)] {
        let problem = problem(&[
            ("equation.source", "exp(-(x-0.2-0.6t)^2/0.01)"),
            ("mesh.x", "100"),
            ("solver.greedy_tolerance", tolerance),
        ]);
        let data = terms_of(&problem).unwrap();
        for (index, node) in [(3, 20), (17, 41), (30, 50), (44, 90)] {
            let load: f64 = data
                .source
                .iter()
                .map(|term| term.load[node] * term.time[index])
                .sum();
            let expected = brute_load(&problem, node, data.rule.points[index]);
            assert!(
                (load - expected).abs() < allowed * 0.01,
                "{load} {expected}"
            );
        }
        let separation = &data.report.separations[1];
        assert!(!separation.exact && separation.error > 0.0 && separation.error < allowed);
        counts.push(separation.terms);
    }
    assert!(counts[0] < counts[1] && counts[1] < 25, "{counts:?}");
}

#[test]
fn narrow_and_short_lived_features_are_found() {
    // The integral of the formula over all space and time.
    let cases = [
        ("exp(-(x-1e5(t-0.37))^2/0.01)", 1e-6 * PI.sqrt()),
        ("exp(-(x-0.2-0.6t)^2/1e-10)", 1e-5 * PI.sqrt()),
        ("exp(-((x-t)^2+(x+t-0.9)^2)/1e-8)", 0.5e-8 * PI),
        ("exp(-(x-t)^2/1e-8)*exp(-(x-0.43)^2/1e-8)", 1e-8 * PI),
        ("abs(x-0.33) + abs(t-0.71) < 1e-4", 2e-8),
        (
            "1e-9*sqrt(1+x*t)^2 + exp(-((x-t)^2+(x+t-0.9)^2)/1e-8)",
            1.25e-9 + 0.5e-8 * PI,
        ),
    ];
    for (text, expected) in cases {
        let problem = problem(&[("equation.source", text)]);
        assert_close(
            source_against(&problem, |_, _| 1.0, |_| 1.0),
            expected,
            1e-5,
        );
    }
}

#[test]
fn moving_jumps_separate_on_a_coarse_mesh() {
    let slab = problem(&[
        ("equation.source", "abs(x-0.2-0.6t) < 0.07"),
        ("mesh.x", "50"),
    ]);
    assert_close(source_against(&slab, |x, _| x, |t| t), 0.14 * 0.3, 1e-6);
    let mesh = [PLATE, ("mesh.y", "8")];
    let tile = [(
        "equation.source",
        "(abs(x-0.2-0.6t) < 0.1)*(abs(y-0.3-0.3t) < 0.1)",
    )];
    let tile = problem(&[&mesh[..], &tile].concat());
    assert_close(
        source_against(&tile, |x, y| x * y, |_| 1.0),
        0.04 * 0.24,
        1e-6,
    );

    let front = problem(&[
        ("equation.diffusion", "if(x < 0.1 + 0.8t, 5, 1)"),
        ("mesh.x", "32"),
    ]);
    let (data, u) = (terms_of(&front).unwrap(), nodal(&front, |x, _| x));
    assert!(data.operator.len() <= 28);
    for (index, t) in data.rule.points.iter().enumerate() {
        assert_close(operator_at(&data, index, &u, &u), 1.4 + 3.2 * t, 1e-6);
    }
}

#[test]
fn a_spot_that_circles_a_plate_keeps_its_power() {
    let spot = "exp(-((x-0.5-0.25cos(2pi*t))^2+(y-0.5-0.25sin(2pi*t))^2)/0.05^2)";
    let problem = problem(&[
        PLATE,
        ("mesh.x", "24"),
        ("mesh.y", "24"),
        ("equation.source", spot),
    ]);
    let expected = PI * 0.0025 * (0.25 - 0.125 / PI);
    assert_close(source_against(&problem, |_, y| y, |t| t), expected, 1e-6);
}

#[test]
fn what_needs_too_many_terms_is_refused() {
    let front = problem(&[("equation.diffusion", "1 + (x < t)"), ("mesh.x", "200")]);
    let error = terms_of(&front).unwrap_err();
    assert!(
        matches!(
            error,
            crate::Error::Data(Error::NotSeparable {
                limit: MOST_COEFFICIENT_TERMS,
                ..
            })
        ),
        "{error}"
    );
    assert_eq!(error.field(), Some("equation.diffusion"));
}

#[test]
fn the_limit_on_terms_costs_accuracy_before_it_refuses() {
    let front = ("equation.diffusion", "1.1 + tanh((x-t)/0.04)");
    let problem = problem(&[front, ("mesh.x", "200"), ("mesh.t", "64")]);
    let (data, u) = (terms_of(&problem).unwrap(), nodal(&problem, |x, _| x));
    assert_eq!(data.operator.len(), MOST_COEFFICIENT_TERMS);
    assert!(
        data.report.warnings[0]
            .message
            .contains("separated only to")
    );
    let error = data.report.separations[0].error;
    for (index, t) in data.rule.points.iter().enumerate() {
        let expected = 1.1 + 0.04 * (((1.0 - t) / 0.04).cosh() / (t / 0.04).cosh()).ln();
        assert!((operator_at(&data, index, &u, &u) - expected).abs() < 2.0 * error);
    }
}

#[test]
fn a_domain_far_from_the_origin_needs_no_more_terms() {
    let terms = |domain, source| {
        let tight = ("solver.greedy_tolerance", "1e-10");
        assemble(&[
            ("domain.x", domain),
            ("equation.source", source),
            ("mesh.x", "100"),
            tight,
        ])
        .source
        .len()
    };
    assert!(terms("1e6,1000001", "exp(-(x-1e6-t)^2/0.01)") <= terms("0,1", "exp(-(x-t)^2/0.01)"));
}

#[test]
fn nothing_depends_on_units() {
    let outcome = |length: f64, duration: f64, size: f64| {
        let (x, t) = (format!("(x/{length:e})"), format!("(t/{duration:e})"));
        let problem = problem(&[
            ("domain.x", &format!("0,{length:e}")),
            ("domain.t_end", &format!("{duration:e}")),
            (
                "equation.diffusion",
                &format!("{:e}*(1+({x}<0.33))", length * length / duration),
            ),
            ("equation.velocity", &format!("{:e}*{x}", length / duration)),
            (
                "equation.source",
                &format!("{size:e}*exp(-({x}-{t})^2/0.02)*({t}<0.7)"),
            ),
        ]);
        let data = terms_of(&problem).unwrap();
        let total = source_against(&problem, |_, _| 1.0, |_| 1.0) / (length * duration * size);
        let coercivity =
            data_of(&problem).unwrap().coercivity.unwrap() * duration / (length * length);
        (
            (
                data.source.len(),
                data.rule.points.len(),
                data.report.warnings,
            ),
            total,
            coercivity,
        )
    };
    let plain = outcome(1.0, 1.0, 1.0);
    for (length, duration, size) in [(1e-6, 1e6, 1e12), (1e6, 1e-6, 1e-12)] {
        let scaled = outcome(length, duration, size);
        assert_eq!(scaled.0, plain.0);
        assert_close(scaled.1, plain.1, 1e-9);
        assert_close(scaled.2, plain.2, 1e-9);
    }
}
