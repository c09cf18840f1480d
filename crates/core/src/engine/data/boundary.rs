//! The values that are prescribed at nodes.

use pgd_formula::{Point, Var};

use super::integrals::{Detail, Grain, Integrand, Target};
use super::quadrature::{Accuracy, Piece, Rule, Tested, along, merge};
use super::separation::{merge_proportional, nodal};
use super::warnings::Findings;
use super::{Data, EFFORT, Error, Field, Separation, TimeRule};
use crate::engine::grid::Axis;
use crate::engine::mesh::TimeMesh;
use crate::engine::solution::Mode;

/// How many nodes of each side are watched for what happens between the time nodes.
const WATCHED: usize = 12;

/// An initial value that differs from a side's by less than this share of the data's range agrees
/// with it: the overshoot is then below half a percent.
const AGREEMENT: f64 = 0.02;

/// The prescribed values at all nodes in space and time, in separated form.
pub(super) fn values(
    data: &Data,
    time: &TimeMesh,
    findings: &mut Findings,
) -> Result<Vec<Mode>, Error> {
    let (grid, mut all) = (&data.domain.grid, Vec::new());
    for (field, nodes) in data.held().filter(|(field, _)| !field.is_zero()) {
        let points: Vec<_> = nodes
            .iter()
            .map(|(node, _)| data.domain.position(*node))
            .collect();
        let (terms, error) = nodal::separate(field, &points, time, data.tolerance)?;
        findings.separation(Separation::new(&field.name, terms.len(), error));
        let (in_space, in_time) = grains(field, grid.t).unwrap_or_default();
        findings.resolution(&field.name, in_space, in_time, 0.0);
        for mut term in terms {
            let values = std::mem::replace(&mut term.space, vec![0.0; grid.space_nodes()]);
            for (&(node, share), value) in nodes.iter().zip(values) {
                term.space[node] = share * value;
            }
            all.push(term);
        }
    }
    Ok(merge_proportional(all)
        .into_iter()
        .map(Mode::from)
        .collect())
}

/// Notes the side whose value at t = 0 is furthest from the initial value, unless they all agree.
pub(super) fn compare_with_initial(data: &Data, findings: &mut Findings) {
    let initial = &data.fields.initial;
    let mut worst: Option<(&Field, [f64; 2])> = None;
    let gap = |[inside, held]: [f64; 2]| (inside - held).abs();
    for (field, nodes) in data.held() {
        for &(node, _) in nodes {
            let [x, y] = data.domain.position(node);
            let pair = [initial.beside([x, y, 0.0]), field.value([x, y, 0.0])];
            if gap(pair) > worst.map_or(0.0, |worst| gap(worst.1)) {
                worst = Some((field, pair));
            }
        }
    }
    let Some((field, pair)) = worst else { return };
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for field in [initial, field] {
        low = low.min(field.minimum(0.0, 1e-4 * EFFORT).value);
        high = high.max(field.maximum(0.0, 1e-4 * EFFORT).value);
    }
    if gap(pair) > (AGREEMENT * (high - low)).max(1e-6 * pair[1].abs()) {
        findings.mismatch(&field.name, pair);
    }
}

/// The prescribed values that change in time, as functions of time at a few nodes.
fn watched(data: &Data) -> impl Iterator<Item = (&Field, Point)> {
    let varying = (data.held()).filter(|(field, _)| field.program.depends_on(Var::T));
    varying.flat_map(move |(field, nodes)| {
        let stride = nodes.len().div_ceil(WATCHED).max(1);
        nodes
            .iter()
            .skip(stride / 2)
            .step_by(stride)
            .map(move |&(node, _)| {
                let [x, y] = data.domain.position(node);
                (field, field.inward([x, y, 0.0]))
            })
    })
}

const ROUGHLY: Accuracy = Accuracy {
    tolerance: 1e-4,
    effort: 0.1 * EFFORT,
    tested: Tested::Once,
};

/// What the prescribed values would need of a rule in time.
pub(super) fn pieces(data: &Data) -> Result<Vec<Piece>, Error> {
    let mut pieces = Vec::new();
    for (field, at) in watched(data) {
        let partition = field.over_time(at).partition(data.domain.grid.t, ROUGHLY);
        let partition = partition.map_err(|point| field.not_finite(point))?;
        pieces = merge(&pieces, &partition.pieces);
    }
    Ok(pieces)
}

impl Data {
    /// Each formula for a value, with the nodes where it holds and its share at each.
    pub(super) fn held(&self) -> impl Iterator<Item = (&Field, &[(usize, f64)])> {
        let values = self.fields.values.iter();
        values.map(|(index, field)| (field, &self.domain.boundaries[*index].held[..]))
    }

    /// For each time cell, the integral over it of the mean square of what the prescribed values
    /// lose by being taken at the time nodes. Like the equation, it has growth divided out.
    pub fn interpolation_errors(&self, time: &TimeMesh) -> Result<Vec<f64>, Error> {
        let (mut errors, count) = (vec![0.0; time.cells()], watched(self).count());
        if count == 0 {
            return Ok(errors);
        }
        let (rule, _) = TimeRule::new(time, 1, self.domain.grid.t, &pieces(self)?);
        for (field, [x, y, _]) in watched(self) {
            let value = |t: f64| field.value([x, y, t]);
            let nodal: Vec<f64> = time.times().iter().map(|t| value(*t)).collect();
            for (error, cell) in errors.iter_mut().zip(rule.cells()) {
                for (t, weight) in rule.points[cell.clone()].iter().zip(&rule.weights[cell]) {
                    let lost = time.without_growth(value(*t) - time.interpolate(&nodal, *t), *t);
                    *error += weight * lost * lost / count as f64;
                }
            }
        }
        Ok(errors)
    }
}

/// Whether the nodes miss the formula's detail along the side and in time, judged on a few lines.
fn grains(field: &Field, time: Axis) -> Result<(Grain, Grain), Point> {
    let integrand = Integrand::new(&field.program, &field.region, Target::Load, time.end);
    let (mut in_space, mut in_time) = (Grain::default(), Detail::default());
    for share in [0.145_898, 0.527_864, 0.909_830] {
        let block = field.blocks[(share * field.blocks.len() as f64) as usize];
        let at = block.map(|span| along(span, share));
        in_space = in_space.plus(
            integrand
                .integrate(at[2], ROUGHLY.tolerance, ROUGHLY.effort)?
                .grain,
        );
        let line = field.over_time(at);
        let rule = Rule::new(time, 0.0, &line.partition(time, ROUGHLY)?.pieces, 2);
        in_time = in_time.beside(Detail::along(
            time,
            &rule.moments(&line.values(&rule.points)?),
        ));
    }
    Ok((in_space, in_time.grain()))
}
