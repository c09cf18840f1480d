//! The plot as the rest of the page holds it, and its answers to pointer and keys.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Element, Event, KeyboardEvent, MouseEvent};

use super::figure::{Figure, Pick};
use super::output::Format;
use super::surface::Surface;
use super::text::plain;
use super::{reading, schedule};
use crate::dom;

mod maximise;

const EVENTS: [&str; 5] = ["mousemove", "mouseleave", "click", "keydown", "focusout"];

/// How far outside its frame, in pixels, a plot still answers the pointer.
const MARGIN: f64 = 10.0;

/// A plot on the page. It fills its parent, follows the size and the theme, and leaves when dropped.
pub struct Plot {
    surface: Rc<Surface>,
    listener: Closure<dyn FnMut(Event)>,
}

impl Plot {
    /// A plot with axes, a read-out and buttons. `name` is its `data-plot` attribute and
    /// the stem of its files.
    pub fn new(parent: &Element, name: &str) -> Self {
        Self::build(parent, name, true)
    }

    /// A small picture of the data alone, which takes no input.
    pub fn thumbnail(parent: &Element, name: &str) -> Self {
        Self::build(parent, name, false)
    }

    fn build(parent: &Element, name: &str, interactive: bool) -> Self {
        let root = dom::append(parent, if interactive { "div" } else { "span" }, "plot");
        dom::attribute(&root, "data-plot", Some(name));
        let canvas = dom::append(&root, "canvas", "");
        dom::attribute(&canvas, "role", Some("img"));
        dom::attribute(&canvas, "aria-label", Some(name));
        let surface = Rc::new(Surface {
            link: Default::default(),
            readout: interactive.then(|| add_controls(&root, &canvas)),
            root,
            canvas: canvas.unchecked_into(),
            figure: Default::default(),
            painted: Default::default(),
            frame: Default::default(),
            pick: Default::default(),
            on_click: Default::default(),
            layer: Default::default(),
        });
        let target = surface.clone();
        let listener =
            Closure::<dyn FnMut(Event)>::new(move |event| answer(&target.clone(), &event));
        for event in EVENTS.iter().filter(|_| interactive) {
            let _ = surface
                .root
                .add_event_listener_with_callback(event, listener.as_ref().unchecked_ref());
        }
        schedule::add(&surface);
        Self { surface, listener }
    }

    /// An element that covers the frame exactly, for controls that lie on the data.
    pub fn layer(&self) -> &Element {
        (self.surface.layer).get_or_init(|| dom::append(&self.surface.root, "div", "plot-layer"))
    }

    /// Shows `figure` from the next frame on. The old picture stays until then.
    pub fn show(&self, figure: impl Into<Figure>) {
        self.replace(figure.into());
    }

    fn replace(&self, figure: Figure) {
        let surface = &self.surface;
        if surface.figure.borrow().as_ref().map(Figure::title) != Some(figure.title()) {
            for button in dom::find_all(&surface.root, "button") {
                let action = button.get_attribute("title").unwrap_or_default();
                let label = format!("{action}: {}", plain(figure.title()));
                dom::attribute(&button, "aria-label", Some(&label));
            }
        }
        surface.figure.replace(Some(figure));
        surface.painted.take();
        schedule::request();
    }

    /// Renames the plot, and has its exports carry `link`: for a result that outlives the page's
    /// state that made it.
    pub fn identify(&self, name: &str, link: &str) {
        dom::attribute(&self.surface.root, "data-plot", Some(name));
        self.surface.link.replace(Some(link.to_owned()));
    }

    /// Calls `handler` on a click in the frame, and on Enter at the read-out's place.
    pub fn on_click(&self, handler: impl Fn(Pick) + 'static) {
        self.surface.on_click.replace(Some(Rc::new(handler)));
        dom::attribute(&self.surface.root, "data-clickable", Some(""));
    }
}

impl Drop for Plot {
    fn drop(&mut self) {
        let listener = self.listener.as_ref().unchecked_ref();
        for event in EVENTS {
            let _ = self
                .surface
                .root
                .remove_event_listener_with_callback(event, listener);
        }
        schedule::remove(&self.surface);
        self.surface.root.remove();
    }
}

/// Adds the buttons that download and maximise, and returns the box of the read-out.
fn add_controls(root: &Element, canvas: &Element) -> Element {
    dom::attribute(canvas, "tabindex", Some("0"));
    let buttons = dom::append(root, "div", "plot-buttons");
    for format in Format::ALL {
        let button = dom::append(&buttons, "button", "");
        dom::attribute(&button, "type", Some("button"));
        dom::attribute(&button, "data-format", Some(format.extension()));
        let name = format.extension().to_ascii_uppercase();
        dom::attribute(&button, "title", Some(&format!("Download {name}")));
        dom::write(&button, &name);
    }
    maximise::add_button(&buttons);
    dom::append(root, "div", "plot-readout")
}

/// A tap arrives as `mousemove` and `click`, and a tap elsewhere as `focusout`.
fn answer(surface: &Surface, event: &Event) {
    let button = dom::closest(event, "button");
    match (event.type_().as_str(), button) {
        ("click", Some(button)) if !button.has_attribute("data-format") => maximise::toggle(button),
        ("click", Some(button)) => {
            let extension = button.get_attribute("data-format");
            let chosen = |format: &Format| Some(format.extension()) == extension.as_deref();
            Format::ALL
                .into_iter()
                .find(chosen)
                .and_then(|format| surface.export(format));
        }
        ("mousemove", None) => point(surface, event.unchecked_ref()),
        ("click", None) => {
            point(surface, event.unchecked_ref());
            choose(surface);
        }
        ("keydown", None) => press(surface, event.unchecked_ref()),
        _ => surface.point_at(None),
    }
}

/// Screen readers hear the read-out when keys move it, but not under a passing pointer.
fn announce(surface: &Surface, aloud: bool) {
    if let Some(readout) = &surface.readout {
        dom::attribute(readout, "role", aloud.then_some("status"));
    }
}

fn point(surface: &Surface, event: &MouseEvent) {
    let bounds = surface.canvas.get_bounding_client_rect();
    let at = (
        f64::from(event.client_x()) - bounds.left(),
        f64::from(event.client_y()) - bounds.top(),
    );
    announce(surface, false);
    surface.point_at(surface.ask(|figure, frame| {
        frame
            .area
            .inset(-MARGIN)
            .contains(at)
            .then(|| reading::pick(figure, frame, at))
    }));
}

fn choose(surface: &Surface) {
    let handler = surface.on_click.borrow().clone();
    if let (Some(handler), Some(pick)) = (handler, surface.pick.get()) {
        handler(pick);
    }
}

fn press(surface: &Surface, event: &KeyboardEvent) {
    if event.alt_key() || event.ctrl_key() || event.meta_key() {
        return;
    }
    let step = |direction| {
        announce(surface, true);
        let from = surface.pick.get();
        surface.point_at(
            surface.ask(|figure, frame| Some(reading::step(figure, frame, from, direction))),
        );
    };
    match event.key().as_str() {
        "ArrowLeft" => step((-1, 0)),
        "ArrowRight" => step((1, 0)),
        "ArrowUp" => step((0, 1)),
        "ArrowDown" => step((0, -1)),
        "Enter" => choose(surface),
        "Escape" if surface.pick.get().is_some() => surface.point_at(None),
        _ => return,
    }
    event.prevent_default();
    event.stop_propagation();
}
