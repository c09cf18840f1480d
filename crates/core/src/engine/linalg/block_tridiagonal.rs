//! Symmetric positive definite block-tridiagonal systems, by block Cholesky.

use super::cholesky::{factor_panel, stack};
use super::{Columns, Matrix, View, ViewMut, dot, multiply_add};

/// This many numbers of the factors are kept: 80 MB. Earlier ones are computed a second time.
const STORED: usize = 10_000_000;

/// What one link of a chain adds to the matrix, at its left and right nodes.
#[derive(Clone)]
pub(crate) struct Element {
    /// The diagonal block of the left node.
    pub left: Matrix,
    /// The block in the right node's row and the left node's column.
    pub coupling: Matrix,
    /// The diagonal block of the right node.
    pub right: Matrix,
}

/// Solves the system of a chain of elements, with `first` added to the first diagonal block.
/// Column l of `values` holds the right-hand side at node l, and receives the solution.
/// `None` if the matrix is not positive definite.
pub(crate) fn solve_chain(
    first: &Matrix,
    element: &dyn Fn(usize) -> Element,
    values: &mut Matrix,
) -> Option<()> {
    let (size, nodes) = values.shape();
    let length = (STORED / kept_per_node(size)).max(nodes.isqrt());
    solve_in_segments(first, element, values, length)
}

/// The numbers of a node's panel that lie on or below its diagonal.
fn kept_per_node(size: usize) -> usize {
    3 * size * (size + 1) / 2
}

/// The part of a node's equation that the nodes before it have fixed.
#[derive(Clone)]
struct Carry {
    block: Matrix,
    right_side: Matrix,
}

fn solve_in_segments(
    first: &Matrix,
    element: &dyn Fn(usize) -> Element,
    values: &mut Matrix,
    length: usize,
) -> Option<()> {
    let (size, nodes) = values.shape();
    // Eliminates a node. The panel's rows hold L, then the coupling and the right side times L⁻ᵀ.
    let eliminate = |node: usize, carry: &mut Carry, values: &Matrix| {
        let zero = || Matrix::zeros(size, size);
        let link = if node + 1 < nodes {
            element(node)
        } else {
            Element {
                left: zero(),
                coupling: zero(),
                right: zero(),
            }
        };
        carry.block += link.left;
        super::axpy(carry.right_side.as_mut_slice(), 1.0, values.col(node));
        let mut panel = stack(&[&carry.block, &link.coupling, &carry.right_side]);
        factor_panel(&mut panel)?;
        let coupling = View::from(&panel).rows(size..2 * size);
        carry.block = link.right;
        for j in (0..size).step_by(12) {
            // The lower triangle is enough.
            let (below, width) = (coupling.rows(j..size), 12.min(size - j));
            let target = ViewMut::new(
                &mut carry.block.as_mut_slice()[j * size + j..],
                size - j,
                width,
                size,
            );
            multiply_add(target, -1.0, below, below.rows(0..width).t());
        }
        carry.right_side.fill(0.0);
        let reduced = View::from(&panel).rows(2 * size..2 * size + 1).t();
        multiply_add(
            carry.right_side.as_mut_slice().into(),
            -1.0,
            coupling,
            reduced,
        );
        Some(panel)
    };

    // Segments are counted from the end, so that the one that is not computed twice is full.
    let mut carry = Carry {
        block: first.clone(),
        right_side: Matrix::zeros(1, size),
    };
    let mut checkpoints = vec![(0, carry.clone())];
    for node in 0..nodes.saturating_sub(length) {
        eliminate(node, &mut carry, values)?;
        if (nodes - node - 1) % length == 0 {
            checkpoints.push((node + 1, carry.clone()));
        }
    }
    let (mut end, mut next) = (nodes, vec![0.0; size]);
    let mut factors = Vec::with_capacity(kept_per_node(size) * length.min(nodes));
    for (start, mut carry) in checkpoints.into_iter().rev() {
        for node in start..end {
            let panel = eliminate(node, &mut carry, values)?;
            (0..size).for_each(|j| factors.extend_from_slice(&panel.col(j)[j..]));
        }
        for node in (start..end).rev() {
            let here = values.col_mut(node);
            for j in (0..size).rev() {
                let top = factors.len() - (2 * size + 1 - j);
                let (own, below) = factors[top..].split_at(size - j);
                let known = dot(&own[1..], &here[j + 1..]) + dot(&below[..size], &next);
                here[j] = (below[size] - known) / own[0];
                factors.truncate(top);
            }
            next.copy_from_slice(here);
        }
        end = start;
    }
    Some(())
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::engine::linalg::random_matrix;

    pub fn random_element(size: usize, seed: u64) -> Element {
        let root = random_matrix(3 * size, 2 * size, seed);
        let whole = root.tr_mul(&root);
        let block = |i, j| whole.view((i, j), (size, size)).into();
        Element {
            left: block(0, 0),
            coupling: block(size, 0),
            right: block(size, size),
        }
    }

    pub fn apply(first: &Matrix, element: &dyn Fn(usize) -> Element, x: &Matrix) -> Matrix {
        let mut y = Matrix::zeros(x.nrows(), x.ncols());
        y.set_column(0, &(first * x.column(0)));
        for l in 0..x.ncols() - 1 {
            let (link, a, b) = (element(l), x.column(l), x.column(l + 1));
            y.set_column(
                l,
                &(y.column(l) + &link.left * a + link.coupling.tr_mul(&b)),
            );
            y.set_column(l + 1, &(&link.coupling * a + &link.right * b));
        }
        y
    }

    #[test]
    fn solves_whatever_the_segment_length() {
        for (size, length) in [(1, 1), (5, 3), (14, 4), (6, 12), (6, 50)] {
            let element = |l| random_element(size, l as u64);
            let (first, expected) = (Matrix::identity(size, size), random_matrix(size, 12, 99));
            let mut values = apply(&first, &element, &expected);
            solve_in_segments(&first, &element, &mut values, length).unwrap();
            assert!((values - expected).norm() < 1e-11);
        }
    }
}
