//! The differential equation.

use pgd_core::engine::problem::{Document, Geometry};

use super::{
    MU, THIN, U, bracketed, has, has_capacity, has_conservative_flow, has_diffusion_per_axis,
    subscripted,
};

const GRADIENT: &str = "<mi mathvariant=\"normal\">∇</mi>";
const DOT: &str = "<mo>⋅</mo>";
const C: &str = "<mi>c</mi>";

pub(super) fn equation(file: &Document) -> String {
    let mut markup = derivative(U, 't');
    if has_capacity(file) {
        markup = ["<mi>C</mi>", THIN, &markup].concat();
    }
    for term in diffusion(file) {
        markup += &["<mo>−</mo>", &term].concat();
    }
    if has(file, "equation.velocity") {
        markup += &["<mo>+</mo>", &advection(file)].concat();
    }
    if has(file, "equation.reaction") {
        markup += "<mo>+</mo><mi>σ</mi><mi>u</mi>";
    }
    let source = match has(file, "equation.source") {
        true => "<mi>f</mi>",
        false => "<mn>0</mn>",
    };
    markup + "<mo>=</mo>" + source
}

/// One term for each axis, unless ∇ says it all.
fn diffusion(file: &Document) -> Vec<String> {
    let per_axis = has_diffusion_per_axis(file);
    if file.dimension() == 2 && !per_axis && file.geometry() == Geometry::Cartesian {
        return vec![divergence(&[MU, THIN, GRADIENT, U].concat())];
    }
    let term = |&axis: &char| {
        let mu = if per_axis {
            subscripted(MU, axis)
        } else {
            MU.to_owned()
        };
        divergence_along(file, axis, &[&mu, THIN, &derivative(U, axis)].concat())
    };
    ['x', 'y'][..file.dimension()].iter().map(term).collect()
}

fn advection(file: &Document) -> String {
    let carried = [C, THIN, U].concat();
    match (file.dimension(), has_conservative_flow(file)) {
        (1, true) => divergence_along(file, 'x', &carried),
        (1, false) => [C, THIN, &derivative(U, 'x')].concat(),
        (_, true) => divergence(&carried),
        (_, false) => [C, DOT, GRADIENT, U].concat(),
    }
}

fn divergence(flux: &str) -> String {
    [GRADIENT, DOT, &bracketed(flux)].concat()
}

/// One axis's part of the divergence. Along a radius it has the area of the shell as a weight.
fn divergence_along(file: &Document, axis: char, flux: &str) -> String {
    let weight = match (axis, file.geometry()) {
        ('x', Geometry::Cylindrical) => "<mi>x</mi>",
        ('x', Geometry::Spherical) => "<msup><mi>x</mi><mn>2</mn></msup>",
        _ => return derivative("", axis) + &bracketed(flux),
    };
    let weighted = bracketed(&[weight, THIN, flux].concat());
    format!(
        "<mfrac><mn>1</mn>{weight}</mfrac>{THIN}{}{weighted}",
        derivative("", axis)
    )
}

/// ∂`of`/∂`by`.
fn derivative(of: &str, by: char) -> String {
    format!("<mfrac><mrow><mi>∂</mi>{of}</mrow><mrow><mi>∂</mi><mi>{by}</mi></mrow></mfrac>")
}
