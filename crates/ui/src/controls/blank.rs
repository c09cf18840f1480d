//! "New rod" and "New plate": a blank problem, ready to be typed in.

use pgd_core::engine::problem::Document;

use super::fields;
use crate::{app, dom};

/// What copes with most exercises untuned: their data often jump at t = 0, which needs short first
/// time cells, and on which the greedy algorithm is slow.
const SOLVER: [(&str, &str); 3] = [
    ("solver.strategy", "subspace"),
    ("mesh.adapt", "true"),
    ("mesh.t", "128"),
];

const ROD: &[(&str, &str)] = &[("mesh.x", "256")];
const PLATE: &[(&str, &str)] = &[("mesh.x", "64"), ("domain.y", "0,1")];

pub(super) fn mount() {
    dom::click("new-rod", || start(ROD));
    dom::click("new-plate", || start(PLATE));
}

/// Opens the panels that an exercise needs, and puts the caret in the first box to fill.
fn start(space: &[(&str, &str)]) {
    let mut file = Document::default();
    for (key, value) in space.iter().chain(&SOLVER) {
        file.set(key, value).expect("a test opens both");
    }
    app::open_problem(file);
    for panel in ["equation", "domain"] {
        app::change_view(|view| view.set_panel(panel, true));
        // The view is drawn after this event, too late for a box in it to take the focus.
        dom::flag(&dom::get(&format!("{panel}-panel")), "open", true);
    }
    let initial = fields::entry(&dom::find(
        &super::sidebar(),
        "[data-formula='equation.initial']",
    ));
    // Likewise its text, which the focus selects.
    dom::set_value(&initial, "0");
    dom::focus(&initial);
}
