//! Builds programs, folding constants and sharing equal subexpressions.

use std::sync::Arc;

use super::{Id, Node, Polyline, Program, bit};
use crate::ast::{Expr, Var};
use crate::function::{Binary, Function};

/// A growing list of nodes. Equal expressions get the same [`Id`].
#[derive(Default)]
pub(super) struct Builder {
    pub nodes: Vec<Node>,
    pub vars: Vec<u8>,
}

impl From<&Program> for Builder {
    fn from(program: &Program) -> Self {
        let Program { nodes, vars } = program.clone();
        Builder { nodes, vars }
    }
}

impl Builder {
    pub fn constant(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn push(&mut self, node: Node) -> Id {
        let is = |id, value| self.constant(id) == Some(value);
        match node {
            Node::Add(zero, other) | Node::Add(other, zero) if is(zero, 0.0) => return other,
            Node::Multiply(one, other) | Node::Multiply(other, one) if is(one, 1.0) => {
                return other;
            }
            Node::Divide(other, one) | Node::Binary(Binary::Power, other, one) if is(one, 1.0) => {
                return other;
            }
            Node::If(condition, _, other) if is(condition, 0.0) => return other,
            Node::If(condition, chosen, _) if is(condition, 1.0) => return chosen,
            Node::If(_, a, b) if a == b => return a,
            _ => {}
        }
        let (mut vars, mut newest) = (0, 0);
        node.for_operands(|id| {
            vars |= self.vars[id];
            newest = newest.max(id);
        });
        match node {
            Node::Number(_) => {}
            Node::Var(var) => vars = bit(var),
            _ if vars == 0 => {
                let value = node.eval(&[0.0; 3], |id| self.constant(id).unwrap_or(f64::NAN));
                return self.number(value);
            }
            Node::Multiply(zero, _) | Node::Multiply(_, zero) if is(zero, 0.0) => return zero,
            Node::Divide(zero, _) if is(zero, 0.0) => return zero,
            _ => {}
        }
        if let Some(offset) = self.nodes[newest..].iter().position(|old| *old == node) {
            return newest + offset;
        }
        self.nodes.push(node);
        self.vars.push(vars);
        self.nodes.len() - 1
    }

    pub fn number(&mut self, value: f64) -> Id {
        self.push(Node::Number(value))
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.push(Node::Add(a, b))
    }

    pub fn multiply(&mut self, a: Id, b: Id) -> Id {
        self.push(Node::Multiply(a, b))
    }

    pub fn divide(&mut self, a: Id, b: Id) -> Id {
        self.push(Node::Divide(a, b))
    }

    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        let factor = self.number(factor);
        self.multiply(factor, a)
    }

    pub fn call(&mut self, function: Function, a: Id) -> Id {
        self.push(Node::Call(function, a))
    }

    pub fn power(&mut self, base: Id, exponent: f64) -> Id {
        let exponent = self.number(exponent);
        self.push(Node::Binary(Binary::Power, base, exponent))
    }

    pub fn table(&mut self, table: Polyline, a: Id) -> Id {
        self.push(Node::Table(Arc::new(table), a))
    }

    fn lower_table(&mut self, argument: &Expr, rows: &[[Expr; 2]]) -> Id {
        let row = |row: &[Expr; 2]| Some([row[0].constant()?, row[1].constant()?]);
        let argument = self.lower(argument);
        match rows.iter().map(row).collect() {
            Some(rows) => self.table(Polyline::new(rows), argument),
            None => self.number(f64::NAN),
        }
    }

    pub fn lower(&mut self, expr: &Expr) -> Id {
        let node = match expr {
            Expr::Number(value) => Node::Number(*value),
            Expr::Var(var) => Node::Var(*var),
            Expr::Symbol(_, value) => Node::Number(value.unwrap_or(f64::NAN)),
            Expr::Unknown => Node::Number(f64::NAN),
            Expr::Table(argument, rows) => return self.lower_table(argument, rows),
            Expr::Negate(inner) => Node::Multiply(self.number(-1.0), self.lower(inner)),
            Expr::Sum(terms) => {
                return terms.iter().fold(self.number(0.0), |sum, term| {
                    let term = self.lower(term);
                    self.add(sum, term)
                });
            }
            Expr::Product(factors) => {
                return factors.iter().fold(self.number(1.0), |product, factor| {
                    let value = self.lower(&factor.expr);
                    if factor.divides {
                        self.divide(product, value)
                    } else {
                        self.multiply(product, value)
                    }
                });
            }
            Expr::Call(function, argument) => Node::Call(*function, self.lower(argument)),
            Expr::Binary(operator, a, b) => Node::Binary(*operator, self.lower(a), self.lower(b)),
            Expr::If(parts) => {
                let [condition, a, b] = parts.each_ref().map(|part| self.lower(part));
                Node::If(condition, a, b)
            }
        };
        self.push(node)
    }

    /// Copies `program` in, perhaps with one coordinate replaced by a number.
    pub fn import(&mut self, program: &Program, fixed: Option<(Var, f64)>) -> Id {
        let mut ids: Vec<Id> = Vec::with_capacity(program.size());
        for node in &program.nodes {
            let node = match fixed {
                Some((var, value)) if *node == Node::Var(var) => Node::Number(value),
                _ => node.map(|id| ids[id]),
            };
            ids.push(self.push(node));
        }
        ids[program.root()]
    }

    /// The program of the nodes that `root` needs.
    pub fn extract(&self, root: Id) -> Program {
        let mut needed = vec![false; root + 1];
        needed[root] = true;
        for id in (0..=root).rev() {
            if needed[id] {
                self.nodes[id].for_operands(|operand| needed[operand] = true);
            }
        }
        let mut renamed = vec![0; root + 1];
        let (mut nodes, mut vars) = (Vec::new(), Vec::new());
        for id in (0..=root).filter(|&id| needed[id]) {
            renamed[id] = nodes.len();
            nodes.push(self.nodes[id].map(|operand| renamed[operand]));
            vars.push(self.vars[id]);
        }
        Program { nodes, vars }
    }
}
