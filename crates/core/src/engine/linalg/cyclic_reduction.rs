//! Block-tridiagonal systems whose elements are all the same, by cyclic reduction.
//!
//! Eliminating the node between two elements leaves one longer element. Where all are the same,
//! one factorisation serves every other node, so n nodes with m × m blocks cost m³ log n + m² n
//! instead of m³ n.

use super::cholesky::{factor_panel, stack};
use super::{Element, Matrix, View, ViewMut, cholesky, multiply_add, product, transposed_product};

/// As [`super::solve_chain`], with one `element` for every link.
pub(crate) fn solve_uniform_chain(
    first: &Matrix,
    element: &Element,
    values: &mut Matrix,
) -> Option<()> {
    let end = values.ncols() - 1;
    // The nodes still there are the multiples of `gap`, and `end`. Only the last element may differ.
    let (mut usual, mut last, mut gap) = (element.clone(), None, 1);
    let mut eliminations = Vec::new();
    while gap < end {
        let elements = end.div_ceil(gap);
        let mut usual_pairs = elements / 2;
        if elements % 2 == 1 {
            last.get_or_insert_with(|| usual.clone());
        } else if let Some(last) = &mut last {
            let left = (elements - 2) * gap;
            let step;
            (*last, step) = Elimination::new(&usual, last, [left, left + gap, end], 1)?;
            eliminations.push(step);
            usual_pairs -= 1;
        }
        if usual_pairs > 0 {
            let step;
            (usual, step) = Elimination::new(&usual, &usual, [0, gap, 2 * gap], usual_pairs)?;
            eliminations.push(step);
        }
        gap *= 2;
    }
    eliminations.iter().for_each(|step| step.forward(values));
    solve_ends(first, &last.unwrap_or(usual), values)?;
    eliminations
        .iter()
        .rev()
        .for_each(|step| step.backward(values));
    Some(())
}

/// Solves for the first and last nodes, which one element now joins.
fn solve_ends(first: &Matrix, element: &Element, values: &mut Matrix) -> Option<()> {
    let (size, end) = (values.nrows(), values.ncols() - 1);
    let mut matrix = stack(&[&(first + &element.left), &element.coupling]);
    super::Columns::append(
        &mut matrix,
        size,
        stack(&[&element.coupling, &element.right]).as_slice(),
    );
    let (_, inverse) = cholesky(&matrix)?;
    let ends = stack(&[&values.columns(0, 1).into(), &values.columns(end, 1).into()]);
    let ends = product(&inverse, &transposed_product(&inverse, &ends));
    values.columns_mut(0, 1).copy_from(&ends.rows(0, size));
    values.columns_mut(end, 1).copy_from(&ends.rows(size, size));
    Some(())
}

/// The removal of `count` evenly spaced nodes, each from between two neighbours.
struct Elimination {
    /// L, then the left coupling, the right coupling and the identity, each times L⁻ᵀ.
    panel: Matrix,
    /// The first left neighbour, node and right neighbour.
    nodes: [usize; 3],
    count: usize,
}

const LEFT: usize = 1;
const RIGHT: usize = 2;
const INVERSE: usize = 3;

impl Elimination {
    /// Also returns the element that replaces `a` followed by `b`.
    fn new(a: &Element, b: &Element, nodes: [usize; 3], count: usize) -> Option<(Element, Self)> {
        let size = a.left.nrows();
        let identity = Matrix::identity(size, size);
        let mut panel = stack(&[
            &(&a.right + &b.left),
            &a.coupling.transpose(),
            &b.coupling,
            &identity,
        ]);
        factor_panel(&mut panel)?;
        let step = Self {
            panel,
            nodes,
            count,
        };
        let reduced = |mut block: Matrix, row, column| {
            multiply_add(
                (&mut block).into(),
                -1.0,
                step.block(row),
                step.block(column).t(),
            );
            block
        };
        let merged = Element {
            left: reduced(a.left.clone(), LEFT, LEFT),
            coupling: reduced(Matrix::zeros(size, size), RIGHT, LEFT),
            right: reduced(b.right.clone(), RIGHT, RIGHT),
        };
        Some((merged, step))
    }

    fn block(&self, index: usize) -> View<'_> {
        let size = self.panel.ncols();
        View::from(&self.panel).rows(index * size..(index + 1) * size)
    }

    fn read<'a>(&self, values: &'a Matrix, node: usize) -> View<'a> {
        let size = values.nrows();
        View::new(
            &values.as_slice()[node * size..],
            size,
            self.count,
            (self.nodes[2] - self.nodes[0]) * size,
        )
    }

    fn write<'a>(&self, values: &'a mut Matrix, node: usize) -> ViewMut<'a> {
        let size = values.nrows();
        ViewMut::new(
            &mut values.as_mut_slice()[node * size..],
            size,
            self.count,
            (self.nodes[2] - self.nodes[0]) * size,
        )
    }

    fn forward(&self, values: &mut Matrix) {
        let [left, middle, right] = self.nodes;
        let reduced = transposed_product(self.block(INVERSE), self.read(values, middle));
        multiply_add(
            self.write(values, left),
            -1.0,
            self.block(LEFT),
            (&reduced).into(),
        );
        multiply_add(
            self.write(values, right),
            -1.0,
            self.block(RIGHT),
            (&reduced).into(),
        );
        self.write(values, middle).assign(&reduced);
    }

    fn backward(&self, values: &mut Matrix) {
        let [left, middle, right] = self.nodes;
        let mut reduced = self.read(values, middle).to_matrix();
        multiply_add(
            (&mut reduced).into(),
            -1.0,
            self.block(LEFT).t(),
            self.read(values, left),
        );
        multiply_add(
            (&mut reduced).into(),
            -1.0,
            self.block(RIGHT).t(),
            self.read(values, right),
        );
        self.write(values, middle)
            .assign(&product(self.block(INVERSE), &reduced));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::linalg::block_tridiagonal::tests::{apply, random_element};
    use crate::engine::linalg::random_matrix;

    #[test]
    fn solves_chains_of_every_length() {
        let (first, element) = (Matrix::identity(5, 5), random_element(5, 1));
        for nodes in 2..40 {
            let expected = random_matrix(5, nodes, 2);
            let mut values = apply(&first, &|_| element.clone(), &expected);
            solve_uniform_chain(&first, &element, &mut values).unwrap();
            assert!((values - expected).norm() < 1e-11, "{nodes} nodes");
        }
    }
}
