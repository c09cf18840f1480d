//! A field's values as coloured pixels.

use plotters::style::RGBColor;

use super::scene::{Area, Image, Scene};
use super::ticks::Span;
use crate::plot::extent::LARGEST;
use crate::plot::field::Field;
use crate::plot::resample::Resampler;

/// The most samples along a side of an image. The output stretches them smoothly.
const SAMPLES: usize = 640;

/// The colours of a field, and the values that they span.
pub struct Colors {
    pub map: Vec<RGBColor>,
    pub span: Span,
    pub diverging: bool,
}

impl Colors {
    pub fn new(scene: &Scene, field: &Field) -> Self {
        let ((low, high), diverging) = field.color_range();
        Self {
            map: scene.theme.color_map(diverging),
            span: Span::linear(low, high),
            diverging,
        }
    }
}

/// Interpolates the values, and only then colours them, so that every colour is one of the bar's.
pub fn image(scene: &Scene, field: &Field, colors: &Colors, area: Area) -> Image {
    let samples = |length: f64, nodes: usize| {
        ((length * scene.ratio) as usize).clamp(2, (6 * nodes).clamp(SAMPLES / 2, SAMPLES))
    };
    let (width, height) = (
        samples(area.width(), field.x.nodes()),
        samples(area.height(), field.y.nodes()),
    );
    let across = Resampler::new(field.x.nodes(), width);
    let up = Resampler::new(field.y.nodes(), height);
    let widened = |values: &[f64]| -> Vec<_> {
        let rows = values.chunks(field.x.nodes());
        rows.map(|row| across.apply(row)).collect()
    };
    let rows = widened(&field.values);
    let shares = (field.mask.as_ref()).map(|mask| widened(&mask.indicator()));

    let last = colors.map.len() - 1;
    let (low, scale) = (
        colors.span.low,
        last as f64 / (colors.span.high - colors.span.low),
    );
    let mut pixels = vec![0; 4 * width * height];
    let mut values = vec![0.0; width];
    let mut share = vec![0.0; width];
    for (index, line) in pixels.chunks_mut(4 * width).rev().enumerate() {
        up.blend(index, &rows, &mut values);
        // Near the edge of a shape, a mean must leave out the zeros beyond it.
        if let Some(shares) = &shares {
            up.blend(index, shares, &mut share);
            (values.iter_mut().zip(&share)).for_each(|(value, share)| *value /= share);
        }
        for (pixel, value) in line.chunks_exact_mut(4).zip(&values) {
            let color = colors.map[(((value - low) * scale + 0.5) as usize).min(last)];
            let opacity = if value.abs() <= LARGEST { 255 } else { 0 };
            pixel.copy_from_slice(&[color.0, color.1, color.2, opacity]);
        }
    }
    if let Some(mask) = &field.mask {
        let outline = scene.theme.faded(scene.theme.ink, 0.5);
        cut(&mut pixels, &mask.pixels(width, height), width, outline);
    }
    Image {
        area,
        width,
        pixels,
    }
}

/// Clears the pixels outside a shape. Those next to it outline it, since a mode's colour for zero
/// is close to the paper's.
fn cut(pixels: &mut [u8], inside: &[bool], width: usize, outline: RGBColor) {
    let outside = (pixels.chunks_exact_mut(4).enumerate()).filter(|(index, _)| !inside[*index]);
    for (index, pixel) in outside {
        let borders = (index % width > 0 && inside[index - 1])
            || ((index + 1) % width > 0 && inside[index + 1])
            || (index >= width && inside[index - width])
            || inside.get(index + width) == Some(&true);
        let opacity = if borders { 255 } else { 0 };
        pixel.copy_from_slice(&[outline.0, outline.1, outline.2, opacity]);
    }
}
