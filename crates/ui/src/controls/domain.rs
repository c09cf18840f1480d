//! The choices that make the domain: its geometry, and a shape cut from it.

use pgd_core::engine::problem::{Document, Error, Geometry};
use pgd_formula::write_number;

use super::aside::{self, Aside};
use super::rounded;
use crate::app::{self, Change, State};
use crate::dom;

pub(super) const INSIDE: &str = "domain.inside";

/// The shapes that are offered ready-made, by the values of their options.
const READY_SHAPES: [&str; 3] = ["l", "disc", "hole"];

pub(super) fn mount() {
    dom::on(&dom::get("geometry"), "change", |_| {
        let geometry = dom::value(&dom::get("geometry"));
        aside::switch(|file, aside| aside.decide(file, "domain.geometry", &geometry));
    });
    dom::on(&dom::get("shape"), "change", |_| {
        aside::switch(|file, aside| set_shape(file, aside, &dom::value(&dom::get("shape"))));
    });
    app::watch(Change::PROBLEM, refresh);
}

fn refresh(state: &State) {
    let file = &state.file;
    let sphere = dom::find(&dom::get("geometry"), "[value=spherical]");
    dom::flag(&sphere, "disabled", file.dimension() == 2);
    dom::set_value(&dom::get("geometry"), file.geometry().name());
    dom::choose(&dom::get("geometry-field"), file.geometry().name());
    dom::set_value(&dom::get("shape"), shape(file));
    dom::show("inside-field", file.text(INSIDE).is_some());
    let periodic = if file.periodic().contains(&true) {
        ", periodic"
    } else {
        ""
    };
    dom::text("domain-summary", &[name(file), periodic].concat());
}

/// What the domain is, in a word or two.
pub(super) fn name(file: &Document) -> &'static str {
    match (file.geometry(), shape(file)) {
        (Geometry::Cartesian, "none") => ["interval", "rectangle"][file.dimension() - 1],
        (Geometry::Cartesian, "l") => "L shape",
        (Geometry::Cartesian, "disc") => "disc",
        (Geometry::Cartesian, "hole") => "plate with a hole",
        (Geometry::Cartesian, _) => "cut shape",
        (Geometry::Cylindrical, "none") => "cylinder",
        (Geometry::Cylindrical, _) => "body of revolution",
        (Geometry::Spherical, _) => "sphere",
    }
}

/// Joins the two sides across an axis, or parts them.
pub(super) fn set_periodic(
    file: &mut Document,
    aside: &mut Aside,
    axis: usize,
    joined: bool,
) -> Result<(), Error> {
    let mut periodic = file.periodic();
    periodic[axis] = joined;
    let axes = ["", "x", "y", "x,y"][usize::from(periodic[0]) + 2 * usize::from(periodic[1])];
    aside.decide(file, "domain.periodic", axes)
}

/// The value of the option that stands for the problem's shape.
fn shape(file: &Document) -> &'static str {
    let Some(inside) = file.text(INSIDE) else {
        return "none";
    };
    let is_it = |name: &&str| fitted(file, name).replace(' ', "") == inside.replace(' ', "");
    READY_SHAPES.into_iter().find(is_it).unwrap_or("own")
}

pub(super) fn is_disc(file: &Document) -> bool {
    shape(file) == "disc"
}

fn set_shape(file: &mut Document, aside: &mut Aside, name: &str) -> Result<(), Error> {
    if shape(file) == "own" {
        aside.keep(file, INSIDE, "own");
    }
    let kept = (name == "own").then(|| aside.take(INSIDE, "own")).flatten();
    let inside = kept.unwrap_or_else(|| fitted(file, name));
    aside.decide(file, INSIDE, &inside)
}

/// The condition of a shape that fits the present rectangle. One's own starts as a cut corner.
fn fitted(file: &Document, shape: &str) -> String {
    let shortest = file.grid().shortest_side();
    let [x, y] = ["x", "y"].map(|axis| middle(file, axis));
    let offset = |axis: &str, middle: &str| match middle.strip_prefix('-') {
        _ if middle == "0" => axis.to_owned(),
        Some(size) => format!("({axis} + {size})"),
        None => format!("({axis} - {middle})"),
    };
    let [across, up] = [offset("x", &x), offset("y", &y)];
    let squared = |radius: f64| match tidy(radius, shortest) {
        one if one == "1" => one,
        radius => radius + "^2",
    };
    match shape {
        "l" => format!("x < {x} or y < {y}"),
        "disc" => format!("{across}^2 + {up}^2 < {}", squared(shortest / 2.0)),
        "hole" => format!("{across}^2 + {up}^2 > {}", squared(shortest / 4.0)),
        "own" => format!("{across} + {up} < {}", tidy(shortest / 2.0, shortest)),
        _ => String::new(),
    }
}

/// The middle of the axis of this name, as text for a formula.
pub(super) fn middle(file: &Document, axis: &str) -> String {
    let [start, end] = file.interval(&format!("domain.{axis}")).unwrap_or_default();
    tidy(start.midpoint(end), end - start)
}

/// `value` without the digits that rounding leaves in a domain of this size.
fn tidy(value: f64, size: f64) -> String {
    write_number(rounded(value, 1e-9 * size.abs()) + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::controls::problem;

    #[test]
    fn shapes_fit_the_rectangle() {
        let mut file = problem(&[("domain.x", "0.1,0.7"), ("domain.y", "-0.3,0.1")]);
        let pi = std::f64::consts::PI;
        for (name, area) in [
            ("l", 0.18),
            ("disc", pi * 0.04),
            ("hole", 0.24 - pi * 0.01),
            ("own", 0.195),
        ] {
            set_shape(&mut file, &mut Aside::default(), name).unwrap();
            assert_eq!(shape(&file), name);
            let cells = file.check().unwrap().mesh().unwrap().inside.unwrap();
            let share = cells.iter().filter(|inside| **inside).count() as f64 / cells.len() as f64;
            assert!((0.24 * share - area).abs() < 0.002, "{name}: {share}");
        }
        assert_eq!(fitted(&file, "hole"), "(x - 0.4)^2 + (y + 0.1)^2 > 0.1^2");
    }
}
