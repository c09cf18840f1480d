//! The axes around the data: their room, ticks, grid and labels.

use super::scene::{Anchor, Area, Point, Scene};
use super::ticks::{Span, Tick};

/// The height of the tick labels and the axis label under a frame, in ems.
pub const FOOT: f64 = 3.1;

/// The least width of a colour bar with its labels, in ems. A label such as −0.015 fits, so the
/// picture keeps its size as the time plays.
pub const BAR: f64 = 5.6;

/// The rectangle that holds the data, and the values along its sides.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub area: Area,
    pub x: Span,
    pub y: Span,
}

impl Frame {
    pub fn across(&self, x: f64) -> f64 {
        self.area.left + self.x.share(x) * self.area.width()
    }

    pub fn down(&self, y: f64) -> f64 {
        self.area.bottom - self.y.share(y) * self.area.height()
    }

    pub fn point(&self, x: f64, y: f64) -> Point {
        (self.across(x), self.down(y))
    }

    /// The data coordinates of the frame's nearest point.
    pub fn data(&self, point: Point) -> (f64, f64) {
        let (across, down) = self.area.clamp(point);
        (
            self.x.value((across - self.area.left) / self.area.width()),
            self.y.value((self.area.bottom - down) / self.area.height()),
        )
    }

    /// Draws the ticks with their numbers, and a grid if asked.
    pub fn draw_ticks(&self, scene: &mut Scene, grid: bool) {
        let (em, theme, area) = (scene.em(), scene.theme, self.area);
        let (line, faint) = (theme.faded(theme.ink, 0.5), theme.faded(theme.ink, 0.09));
        let length = |tick: &Tick| {
            if tick.label.is_empty() {
                0.18 * em
            } else {
                0.35 * em
            }
        };
        let mut written = f64::NEG_INFINITY;
        for tick in horizontal_ticks(scene, self.x, area.width()) {
            let x = self.across(tick.value);
            if grid && !tick.label.is_empty() {
                scene.rule(&[(x, area.top), (x, area.bottom)], faint);
            }
            scene.rule(&[(x, area.bottom), (x, area.bottom + length(&tick))], line);
            let half = scene.measure(&tick.label) / 2.0;
            let at = (x.min(scene.size.0 - half).max(half), area.bottom + 1.1 * em);
            if half > 0.0 && at.0 - half > written + 0.3 * em {
                scene.text(&tick.label, at, Anchor::Middle, theme.muted, f64::INFINITY);
                written = at.0 + half;
            }
        }
        for tick in vertical_ticks(scene, self.y, area.height()) {
            let y = self.down(tick.value);
            if grid && !tick.label.is_empty() {
                scene.rule(&[(area.left, y), (area.right, y)], faint);
            }
            scene.rule(&[(area.left - length(&tick), y), (area.left, y)], line);
            let at = (area.left - 0.6 * em, y);
            scene.text(&tick.label, at, Anchor::End, theme.muted, f64::INFINITY);
        }
    }

    /// Draws the outline and the two labels. `gutter` is the room left of the frame.
    pub fn draw(&self, scene: &mut Scene, labels: [&str; 2], gutter: f64) {
        let (em, theme, area) = (scene.em(), scene.theme, self.area);
        scene.outline(area, theme.faded(theme.ink, 0.5));
        let (center, middle) = area.center();
        let room = |place: f64, size: f64| 2.0 * place.min(size - place);
        let at = (center, area.bottom + 2.4 * em);
        scene.text(
            labels[0],
            at,
            Anchor::Middle,
            theme.ink,
            room(center, scene.size.0),
        );
        // A lone symbol stays upright, and a long label slides along the axis rather than be cut.
        let width = scene.measure(labels[1]);
        let anchor = if width < em {
            Anchor::Middle
        } else {
            Anchor::Upward
        };
        let middle = middle.max(width.min(scene.size.1) / 2.0);
        let at = (area.left - gutter + 0.7 * em, middle);
        scene.text(labels[1], at, anchor, theme.ink, scene.size.1);
    }
}

/// The width of the widest label.
pub fn widest(scene: &Scene, ticks: &[Tick]) -> f64 {
    ticks
        .iter()
        .map(|tick| scene.measure(&tick.label))
        .fold(0.0, f64::max)
}

/// The room that a vertical axis of this height needs to its left.
pub fn gutter(scene: &Scene, span: Span, height: f64) -> f64 {
    let labels = widest(scene, &vertical_ticks(scene, span, height));
    labels.max(1.8 * scene.em()) + 2.3 * scene.em()
}

pub fn vertical_ticks(scene: &Scene, span: Span, height: f64) -> Vec<Tick> {
    let steps = (height / (2.3 * scene.em())) as usize;
    at_least_two(span, steps.clamp(1, 8))
}

/// As many ticks as leave clear space between their labels.
fn horizontal_ticks(scene: &Scene, span: Span, width: f64) -> Vec<Tick> {
    let mut steps = ((width / (3.6 * scene.em())) as usize).clamp(1, 8);
    loop {
        let ticks = at_least_two(span, steps);
        let needed =
            labelled(&ticks).saturating_sub(1) as f64 * (widest(scene, &ticks) + 1.5 * scene.em());
        if needed <= width || steps == 1 {
            return ticks;
        }
        steps -= 1;
    }
}

/// One label alone gives no scale, so a short axis takes more steps than it asked for.
fn at_least_two(span: Span, steps: usize) -> Vec<Tick> {
    let mut tries = (steps..steps + 5).map(|steps| span.ticks(steps));
    tries
        .find(|ticks| labelled(ticks) > 1)
        .unwrap_or_else(|| span.ticks(steps))
}

fn labelled(ticks: &[Tick]) -> usize {
    ticks.iter().filter(|tick| !tick.label.is_empty()).count()
}
