use fastrand::Rng;

use crate::{PARAMETERS, parse};

/// A random formula in random spellings with as few brackets as it needs, its value at
/// x = 3, y = 2, t = ½, and how tightly it binds: 0 sum, 1 product, 2 sign, 3 power, 4 operand.
fn formula(random: &mut Rng, depth: usize) -> (String, f64, usize) {
    if depth == 0 {
        let leaves = [
            ("x", 3.0),
            ("y", 2.0),
            ("t", 0.5),
            ("μ", 0.25),
            ("k", 2.0),
            ("1.5", 1.5),
            ("7e-1", 0.7),
        ];
        let (text, value) = random.choice(leaves).unwrap();
        return (text.into(), value, 4);
    }
    let rule = random.usize(..7);
    let mut part = |tightness: usize| {
        let depth = random.usize(..depth);
        let (text, value, binds) = formula(random, depth);
        (
            if binds < tightness {
                format!("({text})")
            } else {
                text
            },
            value,
        )
    };
    let needs = [(0, 1), (0, 1), (1, 2), (1, 2), (4, 0), (2, 0), (0, 0)][rule];
    let ((a, left), (b, right)) = (part(needs.0), part(needs.1));
    let mut spelling = |options: &[&'static str]| options[random.usize(..options.len())];
    match rule {
        0 => (
            format!("{a}{}{b}", spelling(&["+", " + "])),
            left + right,
            0,
        ),
        1 => (
            format!("{a}{}{b}", spelling(&["-", " − ", "–"])),
            left - right,
            0,
        ),
        2 => (
            format!("{a}{}{b}", spelling(&["*", "·", " .* ", r"\cdot "])),
            left * right,
            1,
        ),
        3 => (
            format!("{a}{}{b}", spelling(&["/", " ÷ ", " ./ "])),
            left / right,
            1,
        ),
        4 => (
            format!("{a}{}", spelling(&["^2", "**2", "²", "^{2}"])),
            left * left,
            3,
        ),
        5 => (format!("{}{a}", spelling(&["-", "−"])), -left, 2),
        _ => (
            format!("{}({a})", spelling(&["atan", "np.arctan", r"\arctan"])),
            left.atan(),
            4,
        ),
    }
}

#[test]
fn random_formulas_have_their_values_in_every_spelling() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let (text, expected, _) = formula(&mut random, 5);
        let formula = parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let found = formula.bind(&PARAMETERS).eval(3.0, 2.0, 0.5);
        let close = (found - expected).abs() <= 1e-10 * expected.abs().max(1.0);
        assert!(
            close || !expected.is_finite(),
            "{text} is {found}, not {expected}"
        );
    }
}

#[test]
fn any_text_is_typeset_or_refused_at_a_place_within_it() {
    let pieces: Vec<&str> = r"x t k 1 0,5 .5 1e sin max if else ( ) [ ] { } | + - * / ^ ² ⁻ √ , < = & ? : \frac \ π _ np. é %".split(' ').chain([" "]).collect();
    let (mut random, mut read) = (Rng::with_seed(3), 0);
    for _ in 0..30_000 {
        let text: String = (0..random.usize(..8))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        match parse(&text) {
            Ok(formula) => {
                roxmltree::Document::parse(&formula.mathml()).unwrap();
                read += 1;
            }
            Err(error) => {
                assert!(text.get(error.span.clone()).is_some(), "{text}: {error:?}");
                assert!(
                    error.suggestions.iter().all(|mend| mend.text != text),
                    "{text}: {error:?}"
                );
            }
        }
    }
    assert!(read > 500);
}
