//! The legend, set in rows above the frame so that it never covers data.

use super::curve::{Pen, Symbol};
use super::scene::{Anchor, Area, Scene};
use crate::plot::chart::Dash;

/// The height of a row, in ems.
const ROW: f64 = 1.4;

/// A sample of a line and of a symbol, with what they stand for.
pub struct Entry {
    pub label: String,
    pub pen: Pen,
    pub symbol: Option<Symbol>,
}

impl Entry {
    fn sample_width(&self, em: f64) -> f64 {
        if self.pen.dash == Dash::None {
            em
        } else {
            2.0 * em
        }
    }
}

/// Draws the entries from the top of `area`, and returns the height they took. They start at
/// `indent` unless the full width saves a row.
pub fn draw(scene: &mut Scene, entries: &[Entry], area: Area, indent: f64) -> f64 {
    let em = scene.em();
    let width = |entry: &Entry| entry.sample_width(em) + 0.4 * em + scene.measure(&entry.label);
    let widths: Vec<f64> = entries.iter().map(width).collect();
    let flow = |left: f64| {
        let (mut x, mut row) = (left, 0.0);
        let place = |width: &f64| {
            if x > left && x + width > area.right {
                (x, row) = (left, row + 1.0);
            }
            x += width + em;
            (x - width - em, row)
        };
        widths.iter().map(place).collect::<Vec<_>>()
    };
    let rows = |places: &[(f64, f64)]| places.last().map_or(0.0, |place| place.1 + 1.0);
    let (indented, full) = (flow(area.left + indent), flow(area.left + 0.2 * em));
    let fits = widths.iter().all(|width| indent + width <= area.width());
    let places = if fits && rows(&indented) == rows(&full) {
        indented
    } else {
        full
    };

    // In a small plot the data keeps over half the height; the read-out still names every curve.
    let shown = rows(&places).min((0.45 * area.height() / (ROW * em)).floor());
    for (entry, &(x, row)) in entries
        .iter()
        .zip(&places)
        .filter(|(_, place)| place.1 < shown)
    {
        let y = area.top + (row + 0.5) * ROW * em;
        let end = x + entry.sample_width(em);
        entry.pen.line(scene, vec![(x, y), (end, y)]);
        if let Some(symbol) = entry.symbol {
            entry.pen.mark(scene, symbol, ((x + end) / 2.0, y));
        }
        let start = end + 0.4 * em;
        scene.text(
            &entry.label,
            (start, y),
            Anchor::Start,
            scene.theme.ink,
            area.right - start + 0.5,
        );
    }
    shown * ROW * em
}
