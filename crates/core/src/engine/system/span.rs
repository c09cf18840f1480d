//! The minimiser of the energy among all functions whose space modes lie in a given span.
//!
//! The span grows by a few vectors at a time. What B makes of it is kept, so that each vector is
//! multiplied and weighed only once.

use std::rc::Rc;

use super::{Pair, Residual, System};
use crate::Error;
use crate::engine::linalg::{
    Columns, Matrix, Sparse, View, axpy, dot, extend_basis, multiply_add, norm, orthonormalise,
    product, times, transposed_product,
};
use crate::engine::problem::{MEMORY_LIMIT, Method};

/// A direction that lies this near to the span, for its length, adds nothing to it.
const DEPENDENT: f64 = 1e-10;

/// The function u = V Sᵀ, with V a basis of the span.
pub(crate) struct Span {
    system: Rc<System>,
    /// V, orthonormal in ℓ².
    pub basis: Matrix,
    /// S.
    pub time: Matrix,
    /// W A_a V, for each a.
    weighted: Vec<Matrix>,
    /// (A_a V)ᵀ W A_b V, for each pair a ≤ b.
    blocks: Vec<Matrix>,
    /// Vᵀ D_h V, Vᵀ A₀ D_h⁻¹ A₀ V and Vᵀ M_h V: the parts in space of the norm of X.
    pub inner_products: [Matrix; 3],
    /// How far the calls of [`Self::minimise`] have lowered the energy, in all.
    pub gained: f64,
}

impl Span {
    /// The span of nothing, where u = 0.
    pub(crate) fn new(system: &Rc<System>) -> Self {
        let (equation, none) = (&system.equation, Matrix::zeros(0, 0));
        let basis = Matrix::zeros(equation.space.size(), 0);
        Self {
            time: Matrix::zeros(equation.time().nodes(), 0),
            weighted: vec![basis.clone(); equation.terms.len()],
            blocks: vec![none.clone(); system.pairs.len()],
            inner_products: std::array::from_fn(|_| none.clone()),
            gained: 0.0,
            system: system.clone(),
            basis,
        }
    }

    /// The dimension of the span.
    pub(crate) fn size(&self) -> usize {
        self.basis.ncols()
    }

    /// Adds the columns of `directions` to the span, and leaves u as it is.
    pub(crate) fn extend(&mut self, directions: &Matrix) -> Result<(), Error> {
        let (system, old) = (&*self.system, self.size());
        let (terms, space) = (&system.equation.terms, &system.equation.space);
        let most = (old + directions.ncols()) as f64;
        // A matrix that grows is copied, so it needs room twice.
        let vectors = (2 + terms.len()) * space.size() + 4 * self.time.nrows();
        let numbers = most * (2.0 * vectors as f64 + 3.0 * most * self.blocks.len() as f64);
        Error::check_memory(8.0 * numbers, MEMORY_LIMIT)?;

        let negligible: Vec<f64> = (0..directions.ncols())
            .map(|j| DEPENDENT * norm(directions.col(j)))
            .collect();
        extend_basis(&mut self.basis, directions, &negligible);
        let new = View::from(&self.basis)
            .columns(old..self.size())
            .to_matrix();
        self.time
            .append(new.ncols(), &vec![0.0; new.ncols() * self.time.nrows()]);
        let count = new.ncols();
        let part = |matrix: &Matrix, a: usize| {
            View::from(matrix)
                .columns(a * count..(a + 1) * count)
                .to_matrix()
        };
        let plain = Sparse::images(terms.iter().map(|term| &term.matrix), &new);
        let mut products = Vec::new();
        for (a, weighted) in self.weighted.iter_mut().enumerate() {
            for j in 0..count {
                weighted.append(1, &system.weigh(plain.col(a * count + j)));
            }
            products.push(transposed_product(&*weighted, &plain));
        }
        for (block, &Pair { a, b, .. }) in self.blocks.iter_mut().zip(&system.pairs) {
            border(block, &part(&products[b], a), &part(&products[a], b));
        }
        let dual = match system.method {
            Method::Euclidean => transposed_product(
                &self.basis,
                &part(&plain, 0).map_columns(|image| terms[0].matrix.apply(&space.riesz(image))),
            ),
            _ => part(&products[0], 0),
        };
        let images = Sparse::images([&space.stiffness, &space.mass].into_iter(), &new);
        let tested = transposed_product(&self.basis, &images);
        let [stiffness, mass] = [0, 1].map(|index| part(&tested, index));
        for (matrix, columns) in self.inner_products.iter_mut().zip([stiffness, dual, mass]) {
            border(matrix, &columns, &columns);
        }
        Ok(())
    }

    /// Shrinks the span to that of V `coordinates`, and returns those in the new basis. The caller
    /// sets S.
    pub(crate) fn restrict(&mut self, coordinates: &Matrix) -> Matrix {
        let (rotation, new_coordinates) = orthonormalise(coordinates);
        for matrix in self.weighted.iter_mut().chain([&mut self.basis]) {
            *matrix = product(&*matrix, &rotation);
        }
        for matrix in self.blocks.iter_mut().chain(&mut self.inner_products) {
            *matrix = transposed_product(&rotation, &product(&*matrix, &rotation));
        }
        new_coordinates
    }

    /// Makes u the minimiser, and returns the change of S. `None` if rounding has made the system
    /// singular. Solving for the change keeps the solve's rounding error in proportion to it.
    pub(crate) fn minimise(&mut self) -> Option<Matrix> {
        let (system, equation) = (&self.system, &self.system.equation);
        let mut right_side = system.source.transposed_times(&self.basis);
        let mut mismatch = times(View::from(&self.basis).t(), &equation.initial_load);
        axpy(
            &mut mismatch,
            -1.0,
            &times(&self.inner_products[2], &self.start()),
        );
        for (j, mismatch) in mismatch.iter().enumerate() {
            right_side[(0, j)] += equation.alpha * mismatch;
        }
        let blocks = system.split_blocks(&self.blocks);
        // The newest time modes are still zero.
        let known = (0..self.size())
            .rfind(|j| norm(self.time.col(*j)) > 0.0)
            .map_or(0, |j| j + 1);
        let time = View::from(&self.time).columns(0..known).to_matrix();
        for (pair, [symmetric, skew]) in system.pairs.iter().zip(&blocks) {
            let mut subtract = |images: Matrix, block: &Matrix| {
                multiply_add(
                    (&mut right_side).into(),
                    -1.0,
                    (&images).into(),
                    View::from(block).rows(0..known),
                );
            };
            subtract(
                time.map_columns(|s| pair.time.symmetric.apply(s)),
                symmetric,
            );
            if pair.skew {
                subtract(time.map_columns(|s| pair.time.apply_skew(s)), skew);
            }
        }
        let first = &self.inner_products[2] * equation.alpha;
        let change = system.solve_time_modes(&blocks, &first, &right_side)?;
        self.time += &change;
        self.gained += 0.5 * dot(change.as_slice(), right_side.as_slice());
        Some(change)
    }

    /// The coordinates of u(0).
    fn start(&self) -> Vec<f64> {
        self.time.row(0).iter().copied().collect()
    }

    /// α M_h (u0_h − u(0)).
    fn initial_residual(&self) -> Vec<f64> {
        let equation = &self.system.equation;
        let start = equation
            .space
            .mass
            .apply(&times(&self.basis, &self.start()));
        let pairs = equation.initial_load.iter().zip(start);
        pairs
            .map(|(load, start)| equation.alpha * (load - start))
            .collect()
    }
}

/// Adds rows and columns to a square matrix. Both are given as columns of the full new length.
fn border(matrix: &mut Matrix, rows: &Matrix, columns: &Matrix) {
    let (old, size) = (matrix.ncols(), columns.nrows());
    *matrix = Matrix::from_fn(size, size, |i, j| {
        match (i.checked_sub(old), j.checked_sub(old)) {
            (_, Some(j)) => columns[(i, j)],
            (Some(i), None) => rows[(j, i)],
            (None, None) => matrix[(i, j)],
        }
    });
}

impl Residual for Span {
    fn times(&self, tests: &Matrix) -> Matrix {
        let system = &self.system;
        let mut result = system.source.times(tests);
        let initial = self.initial_residual();
        multiply_add(
            (&mut result).into(),
            1.0,
            initial[..].into(),
            View::from(tests).rows(0..1),
        );
        // Term a is tested against Σ_b W A_b V Sᵀ T_abᵀ `tests`. All the a stand side by side.
        let (terms, count) = (&system.equation.terms, tests.ncols());
        let mut weights = vec![Matrix::zeros(self.size(), terms.len() * count); terms.len()];
        for pair in &system.pairs {
            let symmetric = transposed_product(
                &self.time,
                &tests.map_columns(|s| pair.time.symmetric.apply(s)),
            );
            let skew = pair.skew.then(|| {
                transposed_product(&self.time, &tests.map_columns(|s| pair.time.apply_skew(s)))
            });
            for (a, b, sign) in pair.orders() {
                let place =
                    &mut weights[b].as_mut_slice()[a * symmetric.len()..][..symmetric.len()];
                place.copy_from_slice(symmetric.as_slice());
                if let Some(skew) = &skew {
                    axpy(place, -sign, skew.as_slice());
                }
            }
        }
        let mut sums = Matrix::zeros(result.nrows(), terms.len() * count);
        for (weighted, weights) in self.weighted.iter().zip(&weights) {
            multiply_add((&mut sums).into(), -1.0, weighted.into(), weights.into());
        }
        for (a, term) in terms.iter().enumerate() {
            for j in 0..count {
                (term.transpose).add_product(result.col_mut(j), sums.col(a * count + j));
            }
        }
        result
    }

    fn transposed_times(&self, v: &[f64]) -> Vec<f64> {
        let system = &self.system;
        let mut result: Vec<f64> = system.source.transposed_times(v).data.into();
        result[0] += dot(v, &self.initial_residual());
        let plain: Vec<_> = system
            .equation
            .terms
            .iter()
            .map(|term| term.matrix.apply(v))
            .collect();
        for pair in &system.pairs {
            for (a, b, sign) in pair.orders() {
                let s = times(
                    &self.time,
                    &times(View::from(&self.weighted[b]).t(), &plain[a]),
                );
                axpy(&mut result, -1.0, &pair.time.symmetric.apply(&s));
                if pair.skew {
                    axpy(&mut result, -sign, &pair.time.apply_skew(&s));
                }
            }
        }
        result
    }
}
