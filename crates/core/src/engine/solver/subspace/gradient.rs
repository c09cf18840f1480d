//! New space directions from the energy's gradient, for any problem.
//!
//! The minimiser is not quite the solution of the equation, least of all where the time cells are
//! too long for it. What is missing shows in the residual R = g − B u. The time modes are combined
//! into functions s that each have one frequency ω. The space problem K v = R s is then near
//! (Ā + ωA₀)ᵀ W (Ā + ωA₀) v = R s, and a few factorisations serve all the frequencies.

use crate::engine::linalg::{
    Columns, Matrix, Sparse, View, cholesky, dot, extend_basis, multiply_add, orthonormalise,
    product, scale, singular_pairs, transposed_product,
};
use crate::engine::solver::update::Updated;
use crate::engine::system::{Residual, ShiftedOperator, Span, System};

/// A correction is not tried if it is below this share of the largest.
const MINOR: f64 = 0.01;

/// Space vectors that each correct the minimiser along one test function.
struct Corrections {
    vectors: Matrix,
    /// About twice what each would lower the energy by.
    gains: Vec<f64>,
}

/// Up to `count` directions for `span`, from the first `tested` time modes of its minimiser `latest`.
pub(super) fn directions(
    system: &System,
    operator: &mut ShiftedOperator,
    span: &Span,
    latest: &Updated,
    tested: usize,
    count: usize,
) -> Option<Matrix> {
    let (tests, frequencies) = test_functions(system, operator, &latest.time(span, tested))?;
    let corrections = corrections(system, operator, span, &tests, &frequencies)?;
    if operator.is_symmetric {
        return leading(system, span, latest, corrections, count);
    }
    // A flow carries a correction on, and a short Krylov sequence follows it.
    let carried = count / 4;
    let largest = leading(system, span, latest, corrections, count - carried)?;
    let (mut directions, _) = orthonormalise(&largest);
    let mut last = 0;
    for _ in 0..carried.min(carried * directions.ncols()) {
        let next = operator.advance(operator.main_shift, directions.col(last))?;
        extend_basis(
            &mut directions,
            &Matrix::from_vec(next.len(), 1, next),
            &[0.0],
        );
        last = directions.ncols() - 1;
    }
    Some(directions)
}

/// About the best v for each test function s, and a second v for the first.
fn corrections(
    system: &System,
    operator: &mut ShiftedOperator,
    span: &Span,
    tests: &Matrix,
    frequencies: &[f64],
) -> Option<Corrections> {
    let equation = &system.equation;
    let gradients = span.times(tests);
    let shifts: Vec<f64> = frequencies.iter().map(|f| operator.near(*f)).collect();
    let mut vectors = Matrix::zeros(gradients.nrows(), 0);
    for band in shifts.chunk_by(f64::eq) {
        let loads = &gradients.as_slice()[vectors.len()..][..band.len() * gradients.nrows()];
        vectors.append(band.len(), &operator.solve_at(system, band[0], loads)?);
    }
    // For the first, K also has α s(0)² M_h. Where that is the larger part, the best v has another shape.
    let initial = equation.alpha * tests[(0, 0)].powi(2);
    vectors.append(
        1,
        &operator.solve_with_mass(system, initial, gradients.col(0))?,
    );
    let gain = |j: usize| dot(vectors.col(j), gradients.col(j % tests.ncols())).abs();
    let mut gains: Vec<f64> = (0..vectors.ncols()).map(gain).collect();
    // Each of those two leaves out a part of K, so its gain is too high, and would crowd out the
    // others. On a very short first cell, that of the second is so by many powers of ten.
    gains[tests.ncols()] = gains[tests.ncols()].min(gains[0]);
    let left_out = initial * dot(vectors.col(0), &equation.space.mass.apply(vectors.col(0)));
    if left_out > 0.0 {
        gains[0] *= gains[0] / (gains[0] + left_out);
    }
    Some(Corrections { vectors, gains })
}

/// Functions that span `time`, with ∫ μ̄² s² = 1, and each one's ‖s′‖. The first is the hat function
/// at t = 0, since the initial condition weighs on that alone.
fn test_functions(
    system: &System,
    operator: &ShiftedOperator,
    time: &Matrix,
) -> Option<(Matrix, Vec<f64>)> {
    let mut tests = Matrix::zeros(time.nrows(), 1);
    tests[(0, 0)] = operator.time_mass.entry(0, 0).sqrt().recip();
    let mut frequencies = vec![system.equation.time_stiffness.square(tests.col(0)).sqrt()];
    let (later, later_frequencies) = by_frequency(system, operator, time)?;
    tests.append(later.ncols(), later.as_slice());
    frequencies.extend(later_frequencies);
    Some((tests, frequencies))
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

/// Up to `count` combinations of what `corrections` add to `span` that hold most of it, in the norm
/// of V, once each correction's square in that norm is made its gain. Their own sizes would slight
/// the fast ones, which the stopping test does not. `latest` has the coordinates of a basis of the
/// span that is orthonormal in V.
fn leading(
    system: &System,
    span: &Span,
    latest: &Updated,
    corrections: Corrections,
    count: usize,
) -> Option<Matrix> {
    let Corrections { mut vectors, gains } = corrections;
    let mut loads = Sparse::images([&system.equation.space.stiffness].into_iter(), &vectors);
    for (j, gain) in gains
        .into_iter()
        .enumerate()
        .filter(|(_, gain)| *gain > 0.0)
    {
        let weight = (gain / dot(vectors.col(j), loads.col(j))).sqrt();
        scale(vectors.col_mut(j), weight);
        scale(loads.col_mut(j), weight);
    }
    let along = transposed_product(
        &latest.coordinates,
        &transposed_product(&span.basis, &loads),
    );
    let beyond = transposed_product(&vectors, &loads) - transposed_product(&along, &along);
    let (squares, rotation) = singular_pairs(beyond)?;
    let major = squares
        .iter()
        .take(count)
        .take_while(|square| **square > MINOR * MINOR * squares[0]);
    let rotation = View::from(&rotation).rows(0..major.count()).t();
    let mut directions = product(&vectors, rotation);
    multiply_add(
        (&mut directions).into(),
        -1.0,
        (&span.basis).into(),
        (&product(&latest.coordinates, &product(&along, rotation))).into(),
    );
    Some(directions)
}
