//! Symmetric tridiagonal matrices, in a form that keeps its digits on fine meshes.

use wide::f64x2;

use super::dot;

/// The matrix of the quadratic form Σ `nodal[l]` xₗ² + Σ `jump[l]` (xₗ₊₁ − xₗ)².
///
/// On a mesh of n cells a stiffness matrix outweighs a mass matrix by n², so adding their diagonals
/// would round the mass away. Here the stiffness never enters `nodal`, the row sums.
#[derive(Clone)]
pub(crate) struct Tridiagonal {
    /// The row sums.
    pub nodal: Vec<f64>,
    /// The entries beside the diagonal, negated.
    pub jump: Vec<f64>,
}

impl Tridiagonal {
    /// `stiffness` · (φ′, φ′) + `mass` · (φ, φ), for hat functions on cells of these lengths.
    pub(crate) fn on_cells(steps: impl Iterator<Item = f64>, stiffness: f64, mass: f64) -> Self {
        let (mut nodal, mut jump, mut carried) = (Vec::new(), Vec::new(), 0.0);
        for step in steps {
            let half = 0.5 * mass * step;
            nodal.push(std::mem::replace(&mut carried, half) + half);
            jump.push(stiffness / step - mass * step / 6.0);
        }
        nodal.push(carried);
        Self { nodal, jump }
    }

    /// The rows and columns in `range`.
    pub(crate) fn restricted(&self, range: std::ops::Range<usize>) -> Self {
        let mut nodal = self.nodal[range.clone()].to_vec();
        if range.start > 0 {
            nodal[0] += self.jump[range.start - 1];
        }
        nodal[range.len() - 1] += self.jump.get(range.end - 1).unwrap_or(&0.0);
        Self {
            nodal,
            jump: self.jump[range.start..range.end - 1].to_vec(),
        }
    }

    /// The entry in row `row` and column `row + offset`, or 0 where there is none.
    pub(crate) fn entry(&self, row: usize, offset: isize) -> f64 {
        let before = row.checked_sub(1).map_or(0.0, |l| self.jump[l]);
        let after = self.jump.get(row).copied().unwrap_or(0.0);
        match offset {
            -1 => -before,
            0 => self.nodal[row] + before + after,
            1 => -after,
            _ => 0.0,
        }
    }

    /// The matrix times x.
    #[inline(never)]
    pub(crate) fn apply(&self, x: &[f64]) -> Vec<f64> {
        let n = x.len();
        if n == 1 {
            return vec![self.nodal[0] * x[0]];
        }
        let (nodal, jump) = (&self.nodal[..n], &self.jump[..n - 1]);
        let mut y = Vec::with_capacity(n);
        y.push(nodal[0] * x[0] + jump[0] * (x[0] - x[1]));
        let inner = x
            .iter()
            .zip(&x[1..])
            .zip(&x[2..])
            .zip(jump.iter().zip(&jump[1..]))
            .zip(&nodal[1..]);
        y.extend(inner.map(|((((before, x), after), (left, right)), nodal)| {
            nodal * x + (left * (x - before) + right * (x - after))
        }));
        y.push(nodal[n - 1] * x[n - 1] + jump[n - 2] * (x[n - 1] - x[n - 2]));
        y
    }

    /// The squares that `nodal` and `jump` multiply in xᵀ T x.
    #[inline(never)]
    pub(crate) fn squares(x: &[f64]) -> Self {
        let jumps = x.iter().zip(&x[1..]).map(|(a, b)| (b - a) * (b - a));
        Self {
            nodal: x.iter().map(|x| x * x).collect(),
            jump: jumps.collect(),
        }
    }

    /// xᵀ T x, from [`Self::squares`] of x.
    pub(crate) fn weigh(&self, squares: &Self) -> f64 {
        dot(&self.nodal, &squares.nodal) + dot(&self.jump, &squares.jump)
    }

    /// xᵀ T x.
    pub(crate) fn square(&self, x: &[f64]) -> f64 {
        self.weigh(&Self::squares(x))
    }

    /// The reciprocals of the pivots dₗ in T = L D Lᵀ, whose L has −`jump[l]` / dₗ below its diagonal.
    pub(crate) fn inverse_pivots(&self) -> Vec<f64> {
        let mut carried = 0.0;
        let jumps = self.jump.iter().chain(&[0.0]);
        let pivot = |(nodal, jump): (&f64, &f64)| {
            let row_sum = nodal + carried;
            carried = row_sum * jump / (row_sum + jump);
            1.0 / (row_sum + jump)
        };
        self.nodal.iter().zip(jumps).map(pivot).collect()
    }

    /// The map x ↦ D^½ Lᵀ x, whose squared Euclidean norm is xᵀ T x.
    pub(crate) fn root(&self) -> impl Fn(&[f64]) -> Vec<f64> {
        let roots: Vec<f64> = self.inverse_pivots().into_iter().map(f64::sqrt).collect();
        move |x| {
            let mut y: Vec<f64> = x.iter().zip(&roots).map(|(x, root)| x / root).collect();
            for (((y, next), jump), root) in y.iter_mut().zip(&x[1..]).zip(&self.jump).zip(&roots) {
                *y -= jump * root * next;
            }
            y
        }
    }

    /// Overwrites x with T⁻¹ x, for a positive definite T.
    ///
    /// Each row waits for a division in the row before, so the elimination runs from both ends at
    /// once, one in each half of a SIMD pair, and meets in the middle.
    #[inline(never)]
    pub(crate) fn solve(&self, x: &mut [f64]) {
        let (size, half) = (x.len(), (x.len() - 1) / 2);
        let (x, nodal, jump) = (&mut x[..size], &self.nodal[..size], &self.jump[..size - 1]);
        let ends =
            |values: &[f64], l: usize| f64x2::from_array([values[l], values[values.len() - 1 - l]]);
        let (mut carried, mut load) = (f64x2::ZERO, f64x2::ZERO);
        let eliminate = |l: usize| {
            let (row_sum, jump, right_side) =
                (ends(nodal, l) + carried, ends(jump, l), ends(x, l) + load);
            let pivot = row_sum + jump;
            let multiplier = jump / pivot;
            (carried, load) = (row_sum * multiplier, right_side * multiplier);
            [right_side / pivot, multiplier]
        };
        let rows: Vec<[f64x2; 2]> = (0..half).map(eliminate).collect();

        // One or two rows are left.
        let [a, b] = (ends(nodal, half) + carried).to_array();
        let [f, g] = (ends(x, half) + load).to_array();
        let mut next = f64x2::from_array(if size % 2 == 1 {
            [(f + load.to_array()[1]) / (a + carried.to_array()[1]); 2]
        } else {
            let share = |row_sum: f64| jump[half] / (row_sum + jump[half]);
            [
                (f + g * share(b)) / (a + b * share(b)),
                (g + f * share(a)) / (b + a * share(a)),
            ]
        });
        [x[half], x[size - 1 - half]] = next.to_array();
        for (l, [value, multiplier]) in rows.into_iter().enumerate().rev() {
            next = value + multiplier * next;
            [x[l], x[size - 1 - l]] = next.to_array();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_mass_survives_beside_a_large_stiffness() {
        let cells = 1 << 18;
        let matrix =
            Tridiagonal::on_cells(std::iter::repeat_n(1.0 / cells as f64, cells), 1.0, 1e-6);
        let mut x = matrix.apply(&vec![1.0; cells + 1]);
        matrix.solve(&mut x);
        assert!(x.iter().all(|x| (x - 1.0).abs() < 1e-9));
    }
}
