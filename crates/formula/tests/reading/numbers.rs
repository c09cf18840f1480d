use pgd_formula::{NumberError, read_number, write_number};

#[test]
fn boxes_take_numbers_as_people_type_them() {
    let table = [
        ("1e-5", 1e-5),
        ("1E−5", 1e-5),
        ("−2", -2.0),
        ("–2.5", -2.5),
        ("0,5", 0.5),
        ("0,125", 0.125),
        ("1,25", 1.25),
        ("1234,567", 1234.567),
        ("2,5e-3", 0.0025),
        (" +.5\u{a0}", 0.5),
        ("5.", 5.0),
        ("1.000", 1.0),
        ("0e999", 0.0),
    ];
    for (text, value) in table {
        assert_eq!(read_number(text), Ok(value), "{text}");
    }
}

#[test]
fn doubtful_numbers_are_refused() {
    assert_eq!(
        read_number("1,000").unwrap_err().to_string(),
        "1,000 is ambiguous; write 1.000 or 1000"
    );
    assert!(matches!(
        read_number("−12,345"),
        Err(NumberError::Ambiguous(_))
    ));
    for text in ["1e999", "1e-999"] {
        assert!(
            matches!(read_number(text), Err(NumberError::OutOfRange(_))),
            "{text}"
        );
    }
    for text in [
        "",
        ".",
        "-",
        "--1",
        "1e",
        "1 000",
        "1.000,5",
        "1,000,000",
        "NaN",
        "inf",
        "0x10",
        "1.2.3",
        "5%",
    ] {
        assert!(
            matches!(read_number(text), Err(NumberError::Invalid(_))),
            "{text}"
        );
    }
}

#[test]
fn every_finite_number_is_read_back_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        for value in [
            f64::from_bits(random.u64(..)),
            2000.0 * random.f64() - 1000.0,
        ] {
            assert!(
                !value.is_finite() || read_number(&write_number(value)) == Ok(value),
                "{value:e}"
            );
        }
    }
}
