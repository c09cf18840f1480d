//! Sparse square matrices stored by diagonals: 1, 3 or 9 of them on a uniform mesh.

use super::vector::{add_products, load, store};

/// Row i has `values[i]` in column i + `offset`, for each (`offset`, `values`). An entry whose
/// column does not exist is zero.
#[derive(Clone)]
pub(crate) struct Diagonals(pub Vec<(isize, Vec<f64>)>);

impl Diagonals {
    /// A diagonal matrix.
    pub(crate) fn diagonal(values: Vec<f64>) -> Self {
        Self(vec![(0, values)])
    }

    /// The number of rows.
    pub(crate) fn size(&self) -> usize {
        self.0[0].1.len()
    }

    /// The main diagonal, which is stored in the middle.
    pub(crate) fn main(&self) -> &[f64] {
        &self.0[self.0.len() / 2].1
    }

    /// The transpose, with the same offsets.
    pub(crate) fn transposed(&self) -> Self {
        let mirrored = |(offset, values): &(isize, Vec<f64>)| {
            let entry = |row: usize| *values.get(row.wrapping_add_signed(-offset)).unwrap_or(&0.0);
            (-offset, (0..values.len()).map(entry).collect())
        };
        Self(self.0.iter().rev().map(mirrored).collect())
    }

    /// y ← y + the matrix times x.
    #[inline(never)]
    pub(crate) fn add_product(&self, y: &mut [f64], x: &[f64]) {
        let size = self.size();
        assert!(x.len() == size && y.len() == size);
        if let [(0, values)] = &self.0[..] {
            return add_products(y, values, x);
        }
        for group in self.0.chunks(3) {
            let reach = |sign: isize| {
                group
                    .iter()
                    .map(|(offset, _)| (sign * offset).max(0) as usize)
                    .max()
            };
            let start = reach(-1).unwrap_or(0).min(size);
            let pairs = size.saturating_sub(start + reach(1).unwrap_or(0)) / 2;
            let [a, b, c] = group else {
                unreachable!("diagonals come in threes")
            };
            assert!(group.iter().all(|(_, values)| values.len() == size));
            let sources = [a, b, c]
                .map(|(offset, values)| (values.as_ptr(), x.as_ptr().wrapping_offset(*offset)));
            let target = y.as_mut_ptr();
            for row in (0..pairs).map(|pair| start + 2 * pair) {
                // SAFETY: in this row and the next, every diagonal's column exists.
                unsafe {
                    let term = |d: usize| {
                        load(sources[d].0.add(row)) * load(sources[d].1.wrapping_add(row))
                    };
                    store(
                        target.add(row),
                        load(target.add(row)) + (term(0) + term(1) + term(2)),
                    );
                }
            }
            for (offset, values) in group {
                let existing =
                    (-offset).max(0) as usize..size.saturating_sub((*offset).max(0) as usize);
                for row in
                    (existing.start..start.min(existing.end)).chain(start + 2 * pairs..existing.end)
                {
                    y[row] += values[row] * x[row.wrapping_add_signed(*offset)];
                }
            }
        }
    }
}
