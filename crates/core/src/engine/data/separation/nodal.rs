//! Separates a formula's values at the nodes in space and time.

use pgd_formula::{Point, Program, Var};

use super::{Compressor, Failure, Term, merge_proportional};
use crate::engine::data::{Error, Field, LOOSEST, MOST_SOURCE_TERMS, TERM_MEMORY};
use crate::engine::linalg::{Columns, Matrix, norm};
use crate::engine::mesh::Mesh;

/// How many time nodes are compressed at once.
const BLOCK: usize = 32;

/// The terms, with a value for each node of the field's region, and their relative error unless
/// they were read off the formula.
pub(in crate::engine::data) fn separate(
    field: &Field,
    mesh: &Mesh,
    tolerance: f64,
) -> Result<(Vec<Term>, Option<f64>), Error> {
    let fits = TERM_MEMORY / (8 * (mesh.space_nodes() + mesh.t.nodes())) as f64;
    let limits = [MOST_SOURCE_TERMS, fits as usize];
    within(field, mesh, tolerance, limits[0].min(limits[1]))
        .map_err(|failure| failure.into_error(field, limits, tolerance))
}

fn within(
    field: &Field,
    mesh: &Mesh,
    tolerance: f64,
    limit: usize,
) -> Result<(Vec<Term>, Option<f64>), Failure> {
    let [xs, ys] = field.region(&mesh.grid()).nodes();
    let times = mesh.t.times();
    let over_space = |program: &Program, time: f64| {
        let axes = [(Var::X, &xs[..]), (Var::Y, &ys[..])];
        // The longer axis runs fastest, which for a side changes nothing in the order.
        let axes = if xs.len() == 1 {
            [axes[1], axes[0]]
        } else {
            axes
        };
        values(field, program, axes, time)
    };
    let split = field
        .program
        .products(&[Var::X, Var::Y], Var::T, &field.block);
    let limit = limit
        .checked_sub(split.terms.len())
        .ok_or(Failure::TooManyTerms)?;
    let mut terms = Vec::new();
    for (space, time) in &split.terms {
        let time = values(
            field,
            time,
            [(Var::T, times), (Var::X, &[f64::NAN])],
            f64::NAN,
        )?;
        terms.push(Term::new(over_space(space, f64::NAN)?, time, None).0);
    }
    let Some(rest) = &split.rest else {
        return Ok((merge_proportional(terms), None));
    };
    let mut mean = 0.0;
    for &time in times {
        mean += norm(&over_space(rest, time)?) / times.len() as f64;
    }
    let mut compressor = Compressor::new(xs.len() * ys.len(), limit);
    for times in times.chunks(BLOCK) {
        let mut block = Matrix::zeros(xs.len() * ys.len(), times.len());
        for (column, &time) in times.iter().enumerate() {
            block
                .col_mut(column)
                .copy_from_slice(&over_space(rest, time)?);
        }
        compressor.add(&block, tolerance * mean)?;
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

/// The values on a grid of two coordinates. At a removable singularity, the value just beside it.
fn values(
    field: &Field,
    program: &Program,
    [fast, slow]: [(Var, &[f64]); 2],
    time: f64,
) -> Result<Vec<f64>, Point> {
    let mut point = [f64::NAN, f64::NAN, time];
    let mut values = program.grid(fast, slow, &point);
    for (index, value) in values.iter_mut().enumerate() {
        if value.is_finite() {
            continue;
        }
        point[fast.0 as usize] = fast.1[index % fast.1.len()];
        point[slow.0 as usize] = slow.1[index / fast.1.len()];
        *value = program.eval(&field.inward(point));
        if !value.is_finite() {
            return Err(point);
        }
    }
    Ok(values)
}
