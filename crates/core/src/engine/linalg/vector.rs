//! Operations on vectors, two numbers at a time.
//!
//! The loops here and in the other files of `linalg` are never inlined. A browser runs a function
//! unoptimised until it has recompiled the whole of it, which is soon only if it is small.

use wide::f64x2;

/// The inner product of two vectors of one length.
#[inline(never)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [f64x2::ZERO; 4];
    for (a, b) in a.iter().zip(b) {
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum += f64x2::from_array([a[2 * i], a[2 * i + 1]])
                * f64x2::from_array([b[2 * i], b[2 * i + 1]]);
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).reduce_add() + rest
}

/// The Euclidean norm.
pub(crate) fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// y ← y + factor · x.
#[inline(never)]
pub(crate) fn axpy(y: &mut [f64], factor: f64, x: &[f64]) {
    assert_eq!(x.len(), y.len());
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

/// y ← y + a ∘ b, entry by entry, over the length of y.
#[inline(never)]
pub(crate) fn add_products(y: &mut [f64], a: &[f64], b: &[f64]) {
    y.iter_mut()
        .zip(a)
        .zip(b)
        .for_each(|((y, a), b)| *y += a * b);
}

/// a / b, entry by entry.
#[inline(never)]
pub(crate) fn quotient(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a / b).collect()
}

/// x ← factor · x.
#[inline(never)]
pub(crate) fn scale(x: &mut [f64], factor: f64) {
    x.iter_mut().for_each(|x| *x *= factor);
}

/// Reads two neighbouring numbers.
///
/// # Safety
/// Both must be valid to read.
#[inline(always)]
pub(super) unsafe fn load(pointer: *const f64) -> f64x2 {
    f64x2::from_array(unsafe { pointer.cast::<[f64; 2]>().read() })
}

/// Writes two neighbouring numbers.
///
/// # Safety
/// Both must be valid to write.
#[inline(always)]
pub(super) unsafe fn store(pointer: *mut f64, pair: f64x2) {
    unsafe { pointer.cast::<[f64; 2]>().write(pair.to_array()) }
}

/// The largest absolute value.
pub(crate) fn peak(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |peak, value| value.abs().max(peak))
}
