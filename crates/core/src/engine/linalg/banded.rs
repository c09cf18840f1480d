//! LU factorisation of banded matrices A + ωM, for a real or a complex ω.
//!
//! There is no pivoting: the matrices of this crate have a positive definite symmetric part unless
//! the problem is not coercive, and then a failed factorisation is reported.

use super::Sparse;
use super::scalar::{Entry, Scalar};

/// The factors, by rows of 2 · `band` + 1 entries: L's, the reciprocal of the pivot, then U's.
pub(crate) struct BandedLu<T> {
    band: usize,
    rows: Vec<T>,
}

/// Eliminates with the first two of `rows`, together, so that each row below is read only once.
#[inline(never)]
fn eliminate_two<T: Scalar>(rows: &mut [T], band: usize) -> Option<()> {
    let invert_pivot = |row: &mut [T]| {
        row[band] = T::from(1.0) / Some(row[band]).filter(|pivot| pivot.is_usable())?;
        Some(row[band])
    };
    let mut rows = rows.chunks_exact_mut(2 * band + 1);
    let first = rows.next()?;
    let (first_inverse, first) = (invert_pivot(first)?, &first[band + 1..]);
    let Some(second) = rows.next() else {
        return Some(());
    };
    let multiplier = second[band - 1] * first_inverse;
    second[band - 1] = multiplier;
    T::axpy(&mut second[band..2 * band], -multiplier, first);
    let (second_inverse, second) = (invert_pivot(second)?, &second[band + 1..]);

    // `column` is where a row meets the second pivot. The last row does not reach the first.
    for (row, column) in rows.zip((0..band).rev()) {
        let mut a = T::from(0.0);
        if column > 0 {
            a = row[column - 1] * first_inverse;
            row[column - 1] = a;
        }
        let b = (row[column] + -a * first[0]) * second_inverse;
        row[column] = b;
        T::axpy_twice(
            &mut row[column + 1..column + band],
            -a,
            &first[1..],
            -b,
            second,
        );
        row[column + band] = row[column + band] + -b * second[band - 1];
    }
    Some(())
}

impl<T: Scalar> BandedLu<T> {
    /// Factorises `matrix` + `shift` · `mass`. `None` if a pivot vanishes.
    /// Unknown i becomes unknown `place(i)` of the factors.
    pub(crate) fn new(
        band: usize,
        place: impl Fn(usize) -> usize,
        matrix: &Sparse,
        shift: T,
        mass: &Sparse,
    ) -> Option<Self> {
        let (size, width) = (matrix.size(), 2 * band + 1);
        let mut rows = vec![T::from(0.0); size * width];
        for (factor, part) in [(T::from(1.0), matrix), (shift, mass)] {
            part.for_each_entry(|row, column, value| {
                let entry = &mut rows[place(row) * (width - 1) + band + place(column)];
                *entry = *entry + factor * T::from(value);
            });
        }
        for k in (0..size).step_by(2) {
            eliminate_two(&mut rows[k * width..], band)?;
        }
        Some(Self { band, rows })
    }

    /// Each row's index, its part of L, its inverse pivot and its part of U.
    fn parts(&self) -> impl DoubleEndedIterator<Item = (usize, &[T], T, &[T])> {
        let (band, rows) = (self.band, self.rows.chunks_exact(2 * self.band + 1));
        let size = rows.len();
        rows.enumerate().map(move |(i, row)| {
            (
                i,
                &row[band - band.min(i)..band],
                row[band],
                &row[band + 1..][..band.min(size - 1 - i)],
            )
        })
    }

    /// Overwrites x with the solution.
    pub(crate) fn solve<E: Entry<T>>(&self, x: &mut [E]) {
        for (i, lower, ..) in self.parts() {
            x[i] = x[i] + -E::collect(lower, &x[i - lower.len()..i]);
        }
        for (i, _, inverse, upper) in self.parts().rev() {
            x[i] = (x[i] + -E::collect(upper, &x[i + 1..][..upper.len()])) * inverse;
        }
    }

    /// Overwrites x with the solution of the transposed system.
    pub(crate) fn solve_transposed<E: Entry<T>>(&self, x: &mut [E]) {
        for (i, _, inverse, upper) in self.parts() {
            let value = x[i] * inverse;
            x[i] = value;
            E::spread(&mut x[i + 1..][..upper.len()], -value, upper);
        }
        for (i, lower, ..) in self.parts().rev() {
            let value = x[i];
            E::spread(&mut x[i - lower.len()..i], -value, lower);
        }
    }
}
