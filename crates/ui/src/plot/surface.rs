//! One plot's elements and what they show.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlCanvasElement};

use super::colors::{self, Theme};
use super::draw::{self, Frame, Point, Scene};
use super::figure::{Figure, Pick};
use super::output::{Canvas, Format};
use super::reading::{self, Reading};
use super::summary::summary;
use super::text::{Level, pieces};
use crate::dom;

thread_local! {
    static PAGE_LINK: Cell<fn() -> String> = const { Cell::new(String::new) };
}

/// Says where an exported picture gets the link that it carries, unless its plot has its own.
pub fn link_exports_to(link: fn() -> String) {
    PAGE_LINK.set(link);
}

/// All that a picture depends on, other than its figure.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Look {
    size: Point,
    ratio: f64,
    theme: Theme,
}

/// What a click calls.
pub(super) type Handler = Rc<dyn Fn(Pick)>;

/// The state behind a [`Plot`](super::Plot).
pub(super) struct Surface {
    /// The link that exports carry, if it is not the page's current one.
    pub link: RefCell<Option<String>>,
    pub root: Element,
    pub canvas: HtmlCanvasElement,
    /// The box of the read-out. A thumbnail has none.
    pub readout: Option<Element>,
    pub figure: RefCell<Option<Figure>>,
    /// How the figure was last painted; `None` while the canvas shows an older one.
    pub painted: RefCell<Option<Look>>,
    pub frame: Cell<Option<Frame>>,
    /// The place that the read-out is about.
    pub pick: Cell<Option<Pick>>,
    /// An element that is kept over the frame, if the plot's owner has asked for one.
    pub layer: OnceCell<Element>,
    pub on_click: RefCell<Option<Handler>>,
}

impl Surface {
    /// The look to paint in, if the picture is out of date and has room on the page.
    pub fn due(&self) -> Option<Look> {
        self.figure.borrow().as_ref()?;
        self.look()
            .filter(|look| self.painted.borrow().as_ref() != Some(look))
    }

    fn look(&self) -> Option<Look> {
        let bounds = self.canvas.get_bounding_client_rect();
        if bounds.width() < 1.0 || bounds.height() < 1.0 {
            return None;
        }
        let ratio = dom::window().device_pixel_ratio();
        // The browser puts each edge on a device pixel. Any other size would be stretched and blur.
        let whole =
            |from: f64, to: f64| ((to * ratio).round() - (from * ratio).round()).max(1.0) / ratio;
        let size = (
            whole(bounds.left(), bounds.right()),
            whole(bounds.top(), bounds.bottom()),
        );

        // plot.css copies the page's variables to properties that compute to plain values.
        let style = dom::window().get_computed_style(&self.canvas).ok()??;
        let value = |property: &str| style.get_property_value(property).unwrap_or_default();
        let color = |property: &str, fallback| colors::parse(&value(property)).unwrap_or(fallback);
        let plain = Theme::default();
        let theme = Theme {
            ink: color("color", plain.ink),
            muted: color("border-top-color", plain.muted),
            paper: color("border-bottom-color", plain.paper),
            font_family: value("font-family"),
            math_family: Some(value("--math"))
                .filter(|family| !family.is_empty())
                .unwrap_or(plain.math_family),
            font_size: value("font-size")
                .trim_end_matches("px")
                .parse()
                .unwrap_or(plain.font_size),
        };
        Some(Look { size, ratio, theme })
    }

    pub fn paint(&self, look: Look) {
        let figure = self.figure.borrow();
        let (Some(figure), Some(canvas)) =
            (&*figure, Canvas::new(self.canvas.clone(), &look.theme))
        else {
            return;
        };
        let mut scene = Scene::new(look.size, look.ratio, &look.theme, &canvas);
        if self.readout.is_some() {
            let area = scene.area();
            let frame = draw::figure(&mut scene, figure, area);
            self.frame.set(Some(frame));
            if let Some(layer) = self.layer.get() {
                let (area, (width, height)) = (frame.area, look.size);
                let gaps = [
                    area.top,
                    width - area.right,
                    height - area.bottom,
                    area.left,
                ];
                dom::style(
                    layer,
                    "inset",
                    &gaps.map(|gap| format!("{gap}px")).join(" "),
                );
            }
        } else {
            draw::thumbnail(&mut scene, figure);
        }
        canvas.paint(&scene, false);
        dom::attribute(&self.canvas, "aria-label", Some(&summary(figure)));
        self.painted.replace(Some(look));
        if self.pick.get().is_some() {
            self.point_at(self.pick.get());
        }
    }

    /// Asks a question of the figure and the frame that it was last painted in.
    pub fn ask<T>(&self, question: impl FnOnce(&Figure, &Frame) -> Option<T>) -> Option<T> {
        question(self.figure.borrow().as_ref()?, &self.frame.get()?)
    }

    /// Shows the values at `pick`, or hides the read-out.
    pub fn point_at(&self, pick: Option<Pick>) {
        self.pick.set(pick);
        let Some(readout) = &self.readout else { return };
        let reading = self.ask(|figure, frame| reading::read(figure, frame, pick?));
        dom::attribute(&self.root, "data-reading", reading.as_ref().map(|_| ""));
        readout.set_text_content(None);
        let Some(Reading { at: (x, y), lines }) = reading else {
            return;
        };
        for line in lines {
            typeset(&dom::append(readout, "div", ""), &line);
        }
        // The box sits above the point, or below it near the top, and never leaves the plot.
        let (width, height) = (
            f64::from(readout.client_width()),
            f64::from(readout.client_height()),
        );
        let left = (x - width / 2.0)
            .min(f64::from(self.root.client_width()) - width - 2.0)
            .max(0.0);
        let top = if y > height + 14.0 {
            y - height - 14.0
        } else {
            y + 14.0
        };
        let place = format!("--x:{x}px;--y:{y}px;--left:{left}px;--top:{top}px");
        let style = self.root.unchecked_ref::<web_sys::HtmlElement>().style();
        style.set_css_text(&place);
    }

    /// Downloads the figure.
    pub fn export(&self, format: Format) -> Option<()> {
        let Look { size, theme, .. } = self.look()?;
        let size = (size.0.round(), size.1.round());
        let link = self.link.borrow().clone().unwrap_or_else(PAGE_LINK.get());
        let bytes = format.write(self.figure.borrow().as_ref()?, &theme, size, &link)?;
        let name = format!(
            "pgd-{}.{}",
            self.root.get_attribute("data-plot")?,
            format.extension()
        );
        dom::download(&name, format.media_type(), &bytes);
        Some(())
    }
}

/// Appends a label to `parent`, with its italics and scripts. The text is never read as HTML.
fn typeset(parent: &Element, label: &str) {
    for piece in pieces(label) {
        let tag = match piece.level {
            Level::Base => "span",
            Level::Raised => "sup",
            Level::Lowered => "sub",
        };
        let class = if piece.italic { "plot-italic" } else { "" };
        dom::append(parent, tag, class).set_text_content(Some(&piece.text));
    }
}
