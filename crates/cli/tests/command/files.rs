use std::fs;

use pgd_core::engine::link::Link;
use pgd_core::engine::solver::Solver;
use pgd_core::engine::{export, presets};

use crate::{command, printed, run, text};

#[test]
fn the_data_files_are_those_of_the_library() {
    let folder = tempfile::tempdir().unwrap();
    for series in ["series", "series.zip"] {
        let arguments = [
            "solve",
            "--no-check",
            "nafems-t3",
            "--csv=a.csv",
            "--npz=a.npz",
            "--frames=5",
            "--vtk",
            series,
        ];
        assert!(
            command(&arguments)
                .current_dir(&folder)
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let written = |name: &str| fs::read(folder.path().join(name)).unwrap();

    let file = presets::find("nafems-t3").unwrap();
    let mut solver = Solver::new(&file.check().unwrap()).unwrap();
    solver.run().unwrap();
    let (solution, link) = (solver.solution(), Link::new(file).fragment());
    assert_eq!(
        text(&written("a.csv")),
        export::history_csv(solver.history(), &link)
    );
    assert!(written("a.npz") == export::npz(&solution, &link).unwrap());
    assert!(written("series.zip") == export::vtk_zip(&solution, &link, 5).unwrap());
    for (name, content) in export::vtk_files(&solution, &link, 5).unwrap() {
        assert!(written(&format!("series/{name}")) == content, "{name}");
    }
}

#[test]
fn an_export_does_not_overwrite_the_problem_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, file) = (
        folder.path().join("run #2.json"),
        printed(&["show", "nafems-t3"], ""),
    );
    fs::write(&path, &file).unwrap();
    let output = command(&["solve", "run #2.json", "--csv", "./run #2.json"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stderr).contains("named twice"));
    assert_eq!(fs::read_to_string(path).unwrap(), file);
}

#[test]
fn a_fenced_file_in_windows_1252_is_read_with_a_notice() {
    let plain = printed(&["show", "nafems-t3", "--set", "title=Paroi à 20 °C"], "");
    let fenced = format!("```json\n// noted\n{}\n```", plain.replace("512", "512,"));
    let bytes: Vec<u8> = fenced.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let output = run(&["show", file.path().to_str().unwrap()], "");
    assert_eq!(text(&output.stdout), plain);
    assert!(text(&output.stderr).starts_with("warning: the file is not in UTF-8"));
    let unicode = run(&["show", "-"], &fenced);
    assert_eq!(
        (text(&unicode.stdout), text(&unicode.stderr)),
        (&*plain, "")
    );
}
