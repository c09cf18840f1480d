//! Matrix products. Most of the solver's time is spent in the three loops of this file.
//!
//! They do without bounds checks: a [`View`] is known to lie within its slice, and
//! [`multiply_add`] checks that the shapes agree.

use std::mem::MaybeUninit;

use wide::f64x2;

use super::matrix::{Matrix, View, ViewMut};
use super::vector::{load, store};

/// a · b.
pub(crate) fn product<'a, 'b>(a: impl Into<View<'a>>, b: impl Into<View<'b>>) -> Matrix {
    let (a, b) = (a.into(), b.into());
    let mut c = Matrix::zeros(a.rows, b.columns);
    multiply_add((&mut c).into(), 1.0, a, b);
    c
}

/// aᵀ · b.
pub(crate) fn transposed_product<'a, 'b>(a: impl Into<View<'a>>, b: impl Into<View<'b>>) -> Matrix {
    product(a.into().t(), b)
}

/// a · x, for a vector x.
pub(crate) fn times<'a>(a: impl Into<View<'a>>, x: &[f64]) -> Vec<f64> {
    product(a, x).data.into()
}

/// c ← c + factor · a · b.
#[inline(never)]
pub(crate) fn multiply_add(mut c: ViewMut, factor: f64, a: View, b: View) {
    assert!(c.rows == a.rows && a.columns == b.rows && b.columns == c.columns);
    if a.rows == 0 || a.columns == 0 {
        return;
    }
    // With few columns in b, reading a is the whole cost: read it once, in storage order.
    match (b.columns, a.down, a.across, b.down) {
        (0, ..) => {}
        (1, _, 1, 1) => dots::<4, 1>(&mut c, factor, a, b),
        (2, _, 1, 1) => dots::<4, 2>(&mut c, factor, a, b),
        (3, _, 1, 1) => dots::<3, 3>(&mut c, factor, a, b),
        (4, _, 1, 1) => dots::<2, 4>(&mut c, factor, a, b),
        (1, 1, ..) => axpys::<8, 1>(&mut c, factor, a, b),
        (2, 1, ..) => axpys::<4, 2>(&mut c, factor, a, b),
        (3, 1, ..) => axpys::<3, 3>(&mut c, factor, a, b),
        // Tiles would not repay their copying where a is tall and either matrix is thin.
        (columns, 1, ..) if a.rows > 512 && (columns == 4 || a.columns <= 12) => {
            for j in (0..columns).step_by(2) {
                let width = 2.min(columns - j);
                let part = ViewMut::new(&mut c.data[j * c.across..], c.rows, width, c.across);
                multiply_add(part, factor, a, b.columns(j..j + width));
            }
        }
        #[cfg(not(target_arch = "wasm32"))]
        _ if a.rows.min(b.columns) >= 8 && a.rows * a.columns * b.columns >= 1 << 13 => {
            widely(&mut c, factor, a, b)
        }
        _ => tiles(&mut c, factor, a, b),
    }
}

/// Natively, a library that finds the processor's widest vectors beats [`tiles`] on all but small
/// matrices.
#[cfg(not(target_arch = "wasm32"))]
fn widely(c: &mut ViewMut, factor: f64, a: View, b: View) {
    let [a_down, a_across, b_down, b_across, c_across] =
        [a.down, a.across, b.down, b.across, c.across].map(|stride| stride as isize);
    // SAFETY: each view lies within its slice, the shapes agree, and c is borrowed exclusively.
    unsafe {
        matrixmultiply::dgemm(
            a.rows,
            a.columns,
            b.columns,
            factor,
            a.data.as_ptr(),
            a_down,
            a_across,
            b.data.as_ptr(),
            b_down,
            b_across,
            1.0,
            c.data.as_mut_ptr(),
            1,
            c_across,
        );
    }
}

/// The rows of a and the `N` columns of b are contiguous: takes `M` × `N` dot products at once.
#[inline(never)]
fn dots<const M: usize, const N: usize>(c: &mut ViewMut, factor: f64, a: View, b: View) {
    let depth = a.columns;
    let right: [&[f64]; N] = std::array::from_fn(|j| &b.data[j * b.across..][..depth]);
    for first in (0..a.rows).step_by(M) {
        let row = |i: usize| &a.data[(first + i).min(a.rows - 1) * a.down..][..depth];
        let left: [&[f64]; M] = std::array::from_fn(row);
        let mut sums = [[f64x2::ZERO; N]; M];
        for k in 0..depth / 2 {
            // SAFETY: 2k + 1 < depth, the length of every slice.
            let pair = |slice: &[f64]| unsafe { load(slice.as_ptr().add(2 * k)) };
            for i in 0..M {
                for j in 0..N {
                    sums[i][j] += pair(left[i]) * pair(right[j]);
                }
            }
        }
        for (i, (sums, left)) in sums.into_iter().zip(left).enumerate().take(a.rows - first) {
            for (j, (sum, right)) in sums.into_iter().zip(right).enumerate() {
                let odd = if depth % 2 == 1 {
                    left[depth - 1] * right[depth - 1]
                } else {
                    0.0
                };
                c.data[first + i + j * c.across] += factor * (sum.reduce_add() + odd);
            }
        }
    }
}

/// The columns of a are contiguous: adds `K` of them at once to each of the `N` columns of c.
fn axpys<const K: usize, const N: usize>(c: &mut ViewMut, factor: f64, a: View, b: View) {
    let whole = a.columns - a.columns % K;
    for first in (0..whole).step_by(K) {
        add_columns::<K, N>(c, factor, a, b, first);
    }
    match a.columns - whole {
        0 => {}
        1 => add_columns::<1, N>(c, factor, a, b, whole),
        2 => add_columns::<2, N>(c, factor, a, b, whole),
        3 => add_columns::<3, N>(c, factor, a, b, whole),
        _ => axpys::<4, N>(
            c,
            factor,
            a.columns(whole..a.columns),
            b.rows(whole..b.rows),
        ),
    }
}

#[inline(never)]
fn add_columns<const K: usize, const N: usize>(
    c: &mut ViewMut,
    factor: f64,
    a: View,
    b: View,
    first: usize,
) {
    let rows = a.rows;
    let columns: [&[f64]; K] = std::array::from_fn(|k| &a.data[(first + k) * a.across..][..rows]);
    let weights: [[f64; K]; N] = std::array::from_fn(|j| {
        std::array::from_fn(|k| factor * b.data[(first + k) * b.down + j * b.across])
    });
    let target = c.data.as_mut_ptr();
    for i in 0..rows / 2 {
        for (j, weights) in weights.iter().enumerate() {
            // SAFETY: rows 2i and 2i + 1 exist in a and c, and c has `N` columns.
            unsafe {
                let place = target.add(2 * i + j * c.across);
                let mut sum = load(place);
                for k in 0..K {
                    sum += load(columns[k].as_ptr().add(2 * i)) * f64x2::splat(weights[k]);
                }
                store(place, sum);
            }
        }
    }
    if rows % 2 == 1 {
        for (j, weights) in weights.iter().enumerate() {
            for k in 0..K {
                c.data[rows - 1 + j * c.across] += columns[k][rows - 1] * weights[k];
            }
        }
    }
}

/// How many columns of a one pass of [`tiles`] takes, so that they stay in the first-level cache.
const DEPTH: usize = 128;

/// The general case: copies four rows of a side by side, then builds c in 4 × 4 tiles.
#[inline(never)]
fn tiles(c: &mut ViewMut, factor: f64, a: View, b: View) {
    let mut buffer = [MaybeUninit::<[f64x2; 2]>::uninit(); DEPTH];
    for start in (0..a.columns).step_by(DEPTH) {
        let depth = DEPTH.min(a.columns - start);
        for i in (0..a.rows).step_by(4) {
            // Tiles at an edge repeat the last row or column, and their excess is not stored.
            let rows: [usize; 4] = std::array::from_fn(|r| (i + r).min(a.rows - 1) * a.down);
            for (k, slot) in buffer[..depth].iter_mut().enumerate() {
                // SAFETY: the row and the column are within a.
                let at =
                    |r: usize| unsafe { *a.data.get_unchecked(rows[r] + (start + k) * a.across) };
                slot.write([
                    f64x2::from_array([at(0), at(1)]) * factor,
                    f64x2::from_array([at(2), at(3)]) * factor,
                ]);
            }
            // SAFETY: the first `depth` slots have just been written.
            let strip = unsafe { std::slice::from_raw_parts(buffer.as_ptr().cast(), depth) };
            let top = b.data[start * b.down..].as_ptr();
            for j in (0..b.columns.div_ceil(4)).map(|tile| 4 * tile) {
                let first = |n: usize| top.wrapping_add((j + n).min(b.columns - 1) * b.across);
                // SAFETY: each column of b has `depth` more rows from `start` on.
                let sums = unsafe { tile(strip, [first(0), first(1), first(2), first(3)], b.down) };
                add_tile(c, i, j, sums);
            }
        }
    }
}

/// # Safety
/// Each pointer must be valid at `strip.len()` places, `down` apart.
#[inline(always)]
unsafe fn tile(strip: &[[f64x2; 2]], columns: [*const f64; 4], down: usize) -> [[f64x2; 2]; 4] {
    let mut sums = [[f64x2::ZERO; 2]; 4];
    for (k, [top, bottom]) in strip.iter().enumerate() {
        for (sum, column) in sums.iter_mut().zip(columns) {
            let weight = f64x2::splat(unsafe { *column.add(k * down) });
            sum[0] += *top * weight;
            sum[1] += *bottom * weight;
        }
    }
    sums
}

#[inline(always)]
fn add_tile(c: &mut ViewMut, i: usize, j: usize, sums: [[f64x2; 2]; 4]) {
    for (n, [top, bottom]) in sums.into_iter().enumerate() {
        if j + n >= c.columns {
            break;
        }
        let height = c.rows - i;
        // SAFETY: column j + n of c exists, and has `height` ≥ 1 rows from row i on.
        unsafe {
            let place = c.data.as_mut_ptr().add(i + (j + n) * c.across);
            if height >= 2 {
                store(place, load(place) + top);
            } else {
                *place += top.to_array()[0];
            }
            if height >= 4 {
                store(place.add(2), load(place.add(2)) + bottom);
            } else if height == 3 {
                *place.add(2) += bottom.to_array()[0];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::linalg::random_matrix;

    #[test]
    fn every_shape_and_layout_equals_nalgebra() {
        for rows in [0, 1, 2, 3, 5, 8, 11, 515] {
            for depth in [0, 1, 2, 7, 9, 131] {
                for columns in 0..10 {
                    let (a, b) = (
                        random_matrix(rows, depth, 1),
                        random_matrix(depth, columns, 2),
                    );
                    let (a_t, b_t) = (a.transpose(), b.transpose());
                    for left in [View::from(&a), View::from(&a_t).t()] {
                        for right in [View::from(&b), View::from(&b_t).t()] {
                            let mut c = random_matrix(rows, columns, 3);
                            let expected = &c - 2.0 * &a * &b;
                            multiply_add((&mut c).into(), -2.0, left, right);
                            assert!((c - expected).norm() < 1e-12, "{rows} {depth} {columns}");
                        }
                    }
                }
            }
        }
    }
}
