//! The cases in tests/reference, with every method and strategy. A `discrete-` case holds each
//! method's exact minimiser on a small mesh, and the other kinds values of the continuous problem.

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
    let runs = case["runs"].as_array().unwrap().iter();
    // Where the runs name their strategies, `update` takes those of `subspace`.
    let wanted = if strategy == "greedy" {
        "greedy"
    } else {
        "subspace"
    };
    for run in runs.filter(|run| {
        run["solver"]
            .get("strategy")
            .is_none_or(|own| own == wanted)
    }) {
        let mut arguments = vec!["-".to_owned(), "--no-check".to_owned()];
        if is_discrete {
            arguments.push(r#"--set=solver={"greedy_tolerance": 1e-9, "max_rank": 1000}"#.into());
        }
        arguments.push(format!("--set=solver={}", run["solver"]));
        arguments.push(format!("--set=solver.strategy={strategy}"));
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
    for entry in fs::read_dir("../../tests/reference").unwrap() {
        let entry = entry.unwrap();
        if let Some((kind @ ("discrete" | "published" | "sound" | "posed" | "combined"), _)) =
            entry.file_name().to_str().unwrap().split_once('-')
        {
            check_case(&entry.path(), strategy, kind == "discrete");
            checked += 1;
        }
    }
    assert!(checked >= 37);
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

/// The true errors in family.json are from family.py, by an independent time stepper.
#[test]
fn the_reported_error_is_near_the_true_one() {
    let family: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/reference/family.json")).unwrap();
    assert!(family.len() >= 18);
    let near = |found: f64, truth: &Value, factor: f64| {
        let truth = truth.as_f64().unwrap();
        (truth / factor..=truth * factor).contains(&found) || (found - truth).abs() <= 1e-4
    };
    for case in family {
        for run in case["runs"].as_array().unwrap() {
            let settings = format!("--set=solver={}", run["solver"]);
            let error = &solve(&["-", &settings], &case["problem"].to_string())["error"];
            let [rank, time, space] =
                ["rank", "time", "space"].map(|part| error[part].as_f64().unwrap());
            assert!(
                near(rank + time, &run["rank_and_time"], 2.0) && near(space, &case["space"], 3.0),
                "seed {}, {run}: {error}",
                case["seed"]
            );
        }
    }
}
