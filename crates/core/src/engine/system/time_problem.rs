//! Minimising the energy over the time modes, with the space modes fixed.

use std::cell::RefCell;

use super::{Images, System};
use crate::engine::linalg::{
    Columns, Element, Matrix, Tridiagonal, axpy, dot, product, solve_chain, solve_uniform_chain,
    times,
};

use crate::engine::problem::Method;

/// Where rounding makes the system singular, as Method 2's instability can, its diagonal is raised
/// by these shares in turn. The solution is a correction, so a damped one still lowers the energy.
const DAMPINGS: [f64; 4] = [0.0, 1e-14, 1e-11, 1e-8];

/// Method 2 does not see a time mode that alternates from node to node, but for rounding. A solution
/// must gain this share of what the operator would charge it if it did.
const SOUND: f64 = 1e-12;

/// The blocks of at most this many cells are formed at once. That saves reading the pairs' blocks
/// for each, so more cells than pairs would only crowd the cache.
const BATCH: usize = 64;

impl System {
    /// The matrix (v ⊗ I)ᵀ B (v ⊗ I) of the time problem for one space mode.
    pub(crate) fn time_matrix(&self, images: &Images) -> Tridiagonal {
        let nodes = self.equation.time().nodes();
        let mut matrix = Tridiagonal {
            nodal: vec![0.0; nodes],
            jump: vec![0.0; nodes - 1],
        };
        for pair in &self.pairs {
            let weight = dot(&images.plain[pair.a], &images.weighted[pair.b])
                * if pair.a == pair.b { 1.0 } else { 2.0 };
            axpy(&mut matrix.nodal, weight, &pair.time.symmetric.nodal);
            axpy(&mut matrix.jump, weight, &pair.time.symmetric.jump);
        }
        matrix.nodal[0] +=
            self.equation.alpha * dot(&images.v, &self.equation.space.mass.apply(&images.v));
        matrix
    }

    /// The symmetric and the skew part of each pair's block (A_a V)ᵀ W A_b V, with its mirror image.
    pub(super) fn split_blocks(&self, blocks: &[Matrix]) -> Vec<[Matrix; 2]> {
        let parts = |(pair, block): (&super::Pair, &Matrix)| {
            let mirror = block.transpose();
            let symmetric = (block + &mirror) * if pair.a == pair.b { 0.5 } else { 1.0 };
            [
                symmetric,
                if pair.skew {
                    mirror - block
                } else {
                    Matrix::zeros(0, 0)
                },
            ]
        };
        self.pairs.iter().zip(blocks).map(parts).collect()
    }

    /// Solves (V ⊗ I)ᵀ B (V ⊗ I) S = `right_side` for the time modes S of the independent space
    /// modes V, given their split blocks and `first` = α Vᵀ M_h V. The system is block-tridiagonal.
    /// `None` if it is singular even when damped.
    pub(super) fn solve_time_modes(
        &self,
        blocks: &[[Matrix; 2]],
        first: &Matrix,
        right_side: &Matrix,
    ) -> Option<Matrix> {
        let size = first.ncols();
        // Each column holds the lower triangle of one m × m block, so that the blocks of many cells
        // are a matrix product.
        let triangle = size * (size + 1) / 2;
        let [symmetric, skew] = [0, 1].map(|part| {
            let mut columns = Matrix::zeros(triangle, 0);
            for block in blocks.iter().map(|parts| &parts[part]) {
                if !block.is_empty() {
                    let lower = (0..size).flat_map(|j| &block.col(j)[j..]);
                    columns.append(1, &lower.copied().collect::<Vec<_>>());
                }
            }
            columns
        });

        let cells = self.equation.time().cells();
        let alike = self.equation.steady && self.equation.time().is_uniform();
        let batch = if alike {
            1
        } else {
            BATCH.min(self.pairs.len())
        };
        // The triangles for the jumps, the row sums and the skew parts of the cells from `start` on.
        let triangles = |start: usize| {
            let count = batch.min(cells - start);
            let times = |p: usize| &self.pairs[p].time.symmetric;
            let skews: Vec<_> = self.pairs.iter().filter(|pair| pair.skew).collect();
            let jumps = Matrix::from_fn(self.pairs.len(), count, |p, l| times(p).jump[start + l]);
            let sums = Matrix::from_fn(self.pairs.len(), count, |p, l| times(p).nodal[start + l]);
            let twists = Matrix::from_fn(skews.len(), count, |p, l| skews[p].time.skew[start + l]);
            [(&symmetric, jumps), (&symmetric, sums), (&skew, twists)]
                .map(|(columns, weights)| product(columns, &weights))
        };
        let last_sums = self
            .pairs
            .iter()
            .map(|pair| pair.time.symmetric.nodal[cells]);
        let last = unfolded(
            &times(&symmetric, &last_sums.collect::<Vec<_>>()),
            size,
            1.0,
        );
        let formed = RefCell::new((0, triangles(0)));
        let element = |l: usize| {
            let (start, parts) = &mut *formed.borrow_mut();
            if *start != l - l % batch {
                *start = l - l % batch;
                *parts = triangles(*start);
            }
            let [jump, sum, twist] = [(0, 1.0), (1, 1.0), (2, -1.0)]
                .map(|(part, sign)| unfolded(parts[part].col(l - *start), size, sign));
            // A row sum may go to either cell of its node. For a steady operator on equal cells they
            // are all the first plus the last, and that split makes every element the same.
            Element {
                left: sum + &jump,
                coupling: twist - &jump,
                right: if alike || l + 1 == cells {
                    jump + &last
                } else {
                    jump
                },
            }
        };
        DAMPINGS.into_iter().find_map(|damping| {
            let damped = |l: usize| {
                let mut element = element(l);
                for i in 0..size {
                    element.left[(i, i)] += damping * element.left[(i, i)].abs();
                    element.right[(i, i)] += damping * element.right[(i, i)].abs();
                }
                element
            };
            let mut values = right_side.transpose();
            if alike {
                solve_uniform_chain(first, &damped(0), &mut values)?;
            } else {
                solve_chain(first, &damped, &mut values)?;
            }
            let solution = values.transpose();
            let is_sound = damping > SOUND
                || self.method != Method::PetrovGalerkin
                || self.clears_rounding(blocks, &solution, right_side);
            is_sound.then_some(solution)
        })
    }

    /// Whether what `solution` gains exceeds the rounding of its own energy. A singular system may
    /// pass its factorisation by luck, and then it does not.
    fn clears_rounding(
        &self,
        blocks: &[[Matrix; 2]],
        solution: &Matrix,
        right_side: &Matrix,
    ) -> bool {
        let squares = solution.map(|value| value * value);
        let mut size = 0.0;
        for (pair, [block, _]) in self
            .pairs
            .iter()
            .zip(blocks)
            .filter(|(pair, _)| pair.a == pair.b && pair.a > 0)
        {
            let diagonal: Vec<f64> = (0..squares.nrows())
                .map(|l| pair.time.symmetric.entry(l, 0))
                .collect();
            size += (0..squares.ncols())
                .map(|j| block[(j, j)] * dot(&diagonal, squares.col(j)))
                .sum::<f64>();
        }
        dot(solution.as_slice(), right_side.as_slice()) >= SOUND * size
    }
}

/// The matrix with this lower triangle, by columns, and with `sign` times its mirror image above.
fn unfolded(mut triangle: &[f64], size: usize, sign: f64) -> Matrix {
    let mut values = vec![0.0; size * size];
    for j in 0..size {
        let column;
        (column, triangle) = triangle.split_at(size - j);
        let row = values[j * (size + 1)..].iter_mut().step_by(size);
        row.zip(column)
            .for_each(|(above, below)| *above = sign * below);
        values[j * (size + 1)..][..size - j].copy_from_slice(column);
    }
    Matrix::from_vec(size, size, values)
}
