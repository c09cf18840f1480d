//! New space directions from the energy's gradient, for any problem.
//!
//! The minimiser is not quite the solution of the equation, least of all where the time cells are
//! too long for it. What is missing shows in the residual R = g − B u. The time modes are combined
//! into functions s that each have one frequency σ. The space problem K v = R s is then near
//! (Ā + σA₀)ᵀ W (Ā + σA₀) v = R s, and a few factorisations serve all the frequencies.

use crate::engine::linalg::{
    Columns, Matrix, View, cholesky, extend_basis, multiply_add, orthonormalise, product, scale,
    singular_pairs, transposed_product,
};
use crate::engine::system::{Residual, ShiftedOperator, Span, System};

/// A correction is not tried if it is below this share of the largest.
const MINOR: f64 = 0.01;

/// Up to `count` directions for a span whose significant time modes are `time`.
pub(super) fn directions(
    system: &System,
    operator: &mut ShiftedOperator,
    span: &Span,
    time: &Matrix,
    count: usize,
) -> Option<Matrix> {
    let equation = &system.equation;
    let (mut tests, frequencies) = by_frequency(system, operator, time)?;
    // The initial condition weighs on s(0) alone, so it gets a test function of its own.
    let mut first = vec![0.0; tests.nrows()];
    first[0] = 1.0;
    tests.append(1, &first);
    let gradients = span.times(&tests);

    let mut corrections = Matrix::zeros(gradients.nrows(), 0);
    for (j, frequency) in frequencies.iter().enumerate() {
        corrections.append(1, &operator.solve_at(system, *frequency, gradients.col(j))?);
    }
    let mut at_start = equation.space.project(gradients.col(frequencies.len()));
    scale(&mut at_start, 1.0 / equation.alpha);
    corrections.append(1, &at_start);
    for j in 0..tests.ncols() {
        scale(
            corrections.col_mut(j),
            equation.time_mass.square(tests.col(j)).sqrt(),
        );
    }
    let along = transposed_product(&span.basis, &corrections);
    multiply_add(
        (&mut corrections).into(),
        -1.0,
        (&span.basis).into(),
        (&along).into(),
    );

    // A flow carries a correction on, and a short Krylov sequence follows it.
    let carried = if operator.is_symmetric { 0 } else { count / 2 };
    let (mut directions, _) = orthonormalise(&leading(system, &corrections, count - carried)?);
    let slowest = frequencies.last().copied().unwrap_or(0.0);
    let mut last = 0;
    for _ in 0..carried.min(carried * directions.ncols()) {
        let shift = operator.near(slowest);
        let next = operator.advance(shift, directions.col(last))?;
        extend_basis(
            &mut directions,
            &Matrix::from_vec(next.len(), 1, next),
            &[0.0],
        );
        last = directions.ncols() - 1;
    }
    Some(directions)
}

/// Functions with s(0) = 0 that span `time` after the first node. They have ∫ μ̄² s² = 1, and both
/// they and their slopes are orthogonal. Also returns each one's ‖s′‖, the largest first.
fn by_frequency(
    system: &System,
    operator: &ShiftedOperator,
    time: &Matrix,
) -> Option<(Matrix, Vec<f64>)> {
    let mesh = system.equation.time();
    let mut pinned = time.clone();
    pinned.row_mut(0).fill(0.0);
    let (basis, _) = orthonormalise(&pinned);
    if basis.is_empty() {
        return Some((basis, Vec::new()));
    }
    let gram = transposed_product(&basis, &basis.map_columns(|s| operator.time_mass.apply(s)));
    let basis = product(&basis, &cholesky(&gram)?.1);
    let slopes = basis.map_columns(|s| {
        let slope = |(cell, s): (usize, &[f64])| (s[1] - s[0]) / mesh.step(cell).sqrt();
        s.windows(2).enumerate().map(slope).chain([0.0]).collect()
    });
    let core = orthonormalise(&slopes)
        .1
        .resize_vertically(basis.ncols(), 0.0);
    let (frequencies, rotation) = singular_pairs(core)?;
    Some((product(&basis, View::from(&rotation).t()), frequencies))
}

/// Up to `count` combinations of `corrections` that hold most of them, in the norm of V.
fn leading(system: &System, corrections: &Matrix, count: usize) -> Option<Matrix> {
    let stiffness = &system.equation.space.stiffness;
    let (squares, rotation) = singular_pairs(transposed_product(
        corrections,
        &corrections.map_columns(|v| stiffness.apply(v)),
    ))?;
    let major = squares
        .iter()
        .take(count)
        .take_while(|square| **square > MINOR * MINOR * squares[0]);
    Some(product(
        corrections,
        View::from(&rotation).rows(0..major.count()).t(),
    ))
}
