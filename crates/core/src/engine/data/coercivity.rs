//! A lower bound of the operator's coercivity in V.
//!
//! With G = ‖∇v‖ and N = ‖v‖, the form is at least μ G² − b G N + ρ N² for constants found from
//! rigorous bounds of the coefficients. They are found in two ways, and the better is kept:
//!
//! - Directly: b = sup |c| and ρ = inf r.
//! - By parts: ∫ (c·∇v) v = −½ ∫ (∇·c) v² + ½ ∮ (c·n) v². Inflow through a flux side is bounded by
//!   the trace inequality ‖v‖²_side ≤ 2 G N + N²/L, whose last term drops if v = 0 opposite.
//!
//! Poincaré's inequality then limits N / G.

use std::f64::consts::PI;

use pgd_formula::{Block, Program};

use super::extremes::{VARS, maximum, minimum};
use super::{EFFORT, Fields};
use crate::engine::problem::{Problem, Side};

/// The quadratic form `diffusion` G² − `cross` G N + `mass` N².
#[derive(Clone, Copy)]
struct LowerForm {
    diffusion: f64,
    cross: f64,
    mass: f64,
}

/// The constant, or in a few words why there is none. `diffusion` bounds the diffusion from below.
pub(super) fn constant(problem: &Problem, fields: &Fields, diffusion: f64) -> Result<f64, String> {
    if diffusion <= 0.0 {
        return Err("the diffusion's formula could not be bounded away from zero".into());
    }
    let block = fields.diffusion.block;
    let length = problem.grid.shortest_side();
    let is_value = |side: usize| matches!(problem.boundary[side], Side::Value(_));
    let side_length = |axis: usize| block[axis][1] - block[axis][0];
    let lowest = |program: &Program, block: &Block, unit: f64| {
        minimum(program, block, 1e-3 * diffusion / unit, 0.005 * EFFORT).bound
    };

    let speeds = fields.velocity.iter().map(|component| {
        maximum(&component.program.abs(), &block, 0.0, 0.005 * EFFORT)
            .bound
            .powi(2)
    });
    let direct = LowerForm {
        diffusion,
        cross: speeds.sum::<f64>().sqrt(),
        mass: lowest(&fields.reaction.program, &block, length * length),
    };

    let (mut by_parts, mut balance) = (
        LowerForm {
            cross: 0.0,
            mass: 0.0,
            diffusion,
        },
        fields.reaction.program.clone(),
    );
    let mut has_divergence = true;
    for (axis, component) in fields.velocity.iter().enumerate() {
        let (program, var) = (&component.program, VARS[axis]);
        has_divergence &= !program.may_jump_along(var, &block);
        balance = balance.plus(&program.derivative(var).scaled(-0.5));
        for end in (0..2).filter(|end| !is_value(2 * axis + end)) {
            let outward = program.fix(var, block[axis][end]).scaled([-1.0, 1.0][end]);
            let inflow = (-lowest(&outward, &block, length)).max(0.0);
            by_parts.cross += inflow;
            if !is_value(2 * axis + 1 - end) {
                by_parts.mass -= 0.5 * inflow / side_length(axis);
            }
        }
    }
    by_parts.mass += lowest(&balance, &block, length * length);

    // The lowest eigenvalue of the Laplacian: a quarter wave for each end that has a value.
    let quarter_waves = |axis: usize| (0..2).filter(|end| is_value(2 * axis + end)).count() as f64;
    let axes = 0..fields.velocity.len();
    let eigenvalue: f64 = axes
        .map(|axis| (0.5 * PI * quarter_waves(axis) / side_length(axis)).powi(2))
        .sum();
    let forms = [Some(direct), has_divergence.then_some(by_parts)];
    let least = |form: LowerForm| match eigenvalue > 0.0 {
        true => form.least_within(eigenvalue.sqrt().recip()),
        false => form.least_eigenvalue(length),
    };
    let best = forms.into_iter().flatten().map(least).fold(0.0, f64::max);
    if best > 1e-9 * diffusion {
        return Ok(best);
    }
    Err(if !has_divergence {
        "the velocity may jump along its own direction, and the diffusion does not outweigh it"
    } else if by_parts.cross > 1e-6 * diffusion / length {
        "the flow enters through a flux side faster than the diffusion can balance"
    } else if eigenvalue == 0.0 {
        "no side has a prescribed value, and no reaction damps the solution everywhere"
    } else {
        "a negative reaction or a spreading flow may outweigh the diffusion"
    }
    .into())
}

impl LowerForm {
    /// The least value of the form over G², for N / G up to `reach`.
    fn least_within(self, reach: f64) -> f64 {
        let ratio = if self.mass > 0.0 {
            reach.min(0.5 * self.cross / self.mass)
        } else {
            reach
        };
        self.diffusion - self.cross * ratio + self.mass * ratio * ratio
    }

    /// The least value of the form over G² + N² / `length`².
    fn least_eigenvalue(self, length: f64) -> f64 {
        let (first, second) = (self.diffusion, self.mass * length * length);
        let coupling = 0.5 * self.cross * length;
        let largest =
            0.5 * (first + second) + (0.25 * (first - second).powi(2) + coupling * coupling).sqrt();
        (first * second - coupling * coupling) / largest
    }
}
