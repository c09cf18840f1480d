use super::*;

const UNIT: Block = [[0.0, 1.0]; 3];

/// Every function and operator at least once, each defined on the whole unit cube.
const FORMULAS: &[&str] = &[
    "sin(7x-3t)*cos(9y) + tan(x*t)",
    "asin(x*y) - acos(t/2) + atan(30(x-t))",
    "sinh(3x-y) + cosh(4t-2x) - tanh(50(x-y))",
    "asinh(9x-4t) + acosh(2+x) + atanh(x*y/2)",
    "exp(-((x-t)^2+(y-0.5)^2)/0.01) + ln(1+x*t) - log10(2-y)",
    "sqrt(x+y*t) + cbrt(x-2) + erf(5x-3t) + erfc(y-t)",
    "abs(x-t) + sign(y-0.4) + floor(3x) + ceil(2t) + round(4y) + step(x-y)",
    "square(20t) + triangle(11x-t) + sawtooth(9y)",
    "(x-t)^3 + (1+x)^(-2) + (x-2)^(-1) + (1+y)^(x*t) + (x+t)^1.5",
    "min(x,t) + max(y,1-x) + mod(5x,0.7+t) + atan2(y-0.5,x-0.5)",
    "(x<t) + 2(y>=0.3) + if(x>0.5, sqrt(x-0.4), t*y) + x/(1+t)",
    "table(x-t, -0.7,2, -0.2,-1, 0.1,-1, 0.1,3, 0.15,0, 0.4,pi, 0.8,1) * table(y, 0.3,1, 0.6,2)",
];

fn program(text: &str) -> Program {
    Program::new(&Formula::parse(text, &[]).unwrap().bind(&[]))
}

/// Well-spread points of the unit cube.
fn point(index: usize) -> Point {
    [2f64, 3.0, 5.0].map(|prime| (index as f64 * prime.sqrt()).fract())
}

fn close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * (1.0 + b.abs())
}

#[test]
fn grids_agree_with_the_tree() {
    let xs: Vec<f64> = (1..300).map(|index| point(index)[0]).collect();
    let ts = [0.1, 0.55, 0.9];
    for text in FORMULAS.iter().chain(&["3", "t", "y"]) {
        let formula = Formula::parse(text, &[]).unwrap();
        let values = program(text).grid((Var::X, &xs), (Var::T, &ts), &[0.0, 0.37, 0.0]);
        for (index, value) in values.iter().enumerate() {
            let expected = formula.eval(xs[index % xs.len()], 0.37, ts[index / xs.len()]);
            assert!(close(*value, expected, 1e-14), "{text}: {value} {expected}");
        }
    }
}

#[test]
fn the_vector_kernels_are_accurate_to_rounding() {
    for (function, reach) in [
        (Function::Sin, 4.0),
        (Function::Sin, 9e5),
        (Function::Cos, 9e5),
        (Function::Cos, 1e12),
        (Function::Exp, 700.0),
    ] {
        let arguments: Vec<f64> = (0..5000)
            .map(|i| reach * (1.0 - 2.0 * point(i)[0]))
            .collect();
        let mut results = vec![0.0; arguments.len()];
        kernels::apply(function, &arguments, &mut results);
        for (&argument, result) in arguments.iter().zip(results) {
            let expected = function.apply(argument);
            let scale = if function == Function::Exp {
                expected
            } else {
                1.0
            };
            assert!(
                (result - expected).abs() <= 5e-16 * scale,
                "{function:?} {argument}"
            );
        }
    }
}

#[test]
fn enclosures_hold_every_value() {
    for text in FORMULAS {
        let program = program(text);
        for index in 1..400 {
            let (corner, size) = (point(index), 0.5f64.powi(index as i32 % 10));
            let block = corner.map(|low| [low * (1.0 - size), low * (1.0 - size) + size]);
            for bounds in [program.enclose(&block), program.range(&block)] {
                for inner in 1..20 {
                    let at = std::array::from_fn(|i| block[i][0] + size * point(inner)[i]);
                    let value = program.eval(&at);
                    assert!(
                        bounds.low - 1e-12 <= value && value <= bounds.high + 1e-12,
                        "{text}"
                    );
                }
            }
        }
    }
}

#[test]
fn enclosures_tell_what_samples_would_miss() {
    let over = |text| program(text).enclose(&UNIT);
    assert_eq!(over("1 + exp(-(t-0.3)^2/1e-12)").hidden, 1.0);
    assert_eq!(over("sin(3t) + x^2*y").hidden, 0.0);
    assert_eq!(over("abs(x-0.3)").smoothness, Smoothness::Kink);
    assert_eq!(over("x*(t>0.3)").smoothness, Smoothness::Jump);
    assert_eq!(over("(x<2)*sin(t)").smoothness, Smoothness::Smooth);
    assert!(over("sqrt(x-0.5)").undefined && !over("sqrt(x)").undefined);
    let two_materials = program("(x<0.5) + 2(x>0.5)").range(&UNIT);
    assert_eq!((two_materials.low, two_materials.high), (1.0, 2.0));
}

#[test]
fn derivatives_agree_with_differences() {
    for text in FORMULAS {
        let program = program(text);
        for var in [Var::X, Var::Y, Var::T] {
            let derivative = program.derivative(var);
            for at in (1..30).map(point) {
                let moved = |by: f64| program.fix(var, at[var as usize] + by).eval(&at);
                let difference = (moved(1e-7) - moved(-1e-7)) / 2e-7;
                assert!(
                    close(derivative.eval(&at), difference, 1e-6),
                    "{text} {var:?}"
                );
            }
        }
    }
}

#[test]
fn products_are_found_and_sum_to_the_formula() {
    let cases = [
        ("0", 0, false),
        ("2 + sin(100t)", 1, false),
        ("(1+x)*(2+t)/(3+y)", 1, false),
        ("0.2 + 0.1*x*t", 2, false),
        ("x*t + y*t + x*y*t", 1, false),
        ("exp(2(x-t)+y)", 1, false),
        ("sin(3x-5t)*(1+y)", 2, false),
        ("table(t, 0,1, 0.5,3, 1,2) * sin(x)", 1, false),
        ("cos(x+t)", 2, false),
        ("(x-t)^2", 3, false),
        ("sqrt(x*t) + abs((y-0.5)*(t-0.5))", 2, false),
        ("if(x>0.5, sqrt(x-0.5)*t, 1)", 2, false),
        ("if((x>0.5)*(t<0.3), 2, y)", 3, false),
        ("3(1 + exp(-(x-t)^2))", 1, true),
        ("exp(900(x-1)+900(1-t)-900)", 0, true),
        ("((x+1e4)-(t+1e4)^1.0000001)^4", 0, true),
    ];
    for (text, terms, has_rest) in cases {
        let program = program(text);
        let products = program.products(&[Var::X, Var::Y], Var::T, &UNIT);
        assert_eq!(
            (products.terms.len(), products.rest.is_some()),
            (terms, has_rest),
            "{text}"
        );
        for at in (1..30).map(point) {
            let mut sum = products.rest.as_ref().map_or(0.0, |rest| rest.eval(&at));
            for (space, time) in &products.terms {
                assert!(!space.depends_on(Var::T));
                assert!(!time.depends_on(Var::X) && !time.depends_on(Var::Y));
                sum += space.eval(&at) * time.eval(&at);
            }
            assert!(close(sum, program.eval(&at), 1e-13), "{text}");
        }
    }
}
