//! A table of a study.

use pgd_core::engine::results::Table;
use web_sys::Element;

use super::sheet::captioned;
use crate::dom;
use crate::plot::with_powers;

pub(super) fn append(parent: &Element, table: &Table) {
    // On a phone a wide table scrolls within its box, which keys must be able to reach.
    let scroller = dom::append(
        &captioned(parent, &table.title, &table.caption),
        "div",
        "scroller",
    );
    for (name, value) in [
        ("tabindex", "0"),
        ("role", "group"),
        ("aria-label", &table.title),
    ] {
        dom::attribute(&scroller, name, Some(value));
    }
    let element = dom::append(&scroller, "table", "data");
    let head = dom::append(&dom::append(&element, "thead", ""), "tr", "");
    for column in &table.columns {
        heading(&head, column, "col");
    }
    let body = dom::append(&element, "tbody", "");
    for row in &table.rows {
        let line = dom::append(&body, "tr", if row.published { "published" } else { "" });
        heading(&line, &row.label, "row");
        for cell in &row.cells {
            let text = if cell.text.is_empty() {
                "–"
            } else {
                &cell.text
            };
            dom::write(&dom::append(&line, "td", ""), &with_powers(text));
        }
    }
}

fn heading(row: &Element, text: &str, scope: &str) {
    let cell = dom::append(row, if text.is_empty() { "td" } else { "th" }, "");
    dom::attribute(&cell, "scope", (!text.is_empty()).then_some(scope));
    dom::write(&cell, &with_powers(text));
}
