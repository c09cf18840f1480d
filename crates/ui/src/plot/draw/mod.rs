//! Lays a figure out as a [`Scene`]. Nothing here touches the browser.

mod chart;
mod curve;
mod envelope;
mod field;
mod frame;
mod image;
mod legend;
mod scene;
mod slope;
#[cfg(test)]
mod tests;
mod ticks;

pub(super) use frame::Frame;
pub(super) use scene::{Anchor, Area, Image, Point, Scene, Shape, Text, Typesetter};

use super::figure::Figure;

/// Draws the whole figure within `area`, and returns where its data lies.
pub(super) fn figure(scene: &mut Scene, figure: &Figure, area: Area) -> Frame {
    match figure {
        Figure::Chart(chart) => chart::draw(scene, chart, area),
        Figure::Field(field) => field::draw(scene, field, area),
    }
}

/// Draws the data alone, without axes or words.
pub(super) fn thumbnail(scene: &mut Scene, figure: &Figure) {
    match figure {
        Figure::Chart(chart) => chart::thumbnail(scene, chart),
        Figure::Field(field) => field::thumbnail(scene, field),
    }
}
