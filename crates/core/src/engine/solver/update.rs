//! Recomputing all the time modes at once, and ordering the result by weight.

use super::iterate::Iterate;
use crate::engine::linalg::{
    Columns, Matrix, View, cholesky, extend_basis, multiply_add, norm, orthonormalise, product,
    transposed_product,
};
use crate::engine::system::{Equation, Separated};

/// The result of an update, as its singular value decomposition in L²(I;V).
pub(super) struct Updated {
    /// Orthogonal in V and in L²(I), largest first.
    pub modes: Separated,
    /// The modes' norms, over that of their sum.
    pub shares: Vec<f64>,
    /// How far the update moved the iterate, over the same norm.
    pub change: f64,
}

/// New space directions.
pub(super) struct Directions {
    vectors: Matrix,
    /// For each, the distance from the span of the earlier ones within which it is left out.
    negligible: Vec<f64>,
}

impl Directions {
    /// No directions, in a space of this size.
    pub(super) fn none(size: usize) -> Self {
        Self {
            vectors: Matrix::zeros(size, 0),
            negligible: Vec::new(),
        }
    }

    /// The columns of `vectors`, each left out only if it is dependent.
    pub(super) fn all(vectors: Matrix) -> Self {
        let negligible = vec![0.0; vectors.ncols()];
        Self {
            vectors,
            negligible,
        }
    }

    /// One direction, which is left out only if it is dependent.
    pub(super) fn of(v: &[f64]) -> Self {
        let mut directions = Self::none(v.len());
        directions.push(v, 0.0);
        directions
    }

    pub(super) fn push(&mut self, v: &[f64], negligible: f64) {
        self.vectors.append(1, v);
        self.negligible.push(negligible);
    }
}

/// The minimiser of the energy among all functions whose space modes lie in the span of the
/// iterate's and of `directions`. `None` if rounding has made its system singular.
pub(super) fn update(iterate: &Iterate, directions: &Directions) -> Option<Updated> {
    let (mut basis, old) = orthonormalise(&iterate.modes.space);
    extend_basis(&mut basis, &directions.vectors, &directions.negligible);
    // Solving for the change, from the residual, keeps the solve's rounding error in proportion to it.
    let change = iterate
        .system
        .solve_time_modes(&basis, &iterate.residual.transposed_times(&basis))?;
    let (mut time, old) = (change.clone(), old.resize_vertically(basis.ncols(), 0.0));
    multiply_add(
        (&mut time).into(),
        1.0,
        (&iterate.modes.time).into(),
        View::from(&old).t(),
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
    let in_l2 = equation.time_mass.root();
    let core = product(&orthonormalise(&time.map_columns(&in_l2)).1, &lower);
    // Rows of zeros make it square, so that no space mode is lost.
    let core = core.resize_vertically(space.ncols(), 0.0);
    let size = Some(norm(core.as_slice())).filter(|size| size.is_normal())?;
    let decomposition = (core / size).try_svd(false, true, f64::EPSILON, 100_000)?;
    let (shares, rotation) = (
        decomposition.singular_values.data.into(),
        decomposition.v_t?,
    );
    let rotation = View::from(&rotation).t();
    Some(Updated {
        modes: Separated {
            space: product(space, &product(&inverse, rotation)),
            time: product(time, &product(&lower, rotation)),
        },
        shares,
        change: norm(product(&change.map_columns(&in_l2), &lower).as_slice()) / size,
    })
}
