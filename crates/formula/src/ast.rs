//! The syntax tree, and its value at one point.
//!
//! Sums and products are flat lists, so a tree is only as deep as its text is nested. The parser
//! limits that nesting, which makes it safe to recurse over a tree.

use crate::function::{Binary, Function};
use crate::table::interpolate;

/// A coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Var {
    /// The first space coordinate.
    X,
    /// The second space coordinate.
    Y,
    /// Time.
    T,
}

impl Var {
    pub(crate) fn name(self) -> &'static str {
        ["x", "y", "t"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Number(f64),
    Var(Var),
    /// π or e with its value, or a parameter without. Binding leaves none of these.
    Symbol(String, Option<f64>),
    /// The u of a formula that is linear in it.
    Unknown,
    Negate(Box<Expr>),
    /// Two or more terms. A difference is a sum with a negated term.
    Sum(Vec<Expr>),
    /// 1, multiplied or divided by each factor in turn.
    Product(Vec<Factor>),
    Call(Function, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// A condition, the value where it is not zero, and the value elsewhere.
    If(Box<[Expr; 3]>),
    /// An argument, and one or more rows in which nothing varies.
    Table(Box<Expr>, Box<[[Expr; 2]]>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Factor {
    pub divides: bool,
    pub expr: Expr,
}

impl Factor {
    pub(crate) fn times(expr: Expr) -> Self {
        let divides = false;
        Self { divides, expr }
    }

    pub(crate) fn over(expr: Expr) -> Self {
        let divides = true;
        Self { divides, expr }
    }

    /// `product`, multiplied or divided by this factor's `value`.
    pub(crate) fn apply(&self, product: f64, value: f64) -> f64 {
        if self.divides {
            product / value
        } else {
            product * value
        }
    }
}

impl Expr {
    pub(crate) fn call(function: Function, argument: Expr) -> Expr {
        Expr::Call(function, Box::new(argument))
    }

    pub(crate) fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    pub(crate) fn quotient(numerator: Expr, denominator: Expr) -> Expr {
        Expr::Product(vec![Factor::times(numerator), Factor::over(denominator)])
    }

    /// The sum of any number of terms.
    pub(crate) fn sum(mut terms: Vec<Expr>) -> Expr {
        match terms.len() {
            0 => Expr::Number(0.0),
            1 => terms.remove(0),
            _ => Expr::Sum(terms),
        }
    }

    /// The product of any number of factors.
    pub(crate) fn product(mut factors: Vec<Factor>) -> Expr {
        match factors.as_slice() {
            [] => Expr::Number(1.0),
            [only] if !only.divides => factors.remove(0).expr,
            _ => Expr::Product(factors),
        }
    }

    fn for_children<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        match self {
            Expr::Number(_) | Expr::Var(_) | Expr::Symbol(..) | Expr::Unknown => {}
            Expr::Negate(inner) | Expr::Call(_, inner) => visit(inner),
            Expr::Sum(terms) => terms.iter().for_each(visit),
            Expr::Product(factors) => factors.iter().for_each(|factor| visit(&factor.expr)),
            Expr::Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            Expr::If(parts) => parts.iter().for_each(visit),
            Expr::Table(argument, rows) => {
                visit(argument);
                rows.as_flattened().iter().for_each(visit);
            }
        }
    }

    /// Calls `visit` on this node and on every node below it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.for_children(|child| child.walk(visit));
    }

    /// The number of nodes on the longest path down from this one.
    pub(crate) fn height(&self) -> usize {
        let mut below = 0;
        self.for_children(|child| below = below.max(child.height()));
        below + 1
    }

    /// Whether this node or any below it passes `test`.
    pub(crate) fn any(&self, test: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= test(node));
        found
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.any(|node| matches!(node, Expr::Unknown))
    }

    /// The value of a tree that has only numbers and constants for leaves.
    pub(crate) fn constant(&self) -> Option<f64> {
        let varies =
            |node: &Expr| matches!(node, Expr::Var(_) | Expr::Symbol(_, None) | Expr::Unknown);
        (!self.any(varies)).then(|| self.eval(&[0.0; 3]))
    }

    /// The value at `[x, y, t]`. A parameter that is not bound is NaN.
    pub(crate) fn eval(&self, point: &[f64; 3]) -> f64 {
        match self {
            Expr::Number(value) => *value,
            Expr::Var(var) => point[*var as usize],
            Expr::Symbol(_, value) => value.unwrap_or(f64::NAN),
            Expr::Unknown => f64::NAN,
            Expr::Table(argument, rows) => {
                interpolate(rows, argument.eval(point), |entry| entry.eval(point))
            }
            Expr::Negate(inner) => -inner.eval(point),
            Expr::Sum(terms) => terms.iter().map(|term| term.eval(point)).sum(),
            Expr::Product(factors) => factors.iter().fold(1.0, |product, factor| {
                factor.apply(product, factor.expr.eval(point))
            }),
            Expr::Call(function, argument) => function.apply(argument.eval(point)),
            Expr::Binary(operator, left, right) => {
                operator.apply(left.eval(point), right.eval(point))
            }
            Expr::If(parts) => match parts[0].eval(point) {
                condition if condition.is_nan() => f64::NAN,
                0.0 => parts[2].eval(point),
                _ => parts[1].eval(point),
            },
        }
    }
}
