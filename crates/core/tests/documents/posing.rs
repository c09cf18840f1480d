//! The keys that came after the first release: shapes, geometries, and sides with several parts.

use pgd_core::engine::link::Link;
use pgd_core::engine::problem::{Document, Error, Geometry, Side};
use pgd_core::problem::ProblemFile;

use crate::assert_says;

/// The default problem with the settings in `KEY=VALUE; …`, of which `2D` adds a y axis.
pub fn posed(settings: &str) -> Result<Document, Error> {
    let mut document = Document::default();
    for setting in settings.replace("2D", "domain.y=0,1").split("; ") {
        let (key, value) = setting.split_once('=').unwrap();
        document.set(key, value)?;
    }
    Ok(document)
}

const EVERYTHING: &str = r#"{"version": 1, "parameters": {"h": 3},
    "domain": {"x": [0, 1], "y": [0, 2], "t_end": 1, "geometry": "cylindrical", "periodic": ["y"],
        "inside": "x < y"},
    "equation": {"capacity": "2h", "diffusion": [4, "h"], "advection": "conservative", "source": "1 - 2u"},
    "boundary": {"right": {"flux": "h*(20 - u)", "where": "y < 1", "value": 0}, "edge": {"flux": 5}},
    "mesh": {"x": 4, "y": 4, "t": 4}}"#;

#[test]
fn every_key_reaches_the_checked_problem() {
    let problem = Document::read(EVERYTHING.as_bytes())
        .unwrap()
        .check()
        .unwrap();
    assert_eq!(problem.geometry, Geometry::Cylindrical);
    assert_eq!(
        (problem.periodic, problem.conservative),
        ([false, true], true)
    );
    assert_eq!(problem.inside.unwrap().eval(0.0, 1.0, 0.0), 1.0);
    assert_eq!(problem.capacity, 6.0.into());
    assert_eq!(problem.diffusion, [4.0.into(), 3.0.into()]);
    assert_eq!(problem.source.constant, 1.0.into());
    assert_eq!(problem.source.slope, Some((-2.0).into()));
    assert_eq!(
        problem.edge,
        Side::with_flux(pgd_formula::Formula::from(5.0))
    );
    let [axis, right, bottom, top] = problem.boundary.try_into().unwrap();
    assert_eq!(vec![axis, bottom, top], vec![Side::default(); 3]);
    let flux = right.flux.unwrap();
    assert_eq!(
        (flux.constant, flux.slope),
        (60.0.into(), Some((-3.0).into()))
    );
    assert_eq!(right.value, Some(0.0.into()));
    assert_eq!(right.held_where.unwrap().eval(1.0, 1.5, 0.0), 0.0);
}

#[test]
fn any_run_of_settings_survives_a_file_and_a_link() {
    let settings: Vec<&str> = "2D; 2D; domain.y=; domain.x=1,2; domain.x.min=0; \
        domain.geometry=cylindrical; domain.geometry=cartesian; domain.periodic=x; \
        domain.periodic=y,x; domain.periodic=y; domain.periodic=; domain.inside=x<y; \
        domain.inside=; equation.capacity=2; equation.advection=conservative; \
        equation.diffusion.x=3; equation.diffusion=2; boundary.left.value=0; \
        boundary.left.flux=0; boundary.left.where=y<1; boundary.left.where=; boundary.left=; \
        boundary.top.value=1; boundary.edge.flux=-u; boundary.edge.value=0; boundary.edge.where=x<1"
        .split("; ")
        .collect();
    let mut random = fastrand::Rng::with_seed(12);
    let mut document = Document::default();
    for _ in 0..600 {
        let setting = settings[random.usize(..settings.len())].replace("2D", "domain.y=0,1");
        let (key, value) = setting.split_once('=').unwrap();
        if document.set(key, value).is_err() {
            assert_eq!(document.dimension(), 1, "{setting}");
        }
        let (file, link) = (document.to_json(), Link::new(document.clone()).fragment());
        assert_eq!(Document::read(file.as_bytes()).unwrap(), document, "{file}");
        assert_eq!(Link::read(&link).unwrap().problem, document, "{file}");
    }
}

#[test]
fn the_entries_rebuild_the_problem() {
    let document = Document::read(EVERYTHING.as_bytes()).unwrap();
    let mut rebuilt = posed("parameters.h=0").unwrap();
    for (key, value) in document.entries() {
        rebuilt.set(&key, &value).unwrap();
    }
    assert_eq!(rebuilt, document);
}

#[test]
fn a_setting_changes_what_it_should_and_no_more() {
    let shared = "2D; boundary.top.value=1; boundary.top.where=x<1; boundary.top.flux=2";
    for (settings, key, expected) in [
        (
            "boundary.left.flux=2",
            "boundary.left",
            Some(r#"{"flux":"2"}"#),
        ),
        (
            shared,
            "boundary.top",
            Some(r#"{"value":"1","where":"x<1","flux":"2"}"#),
        ),
        (
            &format!("{shared}; boundary.top.where="),
            "boundary.top",
            Some(r#"{"value":"1"}"#),
        ),
        (
            &format!("{shared}; boundary.top="),
            "boundary.top",
            Some(r#"{"value":"0"}"#),
        ),
        (
            &format!(r#"{shared}; boundary.top={{"flux": 3}}"#),
            "boundary.top",
            Some(r#"{"flux":"3"}"#),
        ),
        ("domain.periodic=x", "boundary", None),
        (
            "domain.periodic=x; domain.periodic=",
            "boundary.left.value",
            Some("0"),
        ),
        (
            "boundary.left.value=1; domain.periodic=x",
            "boundary.left.value",
            Some("1"),
        ),
        ("domain.geometry=spherical", "boundary.left", None),
        (
            "domain.geometry=spherical; domain.x.min=0.5",
            "boundary.left.value",
            Some("0"),
        ),
        (
            "2D; domain.periodic=y, x",
            "domain.periodic",
            Some(r#"["x","y"]"#),
        ),
        (
            "2D; domain.periodic=[y]; domain.y=",
            "domain.periodic",
            None,
        ),
        ("2D; domain.inside=x<y", "boundary.edge.value", Some("0")),
        (
            "2D; equation.diffusion.y=2",
            "equation.diffusion",
            Some(r#"["1","2"]"#),
        ),
        (
            "2D; equation.diffusion=3",
            "equation.diffusion.y",
            Some("3"),
        ),
        (
            "2D; equation.diffusion=0.1,0.01",
            "equation.diffusion.y",
            Some("0.01"),
        ),
        (
            "2D; equation.diffusion=[1,5]",
            "equation.diffusion.y",
            Some("5"),
        ),
        (
            "2D; equation.diffusion=1,5",
            "equation.diffusion",
            Some("1,5"),
        ),
        (
            "2D; equation.diffusion=[2]*max[x, 1]",
            "equation.diffusion",
            Some("[2]*max[x, 1]"),
        ),
        (
            "2D; equation.diffusion=2, 3; domain.y=",
            "equation.diffusion",
            Some("2"),
        ),
    ] {
        assert_eq!(
            posed(settings).unwrap().get(key).as_deref(),
            expected,
            "{settings}"
        );
    }
}

#[test]
fn contradictions_are_named() {
    for (settings, words) in [
        (
            "boundary.right.flux=0; domain.periodic=x",
            "boundary.right.flux: a periodic side",
        ),
        (
            "2D; domain.periodic=y; boundary.top.value=0",
            "boundary.top.value: a periodic side",
        ),
        (
            "domain.geometry=cylindrical; boundary.left.value=0",
            "boundary.left.value: x = 0 is the axis",
        ),
        (
            "domain.geometry=spherical; boundary.left.flux=1",
            "boundary.left.flux: x = 0 is the centre",
        ),
        (
            "domain.geometry=spherical; domain.x=-1,1",
            "domain.x: x is the radius",
        ),
        (
            "2D; domain.geometry=spherical",
            "domain.geometry: a sphere has only",
        ),
        (
            "domain.geometry=cylindrical; domain.periodic=x",
            "domain.periodic: x is the radius",
        ),
        ("domain.periodic=y", "domain.periodic: there is no y"),
        ("domain.periodic=z", "domain.periodic: expected one of x, y"),
        (
            "2D; boundary.top.flux=1; boundary.top.where=x<1",
            "boundary.top.where: it says where",
        ),
        (
            r#"2D; boundary.top={"where": "x<1"}"#,
            "the side has no value",
        ),
        (
            r#"2D; boundary.top={"value": 1, "where": "", "flux": 1}"#,
            "boundary.top: a side has a value or a flux",
        ),
        (
            "boundary.left.where=x<1",
            "boundary.left.where: without domain.y",
        ),
        ("domain.inside=x<1", "domain.inside: without domain.y"),
        (
            "2D; boundary.edge.value=0",
            "boundary.edge.value: without domain.inside",
        ),
        (
            "equation.capacity=1+t",
            "equation.capacity: this formula cannot depend on the time",
        ),
        (
            "2D; domain.inside=x<t",
            "domain.inside: this formula cannot depend on the time",
        ),
        (
            "2D; boundary.top.where=x<t",
            "boundary.top.where: this formula cannot depend on the time",
        ),
        (
            "2D; domain.inside=x^2+y^2-1",
            "domain.inside: it must be a condition",
        ),
        (
            "2D; equation.diffusion=1,5",
            "equation.diffusion: 1,5 has a decimal comma",
        ),
        (
            "equation.diffusion.y=1",
            "equation.diffusion.y: without domain.y",
        ),
        (
            "parameters.a=2; equation.source=table(t, a,0, 1,1)",
            "equation.source: the rows of a table",
        ),
    ] {
        let error = posed(settings)
            .and_then(|document| document.check())
            .unwrap_err();
        assert_says(&error, words);
    }
}

#[test]
fn an_insulated_axis_is_no_contradiction() {
    let document = posed("boundary.left.flux=0; domain.geometry=cylindrical").unwrap();
    assert_eq!(document.check().unwrap().boundary[0], Side::default());
}

#[test]
fn the_first_release_s_file_refuses_what_it_cannot_hold() {
    for (key, value) in [
        ("equation.capacity", "2"),
        ("equation.diffusion.x", "2"),
        ("equation.advection", "conservative"),
        ("equation.source", "-u"),
        ("domain.periodic", "x"),
        ("domain.geometry", "cylindrical"),
        ("domain.inside", "x < y"),
        ("boundary.top.where", "x < 1"),
        ("boundary.top.flux", "-u"),
        ("boundary.edge.flux", "0"),
    ] {
        let mut file = ProblemFile::default();
        file.set("domain.y", "0,1").unwrap();
        let error = file
            .set(key, value)
            .and_then(|()| file.check())
            .unwrap_err();
        assert_says(&error, &format!("{key}: the first release"));
    }
}
