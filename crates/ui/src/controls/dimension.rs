//! The switch between an interval and a rectangle.

use pgd_core::engine::presets;
use pgd_core::engine::problem::{Document, Error, MAX_CELLS_2D};
use pgd_formula::{ErrorKind, Var, read_number};

use super::aside::{self, Aside};
use super::domain::{INSIDE, middle, set_periodic};
use crate::app::{self, Change, State};
use crate::dom;

/// The cells a side of a rectangle that was an interval with too many for two dimensions.
const PLANE_CELLS: usize = 64;

const EXACT: &str = "equation.exact";

pub(super) fn mount() {
    dom::on(
        &dom::get("dimensions"),
        "change",
        |event| match dom::closest(&event, "[value='2']") {
            Some(_) => aside::switch(add_y),
            None => aside::switch(remove_y),
        },
    );
    app::watch(Change::PROBLEM, refresh);
}

fn refresh(state: &State) {
    let file = &state.file;
    dom::choose(&dom::get("dimensions"), &file.dimension().to_string());
    for part in dom::all("[data-plane]") {
        dom::flag(&part, "hidden", file.dimension() == 1);
    }
}

/// Makes a rectangle the interval through its middle.
fn remove_y(file: &mut Document, aside: &mut Aside) -> Result<(), Error> {
    let plane = file.clone();
    file.set("domain.y", "")?;
    for (key, text) in taken_along_middle(&plane) {
        file.set(&key, &text)?;
    }
    aside.announce(&plane, file);
    if plane
        .formulas()
        .iter()
        .any(|(key, text)| has_y(&plane, text) && file.get(key).is_some())
    {
        aside.remarks.push(format!(
            "The formulas are now taken along y = {}.",
            middle(&plane, "y")
        ));
    }
    if plane.periodic()[1] {
        aside.mention("periodic bottom and top".to_owned());
    }
    let finer = aside.take("mesh.x", "interval");
    if let Some(cells) = finer.filter(|_| plane.grid().x.cells == PLANE_CELLS) {
        file.set("mesh.x", &cells)?;
    }
    aside.plane = Some(plane);
    Ok(())
}

/// Makes an interval the rectangle that it was, or else a square.
fn add_y(file: &mut Document, aside: &mut Aside) -> Result<(), Error> {
    let plane = aside.plane.take();
    let cells = file.grid().x.cells;
    if cells >= MAX_CELLS_2D / 2
        && plane
            .as_ref()
            .is_none_or(|plane| plane.grid().x.cells != cells)
    {
        aside.keep(file, "mesh.x", "interval");
        aside.mention(format!("{cells} cells in x, which are now {PLANE_CELLS}"));
        file.set("mesh.x", &PLANE_CELLS.to_string())?;
    }
    file.set("domain.y", &file.get("domain.x").unwrap_or_default())?;
    let Some(plane) = plane else { return Ok(()) };

    // What has not changed since gets its y back.
    for (key, text) in taken_along_middle(&plane) {
        if file.get(&key).unwrap_or_default() == text {
            file.set(&key, &plane.get(&key).unwrap_or_default())?;
        }
    }
    let mut keys = vec!["domain.y", INSIDE, "equation.velocity.y", "mesh.y"];
    keys.extend(["boundary.bottom", "boundary.top", "boundary.edge"]);
    if plane.texts("equation.diffusion").len() == 2 {
        keys.push("equation.diffusion.y");
    }
    // A side that has not changed since gets its parts back.
    for side in ["boundary.left", "boundary.right"] {
        let value = format!("{side}.value");
        if file.text(&value).is_some() && file.text(&value) == plane.text(&value) {
            keys.push(side);
        }
    }
    set_periodic(file, aside, 1, plane.periodic()[1])?;
    for key in keys {
        plane
            .get(key)
            .map_or(Ok(()), |value| file.set(key, &value))?;
    }
    Ok(())
}

fn has_y(plane: &Document, text: &str) -> bool {
    plane
        .parse(text)
        .is_ok_and(|formula| formula.depends_on(Var::Y))
}

/// The keys that an interval keeps but must change, each with its text there.
fn taken_along_middle(plane: &Document) -> Vec<(String, String)> {
    let mut line = plane.clone();
    line.set("domain.y", "").ok();
    let mut changes = Vec::new();
    for (key, text) in plane.formulas() {
        if key != EXACT && has_y(plane, text) && line.get(&key).is_some() {
            let default = || Document::default().get(&key).unwrap_or("0".to_owned());
            let along = along_middle(plane, &line, text).unwrap_or_else(default);
            changes.push((key, along));
        }
    }
    // What solves the plate does not solve a line of it, and a preset's name no longer fits.
    if plane
        .text(EXACT)
        .is_some_and(|text| has_y(plane, text) || !changes.is_empty())
    {
        changes.push((EXACT.to_owned(), String::new()));
    }
    if (presets::all().iter()).any(|preset| preset.file().title() == plane.title()) {
        changes.push(("title".to_owned(), String::new()));
    }
    changes
}

/// `text` with the middle of the y axis written for each y, if that reads as it should.
fn along_middle(plane: &Document, line: &Document, text: &str) -> Option<String> {
    let middle = middle(plane, "y");
    let mut along = text.to_owned();
    // On the line, the parser points at each y in turn, however it is spelt.
    let formula = loop {
        let span = match line.parse(&along) {
            Ok(formula) => break formula,
            Err(error) if error.kind == ErrorKind::Coordinate => error.span,
            Err(_) => return None,
        };
        let parts = |next: Option<char>| next.is_none_or(|next| "+-*/^<>=(),".contains(next));
        let stands_alone = parts(along[..span.start].trim_end().chars().next_back())
            && parts(along[span.end..].trim_start().chars().next());
        match stands_alone && !middle.starts_with('-') {
            true => along.replace_range(span, &middle),
            false => along.replace_range(span, &format!("({middle})")),
        }
    };
    let y = [("y", read_number(&middle).ok()?)];
    let folded = [plane.parse(text).ok()?, formula].map(|formula| formula.bind(&y));
    (folded[0] == folded[1]).then(|| match folded[0].constant() {
        Some(0.0) => "0".to_owned(),
        _ => along,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::controls::problem;

    #[test]
    fn a_visit_to_one_dimension_loses_nothing() {
        let plane = [("domain.y", "2,5"), ("mesh.x", "300"), ("mesh.y", "7")];
        let shaped = [
            ("domain.inside", "y < 4"),
            ("equation.diffusion", "[2, 3]"),
            ("equation.velocity", "1, y"),
            (
                "boundary.left",
                r#"{"value": 1, "where": "y < 3", "flux": 2}"#,
            ),
            ("boundary.top.flux", "-u"),
            ("boundary.edge.value", "t"),
        ];
        let varying = [
            ("title", "Rotating Gaussian"),
            ("equation.diffusion", "[1 + y, 2y]"),
            ("equation.velocity", "y, x"),
            ("equation.exact", "x*y"),
            ("equation.source", "eʸ"),
            ("boundary.left.value", "y^2"),
            ("boundary.right.flux", "y*(20 - u)"),
        ];
        for extra in [&shaped[..], &varying, &[("domain.periodic", "x,y")]] {
            let original = problem(&[&plane, extra].concat());
            let (mut file, mut aside) = (original.clone(), Aside::default());
            remove_y(&mut file, &mut aside).unwrap();
            assert_eq!(file.check().unwrap().grid.y, None);
            add_y(&mut file, &mut aside).unwrap();
            assert_eq!(file, original);
        }
    }

    #[test]
    fn the_interval_runs_through_the_middle() {
        for (ends, source, along) in [
            ("0,1", "sin(pi*x)*sin(pi*y)", "sin(pi*x)*sin(pi*0.5)"),
            ("0,1", "2*pi*(0.5-y)", "0"),
            ("0,1", "k*y - u*y", "k*0.5 - u*0.5"),
            ("-3,1", "x + y^2 + 2y + xy", "x + (-1)^2 + 2(-1) + x(-1)"),
            ("0,4", "x[0]*x[1] + hypot(x, y)", "x[0]*2 + hypot(x, 2)"),
            // Written with a number this would be another formula, so it is set aside.
            ("0,1", "x*eʸ", "0"),
        ] {
            let settings = [
                ("parameters.k", "3"),
                ("domain.y", ends),
                ("equation.source", source),
            ];
            let mut file = problem(&settings);
            remove_y(&mut file, &mut Aside::default()).unwrap();
            assert_eq!(file.text("equation.source"), Some(along));
        }
    }

    #[test]
    fn every_plate_among_the_presets_becomes_a_sound_rod_and_returns() {
        let files = presets::all().iter().map(|preset| preset.file());
        for original in files.filter(|file| file.dimension() == 2) {
            let (mut file, mut aside) = (original.clone(), Aside::default());
            remove_y(&mut file, &mut aside).unwrap();
            assert_eq!(file.check().err(), None, "{}", original.title());
            assert_eq!((file.title(), file.text(EXACT)), ("", None));
            add_y(&mut file, &mut aside).unwrap();
            assert_eq!(file, original);
        }
    }

    #[test]
    fn a_visit_to_two_dimensions_keeps_a_fine_mesh() {
        let original = problem(&[("mesh.x", "2000")]);
        let (mut file, mut aside) = (original.clone(), Aside::default());
        add_y(&mut file, &mut aside).unwrap();
        file.check().unwrap();
        remove_y(&mut file, &mut aside).unwrap();
        assert_eq!(file, original);
    }
}
