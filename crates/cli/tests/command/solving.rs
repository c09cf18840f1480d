use crate::{command, numbers, printed, run, solve, text};

#[test]
fn json_has_the_result_and_the_history() {
    let result = solve(&["nafems-t3", "--probe", "0.08,32", "--probe", "0,1"], "");
    assert_eq!(result["stop"], "converged");
    assert!(result["seconds"].as_f64().unwrap() > 0.0);
    let probes = numbers(&result["probes"]);
    assert!(
        (probes[0] - 36.603).abs() < 0.01 && probes[1] == 0.0,
        "{probes:?}"
    );
    let history = result["history"].as_array().unwrap();
    assert_eq!(history.last().unwrap()["rank"], result["rank"]);
    assert!(history.is_sorted_by(|early, late| early["sweeps"].as_u64() < late["sweeps"].as_u64()));
    assert!(
        history
            .iter()
            .all(|record| record["residual"].as_f64().unwrap() > 0.0)
    );
}

#[test]
fn the_table_ends_with_the_outcome_and_the_probes() {
    let table = printed(
        &[
            "solve",
            "nafems-t3",
            "--set",
            "domain.x=-0.1,0",
            "--probe",
            "-0.02,32",
        ],
        "",
    );
    assert!(
        table.starts_with("NAFEMS benchmark T3\n200 cells in space and 512 in time"),
        "{table}"
    );
    assert!(
        table.contains("\nConverged at rank ") && table.contains("\nu(-0.02, 32) = 36.60"),
        "{table}"
    );
}

#[test]
fn a_preset_its_file_and_its_link_give_the_same_run() {
    let arguments = ["hot-spot", "--set", "kappa=0,05", "--set", "solver.seed=7"];
    let [file, link] =
        ["show", "link"].map(|name| printed(&[&[name], &arguments[..]].concat(), ""));
    assert!(link.starts_with("#v1-"));
    let expected = solve(&[&arguments[..], &["--no-check"]].concat(), "");
    assert_eq!(expected["link"], link.trim());
    let url = format!("https://example.org/pgd/{link}");
    for (problem, input) in [
        ("-", &*file),
        (&link, ""),
        (&url, ""),
        ("#preset=hot-spot&kappa=0.05&solver.seed=7", ""),
    ] {
        assert_eq!(
            solve(&[problem, "--no-check"], input)["history"],
            expected["history"],
            "{problem}"
        );
    }
}

#[test]
fn warnings_go_to_standard_error() {
    let output = run(
        &[
            "solve",
            "rotating",
            "--json",
            "--no-check",
            "--set=Pe=1000",
            "--set=solver.max_rank=2",
        ],
        "",
    );
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), result["stop"].as_str()),
        (Some(0), Some("max-rank"))
    );
    let warnings = text(&output.stderr);
    assert!(
        warnings.contains("Péclet") && warnings.contains("cap of 2"),
        "{warnings}"
    );
}

#[test]
fn zero_data_gives_rank_zero() {
    let arguments = ["hot-spot", "--set=equation.initial=0", "--probe=0.5,1"];
    let result = solve(&arguments, "");
    assert_eq!(
        (result["rank"].as_u64(), numbers(&result["probes"])),
        (Some(0), vec![0.0])
    );
    assert!(printed(&[&["solve"], &arguments[..]].concat(), "").contains("rank 0"));
}

#[test]
fn a_title_cannot_command_the_terminal() {
    assert!(
        printed(&["solve", "nafems-t3", "--set=title=a\u{1b}[2Jb"], "").starts_with("a [2Jb\n")
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    for arguments in [
        &["solve", "hot-spot"][..],
        &["solve", "hot-spot", "--json"],
        &["presets"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""));
    }
}

#[test]
fn every_preset_is_listed() {
    let list = printed(&["presets"], "");
    assert!(
        pgd_core::engine::presets::all()
            .iter()
            .all(|preset| list.contains(preset.name) && list.contains(preset.teaches))
    );
}
