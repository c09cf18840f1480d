//! Symbolic partial derivatives.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, FRAC_2_SQRT_PI, FRAC_PI_2, LOG10_E};

use super::{Builder, Id, Node, Program, bit};
use crate::ast::Var;
use crate::function::{Binary, Function};

impl Program {
    /// The partial derivative away from jumps, whose Dirac masses are left out.
    pub fn derivative(&self, var: Var) -> Program {
        let mut builder = Builder::from(self);
        let zero = builder.number(0.0);
        let mut slopes: Vec<Id> = Vec::with_capacity(self.size());
        for id in 0..self.size() {
            let varies = self.vars[id] & bit(var) != 0;
            slopes.push(if varies {
                builder.differentiate(id, &slopes)
            } else {
                zero
            });
        }
        builder.extract(slopes[self.root()])
    }
}

impl Builder {
    /// The derivative of node `id`, given those of all earlier nodes.
    fn differentiate(&mut self, id: Id, slopes: &[Id]) -> Id {
        match self.nodes[id] {
            Node::Number(_) => self.number(0.0),
            Node::Var(_) => self.number(1.0),
            Node::Add(a, b) => self.add(slopes[a], slopes[b]),
            Node::Multiply(a, b) => self.sum_of_products(slopes[a], b, a, slopes[b]),
            Node::Divide(a, b) => {
                let (one, opposite) = (self.number(1.0), self.scale(-1.0, id));
                let numerator = self.sum_of_products(one, slopes[a], opposite, slopes[b]);
                self.divide(numerator, b)
            }
            Node::Call(function, a) => {
                let outer = self.function_slope(function, a, id);
                self.multiply(outer, slopes[a])
            }
            Node::Table(ref table, a) => {
                let outer = self.table(table.derivative(), a);
                self.multiply(outer, slopes[a])
            }
            Node::Binary(operator, a, b) => {
                let (along_a, along_b) = self.binary_slopes(operator, a, b, id);
                self.sum_of_products(along_a, slopes[a], along_b, slopes[b])
            }
            Node::If(condition, a, b) => self.push(Node::If(condition, slopes[a], slopes[b])),
        }
    }

    /// a b + c d
    fn sum_of_products(&mut self, a: Id, b: Id, c: Id, d: Id) -> Id {
        let (first, second) = (self.multiply(a, b), self.multiply(c, d));
        self.add(first, second)
    }

    /// (constant + factor · a²) ^ exponent
    fn quadratic(&mut self, constant: f64, factor: f64, a: Id, exponent: f64) -> Id {
        let square = self.power(a, 2.0);
        let (constant, term) = (self.number(constant), self.scale(factor, square));
        let sum = self.add(constant, term);
        self.power(sum, exponent)
    }

    /// The derivative of `function` at `a`, where it has the value `result`.
    fn function_slope(&mut self, function: Function, a: Id, result: Id) -> Id {
        use Function::*;
        let (factor, shape) = match function {
            Sin => (1.0, self.call(Cos, a)),
            Cos => (-1.0, self.call(Sin, a)),
            Tan => (1.0, self.quadratic(1.0, 1.0, result, 1.0)),
            Asin => (1.0, self.quadratic(1.0, -1.0, a, -0.5)),
            Acos => (-1.0, self.quadratic(1.0, -1.0, a, -0.5)),
            Atan => (1.0, self.quadratic(1.0, 1.0, a, -1.0)),
            Sinh => (1.0, self.call(Cosh, a)),
            Cosh => (1.0, self.call(Sinh, a)),
            Tanh => (1.0, self.quadratic(1.0, -1.0, result, 1.0)),
            Asinh => (1.0, self.quadratic(1.0, 1.0, a, -0.5)),
            Acosh => (1.0, self.quadratic(-1.0, 1.0, a, -0.5)),
            Atanh => (1.0, self.quadratic(1.0, -1.0, a, -1.0)),
            Exp => (1.0, result),
            Ln => (1.0, self.power(a, -1.0)),
            Log10 => (LOG10_E, self.power(a, -1.0)),
            Sqrt => (0.5, self.power(result, -1.0)),
            Cbrt => (1.0 / 3.0, self.power(result, -2.0)),
            Erf | Erfc => {
                let exponent = self.quadratic(0.0, -1.0, a, 1.0);
                let sign = if function == Erf { 1.0 } else { -1.0 };
                (sign * FRAC_2_SQRT_PI, self.call(Exp, exponent))
            }
            Abs => (1.0, self.call(Sign, a)),
            Sign | Floor | Ceil | Round | Step | Square => return self.number(0.0),
            Triangle => {
                let quarter = self.number(FRAC_PI_2);
                let ahead = self.add(a, quarter);
                (FRAC_2_PI, self.call(Square, ahead))
            }
            Sawtooth => return self.number(FRAC_1_PI),
        };
        self.scale(factor, shape)
    }

    /// The two partial derivatives of `operator` at (a, b), where it has the value `result`.
    fn binary_slopes(&mut self, operator: Binary, a: Id, b: Id, result: Id) -> (Id, Id) {
        match operator {
            Binary::Power => {
                let minus_one = self.number(-1.0);
                let lowered = self.add(b, minus_one);
                let power = self.push(Node::Binary(Binary::Power, a, lowered));
                let logarithm = self.call(Function::Ln, a);
                (self.multiply(b, power), self.multiply(result, logarithm))
            }
            Binary::Min | Binary::Max => {
                let less = self.push(Node::Binary(Binary::Less, a, b));
                let not_less = self.push(Node::Binary(Binary::GreaterEqual, a, b));
                match operator {
                    Binary::Min => (less, not_less),
                    _ => (not_less, less),
                }
            }
            Binary::Mod => {
                let quotient = self.divide(a, b);
                let whole = self.call(Function::Floor, quotient);
                (self.number(1.0), self.scale(-1.0, whole))
            }
            Binary::Atan2 => {
                let (square, opposite) = (self.sum_of_products(a, a, b, b), self.scale(-1.0, a));
                (self.divide(b, square), self.divide(opposite, square))
            }
            _ => (self.number(0.0), self.number(0.0)),
        }
    }
}
