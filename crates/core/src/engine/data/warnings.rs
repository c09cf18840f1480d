//! Collects what the user should know about the data, in plain words.

use super::integrals::Grain;
use super::{EFFORT, Fields, Report, Separation, Warning};
use crate::engine::grid::Grid;
use crate::engine::text::number;

/// Integrals that may be off by more than this share deserve a warning.
const DOUBTFUL: f64 = 1e-5;

pub(super) struct Findings {
    /// The solver's tolerance.
    tolerance: f64,
    /// Whether the time cells are equal. Cells that were placed follow what changes quickly.
    uniform: bool,
    report: Report,
    /// The warnings that guess at an error which can be measured instead.
    pub guesses: Vec<Warning>,
}

/// How a sentence refers to the formula at this dotted path.
fn subject(field: &str) -> String {
    match field.split('.').collect::<Vec<_>>()[..] {
        ["boundary", "edge", kind] => format!("The {kind} on the shape's edge"),
        ["boundary", side, kind] => format!("The {kind} on the {side} side"),
        [_, name, axis] => format!("The {name} along {axis}"),
        [_, "initial"] => "The initial condition".into(),
        [.., name] => format!("The {name}"),
        [] => String::new(),
    }
}

impl Findings {
    pub fn new(tolerance: f64, uniform: bool) -> Self {
        let report = Report::default();
        Findings {
            tolerance,
            uniform,
            report,
            guesses: Vec::new(),
        }
    }

    pub fn into_report(self) -> Report {
        self.report
    }

    fn warn(&mut self, field: &str, message: String) {
        let field = field.to_owned();
        self.report.warnings.push(Warning { field, message });
    }

    fn guess(&mut self, field: &str, message: String) {
        self.warn(field, message);
        self.guesses.extend(self.report.warnings.last().cloned());
    }

    /// Explains the overshoot where the initial value meets a side that is held at another.
    pub fn mismatch(&mut self, field: &str, [inside, held]: [f64; 2]) {
        // What is left of a formula that vanishes just beside the point is not worth printing.
        let tidy = |value: f64| match value.abs() < 1e-7 * (inside - held).abs() {
            true => number(0.0),
            false => number(value),
        };
        let message = format!(
            "{} starts at {}, but the initial value next to it is {}. No mesh can follow such a \
             jump, so at first the solution overshoots in the nearest cells, by about a quarter of \
             it (more in a corner). More space cells narrow the overshoot; time cells do not \
             change it.",
            subject(field),
            tidy(held),
            tidy(inside)
        );
        self.warn(field, message);
    }

    /// Says that a formula has no effect, and why.
    pub fn unused(&mut self, field: &str, why: &str) {
        self.warn(
            field,
            format!("{} has no effect, since {why}.", subject(field)),
        );
    }

    pub fn separation(&mut self, separation: Separation) {
        if separation.error > self.tolerance.max(1e-9) {
            let message = format!(
                "{} was separated only to a relative error of {}, so the solution is no more \
                 accurate than that. Smooth the edge of what moves to do better.",
                subject(&separation.field),
                number(separation.error)
            );
            self.warn(&separation.field, message);
        }
        self.report.separations.push(separation);
    }

    /// Warns of a formula that is too fine for the mesh, or even for the quadrature.
    pub fn resolution(&mut self, field: &str, in_space: Grain, in_time: Grain, doubt: f64) {
        let meshes = match (in_space.too_fine, in_time.too_fine && self.uniform) {
            (true, true) => Some("space and in time"),
            (true, false) => Some("space"),
            (false, true) => Some("time"),
            (false, false) => None,
        };
        if let Some(meshes) = meshes {
            let message = format!(
                "{} changes too quickly in {meshes} for this mesh, so the solution cannot show \
                 its detail. Use more cells in {meshes}.",
                subject(field)
            );
            self.guess(field, message);
        }
        if doubt > DOUBTFUL.max(self.tolerance) {
            let message = format!(
                "{} has more detail than can be integrated accurately: its integrals may be \
                 off by up to {}%.",
                subject(field),
                number(100.0 * doubt)
            );
            self.warn(field, message);
        }
    }

    /// Warns if |velocity| · cell size / diffusion exceeds 2 along an axis.
    pub fn peclet(&mut self, grid: &Grid, fields: &Fields) {
        let axes = [Some(grid.x), grid.y].into_iter().flatten();
        let mut worst = (2.0 + 1e-9, "");
        let mut advice = Vec::new();
        for (index, (axis, name)) in axes.zip(["mesh.x", "mesh.y"]).enumerate() {
            let diffusion = fields.diffusion_along(index);
            let ratio = diffusion.with(
                fields.velocity[index]
                    .program
                    .abs()
                    .over(&diffusion.program),
            );
            let peclet = axis.step() * ratio.maximum(0.0, 0.005 * EFFORT).value;
            if peclet > 2.0 + 1e-9 {
                let cells = (0.5 * peclet * axis.cells as f64 - 1e-6).ceil();
                advice.push(format!("{} cells along {}", number(cells), &name[5..]));
            }
            if peclet > worst.0 {
                worst = (peclet, name);
            }
        }
        if !advice.is_empty() {
            let message = format!(
                "The cell Péclet number (speed × cell size / diffusion) reaches {}. Above 2 the \
                 solution can show wiggles that are not physical; it takes {} to rule them out.",
                number(worst.0),
                advice.join(" and ")
            );
            self.guess(worst.1, message);
        }
    }
}
