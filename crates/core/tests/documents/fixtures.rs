//! Files and links of format version 1, which must open for ever. Add to them; never change one.

use std::fs;
use std::path::PathBuf;

use pgd_core::link::Link;
use pgd_core::problem::{Method, ProblemFile, Side, Strategy};

fn read(name: &str) -> Vec<u8> {
    let folder = PathBuf::from("../../tests/fixtures/version-1");
    fs::read(folder.join(name)).unwrap()
}

#[test]
fn each_link_opens_the_problem_of_its_file() {
    let links = String::from_utf8(read("links.txt")).unwrap();
    assert!(links.lines().count() >= 5);
    for line in links.lines() {
        let (name, link) = line.split_once(' ').unwrap();
        let file = ProblemFile::read(&read(name)).unwrap();
        assert!(file.check().is_ok(), "{name}");
        assert_eq!(Link::read(link).unwrap().problem, file, "{name}");
    }
}

#[test]
fn every_key_keeps_its_meaning() {
    let file = ProblemFile::read(&read("every-key.json")).unwrap();
    assert_eq!(file.title, "Every key: “μ” & <more>");
    let slider = &file.parameters[0];
    assert_eq!(
        (slider.value, slider.slider_range(), slider.log),
        (4.0, [1.0, 100.0], true)
    );
    let problem = file.check().unwrap();
    let (x, y, t) = (problem.grid.x, problem.grid.y.unwrap(), problem.grid.t);
    assert_eq!(
        [x.start, x.end, y.start, y.end, t.end],
        [-1.0, 2.0, 0.0, 0.5, 3.0]
    );
    assert_eq!([x.cells, y.cells, t.cells], [6, 5, 12]);
    let Side::Flux(flux) = &problem.boundary[3] else {
        panic!("the top has a flux")
    };
    let exact = problem.exact.unwrap();
    let formulas = [
        &problem.diffusion,
        &problem.velocity[1],
        &problem.reaction,
        &problem.source,
        &problem.initial,
        &exact,
        flux,
    ];
    assert_eq!(
        formulas.map(|formula| formula.eval(2.0, 0.5, 1.0)),
        [0.25, -4.0, 1.5, 1.0, 1.0, 3.0, -2.0]
    );
    let settings = problem.settings;
    assert_eq!(
        (settings.method, settings.strategy),
        (Method::PetrovGalerkin, Strategy::Subspace)
    );
    assert_eq!(
        (settings.test_refinement, settings.max_rank, settings.seed),
        (2, 30, u64::MAX)
    );
    assert_eq!(
        (
            settings.alpha,
            settings.greedy_tolerance,
            settings.alternating_tolerance
        ),
        (Some(0.5), 1e-7, 0.01)
    );
}
