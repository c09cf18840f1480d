//! The table of how each formula was separated into products of space and time.

use super::field_name;
use crate::app::{self, Change};
use crate::dom;
use crate::plot::number;

pub(super) fn mount() {
    let mut shown = None;
    app::watch(Change::RUN, move |state| {
        let Some(run) = state.run.as_ref().filter(|run| shown != Some(run.revision)) else {
            return;
        };
        shown = Some(run.revision);
        let (report, rows) = (&run.report, dom::get("separation-rows"));
        rows.set_text_content(None);
        for separation in &report.separations {
            let error = if separation.exact {
                "exact".to_owned()
            } else {
                number(separation.error)
            };
            let row = dom::append(&rows, "tr", "");
            for cell in [
                field_name(&separation.field),
                separation.terms.to_string(),
                error,
            ] {
                dom::write(&dom::append(&row, "td", ""), &cell);
            }
        }
        let (operator, source) = (report.operator_terms, report.source_terms);
        let terms = format!("Merged, the operator has {operator} and the source {source}.");
        dom::text("separation-terms", &terms);
        dom::show("separation", true);
    });
}
