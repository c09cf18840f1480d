//! Paints a scene on a `<canvas>`.

use std::cell::Cell;

use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::shapes::{self, SUBPIXELS};
use crate::dom;
use crate::plot::colors::{Theme, hex};
use crate::plot::draw::{Anchor, Image, Scene, Text, Typesetter};
use crate::plot::text::Piece;

thread_local! {
    /// Holds an image while it is stretched onto a plot.
    static SCRATCH: Option<HtmlCanvasElement> = new_element();
}

/// A canvas with the theme that it is painted in.
pub struct Canvas<'a> {
    element: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
    theme: &'a Theme,
    /// The style and size of the context's font, which is slow to set.
    font: Cell<Option<(bool, f64)>>,
}

impl<'a> Canvas<'a> {
    pub fn new(element: HtmlCanvasElement, theme: &'a Theme) -> Option<Self> {
        Some(Self {
            context: context(&element)?,
            element,
            theme,
            font: Cell::new(None),
        })
    }

    /// A canvas that is not on the page.
    pub fn detached(theme: &'a Theme) -> Option<Self> {
        Self::new(new_element()?, theme)
    }

    /// Replaces the picture within one task, so that a blank canvas never reaches the screen.
    pub fn paint(&self, scene: &Scene, opaque: bool) -> Option<()> {
        let context = &self.context;
        let zoom = |scale: f64| context.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0).ok();
        let pixels = |length: f64| (length * scene.ratio).round() as u32;
        resize(&self.element, pixels(scene.size.0), pixels(scene.size.1));
        self.font.set(None);
        zoom(scene.ratio)?;
        context.clear_rect(0.0, 0.0, scene.size.0 + 1.0, scene.size.1 + 1.0);
        if opaque {
            context.set_fill_style_str(&hex(scene.theme.paper));
            context.fill_rect(0.0, 0.0, scene.size.0 + 1.0, scene.size.1 + 1.0);
        }
        for image in &scene.images {
            let area = image.area;
            let (width, height) = (area.width(), area.height());
            context
                .draw_image_with_html_canvas_element_and_dw_and_dh(
                    &load(image)?,
                    area.left,
                    area.top,
                    width,
                    height,
                )
                .ok()?;
        }

        zoom(1.0 / SUBPIXELS)?;
        context.set_line_join("round");
        context.set_line_cap("round");
        shapes::paint(
            scene,
            &mut CanvasBackend::with_canvas_object(self.element.clone())?,
        )?;

        for text in &scene.texts {
            zoom(scene.ratio)?;
            self.write(text)?;
        }
        Some(())
    }

    /// The picture as a PNG file.
    pub fn png(&self) -> Option<Vec<u8>> {
        let url = self.element.to_data_url().ok()?;
        let bytes = dom::window().atob(url.split_once(',')?.1).ok()?;
        Some(bytes.chars().map(|byte| byte as u8).collect())
    }

    fn write(&self, text: &Text) -> Option<()> {
        self.context.translate(text.at.0, text.at.1).ok()?;
        if text.anchor == Anchor::Upward {
            self.context.rotate(-std::f64::consts::FRAC_PI_2).ok()?;
        }
        let widths: Vec<f64> = text.pieces.iter().map(|piece| self.width(piece)).collect();
        let mut x = widths.iter().sum::<f64>()
            * match text.anchor {
                Anchor::Start => 0.0,
                Anchor::Middle | Anchor::Upward => -0.5,
                Anchor::End => -1.0,
            };
        self.context.set_fill_style_str(&hex(text.color));
        for (piece, width) in text.pieces.iter().zip(widths) {
            let y = piece.shift() * self.theme.font_size;
            self.context.fill_text(&self.select(piece), x, y).ok()?;
            x += width;
        }
        Some(())
    }

    /// Sets the piece's font, and returns the characters to draw with it.
    fn select(&self, piece: &Piece) -> String {
        let (theme, size) = (self.theme, piece.size() * self.theme.font_size);
        if self.font.replace(Some((piece.italic, size))) != Some((piece.italic, size)) {
            let family = if piece.italic {
                &theme.math_family
            } else {
                &theme.font_family
            };
            self.context.set_font(&format!("{size}px {family}"));
        }
        piece.glyphs()
    }
}

impl Typesetter for Canvas<'_> {
    fn width(&self, piece: &Piece) -> f64 {
        let width = self
            .context
            .measure_text(&self.select(piece))
            .map_or(0.0, |metrics| metrics.width());
        // A slanted letter leans out of its box, into a script or a bracket that follows.
        width
            + if piece.italic {
                0.06 * self.theme.font_size
            } else {
                0.0
            }
    }
}

/// The image as a PNG in a `data:` URL.
pub fn data_url(image: &Image) -> Option<String> {
    load(image)?.to_data_url().ok()
}

/// The scratch canvas, holding `image`.
fn load(image: &Image) -> Option<HtmlCanvasElement> {
    let scratch = SCRATCH.with(Clone::clone)?;
    let data =
        ImageData::new_with_u8_clamped_array(Clamped(&image.pixels), image.width as u32).ok()?;
    resize(&scratch, data.width(), data.height());
    context(&scratch)?.put_image_data(&data, 0.0, 0.0).ok()?;
    Some(scratch)
}

fn new_element() -> Option<HtmlCanvasElement> {
    Some(
        dom::document()
            .create_element("canvas")
            .ok()?
            .unchecked_into(),
    )
}

fn context(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    Some(canvas.get_context("2d").ok()??.unchecked_into())
}

fn resize(canvas: &HtmlCanvasElement, width: u32, height: u32) {
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}
