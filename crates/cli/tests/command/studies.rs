use super::*;

const SMALL: [&str; 3] = ["hot-spot", "--set=mesh.x=32", "--set=mesh.t=32"];

fn study(kind: &str, more: &[&str]) -> String {
    printed(&[&["study", kind], &SMALL[..], more].concat(), "")
}

#[test]
fn every_study_prints_a_table() {
    for kind in ["methods", "errors", "convergence", "cost"] {
        assert!(study(kind, &[]).contains("\n| Method 1 "), "{kind}");
    }
    assert!(study("rank", &["--option=points=2"]).contains("| best possible (SVD) |"));
    assert!(study("rank", &["--list-options"]).contains("accuracy=NUMBER"));
}

#[test]
fn a_study_ends_with_its_conclusion_in_every_format() {
    let printed = study("methods", &[]);
    let conclusion = printed.lines().last().unwrap();
    assert!(conclusion.starts_with("Methods 1, 2 and 3 end at ranks"));
    let json: Value = serde_json::from_str(&study("methods", &["--json"])).unwrap();
    assert_eq!(
        json["notes"].as_array().unwrap().last().unwrap(),
        conclusion
    );
    let csv = study("methods", &["--csv"]);
    assert!(csv.lines().last().unwrap().contains(conclusion));
}

#[test]
fn csv_and_json_agree_and_their_link_repeats_the_study() {
    let json: Value =
        serde_json::from_str(&study("rank", &["--option=points=3", "--json"])).unwrap();
    let link = json["link"].as_str().unwrap();
    let csv = printed(&["study", "rank", link, "--csv"], "");
    assert!(csv.lines().nth(1).unwrap().contains(link));
    let numbers = |line: &str| {
        line.split(',')
            .skip(3)
            .take(2)
            .map(|cell| cell.parse().unwrap())
            .collect()
    };
    let from_csv: Vec<Vec<f64>> = csv
        .lines()
        .filter(|line| line.starts_with("point"))
        .map(numbers)
        .collect();
    let series = json["figures"][0]["series"].as_array().unwrap();
    let points = series
        .iter()
        .flat_map(|series| series["points"].as_array().unwrap());
    let from_json: Vec<Vec<f64>> = points
        .map(|point| ["x", "y"].map(|key| point[key].as_f64().unwrap()).into())
        .collect();
    assert_eq!((from_csv.len(), &from_csv), (12, &from_json));
}

#[test]
fn bad_options_are_refused_by_name() {
    for (arguments, expected) in [
        (
            ["cost", "--option=seeds=0"],
            "seeds: it must be from 1 to 1000",
        ),
        (["cost", "--option=seed=3"], "this study has seeds"),
        (["cost", "--option=seeds"], "KEY=VALUE"),
        (["rank", "--option=parameter=Pe"], "“Pe” is not one of"),
        (["ranks", "--csv"], "rank"),
    ] {
        let output = run(&["study", arguments[0], "hot-spot", arguments[1]], "");
        assert_eq!(output.status.code(), Some(2));
        assert!(
            text(&output.stderr).contains(expected),
            "{}",
            text(&output.stderr)
        );
    }
}
