//! Minimising the energy over the time modes, with the space modes fixed.

use std::cell::RefCell;

use super::{Images, System};
use crate::engine::linalg::{
    Columns, Element, Matrix, Tridiagonal, axpy, dot, product, solve_chain, solve_uniform_chain,
};

use crate::engine::problem::Method;

/// Where rounding makes the system singular, as Method 2's instability can, its diagonal is raised
/// by these shares in turn. The solution is a correction, so a damped one still lowers the energy.
const DAMPINGS: [f64; 4] = [0.0, 1e-14, 1e-11, 1e-8];

/// Method 2 does not see a time mode that alternates from node to node, but for rounding. A solution
/// must gain this share of what the operator would charge it if it did.
const SOUND: f64 = 1e-12;

/// The blocks of this many cells are formed at once.
const BATCH: usize = 8;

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
        // Each column holds one m × m block, so that the blocks of many cells are a matrix product.
        let mut columns = Matrix::zeros(size * size, 0);
        for part in [0, 1] {
            for block in blocks
                .iter()
                .map(|parts| &parts[part])
                .filter(|block| !block.is_empty())
            {
                columns.append(1, block.as_slice());
            }
        }

        let cells = self.equation.time().cells();
        let alike = self.equation.steady && self.equation.time().is_uniform();
        let weights = |l: usize| -> [Vec<f64>; 3] {
            let times = || self.pairs.iter().map(|pair| &pair.time.symmetric);
            let skews = self
                .pairs
                .iter()
                .filter(|pair| pair.skew)
                .map(|pair| pair.time.skew[l]);
            // A row sum may go to either cell of its node. For a steady operator on equal cells they
            // are all the first plus the last, and that split makes every element the same.
            let left = |time: &Tridiagonal| time.jump[l] + time.nodal[l];
            let right = |time: &Tridiagonal| {
                time.jump[l]
                    + if alike || l + 1 == cells {
                        time.nodal[cells]
                    } else {
                        0.0
                    }
            };
            [
                times().map(left).collect(),
                times().map(|time| -time.jump[l]).chain(skews).collect(),
                times().map(right).collect(),
            ]
        };
        let batch = if alike { 1 } else { BATCH };
        let formed = RefCell::new((usize::MAX, Matrix::zeros(0, 0)));
        let element = |l: usize| {
            let (start, elements) = &mut *formed.borrow_mut();
            if *start != l - l % batch {
                *start = l - l % batch;
                let mut all = Matrix::zeros(columns.ncols(), 0);
                for mut part in (*start..cells.min(*start + batch)).flat_map(weights) {
                    part.resize(columns.ncols(), 0.0);
                    all.append(1, &part);
                }
                *elements = product(&columns, &all);
            }
            let [left, coupling, right] = [0, 1, 2].map(|part| {
                Matrix::from_column_slice(size, size, elements.col(3 * (l - *start) + part))
            });
            Element {
                left,
                coupling,
                right,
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
