//! From a checked problem to separated, integrated terms.
//!
//! Each formula is checked (`field`), written as products of space and time (`separation`) and
//! integrated over space (`integrals`), by rules fitted to the formula (`quadrature`).

mod boundary;
mod coercivity;
mod curve;
mod error;
pub(crate) mod exact;
mod extremes;
mod field;
mod fields;
mod integrals;
mod quadrature;
mod report;
mod separation;
#[cfg(test)]
mod tests;
mod warnings;

pub use error::{Error, Place};
pub use report::{DiffusionCurve, Report, Separation, Warning};

use crate::engine::grid::Axis;
use crate::engine::problem::{MEMORY_LIMIT, Method, Problem};
use crate::engine::solution::Mode;
use crate::engine::stencil::{Form, Stencil};
use field::Field;
use fields::Fields;
use integrals::{Integrand, Region, Target};
use quadrature::{Rule, merge, resolution};
use separation::{Request, Separated, Term, merge_dependent, merge_proportional};
use warnings::Findings;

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

/// A composite Gauss rule in time that is accurate for every time factor of the data.
#[derive(Clone, Debug)]
pub(crate) struct TimeRule {
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// The points `starts[c]..starts[c + 1]` lie in test cell `c`.
    pub starts: Vec<usize>,
    /// The number of test cells in a cell of the time mesh.
    pub refinement: usize,
}

/// One term μ_p(t) A_p of the operator.
#[derive(Clone, Debug)]
pub(crate) struct OperatorTerm {
    pub matrix: Stencil,
    /// μ_p at the rule's points.
    pub time: Vec<f64>,
    /// `[k, c]` if the matrix is k (∇u, ∇v) + c (u, v).
    pub uniform: Option<[f64; 2]>,
}

/// One term λ_q(t) f_q of the source.
#[derive(Clone, Debug)]
pub(crate) struct SourceTerm {
    /// The nodal vector of (f_q, ψ_i), flux sides included.
    pub load: Vec<f64>,
    /// λ_q at the rule's points.
    pub time: Vec<f64>,
}

/// Everything that the discrete system needs from the formulas.
#[derive(Clone, Debug)]
pub(crate) struct Data {
    pub rule: TimeRule,
    /// A time-independent operator is one term whose `time` is all ones.
    pub operator: Vec<OperatorTerm>,
    pub source: Vec<SourceTerm>,
    /// The nodal vector of (u₀, ψ_i).
    pub initial: Vec<f64>,
    /// The nodal values on the `value` sides, zero at all other nodes.
    pub boundary: Vec<Mode>,
    pub min_diffusion: f64,
    /// A lower bound of the operator's coercivity in V, or why none can be shown.
    pub coercivity: Result<f64, String>,
    pub report: Report,
}

impl Data {
    /// Checks, separates and integrates the formulas of `problem`.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (grid, settings) = (problem.grid, &problem.settings);
        let fields = Fields::new(problem)?;
        let (least, largest) = fields.diffusion.check_positive()?;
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
            target: Target::Load(Region::domain(&grid)),
            axis: Axis {
                cells: grid.t.cells * refinement,
                ..grid.t
            },
            tolerance,
            loosest: LOOSEST,
        };

        let mut coefficients = Vec::new();
        for (field, form) in fields.coefficients() {
            // The diffusion must be accurate also where it is small, and above all stay positive.
            let contrast = if form == Form::Diffusion {
                (10.0 * least.value / largest).min(1.0)
            } else {
                1.0
            };
            let request = Request {
                target: Target::Matrix(grid, form),
                tolerance: (tolerance * contrast).max(noise).min(tolerance),
                loosest: LOOSEST * contrast,
                ..request
            };
            coefficients.push(Separated::new(field, request)?);
        }
        let mut loads = Vec::new();
        for (field, region) in fields.loads(&grid) {
            let target = Target::Load(region);
            loads.push(Separated::new(field, Request { target, ..request })?);
        }

        let all = || coefficients.iter().chain(&loads);
        let pieces = all().fold(Vec::new(), |pieces, next| merge(&pieces, &next.pieces));
        let test_rule = Rule::new(request.axis, 0.0, &pieces, 3);
        all().try_for_each(|separated| separated.check_memory(test_rule.points.len()))?;
        let starts = test_rule.starts.clone();
        let rule = test_rule.coarsened(grid.t);

        let mut findings = Findings::new(settings.greedy_tolerance);
        let operator = operator_terms(problem, coefficients, &rule, &mut findings)?;
        let source = source_terms(problem, loads, &rule, &mut findings)?;
        let boundary = boundary::values(problem, &fields, tolerance, &mut findings)?;
        let initial = Integrand::new(&fields.initial.program, request.target, 0.0)
            .integrate(0.0, request.quadrature_tolerance(), EFFORT)
            .map_err(|point| fields.initial.not_finite(point))?;
        findings.resolution(
            &fields.initial.name,
            initial.grain,
            Default::default(),
            initial.doubt,
        );
        findings.peclet(&grid, &fields);

        let report = Report {
            operator_terms: operator.len(),
            source_terms: source.len(),
            diffusion: curve::diffusion(&fields.diffusion, &rule, [least.value, largest]),
            ..findings.into_report()
        };
        let Rule {
            points, weights, ..
        } = rule;
        Ok(Data {
            rule: TimeRule {
                points,
                weights,
                starts,
                refinement,
            },
            operator,
            source,
            initial: initial.values,
            boundary,
            // The bound is the tidier number where the minimum is attained, as is 1 for 2 + sin t.
            min_diffusion: match least.value - least.bound < 1e-9 * least.value {
                true => least.bound,
                false => least.value,
            },
            coercivity: coercivity::constant(problem, &fields, least.bound),
            report,
        })
    }
}

fn operator_terms(
    problem: &Problem,
    coefficients: Vec<Separated>,
    rule: &Rule,
    findings: &mut Findings,
) -> Result<Vec<OperatorTerm>, Error> {
    let longest = coefficients
        .iter()
        .max_by_key(|separated| separated.count());
    let too_many = longest.map(|longest| longest.too_many_terms(MOST_OPERATOR_TERMS));
    let mut terms = Vec::new();
    for separated in coefficients {
        terms.extend(separated.into_terms(rule, findings)?);
    }
    let terms = merge_dependent(merge_proportional(terms));
    if let Some(error) = too_many.filter(|_| terms.len() > MOST_OPERATOR_TERMS) {
        return Err(error);
    }
    let term = |Term {
                    space,
                    time,
                    uniform,
                }| OperatorTerm {
        matrix: Stencil::from_entries(&problem.grid, &space),
        time,
        uniform,
    };
    Ok(terms.into_iter().map(term).collect())
}

fn source_terms(
    problem: &Problem,
    loads: Vec<Separated>,
    rule: &Rule,
    findings: &mut Findings,
) -> Result<Vec<SourceTerm>, Error> {
    let (several, mut terms) = (loads.len() > 1, Vec::new());
    for separated in loads {
        let side = separated.field.side;
        for mut term in separated.into_terms(rule, findings)? {
            if let Some(side) = side {
                term.space = boundary::spread(&problem.grid, side, &term.space);
            }
            terms.push(term);
        }
    }
    let terms = if several {
        merge_proportional(terms)
    } else {
        terms
    };
    let term = |Term { space, time, .. }| SourceTerm { load: space, time };
    Ok(terms.into_iter().map(term).collect())
}
