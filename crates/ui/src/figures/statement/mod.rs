//! The problem in mathematical type, with only the terms and the conditions that it has.

mod definitions;
mod equation;

use pgd_core::engine::problem::Document;
use pgd_formula::read_number;

use crate::app::{self, Change};
use crate::dom;

const U: &str = "<mi>u</mi>";
const MU: &str = "<mi>μ</mi>";
const THIN: &str = "<mspace width=\"0.17em\"/>";

pub(super) fn mount() {
    app::watch(Change::PROBLEM | Change::STATUS, {
        let mut shown = None;
        move |state| {
            // Beside a result that is out of date stands the equation that gave it.
            let file = match (&state.fault, &state.run) {
                (None, _) => Some(&state.file),
                (Some(_), run) => run.as_ref().map(|run| &run.file),
            };
            dom::show("statement", file.is_some());
            if let Some(file) = file.filter(|&file| shown.as_ref() != Some(file)) {
                dom::markup(&dom::get("equation"), &equation::equation(file));
                dom::markup(&dom::get("definitions"), &definitions::definitions(file));
                shown = Some(file.clone());
            }
        }
    });
}

fn is_zero(formula: &str) -> bool {
    read_number(formula) == Ok(0.0)
}

/// Whether the term at `key` is not plainly zero.
fn has(file: &Document, key: &str) -> bool {
    !file.texts(key).into_iter().all(is_zero)
}

fn has_capacity(file: &Document) -> bool {
    file.text("equation.capacity").map(read_number) != Some(Ok(1.0))
}

fn has_diffusion_per_axis(file: &Document) -> bool {
    file.texts("equation.diffusion").len() > 1
}

fn has_conservative_flow(file: &Document) -> bool {
    has(file, "equation.velocity") && file.text("equation.advection") == Some("conservative")
}

fn bracketed(inner: &str) -> String {
    // Chromium pads a bracket that may stretch, even when it does not.
    let tall = inner.contains("<mfrac");
    format!("<mrow><mo stretchy=\"{tall}\">(</mo>{inner}<mo stretchy=\"{tall}\">)</mo></mrow>")
}

fn subscripted(base: &str, index: char) -> String {
    format!("<msub>{base}<mi>{index}</mi></msub>")
}
