//! Separates a formula's values at some points in space and at the nodes in time.

use pgd_formula::{Point, Program, Var};

use super::{Compressor, Failure, Term, merge_proportional};
use crate::engine::data::{Error, Field, LOOSEST, MOST_SOURCE_TERMS, TERM_MEMORY};
use crate::engine::linalg::{Columns, Matrix, norm};
use crate::engine::mesh::TimeMesh;

/// How many time nodes are compressed at once.
const BLOCK: usize = 32;

/// The terms, with a value for each of `points`, and their relative error unless they were read
/// off the formula.
pub(in crate::engine::data) fn separate(
    field: &Field,
    points: &[[f64; 2]],
    time: &TimeMesh,
    tolerance: f64,
) -> Result<(Vec<Term>, Option<f64>), Error> {
    let fits = TERM_MEMORY / (8 * (field.region.grid.space_nodes() + time.nodes())) as f64;
    let limits = [MOST_SOURCE_TERMS, fits as usize];
    within(
        field,
        points,
        time.times(),
        tolerance,
        limits[0].min(limits[1]),
    )
    .map_err(|failure| failure.into_error(field, limits, tolerance))
}

fn within(
    field: &Field,
    points: &[[f64; 2]],
    times: &[f64],
    tolerance: f64,
    limit: usize,
) -> Result<(Vec<Term>, Option<f64>), Failure> {
    let split = field
        .program
        .products(&[Var::X, Var::Y], Var::T, &field.block);
    let limit = limit
        .checked_sub(split.terms.len())
        .ok_or(Failure::TooManyTerms)?;
    let mut terms = Vec::new();
    for (space, time) in &split.terms {
        let space = values(field, space, points, &[f64::NAN])?.data.into();
        let time = values(field, time, &[[f64::NAN; 2]], times)?.data.into();
        terms.push(Term::new(space, time, None).0);
    }
    let Some(rest) = &split.rest else {
        return Ok((merge_proportional(terms), None));
    };
    let mut mean = 0.0;
    for block in times.chunks(BLOCK) {
        let block = values(field, rest, points, block)?;
        mean += (0..block.ncols()).map(|j| norm(block.col(j))).sum::<f64>() / times.len() as f64;
    }
    let mut compressor = Compressor::new(points.len(), limit);
    for block in times.chunks(BLOCK) {
        compressor.add(&values(field, rest, points, block)?, tolerance * mean)?;
    }
    let (basis, factors, share) = compressor.finish();
    if share > 1.0 && share * tolerance > LOOSEST {
        return Err(Failure::TooManyTerms);
    }
    for j in 0..basis.ncols() {
        let time = factors.row(j).iter().copied().collect();
        terms.push(Term::new(basis.col(j).to_vec(), time, None).0);
    }
    Ok((merge_proportional(terms), Some(share * tolerance)))
}

/// The values with a row for each point and a column for each time. At a removable singularity,
/// the value just beside it.
fn values(
    field: &Field,
    program: &Program,
    points: &[[f64; 2]],
    times: &[f64],
) -> Result<Matrix, Point> {
    let mut values = Matrix::zeros(points.len(), times.len());
    for (row, &[x, y]) in points.iter().enumerate() {
        let line = program.line(Var::T, times, &[x, y, f64::NAN]);
        for (column, (mut value, &t)) in line.into_iter().zip(times).enumerate() {
            if !value.is_finite() {
                value = program.eval(&field.inward([x, y, t]));
            }
            if !value.is_finite() {
                return Err([x, y, t]);
            }
            values[(row, column)] = value;
        }
    }
    Ok(values)
}
