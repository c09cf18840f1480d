//! Lays out a line chart.

use super::curve::{self, Pen, Symbol};
use super::frame::{BAR, FOOT, Frame, gutter};
use super::legend::{self, Entry};
use super::scene::{Anchor, Area, Point, Scene};
use super::slope::Guide;
use super::ticks::Span;
use crate::plot::chart::{Chart, Dash, Spacing};
use crate::plot::extent::Extent;

pub fn draw(scene: &mut Scene, chart: &Chart, area: Area) -> Frame {
    let (em, theme) = (scene.em(), scene.theme);
    let (mut x, mut y) = extents(chart);
    let guides = Guide::all(chart);
    let corners = guides.iter().flat_map(|guide| guide.ends.map(|end| end.1));
    for value in corners.chain(chart.levels.iter().map(|level| level.0)) {
        if chart.y.holds(value) {
            y.add(value);
        }
    }
    let marked = chart.series.iter().any(|series| series.marker.is_some());
    if let Some((low, high)) = x
        .ends()
        .filter(|_| marked && chart.x.spacing == Spacing::Linear)
    {
        x.add(low - 0.03 * (high - low));
        x.add(high + 0.03 * (high - low));
    }
    let empty = x.ends().is_none();
    let (x, y) = (Span::fit(&chart.x, x, false), Span::fit(&chart.y, y, true));

    let bottom = area.bottom - FOOT * em;
    let indent = gutter(scene, y, bottom - area.top);
    let entries = entries(scene, chart, !guides.is_empty());
    let top = area.top + legend::draw(scene, &entries, area, indent) + 0.7 * em;
    let gutter = gutter(scene, y, bottom - top);
    let left = area.left + gutter;
    let margin = if chart.under_field { BAR } else { 0.9 };
    let (right, bottom) = (
        (area.right - margin * em).max(left + 1.0),
        bottom.max(top + 1.0),
    );
    let frame = Frame {
        area: Area {
            left,
            top,
            right,
            bottom,
        },
        x,
        y,
    };
    if !empty {
        frame.draw_ticks(scene, true);
    }
    frame.draw(scene, [&chart.x.label, &chart.y.label], gutter);

    for &(level, _) in &chart.levels {
        let y = frame.down(level);
        if frame.area.contains((left, y)) {
            Pen::guide(theme, Dash::Dashed).line(scene, vec![(left, y), (right, y)]);
        }
    }
    guides.iter().for_each(|guide| guide.draw(scene, &frame));
    curves(scene, chart, &frame, 1.0);
    if empty {
        scene.text(
            &chart.note,
            frame.area.center(),
            Anchor::Middle,
            theme.muted,
            right - left,
        );
    }
    frame
}

pub fn thumbnail(scene: &mut Scene, chart: &Chart) {
    let (x, y) = extents(chart);
    let frame = Frame {
        area: scene.area().inset(3.0),
        x: Span::fit(&chart.x, x, false),
        y: Span::fit(&chart.y, y, false),
    };
    let zero = frame.down(0.0);
    if frame.area.contains((frame.area.left, zero)) {
        let color = scene.theme.faded(scene.theme.ink, 0.25);
        scene.rule(&[(frame.area.left, zero), (frame.area.right, zero)], color);
    }
    curves(scene, chart, &frame, 0.75);
}

fn extents(chart: &Chart) -> (Extent, Extent) {
    let (mut across, mut up) = (Extent::EMPTY, Extent::EMPTY);
    for series in &chart.series {
        for (x, y) in chart.drawable(series) {
            across.add(x);
            up.add(y);
        }
        curve::zeros(chart, series).for_each(|index| across.add(series.x(index)));
        let lower = series.lower.as_deref().unwrap_or_default();
        lower
            .iter()
            .filter(|&&y| chart.y.holds(y))
            .for_each(|&y| up.add(y));
    }
    (across, up)
}

/// Draws the muted series, the others over them, and the cursor.
fn curves(scene: &mut Scene, chart: &Chart, frame: &Frame, weight: f64) {
    let theme = scene.theme;
    for muted in [true, false] {
        for series in chart.series.iter().filter(|series| series.muted == muted) {
            let mut pen = Pen::of(series, theme);
            pen.weight *= weight;
            curve::draw(scene, chart, series, frame, pen);
        }
    }
    let Area { top, bottom, .. } = frame.area;
    let Some(cursor) = chart
        .cursor
        .filter(|&x| frame.area.contains((frame.across(x), top)))
    else {
        return;
    };
    let across = frame.across(cursor);
    scene.rule(&[(across, top), (across, bottom)], theme.muted);
    for (number, series) in chart.series.iter().enumerate() {
        let place = match chart.tags.is_some() {
            true => (chart.interpolate(number, cursor)).map(|found| (cursor, found.y)),
            false => (series.nearest(cursor)).map(|index| (series.x(index), series.y[index])),
        };
        let Some((x, y)) = place.filter(|_| !series.muted) else {
            continue;
        };
        let point = frame.point(x, y);
        if (point.0 - across).abs() < 2.0 && frame.area.contains(point) {
            let radius = 0.33 * weight * scene.em();
            scene.disc(point, radius + 1.5, theme.paper);
            scene.disc(point, radius, theme.series(series.color));
            if let Some(words) = chart.tags.as_ref().and_then(|tags| tags.get(number)) {
                tag(scene, words, series.color, point, number == 0, frame.area);
            }
        }
    }
}

/// Writes beside a dot, within `area`: above and to the left or below and to the right, where a
/// rising curve leaves room. At an end of the axis it changes sides.
fn tag(scene: &mut Scene, words: &str, color: usize, (x, y): Point, above: bool, area: Area) {
    let (em, width) = (scene.em(), scene.measure(words));
    let (before, after) = (x - 0.5 * em - width, x + 0.5 * em);
    let (left, middle) = match above {
        true if before < area.left => (after, y - 0.9 * em),
        true => (before, y - 0.9 * em),
        false if after + width > area.right => (before, y + 0.9 * em),
        false => (after, y + 0.9 * em),
    };
    let middle = middle.max(area.top).min(area.bottom - 0.6 * em);
    let color = scene.theme.series(color);
    scene.text(words, (left, middle), Anchor::Start, color, area.width());
}

/// The named series, and every other symbol that the chart uses.
fn entries(scene: &Scene, chart: &Chart, guides: bool) -> Vec<Entry> {
    let theme = scene.theme;
    let mut entries = Vec::new();
    let mut add = |label: &str, pen, symbol| {
        if !label.is_empty() {
            entries.push(Entry {
                label: label.to_owned(),
                pen,
                symbol,
            });
        }
    };
    for series in &chart.series {
        add(
            &series.label,
            Pen::of(series, theme),
            series.marker.map(Symbol::Marker),
        );
    }
    for (_, label) in &chart.levels {
        add(label, Pen::guide(theme, Dash::Dashed), None);
    }
    let capped = chart.series.iter().any(|series| !series.capped.is_empty());
    let zeros = chart
        .series
        .iter()
        .any(|series| curve::zeros(chart, series).next().is_some());
    for (used, label, symbol) in [
        (capped, chart.capped_words, Symbol::Capped),
        (zeros, "exactly 0", Symbol::Zero),
        (guides, "slope guide", Symbol::Slope),
    ] {
        if used {
            add(label, Pen::guide(theme, Dash::None), Some(symbol));
        }
    }
    entries
}
