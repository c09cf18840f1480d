//! A lower bound of the operator's coercivity in V.
//!
//! With G = ‖∇v‖ and N = ‖v‖, the form is at least μ G² − b G N + ρ N² for constants found from
//! rigorous bounds of the coefficients, since a side that cools only adds to it. They are found in
//! two ways, and the better is kept:
//!
//! - Directly: b = sup |c| and ρ = inf σ.
//! - By parts: ∫ (c·∇v) v = −½ ∫ (∇·c) v² + ½ ∮ (c·n) v², and conservative advection has the
//!   opposite sign. Inflow through a flux side of a rectangle is bounded by the trace inequality
//!   ‖v‖²_side ≤ 2 G N + N²/L, whose last term drops if v = 0 opposite.
//!
//! Poincaré's inequality then limits N / G.

use std::f64::consts::PI;

use pgd_formula::Program;

use super::extremes::VARS;
use super::{EFFORT, Field, Fields};
use crate::engine::domain::{Domain, EDGE};
use crate::engine::problem::{Geometry, Problem};

/// The quadratic form `diffusion` G² − `cross` G N + `mass` N².
#[derive(Clone, Copy)]
struct LowerForm {
    diffusion: f64,
    cross: f64,
    mass: f64,
}

impl Fields {
    /// The whole coefficient of u within the domain.
    pub(super) fn reaction(&self) -> Field {
        let others = self.reactions[1..].iter();
        let sum = others.fold(self.reactions[0].program.clone(), |sum, next| {
            sum.plus(&next.program)
        });
        self.reactions[0].with(sum)
    }

    /// Whether a flux may feed u in proportion to itself.
    pub(super) fn may_feed(&self) -> bool {
        (self.transfers.iter()).any(|field| field.minimum(0.0, 0.005 * EFFORT).bound < 0.0)
    }
}

/// The constant, or in a few words why there is none. `diffusion` bounds the diffusion from below.
pub(super) fn constant(
    problem: &Problem,
    domain: &Domain,
    fields: &Fields,
    diffusion: f64,
) -> Result<f64, String> {
    if diffusion <= 0.0 {
        return Err("the diffusion could not be bounded away from zero".into());
    }
    if fields.may_feed() {
        return Err("a flux may rise with u".into());
    }
    let (reaction, length) = (fields.reaction(), problem.grid.shortest_side());
    let block = reaction.block;
    let is_value = |side: usize| domain.boundaries[side].all_held;
    let side_length = |axis: usize| block[axis][1] - block[axis][0];
    let lowest = |program: Program, unit: f64| {
        reaction
            .with(program)
            .minimum(1e-3 * diffusion / unit, 0.005 * EFFORT)
            .bound
    };

    let speeds = fields.velocity.iter().map(|component| {
        let speed = component.with(component.program.abs());
        speed.maximum(0.0, 0.005 * EFFORT).bound.powi(2)
    });
    let direct = LowerForm {
        diffusion,
        cross: speeds.sum::<f64>().sqrt(),
        mass: lowest(reaction.program.clone(), length * length),
    };

    // Where v vanishes on the shape's edge, it extends by zero to the rectangle around the shape.
    let closed = |boundary: usize| {
        is_value(boundary) || domain.boundaries[boundary].facets.patches.is_empty()
    };
    let flat = problem.geometry == Geometry::Cartesian;
    let held = |side: usize| flat && closed(EDGE) && closed(side) && !problem.periodic[side / 2];
    let sides = 0..problem.boundary.len();
    let by_parts_applies =
        sides.clone().all(held) || domain.fixed_ends.is_some() && !problem.conservative;

    let mut by_parts = LowerForm {
        cross: 0.0,
        mass: 0.0,
        diffusion,
    };
    let (mut balance, mut has_divergence) = (reaction.program.clone(), true);
    for (axis, component) in fields
        .velocity
        .iter()
        .enumerate()
        .filter(|_| by_parts_applies)
    {
        let (program, var) = (&component.program, VARS[axis]);
        has_divergence &= !program.may_jump_along(var, &block);
        balance = balance.plus(&program.derivative(var).scaled(if problem.conservative {
            0.5
        } else {
            -0.5
        }));
        for end in (0..2).filter(|end| !held(2 * axis + end)) {
            let outward = program.fix(var, block[axis][end]).scaled([-1.0, 1.0][end]);
            let inflow = (-lowest(outward, length)).max(0.0);
            by_parts.cross += inflow;
            if !held(2 * axis + 1 - end) {
                by_parts.mass -= 0.5 * inflow / side_length(axis);
            }
        }
    }
    by_parts.mass += lowest(balance, length * length);

    // The lowest eigenvalue of the Laplacian: a quarter wave for each end that has a value.
    let quarter_waves = |axis: usize| (0..2).filter(|end| held(2 * axis + end)).count() as f64;
    let eigenvalue: f64 = (0..fields.velocity.len())
        .map(|axis| (0.5 * PI * quarter_waves(axis) / side_length(axis)).powi(2))
        .sum();
    let floating = domain.mass_in_norm > 0.0;
    let forms = [
        Some(direct),
        (by_parts_applies && has_divergence).then_some(by_parts),
    ];
    let least = |form: LowerForm| match floating {
        false => form.least_within(eigenvalue.sqrt().recip()),
        true => form.least_eigenvalue(length),
    };
    let best = forms.into_iter().flatten().map(least).fold(0.0, f64::max);
    if best > 1e-9 * diffusion {
        return Ok(best);
    }
    Err(if !has_divergence {
        "the velocity may jump along its own direction, and the diffusion does not outweigh it"
    } else if by_parts.cross > 1e-6 * diffusion / length {
        "the flow enters through a flux side faster than the diffusion can balance"
    } else if floating && fields.transfers.is_empty() {
        "no side has a prescribed value, and no reaction damps the solution everywhere"
    } else if floating {
        "no side has a prescribed value, and the bound does not count on cooling through the sides"
    } else if !by_parts_applies && direct.cross > 0.0 {
        "on this domain, the diffusion could not be shown to outweigh the flow"
    } else {
        "a negative reaction or a spreading flow may outweigh the diffusion"
    }
    .into())
}

impl LowerForm {
    /// The least value of the form over G², for N / G up to `reach`, which may be infinite.
    fn least_within(self, reach: f64) -> f64 {
        let ratio = match self.mass > 0.0 {
            true => reach.min(0.5 * self.cross / self.mass),
            false if self.cross == 0.0 && self.mass == 0.0 => 0.0,
            false => reach.min(f64::MAX.sqrt()),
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
