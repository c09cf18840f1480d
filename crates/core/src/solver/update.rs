//! Recomputing all the time modes at once, and ordering the result by weight.

use super::iterate::Iterate;
use crate::linalg::{
    Columns, Matrix, View, cholesky, multiply_add, norm, orthonormalise, product,
    transposed_product,
};
use crate::system::{Equation, Separated, time_mass};

/// The result of an update, as its singular value decomposition in L²(I;V).
pub(super) struct Updated {
    /// Orthogonal in V and in L²(I), largest first.
    pub modes: Separated,
    /// The modes' norms, over that of their sum.
    pub shares: Vec<f64>,
    /// How far the update moved the iterate, over the same norm.
    pub change: f64,
}

/// The minimiser of the energy among all functions whose space modes lie in the span of the
/// iterate's and of `directions`. `None` if rounding has made its system singular.
pub(super) fn update(iterate: &Iterate, directions: &Matrix) -> Option<Updated> {
    let mut all = iterate.modes.space.clone();
    all.append(directions.ncols(), directions.as_slice());
    let (basis, coefficients) = orthonormalise(&all);
    // Solving for the change, from the residual, keeps the solve's rounding error in proportion to it.
    let change = iterate
        .system
        .solve_time_modes(&basis, &iterate.residual.transposed_times(&basis))?;
    let (mut time, old) = (
        change.clone(),
        View::from(&coefficients).columns(0..iterate.modes.rank()),
    );
    multiply_add(
        (&mut time).into(),
        1.0,
        (&iterate.modes.time).into(),
        old.t(),
    );
    by_weight(&iterate.system.equation, &basis, &time, &change)
}

fn by_weight(
    equation: &Equation,
    space: &Matrix,
    time: &Matrix,
    change: &Matrix,
) -> Option<Updated> {
    let (lower, inverse) = cholesky(&transposed_product(
        space,
        &space.map_columns(|v| equation.space.stiffness.apply(v)),
    ))?;
    let in_l2 = time_mass(&equation.grid).root();
    let core = product(&orthonormalise(&time.map_columns(&in_l2)).1, &lower);
    let size = Some(norm(core.as_slice())).filter(|size| size.is_normal())?;
    let decomposition = (core / size).try_svd(false, true, f64::EPSILON, 100_000)?;
    let shares: Vec<f64> = decomposition
        .singular_values
        .iter()
        .copied()
        .take_while(|share| *share > 1e-15)
        .collect();
    let rotation = decomposition.v_t?;
    let rotation = View::from(&rotation).rows(0..shares.len()).t();
    Some(Updated {
        modes: Separated {
            space: product(space, &product(&inverse, rotation)),
            time: product(time, &product(&lower, rotation)),
        },
        shares,
        change: norm(product(&change.map_columns(&in_l2), &lower).as_slice()) / size,
    })
}
