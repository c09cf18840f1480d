//! Recomputing all the time modes at once, and ordering the result by weight.

use super::iterate::Iterate;
use crate::linalg::{
    Columns, Matrix, View, cholesky, multiply_add, orthonormalise, product, transposed_product,
};
use crate::system::{Equation, Separated};

/// The minimiser of the energy among all functions whose space modes lie in the span of the
/// iterate's and of `directions`. `None` if rounding has made its system singular.
pub(super) fn update(iterate: &Iterate, directions: &Matrix) -> Option<Separated> {
    let mut all = iterate.modes.space.clone();
    all.append(directions.ncols(), directions.as_slice());
    let (basis, coefficients) = orthonormalise(&all);
    // Solving for the change, from the residual, keeps the solve's rounding error in proportion to it.
    let mut time = iterate
        .system
        .solve_time_modes(&basis, &iterate.residual.transposed_times(&basis))?;
    let old = View::from(&coefficients).columns(0..iterate.modes.rank());
    multiply_add(
        (&mut time).into(),
        1.0,
        (&iterate.modes.time).into(),
        old.t(),
    );
    Some(Separated { space: basis, time })
}

/// The singular value decomposition in L²(I;V) of a sum with independent space modes: the same
/// function, with modes orthogonal in V and in L²(I), largest first. Modes that are rounding error
/// are left out.
pub(super) fn by_weight(equation: &Equation, modes: &Separated) -> Option<Separated> {
    let gram = transposed_product(
        &modes.space,
        &modes
            .space
            .map_columns(|v| equation.space.stiffness.apply(v)),
    );
    let (lower, inverse) = cholesky(&gram)?;
    let root = crate::system::time_mass(&equation.grid).root();
    let (_, triangle) = orthonormalise(&modes.time.map_columns(root));
    let core = product(&triangle, &lower);
    let size = Some(core.norm()).filter(|size| size.is_normal())?;
    let decomposition = (core / size).try_svd(false, true, f64::EPSILON, 100_000)?;
    let kept = decomposition
        .singular_values
        .iter()
        .take_while(|value| **value > 1e-15)
        .count();
    let rotation = decomposition.v_t?;
    let rotation = View::from(&rotation).rows(0..kept).t();
    Some(Separated {
        space: product(&modes.space, &product(&inverse, rotation)),
        time: product(&modes.time, &product(&lower, rotation)),
    })
}
