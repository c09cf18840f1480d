use pgd_core::engine::problem::Document;
use pgd_core::problem::{Error, FILE_LIMIT, ProblemFile, Settings, Side};
use pgd_formula::Formula;

use crate::{assert_says, edited, random};

const MINIMAL: &str = r#"{"version": 1, "domain": {"x": [0, 1], "t_end": 2}, "equation": {"diffusion": 0.5}, "mesh": {"x": 8, "t": 4}}"#;

/// The error for the minimal file with `from` replaced by `to`.
fn fault(from: &str, to: &str) -> Error {
    assert!(MINIMAL.contains(from), "{from}");
    let file = ProblemFile::read(MINIMAL.replacen(from, to, 1).as_bytes());
    file.and_then(|file| file.check()).expect_err(to)
}

/// The error for the minimal file with one more section.
fn fault_with(section: &str) -> Error {
    fault(r#""mesh""#, &format!(r#"{section}, "mesh""#))
}

#[test]
fn what_is_left_out_has_its_default() {
    let problem = ProblemFile::read(MINIMAL.as_bytes())
        .unwrap()
        .check()
        .unwrap();
    let zero = Formula::from(0.0);
    assert_eq!(
        (
            problem.grid.y,
            problem.grid.t.end,
            problem.diffusion.constant()
        ),
        (None, 2.0, Some(0.5))
    );
    assert_eq!(problem.velocity, std::slice::from_ref(&zero));
    assert_eq!(
        [&problem.reaction, &problem.source, &problem.initial],
        [&zero; 3]
    );
    assert_eq!(problem.boundary, vec![Side::Value(zero); 2]);
    assert_eq!(
        (problem.exact, problem.settings),
        (None, Settings::default())
    );
}

#[test]
fn keys_may_come_in_any_order_and_parameters_keep_theirs() {
    let text = r#"{"mesh": {"y": 3, "t": 4.0, "x": 2}, "boundary": {"top": {"flux": "b"}},
        "equation": {"velocity": [1, "a"], "diffusion": "c"},
        "parameters": {"c": {"max": 9, "value": 1}, "a": {"value": 2}, "b": 3},
        "domain": {"t_end": 1, "y": [0, "2*pi"], "x": [-1, 1]}, "version": 1}"#;
    let file = ProblemFile::read(text.as_bytes()).unwrap();
    let names: Vec<&str> = file
        .parameters
        .iter()
        .map(|parameter| parameter.name.as_str())
        .collect();
    assert_eq!(names, ["c", "a", "b"]);
    let problem = file.check().unwrap();
    assert_eq!(problem.grid.y.unwrap().end, std::f64::consts::TAU);
    assert_eq!(problem.boundary[3], Side::Flux(3.0.into()));
}

#[test]
fn an_unknown_key_is_named_with_the_nearest_known_one() {
    let table = [
        (
            fault("diffusion", "difusion"),
            "equation.difusion",
            "equation.diffusion",
        ),
        (fault("t_end", "tend"), "domain.tend", "domain.t_end"),
        (fault("mesh", "Mesh"), "Mesh", "mesh"),
        (
            fault_with(r#""solver": {"tol": 1}"#),
            "solver.tol",
            "solver.greedy_tolerance",
        ),
        (fault_with(r#""source": "1""#), "source", "equation.source"),
        (
            fault_with(r#""boundary": {"lfet": {"value": 1}}"#),
            "boundary.lfet",
            "boundary.left",
        ),
        (
            fault_with(r#""boundary": {"left": {"flx": 1}}"#),
            "boundary.left.flx",
            "boundary.left.flux",
        ),
        (
            fault_with(r#""parameters": {"k": {"valeu": 1}}"#),
            "parameters.k.valeu",
            "parameters.k.value",
        ),
    ];
    for (error, key, nearest) in table {
        assert_eq!(
            error,
            Error::UnknownKey {
                key: key.into(),
                nearest: nearest.into()
            }
        );
    }
}

#[test]
fn a_later_version_is_refused_before_its_keys() {
    assert_eq!(
        fault(r#""version": 1"#, r#""robin": 1, "version": 2"#),
        Error::Version(2)
    );
}

#[test]
fn faults_name_their_field() {
    let table = [
        (fault(r#""version": 1,"#, ""), "version is missing"),
        (
            fault(r#""diffusion": 0.5"#, ""),
            "equation.diffusion is missing",
        ),
        (
            fault("[0, 1]", r#"[0, 1], "y": [0, 1]"#),
            "mesh.y is missing",
        ),
        (
            fault(r#""t": 4"#, r#""t": 4, "t": 5"#),
            "mesh.t is given twice",
        ),
        (
            fault_with(r#""parameters": {"mu": 1, "μ": 2}"#),
            "parameters.μ is given twice",
        ),
        (
            fault_with(r#""parameters": {"k": {}}"#),
            "parameters.k.value is missing",
        ),
        (
            fault_with(r#""parameters": {"t": 1}"#),
            "“t”: it is a coordinate",
        ),
        (
            fault_with(r#""parameters": {"exp": 1}"#),
            "“exp”: it is a function",
        ),
        (
            fault_with(r#""parameters": {"k": {"value": 1, "min": 2, "max": 2}}"#),
            "k.max: it must be above min",
        ),
        (
            fault_with(r#""parameters": {"k": {"value": 1, "min": 0, "log": true}}"#),
            "k.min: the ends of a logarithmic",
        ),
        (
            fault_with(r#""boundary": {"left": {"value": 0, "flux": 0}}"#),
            "a value or a flux, not both",
        ),
        (
            fault_with(r#""boundary": {"top": {"value": 0}}"#),
            "boundary.top: without domain.y",
        ),
        (
            fault_with(r#""solver": {"method": "minress"}"#),
            "the nearest is minres",
        ),
        (
            fault(r#""t": 4"#, r#""t": 4, "y": 4"#),
            "mesh.y: without domain.y",
        ),
        (
            fault(r#""t": 4"#, r#""t": 4.5"#),
            "mesh.t: expected a whole number",
        ),
        (
            fault(r#""t": 4"#, r#""t": -4"#),
            "mesh.t: expected a whole number",
        ),
        (
            fault("0.5", r#"1, "velocity": [1, 0]"#),
            "one entry in one dimension, not 2",
        ),
        (
            fault("0.5", r#""1 + y""#),
            "equation.diffusion: there is no y in one dimension",
        ),
        (fault("0.5", "true"), "equation.diffusion: expected text"),
        (
            fault("[0, 1]", "[1, 0]"),
            "domain.x: the interval must run upward",
        ),
        (fault("0.5", "0,5"), "a decimal point, not a comma"),
        (fault("0.5", "“0.5”"), "straight double quotes"),
        (fault("0.5", r#""\sin(t)""#), "a backslash is written"),
        (fault("0.5", "1e999"), "out of range at line 1"),
        (fault("0.5", &"[".repeat(100_000)), "nested too deeply"),
        (fault(MINIMAL, "[]"), "one object"),
        (fault(MINIMAL, ""), "empty"),
    ];
    for (error, words) in table {
        assert_says(&error, words);
    }
}

#[test]
fn files_read_the_same_in_every_encoding() {
    let file = edited(
        "rotating",
        &[("title", "Péclet 😀"), ("equation.source", "sin(πt)")],
    );
    for mark in ["", "\u{feff}"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = mark.to_owned() + &file.to_json().replace('\n', line_end);
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars()
                    .map(u32::from)
                    .flat_map(u32::to_le_bytes)
                    .collect(),
                text.chars()
                    .map(u32::from)
                    .flat_map(u32::to_be_bytes)
                    .collect(),
            ];
            for bytes in encodings {
                assert_eq!(ProblemFile::read(&bytes).as_ref(), Ok(&file));
            }
        }
    }
}

#[test]
fn a_code_page_is_not_guessed_in_silence() {
    let latin_1 = b"{\n\"title\": \"P\xe9clet\"}";
    assert_eq!(ProblemFile::read(latin_1), Err(Error::Encoding { line: 2 }));
}

/// The minimal file with these bytes for a title, on its second line.
fn titled(title: &[u8]) -> Vec<u8> {
    [b"{\n\"title\": \"", title, b"\",", &MINIMAL.as_bytes()[1..]].concat()
}

#[test]
fn windows_1252_is_read_with_a_notice() {
    let bytes = titled(b"\x80 \x93P\xe9clet\x94 \x96 20 \xb0C, \xb5m\xb2 \x9f");
    let (file, notice) = Document::read_guessing(&bytes).unwrap();
    assert_eq!(file.title(), "€ “Péclet” – 20 °C, µm² Ÿ");
    let notice = notice.unwrap();
    assert!(notice.contains("Windows-1252") && notice.contains("line 2"));
    let unicode = Document::read_guessing(file.to_json().as_bytes());
    assert_eq!(unicode, Ok((file, None)));
}

#[test]
fn what_is_not_windows_1252_is_not_taken_for_it() {
    let damaged = titled(&["πé".as_bytes(), b"\xe9"].concat());
    let marked = ["\u{feff}".as_bytes(), &titled(b"\xe9 \xe9")].concat();
    let picture = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec();
    for bytes in [damaged, marked, titled(b"\x81"), picture] {
        let error = Document::read_guessing(&bytes).unwrap_err();
        assert!(matches!(error, Error::Encoding { .. }), "{error}");
    }
}

#[test]
fn a_problem_is_taken_out_of_markdown() {
    let json = String::from_utf8(titled(b"``` and ~~~")).unwrap();
    for wrapped in [
        "```json\n@\n```\n",
        "```\r\n@\r\n```",
        "~~~~ JSONC\n// a rod\n@\n~~~~",
        "```json @```",
        "```@```",
        "@\n```",
        "```json\n@",
        "Voilà {a rod}:\n\n  ```json\n@\n  ```\nRun it:\n```sh\npgd solve rod.json\n```",
        "/*\n```\n{}\n```\n*/ @",
    ] {
        let read = ProblemFile::read(wrapped.replace('@', &json).as_bytes());
        assert_eq!(read, ProblemFile::read(json.as_bytes()), "{wrapped}");
        assert!(read.is_ok());
    }
    for (text, words) in [
        ("Here:\n```json\n{\n  \"a\" 1}\n```", "line 4, column 7"),
        ("```\n{}\n```\n```\n{}\n```", "several blocks"),
    ] {
        assert_says(&ProblemFile::read(text.as_bytes()).unwrap_err(), words);
    }
}

#[test]
fn a_file_holds_one_megabyte() {
    let full = MINIMAL.to_owned() + &" ".repeat(FILE_LIMIT - MINIMAL.len());
    assert!(ProblemFile::read(full.as_bytes()).is_ok());
    assert_eq!(
        ProblemFile::read((full + " ").as_bytes()),
        Err(Error::TooLarge)
    );
}

#[test]
fn random_files_are_read_back_as_written() {
    let mut source = fastrand::Rng::with_seed(4);
    for _ in 0..1000 {
        let file = random::problem(&mut source);
        assert_eq!(ProblemFile::read(file.to_json().as_bytes()), Ok(file));
    }
}
