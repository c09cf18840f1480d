//! Paints a scene to a canvas, or writes it as a PNG or SVG file.

mod canvas;
mod png;
mod shapes;
mod svg;

pub(super) use canvas::Canvas;

use super::colors::Theme;
use super::draw::{self, Anchor, Area, Point, Scene};
use super::figure::Figure;
use super::text::plain;

/// The least size of an export at a font size of 12, so that a small plot makes a usable figure.
const SMALLEST: Point = (560.0, 400.0);
/// Pixels of a PNG to a CSS pixel: 288 dots per inch.
const DENSITY: f64 = 3.0;
/// By the definition of the CSS pixel.
const CSS_PIXELS_PER_INCH: f64 = 96.0;

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Png,
    Svg,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Png, Self::Svg];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Svg => "image/svg+xml",
        }
    }

    /// The figure under its title, as a file that carries `link`.
    pub fn write(self, figure: &Figure, theme: &Theme, size: Point, link: &str) -> Option<Vec<u8>> {
        let em = theme.font_size;
        let size = (
            size.0.max(SMALLEST.0 * em / 12.0),
            size.1.max(SMALLEST.1 * em / 12.0),
        );
        let canvas = Canvas::detached(theme)?;
        let mut scene = Scene::new(size, DENSITY, theme, &canvas);
        let area = scene.area().inset(em);
        let heading = (area.center().0, area.top + 0.5 * em);
        scene.text(
            figure.title(),
            heading,
            Anchor::Middle,
            theme.ink,
            area.width(),
        );
        draw::figure(
            &mut scene,
            figure,
            Area {
                top: area.top + 1.8 * em,
                ..area
            },
        );
        let title = plain(figure.title());
        match self {
            Self::Png => {
                canvas.paint(&scene, true)?;
                let texts = [("Title", &*title), ("Source", link)];
                png::with_metadata(&canvas.png()?, DENSITY * CSS_PIXELS_PER_INCH, &texts)
            }
            Self::Svg => {
                let images: Option<Vec<_>> = scene.images.iter().map(canvas::data_url).collect();
                svg::write(&scene, &images?, &title, link).map(String::into_bytes)
            }
        }
    }
}
