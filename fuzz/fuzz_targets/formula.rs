//! Any text is a formula that can be used, or is refused at a place within it.

#![no_main]

use pgd_formula::{Formula, Program, Var, read_number, table_from_columns, write_number};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Formula::parse_linear(text, &[Var::X, Var::Y, Var::T], &["k", "mu", "x_0"]) {
        Ok(formula) => {
            let mathml = formula.mathml();
            assert_eq!(mathml.matches('<').count(), mathml.matches('>').count());
            let bound = formula.bind(&[("k", 2.0), ("mu", 0.0), ("x_0", -1.0)]);
            for part in bound.split() {
                part.eval(3.0, 2.0, 0.5);
                let program = Program::new(&part);
                program.derivative(Var::T).enclose(&[[-1.0, 2.0]; 3]);
                program.switches();
            }
        }
        Err(error) => assert!(text.get(error.span).is_some()),
    }
    match table_from_columns(text, Var::T) {
        Ok(table) => assert!(table.is_none_or(|table| Formula::parse(&table, &[]).is_ok())),
        Err(error) => assert!(text.get(error.span).is_some()),
    }
    if let Ok(value) = read_number(text) {
        assert_eq!(read_number(&write_number(value)), Ok(value));
    }
});
