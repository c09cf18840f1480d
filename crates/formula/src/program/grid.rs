//! Values along a line, or on a tensor grid.

use super::{Node, Point, Program, bit, kernels};
use crate::ast::Var;
use crate::function::Binary;

/// How many points are computed at once: few enough to stay in the cache.
const CHUNK: usize = 256;

impl Program {
    /// The values where `var` takes each of `positions`, and the other coordinates are as in `at`.
    pub fn line(&self, var: Var, positions: &[f64], at: &Point) -> Vec<f64> {
        let other = if var == Var::T { Var::X } else { Var::T };
        self.grid((var, positions), (other, &[at[other as usize]]), at)
    }

    /// The values on a grid of two coordinates, the first running fastest. Each subexpression is
    /// computed only along the coordinates on which it depends.
    pub fn grid(&self, along: (Var, &[f64]), across: (Var, &[f64]), at: &Point) -> Vec<f64> {
        let (length, root) = (along.1.len(), self.root());
        let chunk = CHUNK.min(length.max(1));
        let is_vector = |id: usize| self.vars[id] & bit(along.0) != 0;
        let mut feeds_vector = vec![false; self.size()];
        feeds_vector[root] = true;
        for id in (0..self.size()).filter(|&id| is_vector(id)) {
            self.nodes[id].for_operands(|operand| feeds_vector[operand] = true);
        }
        let mut values = vec![0.0; length * across.1.len()];
        let mut table = vec![0.0; self.size() * chunk];
        for (index, positions) in along.1.chunks(chunk).enumerate() {
            for (row, &position) in across.1.iter().enumerate() {
                let mut point = *at;
                point[across.0 as usize] = position;
                for (id, node) in self.nodes.iter().enumerate() {
                    let first_time = row == 0 && (index == 0 || is_vector(id));
                    if !first_time && self.vars[id] & bit(across.0) == 0 {
                        continue;
                    }
                    let (earlier, results) = table.split_at_mut(id * chunk);
                    if is_vector(id) {
                        let count = positions.len();
                        let operand = |id: usize| &earlier[id * chunk..][..count];
                        eval_many(node, positions, operand, &mut results[..count]);
                    } else {
                        let copies = if feeds_vector[id] { chunk } else { 1 };
                        results[..copies].fill(node.eval(&point, |id| earlier[id * chunk]));
                    }
                }
                values[row * length + index * chunk..][..positions.len()]
                    .copy_from_slice(&table[root * chunk..][..positions.len()]);
            }
        }
        values
    }
}

fn eval_many<'a>(
    node: &Node,
    positions: &[f64],
    operand: impl Fn(usize) -> &'a [f64],
    results: &mut [f64],
) {
    fn zip(results: &mut [f64], a: &[f64], b: &[f64], operation: impl Fn(f64, f64) -> f64) {
        for ((result, &a), &b) in results.iter_mut().zip(a).zip(b) {
            *result = operation(a, b);
        }
    }
    match *node {
        Node::Var(_) => results.copy_from_slice(positions),
        Node::Add(a, b) => zip(results, operand(a), operand(b), |a, b| a + b),
        Node::Multiply(a, b) => zip(results, operand(a), operand(b), |a, b| a * b),
        Node::Divide(a, b) => zip(results, operand(a), operand(b), |a, b| a / b),
        Node::Call(function, a) => kernels::apply(function, operand(a), results),
        Node::Binary(Binary::Power, a, b) if operand(b).iter().all(|&b| b == 2.0) => {
            zip(results, operand(a), operand(a), |a, b| a * b);
        }
        _ => {
            for (index, result) in results.iter_mut().enumerate() {
                *result = node.eval(&[0.0; 3], |id| operand(id)[index]);
            }
        }
    }
}
