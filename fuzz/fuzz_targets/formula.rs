//! Any text is a formula that can be used, or is refused at a place within it.

#![no_main]

use pgd_formula::{Formula, read_number, write_number};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Formula::parse(text, &["k", "mu", "x_0"]) {
        Ok(formula) => {
            let mathml = formula.mathml();
            assert_eq!(mathml.matches('<').count(), mathml.matches('>').count());
            formula
                .bind(&[("k", 2.0), ("mu", 0.0), ("x_0", -1.0)])
                .eval(3.0, 2.0, 0.5);
        }
        Err(error) => assert!(text.get(error.span).is_some()),
    }
    if let Ok(value) = read_number(text) {
        assert_eq!(read_number(&write_number(value)), Ok(value));
    }
});
