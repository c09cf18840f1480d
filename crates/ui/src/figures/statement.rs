//! The equation in mathematical type, with only the terms that the problem has.

use pgd_core::problem::ProblemFile;
use pgd_formula::read_number;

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
            if let Some(file) = file.filter(|file| shown.as_ref() != Some(&file.equation)) {
                dom::markup(&dom::get("equation"), &equation(file));
                dom::markup(&dom::get("definitions"), &definitions(file));
                shown = Some(file.equation.clone());
            }
        }
    });
}

fn is_zero(formula: &str) -> bool {
    read_number(formula) == Ok(0.0)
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

fn equation(file: &ProblemFile) -> String {
    let terms = &file.equation;
    let (divergence, gradient, product) = match file.dimension() {
        1 => (derivative("", 'x'), derivative(U, 'x'), THIN),
        _ => ([GRADIENT, DOT].concat(), [GRADIENT, U].concat(), DOT),
    };
    let flux = bracketed(&["<mi>μ</mi>", THIN, &gradient].concat());
    let mut markup = [&derivative(U, 't'), "<mo>−</mo>", &divergence, &flux].concat();
    if !terms.velocity.iter().all(|component| is_zero(component)) {
        markup += &["<mo>+</mo><mi>c</mi>", product, &gradient].concat();
    }
    if !is_zero(&terms.reaction) {
        markup += "<mo>+</mo><mi>σ</mi><mi>u</mi>";
    }
    let source = if is_zero(&terms.source) {
        "<mn>0</mn>"
    } else {
        "<mi>f</mi>"
    };
    markup + "<mo>=</mo>" + source
}

fn definitions(file: &ProblemFile) -> String {
    let terms = &file.equation;
    let one = std::slice::from_ref;
    let mut markup = String::new();
    for (symbol, components, optional) in [
        ("<mi>μ</mi>", one(&terms.diffusion), false),
        ("<mi>c</mi>", &terms.velocity, true),
        ("<mi>σ</mi>", one(&terms.reaction), true),
        ("<mi>f</mi>", one(&terms.source), true),
        (
            "<msub><mi>u</mi><mn>0</mn></msub>",
            one(&terms.initial),
            false,
        ),
    ] {
        if optional && components.iter().all(|component| is_zero(component)) {
            continue;
        }
        let typeset = |text: &String| match file.parse(text) {
            Ok(formula) if text.len() <= LONGEST => Some(formula.mathml()),
            _ => None,
        };
        let parts: Option<Vec<String>> = components.iter().map(typeset).collect();
        markup += &match parts.as_deref() {
            Some([value]) => format!("<math>{symbol}<mo>=</mo>{value}</math>"),
            Some(parts) => format!(
                "<math>{symbol}<mo>=</mo>{}</math>",
                bracketed(&parts.join("<mo>,</mo>"))
            ),
            None => format!(
                "<span><math>{symbol}</math> <span class=\"hint\">is a long formula: see Equation</span></span>"
            ),
        };
    }
    markup
}
