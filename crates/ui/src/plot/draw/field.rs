//! Lays out a field: its image, colour bar, arrows and marks.

use plotters::style::{BLACK, RGBColor, WHITE};

use super::curve::{Pen, Symbol};
use super::frame::{BAR, FOOT, Frame, gutter, vertical_ticks, widest};
use super::image::{Colors, image};
use super::legend::{self, Entry};
use super::scene::{Anchor, Area, Image, Point, Scene};
use super::ticks::{Span, Tick};
use crate::plot::chart::Dash;
use crate::plot::extent::Extent;
use crate::plot::field::Field;
use crate::plot::number::number;

/// A thinner rectangle is stretched to this ratio of its sides, so that it can still be seen.
const THINNEST: f64 = 10.0;

pub fn draw(scene: &mut Scene, field: &Field, area: Area) -> Frame {
    let em = scene.em();
    let colors = Colors::new(scene, field);
    let fastest = field
        .arrows
        .iter()
        .filter(|a| field.contains(a[0], a[1]))
        .map(|a| a[2].hypot(a[3]))
        .filter(|speed| speed.is_finite());
    let fastest = fastest.fold(0.0, f64::max);

    let mut frame = frame(field, area);
    let head = if field.label.is_empty() && fastest == 0.0 {
        0.7
    } else {
        1.7
    };
    let (top, bottom) = (area.top + head * em, area.bottom - FOOT * em);
    let bar_labels = widest(scene, &bar_ticks(scene, colors.span, bottom - top));
    let bar = (bar_labels + 2.3 * em).max(BAR * em);
    let gutter = gutter(scene, frame.y, bottom - top);
    let room = Area {
        left: area.left + gutter,
        top,
        right: area.right - bar,
        bottom,
    };
    frame.area = fit(field, room);

    scene.images.push(image(scene, field, &colors, frame.area));
    frame.draw_ticks(scene, false);
    frame.draw(scene, field.variables(), gutter);
    color_bar(scene, field, &colors, frame.area, room);
    if fastest > 0.0 {
        arrows(scene, field, &frame, fastest, &colors);
        let entry = Entry {
            label: format!("velocity, up to {}", number(fastest)),
            pen: Pen::guide(scene.theme, Dash::None),
            symbol: Some(Symbol::Arrow),
        };
        let left = frame.area.left - gutter;
        let above = Area {
            left,
            top: frame.area.top - head * em,
            right: frame.area.right,
            ..area
        };
        legend::draw(scene, &[entry], above, gutter);
    }
    marks(scene, field, &frame);
    frame
}

pub fn thumbnail(scene: &mut Scene, field: &Field) {
    let area = fit(field, scene.area().inset(1.0));
    let colors = Colors::new(scene, field);
    scene.images.push(image(scene, field, &colors, area));
    scene.outline(area, scene.theme.faded(scene.theme.ink, 0.25));
    marks(scene, field, &frame(field, area));
}

fn frame(field: &Field, area: Area) -> Frame {
    Frame {
        area,
        x: Span::linear(field.x.start, field.x.end),
        y: match field.time {
            Some(time) => Span::fit(&time.scale(), Extent::EMPTY, false),
            None => Span::linear(field.y.start, field.y.end),
        },
    }
}

/// The largest rectangle of the field's own shape in the middle of `room`.
fn fit(field: &Field, room: Area) -> Area {
    let (mut width, mut height) = (room.width().max(2.0), room.height().max(2.0));
    if field.time.is_none() {
        let aspect = (field.x.length() / field.y.length()).clamp(1.0 / THINNEST, THINNEST);
        width = width.min(height * aspect);
        height = width / aspect;
    }
    let (x, y) = room.center();
    let (left, top) = ((x - width / 2.0).round(), (y - height / 2.0).round());
    Area {
        left,
        top,
        right: left + width.round().max(1.0),
        bottom: top + height.round().max(1.0),
    }
}

/// The two ends of a colour bar, so that its whole range can be read, and the round values that
/// keep clear of them.
fn bar_ticks(scene: &Scene, span: Span, height: f64) -> Vec<Tick> {
    let clearance = 1.3 * scene.em() / height;
    let mut ticks = vertical_ticks(scene, span, height);
    ticks.retain(|tick| (clearance..1.0 - clearance).contains(&span.share(tick.value)));
    ticks.extend(span.end_ticks());
    ticks
}

/// Draws the bar right of the picture: as tall as it, but tall enough to read beside a flat one.
fn color_bar(scene: &mut Scene, field: &Field, colors: &Colors, picture: Area, room: Area) {
    let (em, theme) = (scene.em(), scene.theme);
    let extra = ((7.0 * em).min(room.height()) - picture.height()).max(0.0) / 2.0;
    let left = (picture.right + 0.9 * em).round();
    let (top, bottom) = (picture.top - extra, picture.bottom + extra);
    let area = Area {
        left,
        top,
        right: (left + 0.8 * em).round(),
        bottom,
    };
    let pixels = colors
        .map
        .iter()
        .rev()
        .flat_map(|c| [c.0, c.1, c.2, 255])
        .collect();
    scene.images.push(Image {
        area,
        width: 1,
        pixels,
    });
    let line = theme.faded(theme.ink, 0.5);
    scene.outline(area, line);
    for tick in bar_ticks(scene, colors.span, area.height()) {
        let y = bottom - colors.span.share(tick.value) * area.height();
        scene.rule(&[(area.right, y), (area.right + 0.25 * em, y)], line);
        scene.text(
            &tick.label,
            (area.right + 0.45 * em, y),
            Anchor::Start,
            theme.muted,
            f64::INFINITY,
        );
    }
    let start = left
        .min(scene.size.0 - scene.measure(&field.label) - 1.0)
        .max(0.0);
    scene.text(
        &field.label,
        (start, top - em),
        Anchor::Start,
        theme.ink,
        scene.size.0,
    );
}

fn arrows(scene: &mut Scene, field: &Field, frame: &Frame, fastest: f64, colors: &Colors) {
    let (width, height) = (frame.area.width(), frame.area.height());
    let longest = 0.8 * (width * height / field.arrows.len() as f64).sqrt();
    for &[x, y, vx, vy] in &field.arrows {
        let center = frame.point(x, y);
        let length = longest * vx.hypot(vy) / fastest;
        if !(frame.area.contains(center) && (1.5..=2.0 * longest).contains(&length)) {
            continue;
        }
        let (dx, dy) = (
            vx * width / field.x.length(),
            -vy * height / field.y.length(),
        );
        let (dx, dy) = (dx / dx.hypot(dy), dy / dx.hypot(dy));
        let at = |along: f64, aside: f64| -> Point {
            frame.area.clamp((
                center.0 + along * dx - aside * dy,
                center.1 + along * dy + aside * dx,
            ))
        };
        let (tip, barb) = (length / 2.0, (0.4 * length).min(0.35 * scene.em()));
        let points = vec![
            at(-tip, 0.0),
            at(tip, 0.0),
            at(tip - barb, 0.55 * barb),
            at(tip, 0.0),
            at(tip - barb, -0.55 * barb),
        ];
        let mut places = points
            .iter()
            .map(|&point| frame.data(point))
            .chain([(x, y)]);
        if !places.all(|(x, y)| field.contains(x, y)) {
            continue;
        }
        let color = match colors.diverging {
            true => scene.theme.muted,
            false if colors.span.share(field.value(x, y)) > 0.65 => RGBColor(40, 40, 40),
            false => RGBColor(215, 215, 225),
        };
        scene.line(points, color, 0.9, Dash::Solid);
    }
}

/// The cursor and the probe, in white edged with black so that they show on any colour.
fn marks(scene: &mut Scene, field: &Field, frame: &Frame) {
    let Area { left, right, .. } = frame.area;
    if let Some(y) = field
        .cursor
        .map(|y| frame.down(y))
        .filter(|&y| frame.area.contains((left, y)))
    {
        scene.line(vec![(left, y), (right, y)], BLACK, 2.2, Dash::Solid);
        scene.line(vec![(left, y), (right, y)], WHITE, 1.2, Dash::Solid);
    }
    let probe = field.probe.map(|(x, y)| frame.point(x, y));
    if let Some(point) = probe.filter(|&point| frame.area.contains(point)) {
        for (radius, color) in [(0.45, BLACK), (0.37, WHITE), (0.17, BLACK)] {
            scene.disc(point, radius * scene.em(), color);
        }
    }
}
