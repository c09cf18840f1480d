//! The nodal values on the sides where u is prescribed, in separated form.

use pgd_formula::{Point, Var};

use super::integrals::{Detail, Grain, Integrand, Region, Target};
use super::quadrature::{Accuracy, Line, Rule, Tested, along};
use super::separation::{merge_proportional, nodal};
use super::warnings::Findings;
use super::{EFFORT, Error, Field, Fields, Separation};
use crate::engine::domain::side_nodes;
use crate::engine::grid::{Axis, Grid};
use crate::engine::mesh::Mesh;
use crate::engine::solution::Mode;

/// The nodal vector with `values` along `side` and zero elsewhere.
pub(super) fn spread(grid: &Grid, side: usize, values: &[f64]) -> Vec<f64> {
    let mut nodal = vec![0.0; grid.space_nodes()];
    for (node, value) in side_nodes(grid, side).zip(values) {
        nodal[node] = *value;
    }
    nodal
}

/// The prescribed values at all nodes in space and time. Where two such sides meet, their mean.
pub(super) fn values(
    fields: &Fields,
    mesh: &Mesh,
    tolerance: f64,
    findings: &mut Findings,
) -> Result<Vec<Mode>, Error> {
    let (grid, mut all) = (&mesh.grid(), Vec::new());
    for field in fields.values.iter().filter(|field| !field.is_zero()) {
        let (terms, error) = nodal::separate(field, mesh, tolerance)?;
        findings.separation(Separation::new(&field.name, terms.len(), error));
        let (in_space, in_time) = grains(field, field.region(grid), grid.t).unwrap_or_default();
        findings.resolution(&field.name, in_space, in_time, 0.0);
        let side = field.side.unwrap_or(0);
        for mut term in terms {
            let neighbours = if side < 2 { [2, 3] } else { [0, 1] };
            for (neighbour, corner) in neighbours.into_iter().zip([0, term.space.len() - 1]) {
                if fields
                    .values
                    .iter()
                    .any(|other| other.side == Some(neighbour))
                {
                    term.space[corner] *= 0.5;
                }
            }
            term.space = spread(grid, side, &term.space);
            all.push(term);
        }
    }
    Ok(merge_proportional(all)
        .into_iter()
        .map(Mode::from)
        .collect())
}

/// Whether the nodes miss the formula's detail along the side and in time, judged on a few lines.
fn grains(field: &Field, region: Region, time: Axis) -> Result<(Grain, Grain), Point> {
    let accuracy = Accuracy {
        tolerance: 1e-4,
        effort: 0.1 * EFFORT,
        tested: Tested::Once,
    };
    let integrand = Integrand::new(&field.program, Target::Load(region), time.end);
    let (mut in_space, mut in_time) = (Grain::default(), Detail::default());
    for share in [0.145_898, 0.527_864, 0.909_830] {
        let at = field.block.map(|span| along(span, share));
        in_space = in_space.plus(
            integrand
                .integrate(at[2], accuracy.tolerance, accuracy.effort)?
                .grain,
        );
        let line = Line {
            program: &field.program,
            var: Var::T,
            at,
        };
        let rule = Rule::new(time, 0.0, &line.partition(time, accuracy)?.pieces, 2);
        in_time = in_time.beside(Detail::along(
            time,
            &rule.moments(&line.values(&rule.points)?),
        ));
    }
    Ok((in_space, in_time.grain()))
}
