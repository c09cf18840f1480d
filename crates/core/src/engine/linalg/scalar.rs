//! The numbers that an LU factorisation works on, with their vector loops.

use std::ops::{Add, Div, Mul, Neg};

use wide::{f64x2, f64x4};

use super::vector::{load, store};
use super::{View, ViewMut, axpy, dot, multiply_add};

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

/// An entry of a right side, for factors whose numbers are `T`.
pub(crate) trait Entry<T>:
    Copy + Add<Output = Self> + Neg<Output = Self> + Mul<T, Output = Self>
{
    /// y ← y + `value` · `column`.
    fn spread(y: &mut [Self], value: Self, column: &[T]);
    /// Σ `row`ᵢ xᵢ.
    fn collect(row: &[T], x: &[Self]) -> Self;
}

impl<T: Scalar> Entry<T> for T {
    fn spread(y: &mut [T], value: T, column: &[T]) {
        T::axpy(y, value, column);
    }

    fn collect(row: &[T], x: &[T]) -> T {
        T::dot(row, x)
    }
}

/// Four right sides at once. Reading the factors is most of the cost of a solve, and they share it.
impl Entry<f64> for f64x4 {
    fn spread(y: &mut [Self], value: Self, column: &[f64]) {
        for (y, weight) in y.iter_mut().zip(column) {
            *y += value * *weight;
        }
    }

    fn collect(row: &[f64], x: &[Self]) -> Self {
        let ((row, last_weight), (x, last)) = (row.as_chunks::<2>(), x.as_chunks::<2>());
        let mut sums = [Self::ZERO; 2];
        for (weights, x) in row.iter().zip(x) {
            sums = [sums[0] + x[0] * weights[0], sums[1] + x[1] * weights[1]];
        }
        let rest = last.iter().zip(last_weight);
        rest.fold(sums[0] + sums[1], |sum, (x, weight)| sum + *x * *weight)
    }
}
