//! The equation in mathematical type, with only the terms that the problem has.

use pgd_core::engine::problem::{Condition, Document, SIDES};
use pgd_formula::{read_number, same_name};

use crate::app::{self, Change};
use crate::dom;

/// Longer formulas are typeset at their own field only.
const LONGEST: usize = 90;

const U: &str = "<mi>u</mi>";
const GRADIENT: &str = "<mi mathvariant=\"normal\">∇</mi>";
const DOT: &str = "<mo>⋅</mo>";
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
                dom::markup(&dom::get("equation"), &equation(file));
                dom::markup(&dom::get("definitions"), &definitions(file));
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

fn bracketed(inner: &str) -> String {
    // Chromium pads a bracket that may stretch, even when it does not.
    let tall = inner.contains("<mfrac");
    format!("<mrow><mo stretchy=\"{tall}\">(</mo>{inner}<mo stretchy=\"{tall}\">)</mo></mrow>")
}

/// ∂`of`/∂`by`.
fn derivative(of: &str, by: char) -> String {
    format!("<mfrac><mrow><mi>∂</mi>{of}</mrow><mrow><mi>∂</mi><mi>{by}</mi></mrow></mfrac>")
}

fn equation(file: &Document) -> String {
    let (divergence, gradient, product) = match file.dimension() {
        1 => (derivative("", 'x'), derivative(U, 'x'), THIN),
        _ => ([GRADIENT, DOT].concat(), [GRADIENT, U].concat(), DOT),
    };
    let flux = bracketed(&["<mi>μ</mi>", THIN, &gradient].concat());
    let mut markup = [&derivative(U, 't'), "<mo>−</mo>", &divergence, &flux].concat();
    if has(file, "equation.velocity") {
        markup += &["<mo>+</mo><mi>c</mi>", product, &gradient].concat();
    }
    if has(file, "equation.reaction") {
        markup += "<mo>+</mo><mi>σ</mi><mi>u</mi>";
    }
    let source = if !has(file, "equation.source") {
        "<mn>0</mn>"
    } else {
        "<mi>f</mi>"
    };
    markup + "<mo>=</mo>" + source
}

/// The coefficients, the initial state and the sides. Those that are plainly zero go unsaid.
fn definitions(file: &Document) -> String {
    let mut markup = definition(file, "<mi>μ</mi>", &file.texts("equation.diffusion"), "");
    for (symbol, key) in [
        ("<mi>c</mi>", "equation.velocity"),
        ("<mi>σ</mi>", "equation.reaction"),
        ("<mi>f</mi>", "equation.source"),
    ] {
        if has(file, key) {
            markup += &definition(file, symbol, &file.texts(key), "");
        }
    }
    markup += &definition(
        file,
        "<msub><mi>u</mi><mn>0</mn></msub>",
        &file.texts("equation.initial"),
        "",
    );

    // Sides with the same condition are named together.
    let sides = file.sides();
    for (index, side @ &(condition, formula)) in sides.iter().enumerate() {
        let symbol = match condition {
            _ if sides[..index].contains(side) => continue,
            Condition::Value if is_zero(formula) => continue,
            Condition::Value => U,
            Condition::Flux => "<mi>μ</mi><msub><mi>∂</mi><mi>n</mi></msub><mi>u</mi>",
        };
        let alike = (SIDES.iter().zip(&sides)).filter(|(_, other)| *other == side);
        let names: Vec<&str> = alike.map(|(name, _)| *name).collect();
        markup += &definition(file, symbol, &[formula], &names.join(", "));
    }
    markup
}

/// `symbol` = the formula or the vector of formulas, followed by a remark.
fn definition(file: &Document, symbol: &str, components: &[&str], remark: &str) -> String {
    let typeset = |text: &&str| match file.parse(text) {
        Ok(formula) if text.len() <= LONGEST => Some(formula.mathml()),
        _ => None,
    };
    let parts: Option<Vec<String>> = components.iter().map(typeset).collect();
    let (value, remark) = match parts.as_deref() {
        // A slider named μ needs no μ = μ.
        Some([_]) if symbol == "<mi>μ</mi>" && same_name(components[0].trim(), "mu") => {
            return String::new();
        }
        Some([value]) => (value.clone(), remark),
        Some(parts) => (bracketed(&parts.join("<mo>,</mo>")), remark),
        None if remark.is_empty() => ("<mtext>…</mtext>".to_owned(), "in full under Equation"),
        None => ("<mtext>…</mtext>".to_owned(), remark),
    };
    format!(
        "<span><math>{symbol}<mo>=</mo>{value}</math> <span class=\"hint\">{remark}</span></span>"
    )
}
