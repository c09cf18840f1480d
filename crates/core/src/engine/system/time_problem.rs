//! Minimising the energy over the time modes, with the space modes fixed.

use super::{Images, System};
use crate::engine::linalg::{
    Columns, Element, Matrix, Tridiagonal, View, axpy, dot, product, solve_chain,
    solve_uniform_chain, transposed_product,
};

/// Where rounding makes the system singular, as Method 2's instability can, its diagonal is raised
/// by these shares in turn. The solution is a correction, so a damped one still lowers the energy.
const DAMPINGS: [f64; 4] = [0.0, 1e-14, 1e-11, 1e-8];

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

    /// Solves (V ⊗ I)ᵀ B (V ⊗ I) S = `right_side` for the time modes S of the independent space
    /// modes V. The system is block-tridiagonal. `None` if it is singular even when damped.
    pub(crate) fn solve_time_modes(&self, basis: &Matrix, right_side: &Matrix) -> Option<Matrix> {
        let size = basis.ncols();
        let plain: Vec<Matrix> = self
            .equation
            .terms
            .iter()
            .map(|term| basis.map_columns(|v| term.matrix.apply(v)))
            .collect();
        let weighted: Vec<Matrix> = plain
            .iter()
            .map(|images| images.map_columns(|image| self.weigh(image)))
            .collect();

        // Each column holds one m × m block, so that the blocks of a cell are matrix-vector products.
        let (mut symmetric, mut skew) =
            (Matrix::zeros(size * size, 0), Matrix::zeros(size * size, 0));
        for pair in &self.pairs {
            let block = transposed_product(&plain[pair.a], &weighted[pair.b]);
            let mirror = block.transpose();
            symmetric.append(
                1,
                ((&block + &mirror) * if pair.a == pair.b { 0.5 } else { 1.0 }).as_slice(),
            );
            if pair.skew {
                skew.append(1, (mirror - block).as_slice());
            }
        }
        let mut blocks = symmetric;
        blocks.append(skew.ncols(), skew.as_slice());
        let combine = |weights: Vec<f64>| {
            let sum = product(View::from(&blocks).columns(0..weights.len()), &weights[..]);
            Matrix::from_vec(size, size, sum.data.into())
        };

        let cells = self.equation.time().cells();
        let alike = self.equation.steady && self.equation.time().is_uniform();
        let element = |l: usize| {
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
            Element {
                left: combine(times().map(left).collect()),
                coupling: combine(times().map(|time| -time.jump[l]).chain(skews).collect()),
                right: combine(times().map(right).collect()),
            }
        };
        let in_l = basis.map_columns(|v| self.equation.space.mass.apply(v));
        let first = transposed_product(basis, &in_l) * self.equation.alpha;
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
                solve_uniform_chain(&first, &damped(0), &mut values)?;
            } else {
                solve_chain(&first, &damped, &mut values)?;
            }
            Some(values.transpose())
        })
    }
}
