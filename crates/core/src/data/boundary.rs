//! The nodal values on the sides where u is prescribed, in separated form.

use pgd_formula::{Point, Program, Var};

use super::integrals::{Grain, Integrand, Region, Target};
use super::quadrature::{Accuracy, Line, Rule, Tested, along};
use super::separation::{Compressor, Failure, Term, merge_proportional};
use super::warnings::Findings;
use super::{EFFORT, Error, Field, Fields, MOST_SOURCE_TERMS, Separation, TERM_MEMORY};
use crate::data::integrals::Detail;
use crate::grid::{Axis, Grid};
use crate::linalg::{Columns, Matrix, norm};
use crate::problem::{Problem, Side};
use crate::solution::Mode;

/// How many time nodes are compressed at once.
const BLOCK: usize = 64;

/// The nodal vector with `values` along `side` and zero elsewhere.
pub(super) fn spread(grid: &Grid, side: usize, values: &[f64]) -> Vec<f64> {
    let (width, mut nodal) = (grid.x.nodes(), vec![0.0; grid.space_nodes()]);
    let first = [0, width - 1, 0, nodal.len() - width][side];
    let nodes = nodal[first..]
        .iter_mut()
        .step_by(if side < 2 { width } else { 1 });
    nodes.zip(values).for_each(|(node, value)| *node = *value);
    nodal
}

/// The prescribed values at all nodes in space and time. Where two such sides meet, their mean.
pub(super) fn values(
    problem: &Problem,
    fields: &Fields,
    tolerance: f64,
    findings: &mut Findings,
) -> Result<Vec<Mode>, Error> {
    let (grid, mut all) = (&problem.grid, Vec::new());
    for field in fields.values.iter().filter(|field| !field.is_zero()) {
        let fits = TERM_MEMORY / (8 * (grid.space_nodes() + grid.t.nodes())) as f64;
        let limits = [MOST_SOURCE_TERMS, fits as usize];
        let terms = separate(field, grid, tolerance, limits[0].min(limits[1]), findings);
        let side = field.side.unwrap_or(0);
        for mut term in terms.map_err(|failure| failure.into_error(field, limits, tolerance))? {
            let neighbours = if side < 2 { [2, 3] } else { [0, 1] };
            for (neighbour, corner) in neighbours.into_iter().zip([0, term.space.len() - 1]) {
                if matches!(problem.boundary.get(neighbour), Some(Side::Value(_))) {
                    term.space[corner] *= 0.5;
                }
            }
            term.space = spread(grid, side, &term.space);
            all.push(term);
        }
    }
    let mode = |Term { space, time, .. }| Mode {
        weight: 1.0,
        space,
        time,
    };
    Ok(merge_proportional(all).into_iter().map(mode).collect())
}

/// The terms of one side, with a value for each of its nodes.
fn separate(
    field: &Field,
    grid: &Grid,
    tolerance: f64,
    limit: usize,
    findings: &mut Findings,
) -> Result<Vec<Term>, Failure> {
    let region = field.region(grid);
    let (var, axis) = if region.0[0].is_some() {
        (Var::X, 0)
    } else {
        (Var::Y, 1)
    };
    let positions = &region.nodes()[axis];
    let times: Vec<f64> = (0..grid.t.nodes())
        .map(|index| grid.t.node(index))
        .collect();
    let nodal = |program, positions, times| nodal_values(field, program, (var, positions), times);
    let split = field.program.products(&[var], Var::T, &field.block);
    let limit = limit
        .checked_sub(split.terms.len())
        .ok_or(Failure::TooManyTerms)?;
    let mut terms = Vec::new();
    for (space, time) in &split.terms {
        let (space, time) = (
            nodal(space, positions, &[f64::NAN])?,
            nodal(time, &[f64::NAN], &times)?,
        );
        terms.push(Term::new(space, time, None).0);
    }
    let mut error = None;
    if let Some(rest) = &split.rest {
        let block = |times| {
            let values = nodal(rest, positions, times)?;
            Ok::<_, Point>(Matrix::from_vec(
                positions.len(),
                values.len() / positions.len(),
                values,
            ))
        };
        let mut mean = 0.0;
        for times in times.chunks(BLOCK) {
            let block = block(times)?;
            mean += (0..block.ncols()).map(|j| norm(block.col(j))).sum::<f64>();
        }
        let mut compressor = Compressor::new(positions.len(), limit);
        for chunk in times.chunks(BLOCK) {
            compressor.add(&block(chunk)?, tolerance * mean / times.len() as f64)?;
        }
        let (basis, values, share) = compressor.finish()?;
        for j in 0..basis.ncols() {
            let time = values.row(j).iter().copied().collect();
            terms.push(Term::new(basis.col(j).to_vec(), time, None).0);
        }
        error = Some(share * tolerance);
    }
    let terms = merge_proportional(terms);
    findings.separation(Separation {
        field: field.name.clone(),
        terms: terms.len(),
        error: error.unwrap_or(0.0),
        exact: error.is_none(),
    });
    let (in_space, in_time) = grains(field, region, grid.t).unwrap_or_default();
    findings.resolution(&field.name, in_space, in_time, 0.0);
    Ok(terms)
}

/// The values at `positions` and `times`. At a removable singularity, the value just beside it.
fn nodal_values(
    field: &Field,
    program: &Program,
    (var, positions): (Var, &[f64]),
    times: &[f64],
) -> Result<Vec<f64>, Point> {
    let mut values = program.grid((var, positions), (Var::T, times), &[f64::NAN; 3]);
    for (index, value) in values
        .iter_mut()
        .enumerate()
        .filter(|(_, value)| !value.is_finite())
    {
        let mut point = [f64::NAN, f64::NAN, times[index / positions.len()]];
        point[var as usize] = positions[index % positions.len()];
        let inward = |axis: usize| along([point[axis], along(field.block[axis], 0.414_214)], 1e-10);
        *value = program.eval(&[0, 1, 2].map(inward));
        if !value.is_finite() {
            return Err(point);
        }
    }
    Ok(values)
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
