//! What `pgd solve` says of the error.

use crate::{printed, run, solve, text};

/// A rod at 20 whose end is suddenly held at 100.
const ROD: &str = r#"{
    "version": 1,
    "domain": {"x": [0, 0.1], "t_end": 600},
    "equation": {"diffusion": 1.2e-5, "initial": 20},
    "boundary": {"left": {"value": 100}, "right": {"flux": 0}},
    "mesh": {"x": 100, "t": 200}
}"#;

/// The options that a run's warning on its error advises, if it gives that warning.
fn advice(arguments: &[&str], input: &str) -> Option<Vec<String>> {
    let output = run(&[&["solve"], arguments].concat(), input);
    assert!(output.status.success());
    let mut lines = text(&output.stderr).lines();
    let warning = lines.find(|line| line.starts_with("warning: The error is"))?;
    let options = warning.split(" --set ").skip(1);
    Some(options.map(|option| format!("--set={option}")).collect())
}

#[test]
fn the_advised_option_cures_the_rod() {
    assert_eq!(advice(&["-"], ROD).unwrap(), ["--set=mesh.adapt=true"]);
    assert_eq!(advice(&["-", "--set=mesh.adapt=true"], ROD), None);
    let result = solve(&["-", "--set=mesh.adapt=true"], ROD);
    let [rank, time] = ["rank", "time"].map(|part| result["error"][part].as_f64().unwrap());
    assert!(rank + time < 1e-3 && result["error_note"].is_null());
}

#[test]
fn a_coarse_plate_is_refined_along_both_axes() {
    let coarse = ["rank-one", "--set=mesh.x=6", "--set=mesh.y=4"];
    let options = advice(&coarse, "").unwrap();
    assert_eq!(options, ["--set=mesh.x=24", "--set=mesh.y=16"]);
    assert_eq!(advice(&["rank-one", &options[0], &options[1]], ""), None);
}

#[test]
fn the_outcome_is_followed_by_the_error_or_by_why_there_is_none() {
    for (arguments, expected) in [
        (&["solve", "nafems-t3"][..], " s.\nThe error is "),
        (
            &["solve", "rank-one"],
            "\nThe largest distance from the exact solution is 0.",
        ),
        (
            &["solve", "nafems-t3", "--no-check"],
            " s.\nThe error was not checked: --no-check",
        ),
    ] {
        let table = printed(arguments, "");
        assert!(table.contains(expected), "{table}");
    }
    let result = solve(&["nafems-t3", "--no-check"], "");
    assert!(result["error"].is_null() && result["error_note"].is_string());
}
