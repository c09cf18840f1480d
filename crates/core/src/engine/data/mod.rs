//! From a checked problem to separated, integrated terms.
//!
//! Each formula is checked (`field`), written as products of space and time (`separation`) and
//! integrated over space (`integrals`), by rules fitted to the formula (`quadrature`). That
//! serves for any time mesh, on which `terms` then samples the time factors.

mod boundary;
mod coercivity;
mod curve;
mod error;
pub(crate) mod exact;
mod extremes;
mod field;
mod fields;
mod instant;
mod integrals;
mod positive;
mod quadrature;
mod report;
mod separation;
mod terms;
#[cfg(test)]
mod tests;
mod warnings;

pub use error::{Error, Place};
pub use report::{DiffusionCurve, Report, Separation, Warning};

pub(crate) use quadrature::gauss;
pub(crate) use terms::{OperatorTerm, Terms, TimeRule};

use crate::engine::domain::Domain;
use crate::engine::grid::Axis;
use crate::engine::linalg::scale;
use crate::engine::problem::{MEMORY_LIMIT, Method, Problem};
use crate::engine::stencil::{Form, Stencil};
use crate::engine::task::{Activity, Reporter};
use field::Field;
use fields::{Fields, unused};
use integrals::{Grain, Integrand, Target};
use positive::Range;
use quadrature::resolution;
use separation::{Request, Separated};

/// The work allowed for one search or one adaptive rule, in operations of about a nanosecond.
const EFFORT: f64 = 5e7;

/// The most terms of one coefficient, and of the whole operator. The solver's cost follows their
/// number squared.
const MOST_COEFFICIENT_TERMS: usize = 48;
const MOST_OPERATOR_TERMS: usize = 2 * MOST_COEFFICIENT_TERMS;

/// A formula that needs more terms is refused, unless that many reach this relative error.
const LOOSEST: f64 = 1e-3;

/// The most terms of the source, or of the values on one side.
const MOST_SOURCE_TERMS: usize = 400;

/// The bytes that the terms of one formula may take. The solver keeps several copies.
const TERM_MEMORY: f64 = MEMORY_LIMIT / 6.0;

/// The formulas of a problem: checked, separated, and integrated over space.
pub(crate) struct Data {
    pub domain: Domain,
    fields: Fields,
    coefficients: Vec<Separated>,
    loads: Vec<Separated>,
    /// The coefficient of ∂u/∂t. It is marked as uniform if it is the inner product of L.
    pub capacity: Stencil,
    /// The nodal vector of (capacity · u₀, ψ_i).
    pub initial: Vec<f64>,
    /// How well the mesh resolves u₀, and the relative error of its integrals.
    initial_detail: (Grain, f64),
    /// The dotted paths of conditions that hold nowhere, each with the reason.
    unused: Vec<(String, &'static str)>,
    /// The least and the largest diffusion found.
    diffusion_range: [f64; 2],
    pub min_diffusion: f64,
    /// A lower bound of the operator's coercivity in V, or why none can be shown.
    pub coercivity: Result<f64, String>,
    /// No solution grows by more than the exponential of this.
    pub growth_bound: f64,
    /// The number of test cells in a time cell.
    refinement: usize,
    /// The solver's tolerance, and that of the separations.
    greedy_tolerance: f64,
    tolerance: f64,
}

impl Data {
    /// Checks, separates and integrates the formulas of `problem`.
    pub async fn new(
        problem: &Problem,
        domain: Domain,
        reporter: &Reporter,
    ) -> Result<Self, crate::Error> {
        let (grid, settings) = (problem.grid, &problem.settings);
        let mut fields = Fields::new(problem, &domain)?;
        let capacity_range = fields.capacity.check_capacity()?;
        let ranges = fields.diffusion.iter_mut().map(Field::check_diffusion);
        let ranges: Vec<Range> = ranges.collect::<Result<_, _>>()?;
        let bound = ranges
            .iter()
            .map(|range| range.bound)
            .fold(f64::INFINITY, f64::min);
        let least = ranges
            .iter()
            .map(|range| range.least)
            .fold(f64::INFINITY, f64::min);
        let coercivity = coercivity::constant(problem, &domain, &fields, bound);
        let growth_bound = match coercivity {
            Ok(_) => 0.0,
            Err(_) if fields.may_feed() => f64::INFINITY,
            Err(_) => {
                -grid.t.end * fields.reaction().minimum(0.0, 0.005 * EFFORT).bound
                    / capacity_range.least
            }
        };
        let refinement = match settings.method {
            Method::PetrovGalerkin => settings.test_refinement,
            _ => 1,
        };
        // Far from the origin, rounding the coordinates is noise that no separation should fit.
        let axes = [Some(grid.x), grid.y].into_iter().flatten();
        let noise = axes
            .map(|axis| 10.0 * resolution(axis) / axis.length())
            .fold(1e-11, f64::max);
        let tolerance = (0.1 * settings.greedy_tolerance).max(noise).min(1e-4);
        let request = Request {
            target: Target::Load,
            axis: Axis {
                cells: grid.t.cells * refinement,
                ..grid.t
            },
            tolerance,
            loosest: LOOSEST,
        };

        let integrate = |field: &Field, target| {
            Integrand::new(&field.program, &field.region, target, 0.0)
                .integrate(0.0, request.quadrature_tolerance(), EFFORT)
                .map_err(|point| field.not_finite(point))
        };
        // The whole equation is divided by the mean capacity, so that α and the norm of X mean the
        // same in any units.
        let (mean_capacity, capacity) = match fields.capacity.program.constant() {
            Some(constant) => (
                constant,
                Stencil {
                    uniform: Some([0.0, 1.0]),
                    ..domain.mass()
                },
            ),
            None => {
                let mut entries =
                    integrate(&fields.capacity, Target::Matrix(Form::Reaction))?.values;
                let mean = entries.iter().sum::<f64>() / domain.volume();
                scale(&mut entries, mean.recip());
                (mean, Stencil::from_entries(&grid, &entries, None))
            }
        };
        let divided = |field: &Field| field.scaled(mean_capacity.recip());

        let mut coefficients = Vec::new();
        for (field, form) in fields.coefficients() {
            // The diffusion must be accurate also where it is small, and above all stay positive.
            let contrast = |range: Range| (10.0 * range.least / range.largest).min(1.0);
            let contrast = match form {
                Form::Diffusion => contrast(ranges[0]),
                Form::DiffusionAlong(axis) => contrast(ranges[axis]),
                _ => 1.0,
            };
            let request = Request {
                target: Target::Matrix(form),
                tolerance: (tolerance * contrast).max(noise).min(tolerance),
                loosest: LOOSEST * contrast,
                ..request
            };
            coefficients.push(Separated::new(&divided(field), request, reporter).await?);
        }
        let mut loads = Vec::new();
        for field in &fields.loads {
            loads.push(Separated::new(&divided(field), request, reporter).await?);
        }
        reporter
            .begin(Activity::Separating(fields.initial.name.clone()))
            .await;
        let initial = match capacity.uniform {
            Some(_) => integrate(&fields.initial, Target::Load)?,
            None => {
                let stored = fields
                    .initial
                    .program
                    .times(&divided(&fields.capacity).program);
                integrate(&fields.initial.with(stored), Target::Load)?
            }
        };
        Ok(Data {
            fields,
            coefficients,
            loads,
            capacity,
            initial: initial.values,
            initial_detail: (initial.grain, initial.doubt),
            unused: unused(problem, &domain),
            diffusion_range: [
                if ranges[0].bound == 0.0 {
                    0.0
                } else {
                    ranges[0].least
                },
                ranges[0].largest,
            ],
            // The bound is the tidier number where the minimum is attained, as is 1 for 2 + sin t.
            min_diffusion: if least - bound < 1e-9 * least {
                bound
            } else {
                least
            } / mean_capacity,
            coercivity: coercivity.map(|constant| constant / mean_capacity),
            growth_bound,
            refinement,
            greedy_tolerance: settings.greedy_tolerance,
            tolerance,
            domain,
        })
    }

    /// Whether every matrix is of the form μ (∇u, ∇v) + σ (u, v).
    pub fn is_uniform(&self) -> bool {
        self.capacity.uniform.is_some() && self.coefficients.iter().all(Separated::is_uniform)
    }
}
