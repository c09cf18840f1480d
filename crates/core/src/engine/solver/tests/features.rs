//! Each kind of term, side and domain, against solutions that are known.

use super::*;
use crate::engine::domain::{Domain, EDGE};
use crate::engine::linalg::dot;
use crate::engine::presets::edited;
use crate::engine::solution::Solution;

type Pairs<'a> = &'a [(&'a str, &'a str)];

const PLATE: (&str, &str) = ("domain.y", "0,1");
const DISC: [(&str, &str); 3] = [
    ("domain.x", "-1,1"),
    ("domain.y", "-1,1"),
    ("domain.inside", "x^2 + y^2 < 0.64"),
];

/// The unit interval with `cells` cells a side and these settings. In them, U stands for `exact`,
/// which is also the initial value and the value on each side that has nothing else.
fn manufactured(exact: &str, settings: Pairs, cells: usize) -> Problem {
    let mut file = edited(
        "",
        &[("solver.strategy", "subspace"), ("domain.t_end", "0.25")],
    );
    for (key, value) in settings {
        file.set(key, &value.replace('U', &format!("({exact})")))
            .unwrap();
    }
    for axis in &["mesh.x", "mesh.y"][..file.dimension()] {
        file.set(axis, &cells.to_string()).unwrap();
    }
    file.set("equation.initial", exact).unwrap();
    file.set("equation.exact", exact).unwrap();
    file.set("solver.greedy_tolerance", "1e-6").unwrap();
    let mut problem = file.check().unwrap();
    for side in problem.boundary.iter_mut().chain([&mut problem.edge]) {
        if side.value.is_some() {
            side.value = problem.exact.clone();
        }
    }
    problem
}

/// The error in L² at the end time, against the interpolant of the exact solution.
fn error(problem: &Problem) -> f64 {
    let (domain, end) = (Domain::new(problem).unwrap(), problem.grid.t.end);
    let mut error = converged(problem).solution().field(end, usize::MAX);
    for (node, error) in error.iter_mut().enumerate() {
        let [x, y] = domain.position(node);
        *error -= problem.exact.as_ref().unwrap().eval(x, y, end);
    }
    dot(&error, &domain.mass().on_nodes().apply(&error)).sqrt()
}

#[track_caller]
fn assert_order(order: f64, [coarse, fine]: [usize; 2], exact: &str, settings: Pairs) {
    let errors = [coarse, fine].map(|cells| error(&manufactured(exact, settings, cells)));
    let found = (errors[0] / errors[1]).ln() / (fine as f64 / coarse as f64).ln();
    println!("{settings:?}: order {found:.2}");
    assert!(
        found > order - 0.2 && errors[1] < 0.02,
        "{settings:?}: {errors:?}"
    );
}

#[test]
fn each_term_and_side_converges_at_second_order() {
    let cases: [Pairs; 8] = [
        &[
            ("equation.source", "-U"),
            ("boundary.right.flux", "-exp(y-t)*sin(1) + (1+y*t)*(U - u)"),
        ],
        &[("equation.source", "(1+x*t)*(U - u) - U")],
        &[
            ("equation.capacity", "1+x"),
            ("equation.source", "-(1+x)*U"),
        ],
        &[
            ("equation.capacity", "3e6"),
            ("equation.diffusion", "1e6"),
            ("equation.source", "-3e6*U"),
        ],
        &[
            ("equation.diffusion", r#"["1+y", "2+x"]"#),
            ("equation.source", "(y-x-2)*U"),
        ],
        &[
            ("equation.advection", "conservative"),
            ("equation.velocity", r#"["x", "1"]"#),
            ("equation.source", "U - x*exp(y-t)*sin(x)"),
            ("boundary.right.flux", "-exp(y-t)*sin(1) - U"),
        ],
        &[
            ("equation.source", "-U"),
            (
                "boundary.bottom",
                r#"{"value": 0, "where": "x <= 0.5", "flux": "-U"}"#,
            ),
        ],
        &[
            ("equation.source", "-U"),
            ("domain.inside", "x < 0.5 or y < 0.5"),
        ],
    ];
    for case in cases {
        assert_order(2.0, [8, 16], "exp(y-t)*cos(x)", &[&[PLATE], case].concat());
    }
}

#[test]
fn each_domain_converges_at_second_order() {
    let cases: [(&str, Pairs); 5] = [
        (
            "exp(-t)*cos(x)",
            &[
                ("equation.diffusion", "x"),
                ("equation.source", "exp(-t)*sin(x) + (x-1)*U"),
                ("boundary.left.flux", "0"),
            ],
        ),
        (
            "exp(-t)*sin(2pi*(x-t))*cos(2pi*y)",
            &[
                PLATE,
                ("domain.periodic", r#"["x", "y"]"#),
                ("equation.diffusion", "0.1"),
                ("equation.velocity.x", "1"),
                ("equation.source", "(0.8*pi^2 - 1)*U"),
            ],
        ),
        (
            "exp(-t)*x^4*cos(y)",
            &[
                PLATE,
                ("domain.geometry", "cylindrical"),
                ("equation.source", "-16*x^2*exp(-t)*cos(y)"),
            ],
        ),
        (
            "exp(-t)*x^4",
            &[
                ("domain.geometry", "spherical"),
                ("equation.source", "-U - 20*x^2*exp(-t)"),
                ("boundary.right.flux", "4*exp(-t) + 3*(U - u)"),
            ],
        ),
        (
            "cos(x)*if(t < 0.125, t^2, t/2 - t^2 - 1/32)",
            &[(
                "equation.source",
                "U + cos(x)*table(t, 0,0, 0.125,0.25, 0.25,0)",
            )],
        ),
    ];
    for (exact, settings) in cases {
        assert_order(2.0, [8, 16], exact, settings);
    }
}

#[test]
fn a_staircase_converges_at_first_order() {
    let source = ("equation.source", "-U - 4*exp(-t)");
    let cooled = ("boundary.edge.flux", "1.6*exp(-t) + 3*(0.64*exp(-t) - u)");
    assert_order(
        1.0,
        [12, 48],
        "exp(-t)*(x^2+y^2)",
        &[&DISC[..], &[source, cooled]].concat(),
    );
}

fn edge_length(settings: Pairs) -> f64 {
    let domain = Domain::new(&preset("", settings)).unwrap();
    let facets = domain.boundaries[EDGE].facets.patches.iter();
    let lengths = facets.map(|patch| {
        let axes = patch.axes(&domain.grid).into_iter().flatten();
        patch.weight * axes.map(|axis| axis.length()).sum::<f64>()
    });
    lengths.sum()
}

#[test]
fn an_edge_has_its_true_length() {
    let length = |shape: &str, [x, y]: [&str; 2]| {
        edge_length(&[
            DISC[0],
            DISC[1],
            ("domain.inside", shape),
            ("mesh.x", x),
            ("mesh.y", y),
        ])
    };
    let circle = std::f64::consts::TAU;
    assert_near(length("x^2 + y^2 > 0.25", ["64", "64"]), 0.5 * circle, 0.02);
    assert_near(length("x^2 + y^2 < 0.64", ["96", "40"]), 0.8 * circle, 0.03);
    // This disc touches the sides, whose conditions must not take its edge's place there.
    assert_near(length("x^2 + y^2 < 1", ["65", "65"]), circle, 0.03);
    assert_near(length("y < x/2", ["64", "64"]), 5f64.sqrt(), 1e-4);
    assert_near(length("x < 0 or y < 0", ["8", "8"]), 2.0, 0.0);
}

/// ∫ capacity · u at each of some times.
fn stored(problem: &Problem, solution: &Solution, times: [f64; 3]) -> [f64; 3] {
    let capacity = Discretisation::of(problem).data.capacity.on_nodes();
    times.map(|t| capacity.apply(&solution.field(t, usize::MAX)).iter().sum())
}

#[test]
fn conservative_advection_between_walls_keeps_the_mass_to_the_measured_error() {
    let walls =
        ["left", "right", "bottom", "top", "edge"].map(|side| format!("boundary.{side}.flux"));
    let mut settings = vec![
        PLATE,
        ("domain.inside", "(x-0.6)^2 + (y-0.5)^2 > 0.04"),
        ("equation.advection", "conservative"),
        ("equation.velocity", r#"["0.5 - x", "sin(3t)*y"]"#),
        ("equation.diffusion", "0.05"),
        ("equation.initial", "exp(-20*((x-0.2)^2 + (y-0.7)^2))"),
        ("mesh.x", "16"),
        ("mesh.y", "16"),
        ("solver.strategy", "subspace"),
    ];
    settings.extend(walls.iter().map(|key| (&key[..], "0")));
    let problem = preset("", &settings);
    let solution = converged(&problem).solution();
    let initial: f64 = Discretisation::of(&problem).data.initial.iter().sum();
    let masses = stored(&problem, &solution, [0.0, 0.4, 1.0]);
    let accuracy = crate::engine::accuracy::measure(&problem, solution)
        .finish()
        .unwrap();
    // The area is below 1 and S below 0.3, so an error e in L² changes the mass by less than 0.3 e.
    let allowed = 0.3 * (accuracy.rank + accuracy.time);
    assert!(allowed < 0.01 * initial, "{accuracy:?}");
    masses
        .iter()
        .for_each(|mass| assert_near(*mass, initial, allowed));
}

#[test]
fn disconnected_pieces_do_not_talk_to_each_other() {
    let settings = [
        PLATE,
        ("domain.inside", "abs(x - 0.5) > 0.1"),
        ("mesh.x", "20"),
        ("mesh.y", "2"),
        ("boundary.bottom.flux", "0"),
        ("boundary.top.flux", "0"),
        ("domain.t_end", "3"),
        ("mesh.adapt", "true"),
        ("equation.initial", "x"),
        ("boundary.left.value", "5"),
        ("boundary.right.flux", "0"),
        ("boundary.edge.flux", "0"),
    ];
    let solution = converged(&preset("", &settings)).solution();
    assert_near(solution.value(0.3, 0.0, 3.0), 5.0, 1e-3);
    assert_near(solution.value(0.7, 0.0, 3.0), 0.8, 1e-3);
    assert!(solution.mesh.contains(0.4, 0.0) && !solution.mesh.contains(0.41, 0.0));
}

#[test]
fn a_formula_need_only_be_finite_within_the_shape() {
    let settings = [
        DISC[0],
        DISC[1],
        ("domain.inside", "x^2 + y^2 > 0.16"),
        ("equation.diffusion", "sqrt(x^2 + y^2 - 0.01)"),
        ("equation.reaction", "1/(x^2+y^2)"),
        ("equation.initial", "ln(x^2 + y^2)"),
        ("mesh.x", "12"),
        ("mesh.y", "12"),
    ];
    let mut settings = settings.to_vec();
    assert!(
        converged(&preset("", &settings))
            .solution()
            .value(0.5, 0.0, 0.01)
            < 0.0
    );
    settings[2].1 = "x^2 + y^2 < 0.9";
    assert!(Solver::new(&preset("", &settings)).is_err());
}

#[test]
fn what_cannot_be_posed_is_refused_and_what_has_no_effect_is_said() {
    let refusal = |settings: Pairs| {
        Solver::new(&preset("", &[&[PLATE], settings].concat()))
            .err()
            .unwrap()
    };
    for (key, text, cause) in [
        ("domain.inside", "x > 2", "the shape is empty"),
        ("domain.inside", "sqrt(x - 0.5) > 0", "no value at x ="),
        (
            "equation.capacity",
            "x - 0.5",
            "it is −0.5 at x = 0, but must be positive",
        ),
    ] {
        let error = refusal(&[(key, text)]);
        assert!(
            error.field() == Some(key) && error.to_string().contains(cause),
            "{error}"
        );
    }
    assert_eq!(
        refusal(&[("domain.inside", "abs(x - 0.51) < 0.005")]),
        Error::NoUnknowns
    );
    let solver = Solver::new(&preset(
        "",
        &[
            PLATE,
            ("domain.inside", "x > 0.5"),
            ("boundary.left.value", "1"),
        ],
    ));
    let warnings = solver.unwrap().report().warnings.clone();
    assert!(warnings.len() == 1 && warnings[0].message.contains("does not reach that side"));
}
