//! The cases in tests/reference, with every method and strategy. A `discrete-` case holds each
//! method's exact minimiser on a small mesh, and a `published-` case a value of the continuous problem.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{numbers, solve};

fn check_case(path: &Path, strategy: &str, is_discrete: bool) {
    let case: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    let probe = |point: &Value| {
        let coordinates: Vec<String> = numbers(point).iter().map(f64::to_string).collect();
        format!("--probe={}", coordinates.join(","))
    };
    for run in case["runs"].as_array().unwrap() {
        let mut arguments = vec!["-".to_owned(), format!("--set=solver.strategy={strategy}")];
        if is_discrete {
            arguments.push(r#"--set=solver={"greedy_tolerance": 1e-9, "max_rank": 1000}"#.into());
        }
        arguments.push(format!("--set=solver={}", run["solver"]));
        arguments.extend(case["probes"].as_array().unwrap().iter().map(probe));
        let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
        let found = numbers(&solve(&arguments, &case["problem"].to_string())["probes"]);
        let (expected, tolerance) = (
            numbers(&run["expected"]),
            case["tolerance"].as_f64().unwrap(),
        );
        assert_eq!(found.len(), expected.len());
        let close = found
            .iter()
            .zip(&expected)
            .all(|(found, expected)| (found - expected).abs() <= tolerance);
        assert!(
            close,
            "{}, {}: {found:?}, not {expected:?}",
            path.display(),
            run["solver"]
        );
    }
}

fn check_all(strategy: &str) {
    let mut checked = 0;
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/reference")).unwrap()
    {
        let entry = entry.unwrap();
        if let Some((kind @ ("discrete" | "published"), _)) =
            entry.file_name().to_str().unwrap().split_once('-')
        {
            check_case(&entry.path(), strategy, kind == "discrete");
            checked += 1;
        }
    }
    assert!(checked >= 7);
}

#[test]
fn greedy_matches_every_case() {
    check_all("greedy");
}

#[test]
fn update_matches_every_case() {
    check_all("update");
}

#[test]
fn subspace_matches_every_case() {
    check_all("subspace");
}
