use pgd_formula::{ErrorKind, Formula, Program, Smoothness, Var, check_name};

use crate::{PARAMETERS, check, parse};

fn program(text: &str) -> Program {
    Program::new(&parse(text).unwrap().bind(&PARAMETERS))
}

fn long_table(rows: usize) -> String {
    let row = |index| format!(", {index},{:.6}", (index as f64).sin());
    format!("table(t{})", (0..rows).map(row).collect::<String>())
}

#[test]
fn a_table_interpolates_and_is_constant_beyond_its_ends() {
    check("table(x, 0,20, 60,80)", 23.0);
    check("table(x,0,20,60,80)", 23.0);
    check("Table(x, 0, 20, 60, 80)", 23.0);
    check("table(-x, 0,20, 60,80)", 20.0);
    check("table(100x, 0,20, 60,80)", 80.0);
    check("table(x, 1,7)", 7.0);
    check("table(x - 4, -2,-1, k,Pe + 1)", 2.0);
    check("table(x, 0,0, 3,1, 3,5, 4,6)", 5.0);
    check("2table(table(t, 0,0, 1,4), 0,0, 4,1)", 1.0);
    assert!(crate::value("table(sqrt(-x), 0,0, 1,1)").is_nan());
}

#[test]
fn faults_are_marked() {
    use ErrorKind::{Arguments, DecimalComma, Table};
    for (text, kind, marked) in [
        ("table(t)", Arguments, "table(t)"),
        ("table(t, 0,20, 60)", Arguments, "table(t, 0,20, 60)"),
        ("table(0,20, 60,85)", Arguments, "table(0,20, 60,85)"),
        ("table(t, 0,1, 5,2, 4,3)", Table, "4,3"),
        ("table(t, 5,1, k,2, 4,3, 6,0)", Table, "4,3"),
        ("table(t, 0,1, 1,2x)", Table, "2x"),
        ("table(t, 0,1/0)", Table, "0,1/0"),
        ("table(t, 0, 1,5, 10, 20,5)", DecimalComma, "1,5"),
        ("table(t, 0, 1,000, 10, 2,000)", DecimalComma, "1,000"),
    ] {
        let error = parse(text).unwrap_err();
        assert_eq!((error.kind, &text[error.span]), (kind, marked));
        assert_eq!(error.suggestions, []);
    }
}

#[test]
fn a_parameter_can_put_the_rows_out_of_order() {
    let formula = parse("table(t, 0,0, k,1, 3,0)").unwrap();
    assert!(formula.uses("k"));
    assert_eq!(formula.table_fault(&[("k", 3.0)]), None);
    let fault = formula.table_fault(&[("k", 4.0)]).unwrap();
    assert!(fault.ends_with("row 3 is at 3 and an earlier one at 4"));
    assert!(formula.bind(&[("k", 4.0)]).eval(0.0, 0.0, 1.0).is_nan());
}

#[test]
fn a_parameter_keeps_the_name() {
    assert_eq!(check_name("table"), Ok(()));
    let formula = Formula::parse("table(1 + x)", &["table"]).unwrap();
    assert_eq!(formula.bind(&[("table", 2.0)]).eval(3.0, 0.0, 0.0), 8.0);
}

#[test]
fn a_long_table_is_one_operation_and_a_short_line_of_type() {
    let text = long_table(10_000);
    assert_eq!(program(&text).size(), 2);
    assert_eq!(program(&text).eval(&[0.0, 0.0, 7000.0]), 0.506_885);
    assert!(parse(&text).unwrap().mathml().len() < 600);
    for text in [long_table(20_000), text + &"+x".repeat(5000)] {
        assert_eq!(parse(&text).unwrap_err().kind, ErrorKind::Limit);
    }
}

#[test]
fn enclosures_are_exact() {
    let program = program(&long_table(101));
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..500 {
        let low = random.i32(-8..408);
        let high = low + random.i32(0..200);
        let at = |quarters: i32| f64::from(quarters) / 4.0;
        let values = (low..=high).map(|quarters| program.eval(&[0.0, 0.0, at(quarters)]));
        let extremes = [f64::min, f64::max].map(|pick| values.clone().reduce(pick).unwrap());
        let bounds = program.enclose(&[[0.0; 2], [0.0; 2], [at(low), at(high)]]);
        assert_eq!([bounds.low, bounds.high], extremes);
    }
}

#[test]
fn kinks_jumps_and_spikes_are_reported() {
    let program = program("table(t, 0,0, 1,1, 2,2, 3,2, 3,5, 4,5, 4.001,9, 4.002,5)");
    let over = |span| program.enclose(&[[0.0; 2], [0.0; 2], span]);
    assert_eq!(over([0.5, 1.5]).smoothness, Smoothness::Smooth);
    assert_eq!(over([1.5, 2.0]).smoothness, Smoothness::Kink);
    assert_eq!(over([2.5, 3.5]).smoothness, Smoothness::Jump);
    assert_eq!(
        [over([-1.0, 3.5]).hidden, over([3.5, 9.0]).hidden],
        [0.0, 4.0]
    );
    let slope = |t| program.derivative(Var::T).eval(&[0.0, 0.0, t]);
    assert_eq!(
        [-1.0, 0.5, 1.5, 2.5, 3.0].map(slope),
        [0.0, 1.0, 1.0, 0.0, 0.0]
    );
    let switch = &program.switches().unwrap()[0];
    for at in [0.0, 2.0, 3.0, 4.0, 4.001, 4.002] {
        let [before, after] = [at - 1e-6, at + 1e-6].map(|t| switch.eval(&[0.0, 0.0, t]));
        assert!(before * after < 0.0, "{at}");
    }
}
