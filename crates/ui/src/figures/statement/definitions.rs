//! The coefficients, the initial state, the domain and its conditions, under the equation.

use pgd_core::engine::problem::{Document, Geometry};
use pgd_formula::same_name;

use super::{
    MU, THIN, U, bracketed, has, has_capacity, has_conservative_flow, has_diffusion_per_axis,
    is_zero, subscripted,
};
use crate::controls::BOUNDARIES;

/// A formula that sets more symbols than this is typeset at its own field only. It is about what
/// fills a line under the equation.
const MOST_SYMBOLS: usize = 60;

const ELLIPSIS: &str = "<mtext>…</mtext>";

/// Those that are plainly zero go unsaid.
pub(super) fn definitions(file: &Document) -> String {
    let define = |symbol: &str, components: &[&str]| match vector(file, components) {
        Some(value) => entry(&[equality(symbol, &value)]),
        None => entry(&[equality(symbol, ELLIPSIS), remark("in full beside its box")]),
    };
    let mut markup = String::new();
    if has_capacity(file) {
        markup += &define("<mi>C</mi>", &file.texts("equation.capacity"));
    }
    match file.texts("equation.diffusion")[..] {
        [along_x, along_y] => {
            markup += &define(&subscripted(MU, 'x'), &[along_x]);
            markup += &define(&subscripted(MU, 'y'), &[along_y]);
        }
        // A slider named μ needs no μ = μ.
        [name] if same_name(name.trim(), "mu") => {}
        ref diffusion => markup += &define(MU, diffusion),
    }
    for (symbol, key) in [
        ("<mi>c</mi>", "equation.velocity"),
        ("<mi>σ</mi>", "equation.reaction"),
        ("<mi>f</mi>", "equation.source"),
    ] {
        if has(file, key) {
            markup += &define(symbol, &file.texts(key));
        }
    }
    markup += &define(
        "<msub><mi>u</mi><mn>0</mn></msub>",
        &file.texts("equation.initial"),
    );
    markup + &domain(file) + &conditions(file)
}

fn domain(file: &Document) -> String {
    let mut markup = match file.geometry() {
        Geometry::Cartesian => String::new(),
        Geometry::Cylindrical => entry(&[math("<mi>x</mi>"), remark("radius of a cylinder")]),
        Geometry::Spherical => entry(&[math("<mi>x</mi>"), remark("radius of a sphere")]),
    };
    if let Some(inside) = file.text("domain.inside") {
        markup += &entry(&[remark("shape"), math(&abridged(file, inside))]);
    }
    let axes = match file.periodic() {
        [false, false] => return markup,
        [true, false] => "<mi>x</mi>",
        [false, true] => "<mi>y</mi>",
        [true, true] => "<mi>x</mi><mo>,</mo><mi>y</mi>",
    };
    markup + &entry(&[remark("periodic in"), math(axes)])
}

/// Boundaries with the same condition are named together.
fn conditions(file: &Document) -> String {
    let condition =
        |name| ["value", "where", "flux"].map(|part| file.text(&format!("boundary.{name}.{part}")));
    let bounded = BOUNDARIES
        .into_iter()
        .filter(|name| file.exemption(name).is_none());
    // A value of zero is taken for granted on a side, but a shape's edge is easily forgotten.
    let is_said = |(name, own): &(&str, [Option<&str>; 3])| {
        *name == "edge" || !matches!(own, [Some(value), None, _] if is_zero(value))
    };
    let all: Vec<_> = (bounded.map(|name| (name, condition(name))))
        .filter(is_said)
        .collect();
    let held = |value| equality(U, &abridged(file, value));
    let flowing = |flux| equality(&inflow(file), &abridged(file, flux));

    let mut markup = String::new();
    for (index, (_, own)) in all.iter().enumerate() {
        if all[..index].iter().any(|other| other.1 == *own) {
            continue;
        }
        let alike = all.iter().filter(|other| other.1 == *own);
        let names = alike.map(|other| other.0).collect::<Vec<_>>().join(", ");
        markup += &match *own {
            [Some(value), Some(part), flux] => {
                let place = [
                    remark(&format!("{names}, where")),
                    math(&abridged(file, part)),
                ];
                let rest = remark(&format!("{names}, elsewhere"));
                entry(&[held(value), place.join(" ")])
                    + &entry(&[flowing(flux.unwrap_or("0")), rest])
            }
            [Some(value), ..] => entry(&[held(value), remark(&names)]),
            [.., Some(flux)] => entry(&[flowing(flux), remark(&names)]),
            _ => continue,
        };
    }
    markup
}

/// What a flux prescribes.
fn inflow(file: &Document) -> String {
    let mu = match has_diffusion_per_axis(file) {
        true => subscripted(MU, 'n'),
        false => MU.to_owned(),
    };
    let diffusive = [&mu, &subscripted("<mi>∂</mi>", 'n'), U].concat();
    match has_conservative_flow(file) {
        true => [
            &diffusive,
            "<mo>−</mo>",
            &subscripted("<mi>c</mi>", 'n'),
            THIN,
            U,
        ]
        .concat(),
        false => diffusive,
    }
}

/// The formula in type, unless it is too long, or so tall with cases that it would squeeze the figures.
fn typeset(file: &Document, text: &str) -> Option<String> {
    let mathml = file.parse(text).ok()?.mathml();
    let symbols: usize = (["</mi>", "</mn>", "</mo>"].iter())
        .map(|tag| mathml.matches(tag).count())
        .sum();
    (symbols <= MOST_SYMBOLS && mathml.matches("<mtable").count() <= 1).then_some(mathml)
}

fn abridged(file: &Document, text: &str) -> String {
    typeset(file, text).unwrap_or_else(|| ELLIPSIS.to_owned())
}

/// One formula, or several in brackets.
fn vector(file: &Document, components: &[&str]) -> Option<String> {
    let parts: Option<Vec<_>> = components.iter().map(|text| typeset(file, text)).collect();
    let joined = parts?.join("<mo>,</mo>");
    Some(if components.len() > 1 {
        bracketed(&joined)
    } else {
        joined
    })
}

fn math(content: &str) -> String {
    format!("<math>{content}</math>")
}

fn equality(symbol: &str, value: &str) -> String {
    math(&[symbol, "<mo>=</mo>", value].concat())
}

fn remark(words: &str) -> String {
    format!("<span class=\"hint\">{words}</span>")
}

/// Parts that stay on one line.
fn entry(parts: &[String]) -> String {
    format!("<span>{}</span>", parts.join(" "))
}
