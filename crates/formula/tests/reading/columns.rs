use pgd_formula::{Error, Var, table_from_columns};

fn paste(text: &str) -> Result<Option<String>, Error> {
    table_from_columns(text, Var::T)
}

#[test]
fn every_dialect_gives_the_same_table() {
    for text in [
        "0\t-2.5\n60\t1200",
        "\u{feff}0\t−2,5\r\n\r\n60\t1200\r\n\t\r\n",
        "0\t-2.5\r60\t1.2E+03\r",
        "\t0\t-2.5\t\n\t60\t1,200.00\t",
        "Zeit;Temperatur\n0;-2,5;\n60;1.200;\n;;",
        "0;-2,50\n60;1\u{202f}200,00",
        "0;-2.5\n60;1'200",
        "0\t-2,5\n60\t1 200",
        "Furnace, run 3, north\n\ntime (s),T (°C)\n0,-2.5\n60,1200",
        "0, -2.5\n60,1200",
        "0,0, -2,5\n60,0, 1200",
        "\"t\",\"T\"\n\"0\",\"-2,5\"\n\"60\",\"1200\"",
        "0,-2.5\n60,\"1,200\"",
        "# t [s]  T [K]\n   0   -2.5\n  60   +1200",
        "0 -2,5\n60 1200",
        "60\t1200\n0\t-2.5",
    ] {
        let expected = "table(t, 0,-2.5, 60,1200)";
        assert_eq!(paste(text), Ok(Some(expected.into())), "{text:?}");
    }
}

#[test]
fn a_header_may_name_the_variable() {
    for (header, name) in [
        ("x\ty", "x"),
        ("Time [s]\tT", "t"),
        ("t/s\tq\ns\tW", "t"),
        ("X (m)\tk", "x"),
        ("depth\tk", "y"),
    ] {
        let table = table_from_columns(&format!("{header}\n0\t1\n2\t3"), Var::Y);
        assert_eq!(table, Ok(Some(format!("table({name}, 0,1, 2,3)"))));
    }
}

#[test]
fn a_jump_survives_a_falling_order() {
    let table = paste("2,9\n1,9\n1,4\n0,4").unwrap().unwrap();
    assert_eq!(table, "table(t, 0,4, 1,4, 1,9, 2,9)");
}

#[test]
fn formulas_are_left_alone() {
    for text in [
        "",
        "0,5",
        "1 000\n",
        "sin(x)\n\t+ 2*t\n\t+ 3*y",
        "1\n+2\n-3",
        "max(1,\n2)",
        "2*k +\n3*x +\n4",
        "table(t,\n0,20,\n60,85,\n90,k)",
    ] {
        assert_eq!(paste(text), Ok(None), "{text:?}");
    }
}

#[test]
fn what_cannot_be_read_safely_is_refused_by_its_line() {
    for (text, line, reason) in [
        ("1\n2\n3", 1, "one cell"),
        ("0\t1\n1\t\n2\t3", 2, "one cell"),
        ("0\t1\t2\n1\t2\t3", 1, "3 cells"),
        ("0,5,20,3\n1,5,21,7", 1, "4 cells"),
        ("0,1,dry\n1,2,wet", 1, "3 cells"),
        ("0;1;\n1;;2", 2, "other columns"),
        ("0\t1\n\n1\t#N/A\n2\t3", 3, "#N/A, which is not a plain"),
        ("0\t1\n1\t2\nmean\t1.5", 3, "mean, which is not a plain"),
        ("12:00\t1\n12:30\t2", 1, "12:00, which is not a plain"),
        ("01.02.2024;1\n02.02.2024;2", 1, "not a plain"),
        ("0\t5%\n1\t6%", 1, "not a plain"),
        ("0\t1.5\n1\t2,5", 2, "decimal mark"),
        ("0\t1\n2\t2\n1\t3", 3, "out of order"),
        ("1\t1\n1\t2", 1, "never changes"),
        ("start\t20\n1\t2\n2\t3", 1, "neither a header"),
        ("Level\n20,5\n21,7", 1, "names one column"),
        ("20,5\n21,05", 2, "not a plain"),
        ("T (K)\tk\n300\t15\n400\t17", 1, "like the unknown"),
        ("q\tt\n1\t0\n2\t60", 1, "swap"),
    ] {
        let message = paste(text).unwrap_err().message;
        let names_it = message.starts_with(&format!("line {line} ")) && message.contains(reason);
        assert!(names_it, "{text:?}: {message}");
    }
}

#[test]
fn thousands_or_decimals_are_both_offered() {
    for text in ["0\t1,250\n60\t2,500", "0;1.250\n60;2.500"] {
        let suggestions = paste(text).unwrap_err().suggestions;
        let mut tables: Vec<_> = suggestions.into_iter().map(|one| one.text).collect();
        tables.sort();
        assert_eq!(
            tables,
            ["table(t, 0,1.25, 60,2.5)", "table(t, 0,1250, 60,2500)"]
        );
    }
    let table = paste("0,1.250\n60,2.500").unwrap().unwrap();
    assert_eq!(table, "table(t, 0,1.25, 60,2.5)");
}
