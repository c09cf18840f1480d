//! Formulas compiled for numerical work: many values at once, ranges, derivatives and products.

mod builder;
mod derivative;
mod enclosure;
mod grid;
mod kernels;
mod polyline;
mod products;
mod ranges;
#[cfg(test)]
mod tests;

pub use enclosure::{Enclosure, Smoothness};
pub use products::Products;

use std::sync::Arc;

use crate::Formula;
use crate::ast::Var;
use crate::function::{Binary, Function};
use builder::Builder;
use polyline::Polyline;

/// The coordinates x, y and t.
pub type Point = [f64; 3];

/// The lowest and the highest x, y and t of a box.
pub type Block = [[f64; 2]; 3];

/// The position of a node in its program.
type Id = usize;

/// One operation on the values of earlier nodes.
#[derive(Clone, Debug, PartialEq)]
enum Node {
    Number(f64),
    Var(Var),
    Add(Id, Id),
    Multiply(Id, Id),
    Divide(Id, Id),
    Call(Function, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
    Table(Arc<Polyline>, Id),
}

impl Node {
    /// The same operation on other operands.
    fn map(&self, mut map: impl FnMut(Id) -> Id) -> Node {
        match *self {
            Node::Number(_) | Node::Var(_) => self.clone(),
            Node::Table(ref table, a) => Node::Table(Arc::clone(table), map(a)),
            Node::Add(a, b) => Node::Add(map(a), map(b)),
            Node::Multiply(a, b) => Node::Multiply(map(a), map(b)),
            Node::Divide(a, b) => Node::Divide(map(a), map(b)),
            Node::Call(function, a) => Node::Call(function, map(a)),
            Node::Binary(operator, a, b) => Node::Binary(operator, map(a), map(b)),
            Node::If(condition, a, b) => Node::If(map(condition), map(a), map(b)),
        }
    }

    fn for_operands(&self, mut visit: impl FnMut(Id)) {
        self.map(|id| {
            visit(id);
            id
        });
    }

    fn eval(&self, point: &Point, value: impl Fn(Id) -> f64) -> f64 {
        match *self {
            Node::Table(ref table, a) => table.value(value(a)),
            Node::Number(number) => number,
            Node::Var(var) => point[var as usize],
            Node::Add(a, b) => value(a) + value(b),
            Node::Multiply(a, b) => value(a) * value(b),
            Node::Divide(a, b) => value(a) / value(b),
            Node::Call(function, a) => function.apply(value(a)),
            Node::Binary(operator, a, b) => operator.apply(value(a), value(b)),
            Node::If(condition, a, b) => match value(condition) {
                condition if condition.is_nan() => f64::NAN,
                0.0 => value(b),
                _ => value(a),
            },
        }
    }
}

/// The bit that stands for `var` in a set of coordinates.
fn bit(var: Var) -> u8 {
    1 << var as u8
}

/// A formula as a list of operations, in which each distinct subexpression appears once.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// Operands come before their users, and the result last.
    nodes: Vec<Node>,
    /// The coordinates on which each node depends.
    vars: Vec<u8>,
}

impl Program {
    /// Compiles a formula whose parameters are bound.
    pub fn new(formula: &Formula) -> Self {
        let mut builder = Builder::default();
        let root = builder.lower(&formula.expr);
        builder.extract(root)
    }

    /// The number of operations, a measure of what one evaluation costs.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    fn root(&self) -> Id {
        self.nodes.len() - 1
    }

    /// Whether the coordinate appears in the program.
    pub fn depends_on(&self, var: Var) -> bool {
        self.vars[self.root()] & bit(var) != 0
    }

    /// The value of a program that has no coordinate.
    pub fn constant(&self) -> Option<f64> {
        match self.nodes[self.root()] {
            Node::Number(value) => Some(value),
            _ => None,
        }
    }

    /// The value at one point.
    pub fn eval(&self, point: &Point) -> f64 {
        let mut values = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            values.push(node.eval(point, |id| values[id]));
        }
        values[self.root()]
    }

    /// The program with one coordinate held at `value`.
    pub fn fix(&self, var: Var, value: f64) -> Program {
        let mut builder = Builder::default();
        let root = builder.import(self, Some((var, value)));
        builder.extract(root)
    }

    /// Functions that change sign wherever a branch of the program changes; `None` if it has a
    /// branch, as of `floor`, that no one such function marks.
    pub fn switches(&self) -> Option<Vec<Program>> {
        use Function::{Abs, Ceil, Floor, Round, Sawtooth, Sign, Square, Step, Triangle};
        let (mut builder, mut switches) = (Builder::from(self), Vec::new());
        for node in &self.nodes {
            let level = match *node {
                Node::Call(Floor | Ceil | Round | Square | Triangle | Sawtooth, _)
                | Node::Binary(Binary::Mod | Binary::Atan2, ..) => return None,
                Node::Call(Abs | Sign | Step, a) => a,
                Node::Table(ref table, a) => builder.table(table.switch(), a),
                Node::Binary(operator, a, b) if operator != Binary::Power => {
                    let opposite = builder.scale(-1.0, b);
                    builder.add(a, opposite)
                }
                _ => continue,
            };
            switches.push(builder.extract(level));
        }
        Some(switches)
    }

    /// `factor` times the program.
    pub fn scaled(&self, factor: f64) -> Program {
        self.times(&Program::from(factor))
    }

    /// The sum of two programs.
    pub fn plus(&self, other: &Program) -> Program {
        self.combine(other, Node::Add)
    }

    /// The product of two programs.
    pub fn times(&self, other: &Program) -> Program {
        self.combine(other, Node::Multiply)
    }

    /// The quotient of two programs.
    pub fn over(&self, other: &Program) -> Program {
        self.combine(other, Node::Divide)
    }

    /// The absolute value.
    pub fn abs(&self) -> Program {
        self.combine(self, |a, _| Node::Call(Function::Abs, a))
    }

    fn combine(&self, other: &Program, node: fn(Id, Id) -> Node) -> Program {
        let mut builder = Builder::from(self);
        let other = builder.import(other, None);
        let root = builder.push(node(self.root(), other));
        builder.extract(root)
    }
}

impl From<f64> for Program {
    fn from(value: f64) -> Self {
        Program {
            nodes: vec![Node::Number(value)],
            vars: vec![0],
        }
    }
}
