//! Draws a scene's shapes with plotters, on any of its backends.

use plotters::element::{DashedPathElement, Drawable};
use plotters::prelude::DrawingBackend;
use plotters::style::Color;

use crate::plot::chart::Dash;
use crate::plot::draw::{Point, Scene, Shape};

/// plotters takes whole coordinates, which would make curves jagged, so it is given this many to a
/// device pixel and the output scales them back.
pub const SUBPIXELS: f64 = 8.0;

/// Draws all the shapes of the scene.
pub fn paint<Backend: DrawingBackend>(scene: &Scene, backend: &mut Backend) -> Option<()> {
    let units = |length: f64| (length * scene.ratio * SUBPIXELS).round() as i32;
    let place = |&(x, y): &Point| (units(x), units(y));
    for shape in &scene.shapes {
        match shape {
            Shape::Line {
                points,
                color,
                width,
                dash,
            } => {
                let style = color.stroke_width(units(*width) as u32);
                let path = points.iter().map(place);
                let (length, gap) = match dash {
                    Dash::Dashed => (0.4 * scene.em(), 0.25 * scene.em() + width),
                    Dash::Dotted => (0.04 * scene.em(), 2.2 * width),
                    Dash::Solid | Dash::None => {
                        backend.draw_path(path, &style).ok()?;
                        continue;
                    }
                };
                let dashed = DashedPathElement::new(path.clone(), units(length), units(gap), style);
                dashed.draw(path, backend, (0, 0))
            }
            Shape::Polygon { points, color } => {
                backend.fill_polygon(points.iter().map(place), &color.filled())
            }
            Shape::Disc {
                center,
                radius,
                color,
            } => backend.draw_circle(place(center), units(*radius) as u32, &color.filled(), true),
        }
        .ok()?;
    }
    backend.present().ok()
}
