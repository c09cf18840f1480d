//! Writes a formula, integrated over space, as a sum of products of a vector and a function of time.

mod compression;
pub(super) mod nodal;
mod sampled;
mod schedule;
mod terms;
mod visibility;

pub(super) use terms::{Term, merge_dependent, merge_proportional};

use pgd_formula::{Point, Program, Var};

use super::field::Field;
use super::integrals::{Detail, Grain, Integrand, Target};
use super::quadrature::{Accuracy, Line, Piece, Rule, Tested, merge};
use super::warnings::Findings;
use super::{EFFORT, Error, MOST_COEFFICIENT_TERMS, MOST_SOURCE_TERMS, Separation, TERM_MEMORY};
use crate::engine::domain::Region;
use crate::engine::grid::Axis;
use crate::engine::stencil::Form;
use crate::engine::task::{Activity, Reporter};
use compression::Compressor;
use sampled::Sampled;

/// What is asked of the separation of one formula.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub target: Target,
    /// The time axis, in test cells.
    pub axis: Axis,
    /// The relative error allowed in the separation.
    pub tolerance: f64,
    /// The error that is put up with, and reported, when the limit on terms is reached.
    pub loosest: f64,
}

impl Request {
    /// Integrals must be more accurate than the separation, which would else fit their errors.
    pub fn quadrature_tolerance(&self) -> f64 {
        (0.1 * self.tolerance).clamp(1e-11, 1e-7)
    }

    /// The most terms allowed, and the most that fit in memory with `points` values in time.
    fn limits(&self, region: &Region, points: usize) -> [usize; 2] {
        let (most, bands) = match self.target {
            Target::Load => (MOST_SOURCE_TERMS, 1),
            Target::Moments => (MOST_SOURCE_TERMS, 9),
            Target::Matrix(..) => (MOST_COEFFICIENT_TERMS, 9),
        };
        let nodes = region.grid.space_nodes();
        [
            most,
            (TERM_MEMORY / (8 * (bands * nodes + points)) as f64) as usize,
        ]
    }

    /// How time factors are to be integrated.
    fn in_time(&self) -> Accuracy {
        Accuracy {
            tolerance: self.quadrature_tolerance(),
            effort: EFFORT,
            tested: match self.target {
                Target::Load => Tested::Once,
                Target::Moments | Target::Matrix(..) => Tested::Squared,
            },
        }
    }
}

/// Why a separation failed.
enum Failure {
    NotFinite(Point),
    TooManyTerms,
}

impl Failure {
    /// `limits` are the most terms allowed and the most that fit in memory.
    fn into_error(self, field: &Field, limits: [usize; 2], tolerance: f64) -> Error {
        let (name, limit) = (field.name.clone(), limits[0].min(limits[1]));
        match self {
            Failure::NotFinite(point) => field.not_finite(point),
            Failure::TooManyTerms if limit < limits[0] => Error::Memory { field: name, limit },
            Failure::TooManyTerms => Error::NotSeparable {
                field: name,
                limit,
                tolerance,
            },
        }
    }
}

impl From<Point> for Failure {
    fn from(point: Point) -> Self {
        Failure::NotFinite(point)
    }
}

/// A product read off the formula.
struct Product {
    space: Vec<f64>,
    grain: Grain,
    uniform: Option<[f64; 2]>,
    time: Program,
}

/// A separated formula that waits for the time rule, which depends on all the formulas.
pub(super) struct Separated {
    pub field: Field,
    request: Request,
    products: Vec<Product>,
    sampled: Option<Sampled>,
    /// What its time factors need of that rule.
    pub pieces: Vec<Piece>,
    doubt: f64,
}

fn over_time(program: &Program) -> Line<'_> {
    let (var, at) = (Var::T, [f64::NAN; 3]);
    Line { program, var, at }
}

impl Separated {
    pub async fn new(field: &Field, request: Request, reporter: &Reporter) -> Result<Self, Error> {
        reporter
            .begin(Activity::Separating(field.name.clone()))
            .await;
        let limits = request.limits(&field.region, 3 * request.axis.cells);
        Self::within(field, request, limits[0].min(limits[1]), reporter)
            .await
            .map_err(|failure| failure.into_error(field, limits, request.tolerance))
    }

    async fn within(
        field: &Field,
        request: Request,
        limit: usize,
        reporter: &Reporter,
    ) -> Result<Self, Failure> {
        let Request { target, axis, .. } = request;
        let split = field
            .program
            .products(&[Var::X, Var::Y], Var::T, &field.block);
        let mut separated = Separated {
            field: field.clone(),
            request,
            products: Vec::new(),
            sampled: None,
            pieces: Vec::new(),
            doubt: 0.0,
        };
        if split.terms.len() > limit {
            return Err(Failure::TooManyTerms);
        }
        // Many hostile terms together get no more time than a few.
        let effort = EFFORT * (4.0 / split.terms.len() as f64).min(1.0);
        for (space, time) in split.terms {
            let integrand = Integrand::new(&space, &field.region, target, 0.0);
            let integrals =
                integrand.integrate(f64::NAN, request.quadrature_tolerance(), effort)?;
            let accuracy = Accuracy {
                effort,
                ..request.in_time()
            };
            let partition = over_time(&time).partition(axis, accuracy)?;
            separated.pieces = merge(&separated.pieces, &partition.pieces);
            separated.doubt = separated.doubt.max(integrals.doubt).max(partition.doubt);
            let uniform = match (target, space.constant().filter(|_| field.region.is_whole())) {
                (Target::Matrix(Form::Diffusion), Some(value)) => Some([value, 0.0]),
                (Target::Matrix(Form::Reaction), Some(value)) => Some([0.0, value]),
                _ => None,
            };
            separated.products.push(Product {
                space: integrals.values,
                grain: integrals.grain,
                uniform,
                time,
            });
            reporter.advance(0.0).await;
        }
        if let Some(rest) = &split.rest {
            let sampled = Sampled::new(
                &field.with(rest.clone()),
                request,
                limit - separated.products.len(),
                reporter,
            )
            .await?;
            separated.pieces = merge(&separated.pieces, &sampled.pieces);
            separated.doubt = separated.doubt.max(sampled.doubt);
            separated.sampled = Some(sampled);
        }
        Ok(separated)
    }

    /// The number of terms, before any are merged.
    pub fn count(&self) -> usize {
        self.products.len() + self.sampled.as_ref().map_or(0, Sampled::count)
    }

    /// The space factors, before any are merged, each with `[μ, σ]` if it is uniform.
    pub fn vectors(&self) -> impl Iterator<Item = (&[f64], Option<[f64; 2]>)> {
        let products = self
            .products
            .iter()
            .map(|product| (&product.space[..], product.uniform));
        let sampled = self.sampled.iter().flat_map(Sampled::vectors);
        products.chain(sampled.map(|vector| (vector, None)))
    }

    /// Their time factors at `time`.
    pub fn factors_at(&self, time: f64) -> impl Iterator<Item = f64> {
        let point = [f64::NAN, f64::NAN, time];
        let products = self
            .products
            .iter()
            .map(move |product| product.time.eval(&point));
        products.chain(
            self.sampled
                .iter()
                .flat_map(move |sampled| sampled.factors_at(time)),
        )
    }

    /// Whether every term is a matrix of the form μ (∇u, ∇v) + σ (u, v).
    pub fn is_uniform(&self) -> bool {
        self.sampled.is_none()
            && self
                .products
                .iter()
                .all(|product| product.uniform.is_some())
    }

    /// Whether the mesh fails to resolve a term in space.
    pub fn is_too_fine(&self) -> bool {
        let grains = self.products.iter().map(|product| product.grain);
        let grains = grains.chain(self.sampled.as_ref().map(|sampled| sampled.grain));
        grains.fold(Grain::default(), Grain::plus).too_fine
    }

    /// The error that says there are more than `limit` terms.
    pub fn too_many_terms(&self, limit: usize) -> Error {
        Failure::TooManyTerms.into_error(&self.field, [limit; 2], self.request.tolerance)
    }

    /// Checks that the terms fit in memory with `points` values in time.
    pub fn check_memory(&self, points: usize) -> Result<(), Error> {
        let (field, limit) = (
            self.field.name.clone(),
            self.request.limits(&self.field.region, points)[1],
        );
        if self.count() > limit {
            Err(Error::Memory { field, limit })
        } else {
            Ok(())
        }
    }

    /// The terms with their time factors at the points of `rule`, whose axis has the problem's
    /// number of time cells.
    pub fn terms(&self, rule: &Rule, findings: &mut Findings) -> Result<Vec<Term>, Error> {
        // Three points a cell would not integrate a factor that the mesh fails to resolve.
        let may_be_fine = self.pieces.iter().any(|piece| piece.order > 3)
            || rule.points.len() > 3 * rule.axis.cells;
        let detail = |values: &[f64]| Detail::along(rule.axis, &rule.moments(values));
        let (mut in_space, mut in_time) = (Grain::default(), Grain::default());
        let mut note = |space: Grain, time: Grain| {
            in_space = in_space.plus(space.times(Grain::smooth(time.size)));
            in_time = in_time.plus(time.times(Grain::smooth(space.size)));
        };
        let mut terms = Vec::new();
        for product in &self.products {
            let time = over_time(&product.time).values(&rule.points);
            let time = time.map_err(|point| self.field.not_finite(point))?;
            let time_grain = may_be_fine.then(|| detail(&time).grain());
            let term = Term::new(product.space.clone(), time, product.uniform);
            note(product.grain, time_grain.unwrap_or(Grain::smooth(term.1)));
            terms.push(term.0);
        }
        let error = self.sampled.as_ref().map(|sampled| sampled.error);
        if let Some(sampled) = &self.sampled {
            let (grain, mut sum) = (sampled.grain, Detail::default());
            for (space, time) in sampled.factors(&rule.points) {
                sum = sum.beside(detail(&time));
                terms.push(Term::new(space, time, None).0);
            }
            note(
                grain,
                Grain {
                    size: 1.0,
                    ..sum.grain()
                },
            );
        }
        let terms = merge_proportional(terms);
        findings.resolution(&self.field.name, in_space, in_time, self.doubt);
        findings.separation(Separation::new(&self.field.name, terms.len(), error));
        Ok(terms)
    }
}
