//! Formulas and numbers as people type and paste them.

mod columns;
mod errors;
mod limits;
mod linearity;
mod numbers;
mod properties;
mod tables;
mod typesetting;
mod values;

use pgd_formula::{Error, Formula};
use serde_json::Value;

const PARAMETERS: [(&str, f64); 5] = [
    ("k", 2.0),
    ("mu", 0.25),
    ("Pe", 10.0),
    ("x_0", 1.0),
    ("ω", 4.0),
];

fn parse(text: &str) -> Result<Formula, Error> {
    Formula::parse(text, &PARAMETERS.map(|(name, _)| name))
}

/// The value at x = 3, y = 2, t = ½.
fn value(text: &str) -> f64 {
    let formula = parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    formula.bind(&PARAMETERS).eval(3.0, 2.0, 0.5)
}

#[track_caller]
fn check(text: &str, expected: f64) {
    let found = value(text);
    assert!(
        (found - expected).abs() <= 1e-14 * expected.abs().max(1.0),
        "{text} is {found}, not {expected}"
    );
}

fn reference() -> Value {
    let path = "../../tests/reference/formulas.json";
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}
