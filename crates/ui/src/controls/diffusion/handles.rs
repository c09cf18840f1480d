//! The points that lie on the plot of μ(t), and their answers to pointer and keys.

use std::cell::RefCell;

use js_sys::Reflect;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, MouseEvent};

use super::drawing::{Axes, Drawing, Place};
use super::profile::{self, Point};
use crate::app::{self, Change};
use crate::dom;
use crate::plot::number;

/// The share of an axis by which an arrow key moves a point.
const KEY_STEP: f64 = 0.025;

/// A pointer that strays by fewer pixels along an axis has not moved along it.
const TREMOR: f64 = 4.0;

/// The name under which quick changes to the points are undone together.
const GESTURE: &str = "diffusion-points";

/// A point in the hand.
struct Drag {
    /// The drawing as it was taken hold of.
    drawing: Drawing,
    index: usize,
    /// The pointer's id, and where it came down.
    pointer: (Option<f64>, [f64; 2]),
    has_moved: bool,
}

thread_local! {
    static SHOWN: RefCell<Option<Drawing>> = const { RefCell::new(None) };
    static DRAG: RefCell<Option<Drag>> = const { RefCell::new(None) };
}

/// `layer` covers the plot's frame.
pub(super) fn mount(layer: &Element) {
    layer.set_id("diffusion-points");
    dom::append_template(layer, "guide-template");
    dom::on(layer, "pointerdown", |event| _ = take_hold(&event));
    dom::on(layer, "keydown", |event| _ = press(&event));
    for plot in layer.parent_element().iter() {
        dom::on(plot, "dblclick", |event| _ = add_or_remove(&event));
    }
    dom::on(&dom::window(), "pointermove", |event| _ = follow(&event));
    for end in ["pointerup", "pointercancel"] {
        dom::on(&dom::window(), end, |_| {
            if DRAG.take().is_some() {
                app::mark(Change::OWN);
            }
        });
    }
}

fn layer() -> Element {
    dom::get("diffusion-points")
}

/// The axes that must stay while a point is dragged, or it would slip from under the pointer.
pub(super) fn held_axes() -> Option<Axes> {
    DRAG.with_borrow(|drag| drag.as_ref().map(|drag| drag.drawing.axes))
}

pub(super) fn show(drawing: Option<Drawing>) {
    if SHOWN.with_borrow(|shown| *shown == drawing) {
        return;
    }
    let layer = layer();
    // The elements are reused, so that one keeps the focus and the finger that is on it.
    let mut handles = dom::find_all(&layer, ".point").into_iter();
    let mut corners = String::new();
    for (drawing, index) in drawing
        .iter()
        .flat_map(|drawing| drawing.shown().map(move |index| (drawing, index)))
    {
        let handle =
            (handles.next()).unwrap_or_else(|| dom::append_template(&layer, "point-template"));
        let [across, up] = drawing.place(index).map(|share| 100.0 * share);
        dom::style(&handle, "left", &format!("{across}%"));
        dom::style(&handle, "bottom", &format!("{up}%"));
        corners += &format!("{across},{} ", 100.0 - up);
        let [time, factor] = drawing.points[index];
        let reading = format!(
            "{} at t = {}",
            number(factor * drawing.axes.unit),
            number(time)
        );
        for (name, value) in [
            ("data-index", index.to_string()),
            ("aria-label", format!("Point {} of μ(t)", index + 1)),
            ("aria-valuenow", up.round().to_string()),
            ("aria-valuetext", reading),
        ] {
            dom::attribute(&handle, name, Some(&value));
        }
    }
    handles.for_each(|spare| spare.remove());
    dom::attribute(&dom::find(&layer, "polyline"), "points", Some(&corners));
    SHOWN.set(drawing);
}

/// The drawing, and the index of the point that the event is on.
fn target(event: &Event) -> Option<(Drawing, usize)> {
    let index = dom::closest(event, ".point")?.get_attribute("data-index")?;
    SHOWN.with_borrow(Clone::clone).zip(index.parse().ok())
}

fn pointer(event: &Event) -> (Option<f64>, [f64; 2]) {
    let id = Reflect::get(event, &"pointerId".into()).ok();
    let mouse: &MouseEvent = event.unchecked_ref();
    let position = [mouse.client_x(), mouse.client_y()].map(f64::from);
    (id.and_then(|id| id.as_f64()), position)
}

/// A step in pixels, in shares of the plot.
fn shares([right, down]: [f64; 2]) -> Place {
    let frame = layer().get_bounding_client_rect();
    [right / frame.width(), -down / frame.height()]
}

fn write(points: Vec<Point>, gesture: Option<&str>) {
    let mut file = app::read(|state| state.file.clone());
    if profile::draw(&mut file, points).is_ok() {
        app::replace(file, gesture);
    }
}

fn take_hold(event: &Event) -> Option<()> {
    if event.unchecked_ref::<MouseEvent>().button() != 0 {
        return None;
    }
    let (drawing, index) = target(event)?;
    DRAG.set(Some(Drag {
        drawing,
        index,
        pointer: pointer(event),
        has_moved: false,
    }));
    Some(())
}

fn follow(event: &Event) -> Option<()> {
    let points = DRAG.with_borrow_mut(|drag| {
        let drag = drag.as_mut()?;
        let ((id, now), (holder, start)) = (pointer(event), drag.pointer);
        if id != holder {
            return None;
        }
        let step = [0, 1].map(|axis| now[axis] - start[axis]);
        let step = step.map(|pixels| if pixels.abs() < TREMOR { 0.0 } else { pixels });
        drag.has_moved |= step != [0.0; 2];
        (drag.has_moved).then(|| drag.drawing.moved(drag.index, shares(step)))
    })?;
    write(points, Some(GESTURE));
    Some(())
}

fn add_or_remove(event: &Event) -> Option<()> {
    let points = match target(event) {
        Some((drawing, index)) => drawing.without(index),
        None => {
            let (frame, [x, y]) = (layer().get_bounding_client_rect(), pointer(event).1);
            let place = shares([x - frame.left(), y - frame.bottom()]);
            let is_inside = place.iter().all(|share| (0.0..=1.0).contains(share));
            SHOWN.with_borrow(|shown| shown.as_ref().filter(|_| is_inside)?.with(place))
        }
    };
    write(points?, None);
    Some(())
}

fn press(event: &Event) -> Option<()> {
    let (drawing, index) = target(event)?;
    let stroke: &KeyboardEvent = event.unchecked_ref();
    if stroke.alt_key() || stroke.ctrl_key() || stroke.meta_key() {
        return None;
    }
    let moved = |shift| (Some(drawing.moved(index, shift)), Some(GESTURE));
    let (points, gesture) = match stroke.key().as_str() {
        "ArrowLeft" => moved([-KEY_STEP, 0.0]),
        "ArrowRight" => moved([KEY_STEP, 0.0]),
        "ArrowUp" => moved([0.0, KEY_STEP]),
        "ArrowDown" => moved([0.0, -KEY_STEP]),
        "+" | "Insert" => (drawing.with_one_after(index), None),
        "Delete" | "Backspace" => (drawing.without(index), None),
        _ => return None,
    };
    // The plot would move its read-out with the same keys.
    event.stop_propagation();
    event.prevent_default();
    write(points?, gesture);
    Some(())
}
