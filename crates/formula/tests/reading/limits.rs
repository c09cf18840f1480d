use pgd_formula::{ErrorKind, MAX_DEPTH, MAX_LENGTH};

use crate::{parse, value};

/// Runs `test` on half the stack that WebAssembly has.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(512 << 10)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

fn nest(open: &str, close: &str, depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn length_counts_characters() {
    let text = "π+".repeat(MAX_LENGTH / 2 - 1) + "10";
    assert!(parse(&text).is_ok());
    assert_eq!(parse(&(text + "0")).unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn a_long_flat_formula_is_not_deep() {
    on_a_small_stack(|| {
        for (link, expected) in [
            ("+x", 15_000.0),
            ("-x", -14_994.0),
            ("*1", 3.0),
            ("/1", 3.0),
            ("<x", 0.0),
        ] {
            let text = "x".to_owned() + &link.repeat(4999);
            assert_eq!(value(&text), expected, "{link}");
            assert!(parse(&text).unwrap().mathml().len() > 10_000);
        }
        assert_eq!(
            parse(&"x%".repeat(4999)).unwrap_err().kind,
            ErrorKind::Bracket
        );
    });
}

#[test]
fn every_kind_of_nesting_is_limited() {
    on_a_small_stack(|| {
        let kinds = [
            ("(", ")"),
            ("sin(", ")"),
            ("|", "|"),
            ("-", ""),
            ("x^", ""),
            ("√", ""),
            (r"\frac{1}{", "}"),
            ("x<1?1:", ""),
            ("1-2*sin(", ")^2"),
        ];
        for (open, close) in kinds {
            let formula = parse(&nest(open, close, MAX_DEPTH))
                .unwrap_or_else(|error| panic!("{open}: {error}"));
            assert!(!formula.bind(&[]).eval(1.0, 0.0, 0.0).is_nan(), "{open}");
            assert!(formula.mathml().len() > MAX_DEPTH || open == "(");
            for depth in [MAX_DEPTH + 1, MAX_LENGTH / (open.len() + close.len()) - 1] {
                assert_eq!(
                    parse(&nest(open, close, depth)).unwrap_err().kind,
                    ErrorKind::Limit,
                    "{open}"
                );
            }
        }
        let crowded = nest("x<1|x<1&x<1-x%hypot(x,", ")^2", MAX_DEPTH);
        assert_eq!(parse(&crowded).unwrap_err().kind, ErrorKind::Limit);
    });
}

#[test]
fn nested_chains_do_not_double_without_end() {
    for (open, close) in [("0<(", ")<1"), ("heaviside(", ",t)")] {
        assert_eq!(
            parse(&nest(open, close, 60)).unwrap_err().kind,
            ErrorKind::Limit
        );
    }
}
