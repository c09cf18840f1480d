//! LU factorisation of banded matrices A + σM, for a real or a complex σ.
//!
//! There is no pivoting: the matrices of this crate have a positive definite symmetric part unless
//! the problem is not coercive, and then a failed factorisation is reported.

use std::ops::{Add, Div, Mul, Neg};

use wide::f64x2;

use super::vector::{load, store};
use super::{Sparse, View, ViewMut, axpy, dot, multiply_add};

/// A complex number.
pub(crate) type Complex = nalgebra::Complex<f64>;

/// The real and the complex numbers, with their vector loops.
pub(crate) trait Scalar:
    Copy + From<f64> + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// Whether the number is finite and not zero.
    fn is_usable(self) -> bool;
    /// y ← y + factor · x.
    fn axpy(y: &mut [Self], factor: Self, x: &[Self]);
    /// y ← y + a · x + b · z, over the length of y.
    fn axpy_twice(y: &mut [Self], a: Self, x: &[Self], b: Self, z: &[Self]);
    /// Σ aᵢ bᵢ, with no conjugation.
    fn dot(a: &[Self], b: &[Self]) -> Self;
    /// c ← c − a · b, all by columns, where c is `size` × `size` with columns `across` apart.
    fn subtract_product(c: &mut [Self], across: usize, a: &[Self], b: &[Self], size: usize);
}

impl Scalar for f64 {
    fn is_usable(self) -> bool {
        self.is_normal()
    }

    fn axpy(y: &mut [f64], factor: f64, x: &[f64]) {
        axpy(y, factor, x);
    }

    #[inline]
    fn axpy_twice(y: &mut [f64], a: f64, x: &[f64], b: f64, z: &[f64]) {
        y.iter_mut()
            .zip(x)
            .zip(z)
            .for_each(|((y, x), z)| *y += a * x + b * z);
    }

    fn dot(a: &[f64], b: &[f64]) -> f64 {
        dot(a, b)
    }

    fn subtract_product(c: &mut [f64], across: usize, a: &[f64], b: &[f64], size: usize) {
        let depth = a.len() / size;
        multiply_add(
            ViewMut::new(c, size, size, across),
            -1.0,
            View::new(a, size, depth, size),
            View::new(b, depth, size, depth),
        );
    }
}

#[inline(always)]
fn pair(z: &Complex) -> f64x2 {
    // SAFETY: a complex number is two `f64` side by side.
    unsafe { load(std::ptr::from_ref(z).cast()) }
}

#[inline(always)]
fn multiplied(factor: Complex, z: f64x2) -> f64x2 {
    let swapped = z.interleave_high(z).interleave_low(z);
    z * factor.re + swapped * f64x2::from_array([-factor.im, factor.im])
}

impl Scalar for Complex {
    fn is_usable(self) -> bool {
        self.norm_sqr().is_normal()
    }

    fn axpy(y: &mut [Self], factor: Self, x: &[Self]) {
        for (y, x) in y.iter_mut().zip(x) {
            [y.re, y.im] = (pair(y) + multiplied(factor, pair(x))).to_array();
        }
    }

    #[inline]
    fn axpy_twice(y: &mut [Self], a: Self, x: &[Self], b: Self, z: &[Self]) {
        for ((y, x), z) in y.iter_mut().zip(x).zip(z) {
            let sum = pair(y) + (multiplied(a, pair(x)) + multiplied(b, pair(z)));
            // SAFETY: as in `pair`.
            unsafe { store(std::ptr::from_mut(y).cast(), sum) };
        }
    }

    fn dot(a: &[Self], b: &[Self]) -> Self {
        let (mut by_real, mut by_imaginary) = (f64x2::ZERO, f64x2::ZERO);
        for (a, b) in a.iter().zip(b) {
            by_real += pair(a) * b.re;
            by_imaginary += pair(a) * b.im;
        }
        let ([rr, ir], [ri, ii]) = (by_real.to_array(), by_imaginary.to_array());
        Self::new(rr - ii, ir + ri)
    }

    /// One real product: a column of a meets the real parts of a row of b, and i times that column
    /// meets the imaginary parts.
    fn subtract_product(c: &mut [Self], across: usize, a: &[Self], b: &[Self], size: usize) {
        let depth = 2 * a.len() / size;
        let mut doubled = Vec::with_capacity(2 * a.len());
        for column in a.chunks_exact(size) {
            doubled.extend(column.iter().map(|z| [z.re, z.im]));
            doubled.extend(column.iter().map(|z| [-z.im, z.re]));
        }
        // SAFETY: as in `pair`.
        let c = unsafe { std::slice::from_raw_parts_mut(c.as_mut_ptr().cast(), 2 * c.len()) };
        // SAFETY: as in `pair`.
        let b = unsafe { std::slice::from_raw_parts(b.as_ptr().cast(), 2 * b.len()) };
        multiply_add(
            ViewMut::new(c, 2 * size, size, 2 * across),
            -1.0,
            View::new(doubled.as_flattened(), 2 * size, depth, 2 * size),
            View::new(b, depth, size, depth),
        );
    }
}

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
    pub(crate) fn solve(&self, x: &mut [T]) {
        for (i, lower, ..) in self.parts() {
            x[i] = x[i] + -T::dot(lower, &x[i - lower.len()..i]);
        }
        for (i, _, inverse, upper) in self.parts().rev() {
            x[i] = (x[i] + -T::dot(upper, &x[i + 1..][..upper.len()])) * inverse;
        }
    }

    /// Overwrites x with the solution of the transposed system.
    pub(crate) fn solve_transposed(&self, x: &mut [T]) {
        for (i, _, inverse, upper) in self.parts() {
            let value = x[i] * inverse;
            x[i] = value;
            T::axpy(&mut x[i + 1..][..upper.len()], -value, upper);
        }
        for (i, lower, ..) in self.parts().rev() {
            let value = x[i];
            T::axpy(&mut x[i - lower.len()..i], -value, lower);
        }
    }
}
