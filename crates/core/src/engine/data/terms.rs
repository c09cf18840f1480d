//! The separated data on one time mesh.

use super::quadrature::{Piece, Rule, merge};
use super::separation::{Separated, Term, merge_dependent, merge_proportional};
use super::warnings::Findings;
use super::{Data, Error, MOST_OPERATOR_TERMS, Report, Warning, boundary, curve};
use crate::engine::grid::Axis;
use crate::engine::mesh::TimeMesh;
use crate::engine::solution::Mode;
use crate::engine::stencil::Stencil;

/// A composite Gauss rule in time that is accurate for every time factor of the data.
#[derive(Clone, Debug)]
pub(crate) struct TimeRule {
    pub mesh: TimeMesh,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// The points `starts[c]..starts[c + 1]` lie in test cell `c`.
    pub starts: Vec<usize>,
    /// The number of test cells in a cell of the time mesh.
    pub refinement: usize,
}

impl TimeRule {
    /// The rule on `mesh` for functions whose `pieces` were fitted to the cells of `fitted`. It is
    /// cut at the nodes of both, and is also returned with its points grouped by the latter.
    pub(super) fn new(
        mesh: &TimeMesh,
        refinement: usize,
        fitted: Axis,
        pieces: &[Piece],
    ) -> (Self, Rule) {
        let (rule, starts);
        if mesh.is_uniform() && mesh.cells() * refinement == fitted.cells {
            rule = Rule::new(fitted, 0.0, pieces, 3);
            starts = rule.starts.clone();
        } else {
            let cuts = mesh.times().windows(2).flat_map(|cell| {
                let axis = Axis {
                    start: cell[0],
                    end: cell[1],
                    cells: refinement,
                };
                (1..=refinement).map(move |index| axis.node(index))
            });
            let cuts: Vec<Piece> = cuts.map(|end| Piece { end, order: 0 }).collect();
            rule = Rule::new(fitted, 0.0, &merge(pieces, &cuts), 3);
            let before = |cut: &Piece| rule.points.partition_point(|point| *point < cut.end);
            starts = std::iter::once(0).chain(cuts.iter().map(before)).collect();
        }
        let own = Self {
            mesh: mesh.clone(),
            points: rule.points.clone(),
            weights: rule.weights.clone(),
            starts,
            refinement,
        };
        (own, rule)
    }

    /// The indices of the points in each cell of the time mesh.
    pub fn cells(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let start = |cell: usize| self.starts[cell * self.refinement];
        (0..self.mesh.cells()).map(move |cell| start(cell)..start(cell + 1))
    }
}

/// One term μ_p(t) A_p of the operator.
#[derive(Clone, Debug)]
pub(crate) struct OperatorTerm {
    pub matrix: Stencil,
    /// μ_p at the rule's points.
    pub time: Vec<f64>,
}

/// One term λ_q(t) f_q of the source.
#[derive(Clone, Debug)]
pub(crate) struct SourceTerm {
    /// The nodal vector of (f_q, ψ_i), flux sides included.
    pub load: Vec<f64>,
    /// λ_q at the rule's points.
    pub time: Vec<f64>,
}

/// The terms of the operator, the source and the prescribed values.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub rule: TimeRule,
    /// A time-independent operator is one term whose `time` is all ones.
    pub operator: Vec<OperatorTerm>,
    pub source: Vec<SourceTerm>,
    /// The nodal values on the `value` sides, zero at all other nodes.
    pub boundary: Vec<Mode>,
    pub report: Report,
    /// Those of the report's warnings that only guess at an error.
    pub guesses: Vec<Warning>,
}

impl Data {
    /// The rule on these time cells, as [`TimeRule::new`] gives it.
    fn rules(&self, time: &TimeMesh) -> (TimeRule, Rule) {
        let all = self.coefficients.iter().chain(&self.loads);
        let pieces = all.fold(Vec::new(), |pieces, next| merge(&pieces, &next.pieces));
        let fitted = Axis {
            cells: self.domain.grid.t.cells * self.refinement,
            ..self.domain.grid.t
        };
        TimeRule::new(time, self.refinement, fitted, &pieces)
    }

    /// The rule of [`Self::terms`].
    pub fn rule(&self, time: &TimeMesh) -> TimeRule {
        self.rules(time).0
    }

    /// The terms on these time cells.
    pub fn terms(&self, time: &TimeMesh) -> Result<Terms, Error> {
        let grid = &self.domain.grid;
        let (rule, even) = self.rules(time);
        let mut all = self.coefficients.iter().chain(&self.loads);
        all.try_for_each(|separated| separated.check_memory(rule.points.len()))?;
        let even = even.coarsened(grid.t);

        let mut findings = Findings::new(self.greedy_tolerance, time.is_uniform());
        let operator = self.operator_terms(&even, &mut findings)?;
        let source = self.source_terms(&even, &mut findings)?;
        let boundary = boundary::values(self, time, &mut findings)?;
        boundary::compare_with_initial(self, &mut findings);
        let (grain, doubt) = self.initial_detail;
        findings.resolution(&self.fields.initial.name, grain, Default::default(), doubt);
        findings.peclet(grid, &self.fields);
        self.unused
            .iter()
            .for_each(|(field, why)| findings.unused(field, why));
        let guesses = std::mem::take(&mut findings.guesses);
        let report = Report {
            operator_terms: operator.len(),
            source_terms: source.len(),
            diffusion: curve::diffusion(&self.fields.diffusion[0], &even, self.diffusion_range),
            ..findings.into_report()
        };
        Ok(Terms {
            rule,
            operator,
            source,
            boundary,
            report,
            guesses,
        })
    }

    fn operator_terms(
        &self,
        rule: &Rule,
        findings: &mut Findings,
    ) -> Result<Vec<OperatorTerm>, Error> {
        let mut terms = Vec::new();
        for separated in &self.coefficients {
            terms.extend(separated.terms(rule, findings)?);
        }
        let terms = merge_dependent(merge_proportional(terms));
        let longest = self
            .coefficients
            .iter()
            .max_by_key(|one| Separated::count(one));
        if let Some(longest) = longest.filter(|_| terms.len() > MOST_OPERATOR_TERMS) {
            return Err(longest.too_many_terms(MOST_OPERATOR_TERMS));
        }
        let term = |term: Term| OperatorTerm {
            matrix: Stencil::from_entries(&self.domain.grid, &term.space, term.uniform),
            time: term.time,
        };
        Ok(terms.into_iter().map(term).collect())
    }

    fn source_terms(&self, rule: &Rule, findings: &mut Findings) -> Result<Vec<SourceTerm>, Error> {
        let mut terms = Vec::new();
        for separated in &self.loads {
            terms.extend(separated.terms(rule, findings)?);
        }
        if self.loads.len() > 1 {
            terms = merge_proportional(terms);
        }
        let term = |Term { space, time, .. }| SourceTerm { load: space, time };
        Ok(terms.into_iter().map(term).collect())
    }
}
