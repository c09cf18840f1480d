//! A picture as a list of images, shapes and texts, in CSS pixels, ready for any output.

use plotters::style::{Color, RGBAColor, RGBColor};

use crate::plot::chart::Dash;
use crate::plot::colors::Theme;
use crate::plot::text::{Piece, pieces};

/// Across from the left, and down from the top.
pub type Point = (f64, f64);

/// A rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn center(&self) -> Point {
        (
            (self.left + self.right) / 2.0,
            (self.top + self.bottom) / 2.0,
        )
    }

    /// The area with `margin` taken off every side.
    pub fn inset(&self, margin: f64) -> Self {
        Self {
            left: self.left + margin,
            top: self.top + margin,
            right: self.right - margin,
            bottom: self.bottom - margin,
        }
    }

    /// Whether the point is inside, or within half a pixel of it.
    pub fn contains(&self, (x, y): Point) -> bool {
        let wide = self.inset(-0.5);
        (wide.left..=wide.right).contains(&x) && (wide.top..=wide.bottom).contains(&y)
    }

    /// The nearest point of the area.
    pub fn clamp(&self, (x, y): Point) -> Point {
        (
            x.max(self.left).min(self.right),
            y.max(self.top).min(self.bottom),
        )
    }
}

/// Rows of RGBA pixels from the top, stretched over `area`.
pub struct Image {
    pub area: Area,
    pub width: usize,
    pub pixels: Vec<u8>,
}

/// A line or a filled region.
pub enum Shape {
    Line {
        points: Vec<Point>,
        color: RGBColor,
        width: f64,
        dash: Dash,
    },
    Polygon {
        points: Vec<Point>,
        color: RGBAColor,
    },
    Disc {
        center: Point,
        radius: f64,
        color: RGBColor,
    },
}

/// The part of a text that sits at its position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that reads upward.
    Upward,
}

/// One line of text. `at` lies on its baseline.
pub struct Text {
    pub pieces: Vec<Piece>,
    pub at: Point,
    pub anchor: Anchor,
    pub color: RGBColor,
}

/// Knows how wide text is in the theme's font.
pub trait Typesetter {
    /// The width of a piece, in pixels.
    fn width(&self, piece: &Piece) -> f64;
}

/// A picture: images at the back, then shapes, then texts.
pub struct Scene<'a> {
    pub size: Point,
    /// Device pixels to a CSS pixel.
    pub ratio: f64,
    pub theme: &'a Theme,
    typesetter: &'a dyn Typesetter,
    pub images: Vec<Image>,
    pub shapes: Vec<Shape>,
    pub texts: Vec<Text>,
}

impl<'a> Scene<'a> {
    pub fn new(size: Point, ratio: f64, theme: &'a Theme, typesetter: &'a dyn Typesetter) -> Self {
        Self {
            size,
            ratio,
            theme,
            typesetter,
            images: Vec::new(),
            shapes: Vec::new(),
            texts: Vec::new(),
        }
    }

    pub fn area(&self) -> Area {
        Area {
            left: 0.0,
            top: 0.0,
            right: self.size.0,
            bottom: self.size.1,
        }
    }

    /// The font size. Margins, strokes and markers all follow it.
    pub fn em(&self) -> f64 {
        self.theme.font_size
    }

    pub fn measure(&self, label: &str) -> f64 {
        pieces(label)
            .iter()
            .map(|piece| self.typesetter.width(piece))
            .sum()
    }

    /// The label, cut short with an ellipsis if it is wider than `room`.
    fn fitted(&self, label: &str, room: f64) -> Vec<Piece> {
        let mut pieces = pieces(label);
        let width = |pieces: &[Piece]| {
            pieces
                .iter()
                .map(|piece| self.typesetter.width(piece))
                .sum::<f64>()
        };
        if width(&pieces) <= room {
            return pieces;
        }
        loop {
            let excess = width(&pieces) + self.em() - room;
            let Some(last) = pieces.last_mut() else {
                return pieces;
            };
            if excess <= 0.0 {
                last.text.push('…');
                return pieces;
            }
            for _ in 0..=(excess / self.em()) as usize {
                last.text.pop();
            }
            if last.text.is_empty() {
                pieces.pop();
            }
        }
    }

    /// Writes a label at most `room` wide, with the middle of its height at `at`.
    pub fn text(&mut self, label: &str, at: Point, anchor: Anchor, color: RGBColor, room: f64) {
        let drop = 0.34 * self.em();
        let at = match anchor {
            Anchor::Upward => (at.0 + drop, at.1),
            _ => (at.0, at.1 + drop),
        };
        let pieces = self.fitted(label, room);
        if !pieces.is_empty() {
            self.texts.push(Text {
                pieces,
                at,
                anchor,
                color,
            });
        }
    }

    /// Draws a polyline. `weight` is its width in pixels when the font size is 12.
    pub fn line(&mut self, points: Vec<Point>, color: RGBColor, weight: f64, dash: Dash) {
        let width = weight * self.em() / 12.0;
        if dash != Dash::None && points.len() > 1 {
            self.shapes.push(Shape::Line {
                points,
                color,
                width,
                dash,
            });
        }
    }

    /// Draws thin horizontal and vertical lines on whole device pixels, so that they are sharp.
    pub fn rule(&mut self, points: &[Point], color: RGBColor) {
        let pixels = (0.7 * self.ratio * self.em() / 12.0).round().max(1.0);
        let half = pixels / 2.0;
        let snap = |place: f64| ((place * self.ratio - half).round() + half) / self.ratio;
        self.shapes.push(Shape::Line {
            points: points.iter().map(|&(x, y)| (snap(x), snap(y))).collect(),
            color,
            width: pixels / self.ratio,
            dash: Dash::Solid,
        });
    }

    pub fn outline(&mut self, area: Area, color: RGBColor) {
        let Area {
            left,
            top,
            right,
            bottom,
        } = area;
        let corners = [
            (left, top),
            (right, top),
            (right, bottom),
            (left, bottom),
            (left, top),
        ];
        self.rule(&corners, color);
    }

    pub fn polygon(&mut self, points: Vec<Point>, color: RGBColor, opacity: f64) {
        let color = color.mix(opacity);
        self.shapes.push(Shape::Polygon { points, color });
    }

    pub fn disc(&mut self, center: Point, radius: f64, color: RGBColor) {
        self.shapes.push(Shape::Disc {
            center,
            radius,
            color,
        });
    }
}
