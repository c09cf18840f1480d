//! The stage, which holds the few figures that a step needs in place of the whole main view.
//!
//! They are the page's own figures, borrowed from wherever they stand, and each leaves a marker to
//! return to. `<body>` carries `data-staged` meanwhile.

use std::cell::RefCell;

use web_sys::Element;

use crate::app::{self, Change};
use crate::dom;

#[derive(Default)]
struct Stage {
    figures: Option<String>,
    /// Each borrowed figure, and the marker at its home.
    borrowed: Vec<(Element, Element)>,
}

thread_local! {
    static STAGE: RefCell<Stage> = RefCell::default();
}

/// Shows the figures that hold these ids, in rows parted by `/`; or with `None`, the main view.
pub(super) fn show(figures: Option<String>) {
    STAGE.with_borrow_mut(|stage| {
        if stage.figures == figures {
            return;
        }
        // Moving an element takes the focus from it.
        let focused = dom::document().active_element();
        let root = dom::get("lesson-stage");
        for (figure, marker) in stage.borrowed.drain(..) {
            _ = marker.replace_with_with_node_1(&figure);
        }
        root.set_text_content(None);
        for ids in figures.iter().flat_map(|figures| figures.split('/')) {
            let row = dom::append(&root, "div", "");
            let borrowed = ids.split_whitespace().filter_map(|id| borrow(id, &row));
            stage.borrowed.extend(borrowed);
        }
        dom::flag(&root, "hidden", figures.is_none());
        dom::flag(&dom::body(), "data-staged", figures.is_some());
        root.set_scroll_left(0);
        if dom::document().active_element() != focused {
            focused.iter().for_each(dom::focus);
        }
        stage.figures = figures;
        app::mark(Change::OWN | Change::CURVE);
    });
}

fn borrow(id: &str, row: &Element) -> Option<(Element, Element)> {
    let figure = dom::get(id).closest(".figure, section").ok()??;
    let marker = dom::append(row, "template", "");
    figure.replace_with_with_node_1(&marker).ok()?;
    row.append_child(&figure).ok()?;
    Some((figure, marker))
}
