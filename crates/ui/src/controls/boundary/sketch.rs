//! A small drawing of the domain, with each boundary in the stroke of its condition.
//!
//! It is made from the document, so it is there before a solve and while another field is faulty.

use pgd_core::engine::problem::{Document, Geometry};
use pgd_formula::Formula;

use super::outline::{Point, Region};
use super::{BOUNDARIES, Choice};
use crate::app::{self, Change};
use crate::controls::{domain, field_name};
use crate::dom;

/// The width of the drawing, which is the sidebar's in pixels.
const WIDTH: f64 = 280.0;
/// The most room for the domain. The rest of the width is for the labels.
const ROOM: Point = [136.0, 96.0];
/// The height of an interval's bar, and the least size of a rectangle's side.
const THINNEST: f64 = 18.0;
/// The height of a line of labels.
const LINE: f64 = 20.0;
/// Samples on a side are taken this share of the domain inside it, so that `x < 1` reaches x = 1.
const INSET: f64 = 1e-9;

/// All that the drawing depends on.
#[derive(PartialEq)]
struct Sketch {
    name: &'static str,
    geometry: Geometry,
    x: [f64; 2],
    y: Option<[f64; 2]>,
    inside: Option<Formula>,
    /// For each boundary: its choice, and where a partial one is held.
    conditions: [(Choice, Option<Formula>); 5],
}

pub(super) fn mount() {
    let mut drawn = None;
    app::watch(Change::PROBLEM, move |state| {
        let sketch = Sketch::of(&state.file);
        // While a formula of the drawing is half typed, the last drawing stays, faded.
        dom::flag(&dom::get("sketch"), "data-stale", sketch.is_none());
        if let Some(new) = sketch.filter(|sketch| drawn.as_ref() != Some(sketch)) {
            new.draw();
            drawn = Some(new);
        }
    });
}

impl Sketch {
    fn of(file: &Document) -> Option<Self> {
        let values: Vec<_> = (file.parameters.iter())
            .map(|parameter| (parameter.name.as_str(), parameter.value))
            .collect();
        let mut is_sound = true;
        let mut formula = |key: &str| {
            let formula = file.parse(file.text(key)?).ok();
            is_sound &= formula.is_some();
            Some(formula?.bind(&values))
        };
        let sketch = Self {
            name: domain::name(file),
            geometry: file.geometry(),
            x: file.interval("domain.x")?,
            y: file.interval("domain.y"),
            inside: formula("domain.inside"),
            conditions: BOUNDARIES.map(|name| {
                (
                    Choice::of(file, name),
                    formula(&format!("boundary.{name}.where")),
                )
            }),
        };
        let has_length = |[start, end]: [f64; 2]| start < end && (end - start).is_finite();
        (is_sound && has_length(sketch.x) && sketch.y.is_none_or(has_length)).then_some(sketch)
    }

    fn size(&self) -> Point {
        let Some(y) = self.y else {
            return [ROOM[0], THINNEST];
        };
        let aspect = (self.x[1] - self.x[0]) / (y[1] - y[0]);
        let size = [ROOM[1] * aspect, ROOM[0] / aspect];
        [0, 1].map(|axis| size[axis].clamp(THINNEST, ROOM[axis]).round())
    }

    /// Whether a condition holds at a point of the drawing. No condition holds everywhere.
    fn holds(&self, condition: Option<&Formula>, point: Point) -> bool {
        let (size, ends) = (self.size(), [self.x, self.y.unwrap_or_default()]);
        let [x, y] = [0, 1].map(|axis| {
            let [start, end] = ends[axis];
            start + (end - start) * (point[axis] / size[axis]).clamp(INSET, 1.0 - INSET)
        });
        condition.is_none_or(|condition| condition.eval(x, y, 0.0).abs() > 0.0)
    }

    fn word(&self, choice: Choice) -> &'static str {
        match choice {
            Choice::Value => "held",
            Choice::Partial => "partly held",
            Choice::Axis if self.geometry == Geometry::Spherical => "centre",
            _ => choice.name(),
        }
    }

    fn draw(&self) {
        let size @ [width, height] = self.size();
        let region = Region::new(size, |point| self.holds(self.inside.as_ref(), point));
        let mut boundaries = region.boundaries();
        if self.y.is_none() {
            boundaries[2..].iter_mut().for_each(Vec::clear);
        }
        let reached = boundaries.each_ref().map(|pieces| !pieces.is_empty());
        let below = if reached[2] { LINE } else { 0.0 };
        // A side's label stands by the part of it that the shape has.
        let middle = |side: usize, axis: usize| {
            let ends = boundaries[side].as_flattened();
            (ends.iter().map(|end| end[axis]).sum::<f64>() / ends.len() as f64).round()
        };
        let labels = [
            ("end", -8.0, height - middle(0, 1)),
            ("start", width + 8.0, height - middle(1, 1)),
            ("middle", middle(2, 0), height + 0.65 * LINE),
            ("middle", middle(3, 0), -0.65 * LINE),
            ("middle", width / 2.0, height + below + 0.65 * LINE),
        ];

        let mut markup = path("body", &region.filling(), height);
        let mut words = format!("Drawing of the domain: {}.", self.name);
        for index in (0..BOUNDARIES.len()).filter(|&index| reached[index]) {
            let (name, (choice, held_where)) = (BOUNDARIES[index], &self.conditions[index]);
            let is_held = |piece: &[Point; 2]| self.holds(held_where.as_ref(), piece[0]);
            let (own, rest): (Vec<_>, Vec<_>) =
                boundaries[index].iter().copied().partition(is_held);
            let class = choice.name();
            markup += &(path("flux", &rest, height) + &path(class, &own, height));
            let (word, (anchor, x, y)) = (self.word(*choice), labels[index]);
            let lead = if name == "edge" { "edge: " } else { "" };
            markup += &format!(
                "<text class='{class}' text-anchor='{anchor}' x='{x}' y='{y}'>{lead}{word}</text>"
            );
            words += &format!(" The {}: {word}.", field_name(&format!("boundary.{name}")));
        }

        let top = 4.0 + if reached[3] { LINE } else { 0.0 };
        let bottom = 4.0 + below + if reached[4] { LINE } else { 0.0 };
        let view = format!(
            "{} {} {WIDTH} {}",
            (width - WIDTH) / 2.0,
            -top,
            top + height + bottom
        );
        let svg = dom::get("sketch");
        dom::attribute(&svg, "viewBox", Some(&view));
        dom::attribute(&svg, "aria-label", Some(&words));
        dom::markup(&svg, &markup);
    }
}

/// An SVG path of these pieces, with y upward. Those that follow on in a straight line are joined,
/// so that dashes run along them.
fn path(class: &str, pieces: &[[Point; 2]], height: f64) -> String {
    let follows =
        |[a, b]: &[Point; 2], [c, d]: &[Point; 2]| b == c && (a[0] == d[0] || a[1] == d[1]);
    let line = |run: &[[Point; 2]]| {
        let ([x0, y0], [x1, y1]) = (run[0][0], run[run.len() - 1][1]);
        format!("M{x0:.1} {:.1}L{x1:.1} {:.1}", height - y0, height - y1)
    };
    let lines: String = pieces.chunk_by(follows).map(line).collect();
    format!("<path class='{class}' d='{lines}'/>")
}
