//! A row of modes in a study.

use pgd_core::engine::problem::Document;
use pgd_core::engine::results::Gallery;
use web_sys::Element;

use super::sheet::captioned;
use crate::dom;
use crate::plot::{Figure, Plot, number};

/// Appends the row to `parent`, and its plots to `plots`.
pub(super) fn append(parent: &Element, gallery: &Gallery, file: &Document, plots: &mut Vec<Plot>) {
    let caption = match (gallery.modes.is_empty(), gallery.grid.y) {
        (true, _) => "There are no modes: the data is zero.",
        (false, Some(_)) => {
            "Weight, space mode (blue is negative) and time mode. A band is a fast oscillation."
        }
        (false, None) => "Weight, space mode (left) and time mode. A band is a fast oscillation.",
    };
    let row = dom::append(
        &captioned(parent, &gallery.title, caption),
        "ol",
        "report-modes",
    );
    let mesh = super::mesh(file, gallery.grid);
    for (index, mode) in gallery.modes.iter().enumerate() {
        let card = dom::append_template(&row, "report-mode-template");
        dom::write(&dom::find(&card, "strong"), &(index + 1).to_string());
        dom::write(&dom::find(&card, ".hint"), &number(mode.weight));
        let title = |kind: &str| format!("{}: {kind} mode {}", gallery.title, index + 1);
        let figures = [
            Figure::space(&title("space"), &mesh, &*mode.space),
            Figure::time(&title("time"), &mesh, false, &*mode.time),
        ];
        for (frame, figure) in dom::find_all(&card, ".canvas").iter().zip(figures) {
            let plot = Plot::thumbnail(frame, "mode");
            plot.show(figure);
            plots.push(plot);
        }
    }
}
