//! The names of the functions, and the tree that a call of each one stands for.

use std::ops::RangeInclusive;

use crate::ast::Expr;
use crate::function::{Binary, Function};

/// What a function's name means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Builtin {
    Unary(Function),
    /// 1 over a function, such as the secant.
    Reciprocal(Function),
    Binary(Binary),
    Log2,
    /// NumPy's `square`, which is no wave.
    Squared,
    Hypot,
    /// The step, whose value at 0 is the second argument, or ½ without one.
    Heaviside,
    Clamp,
    If,
    Table,
}

/// Every function name. The first name of a function is the one it is typeset with.
pub(crate) const BUILTINS: &[(&str, Builtin)] = {
    use Builtin::{Clamp, Heaviside, Hypot, If, Log2, Reciprocal, Table, Unary};
    use Function::*;
    &[
        ("sin", Unary(Sin)),
        ("cos", Unary(Cos)),
        ("tan", Unary(Tan)),
        ("exp", Unary(Exp)),
        ("ln", Unary(Ln)),
        ("log", Unary(Ln)),
        ("log10", Unary(Log10)),
        ("log2", Log2),
        ("sqrt", Unary(Sqrt)),
        ("cbrt", Unary(Cbrt)),
        ("arcsin", Unary(Asin)),
        ("asin", Unary(Asin)),
        ("arccos", Unary(Acos)),
        ("acos", Unary(Acos)),
        ("arctan", Unary(Atan)),
        ("atan", Unary(Atan)),
        ("sinh", Unary(Sinh)),
        ("cosh", Unary(Cosh)),
        ("tanh", Unary(Tanh)),
        ("asinh", Unary(Asinh)),
        ("arcsinh", Unary(Asinh)),
        ("acosh", Unary(Acosh)),
        ("arccosh", Unary(Acosh)),
        ("atanh", Unary(Atanh)),
        ("arctanh", Unary(Atanh)),
        ("sec", Reciprocal(Cos)),
        ("csc", Reciprocal(Sin)),
        ("cot", Reciprocal(Tan)),
        ("sech", Reciprocal(Cosh)),
        ("csch", Reciprocal(Sinh)),
        ("coth", Reciprocal(Tanh)),
        ("erf", Unary(Erf)),
        ("erfc", Unary(Erfc)),
        ("abs", Unary(Abs)),
        ("fabs", Unary(Abs)),
        ("sign", Unary(Sign)),
        ("sgn", Unary(Sign)),
        ("floor", Unary(Floor)),
        ("ceil", Unary(Ceil)),
        ("round", Unary(Round)),
        ("step", Unary(Step)),
        ("heaviside", Heaviside),
        ("square", Unary(Square)),
        ("triangle", Unary(Triangle)),
        ("sawtooth", Unary(Sawtooth)),
        ("min", Builtin::Binary(Binary::Min)),
        ("minimum", Builtin::Binary(Binary::Min)),
        ("max", Builtin::Binary(Binary::Max)),
        ("maximum", Builtin::Binary(Binary::Max)),
        ("mod", Builtin::Binary(Binary::Mod)),
        ("pow", Builtin::Binary(Binary::Power)),
        ("atan2", Builtin::Binary(Binary::Atan2)),
        ("arctan2", Builtin::Binary(Binary::Atan2)),
        ("hypot", Hypot),
        ("clamp", Clamp),
        ("clip", Clamp),
        ("if", If),
        ("ifelse", If),
        ("where", If),
        ("table", Table),
    ]
};

impl Builtin {
    /// The function of this name, in any case.
    pub(crate) fn find(name: &str) -> Option<Builtin> {
        let entry = BUILTINS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name));
        entry.map(|(_, builtin)| *builtin)
    }

    pub(crate) fn name(self) -> &'static str {
        let entry = BUILTINS.iter().find(|(_, builtin)| *builtin == self);
        entry.map_or("square", |(name, _)| name)
    }

    /// The numbers of arguments that it takes, and the same in words.
    pub(crate) fn arity(self) -> (RangeInclusive<usize>, &'static str) {
        match self {
            Self::Heaviside => (1..=2, "one or two arguments"),
            Self::Binary(_) | Self::Hypot => (2..=2, "two arguments"),
            Self::Clamp | Self::If => (3..=3, "three arguments"),
            Self::Table => (3..=usize::MAX, "a variable and pairs of numbers"),
            _ => (1..=1, "one argument"),
        }
    }

    /// The tree of a call with as many arguments as [`Builtin::arity`] allows.
    pub(crate) fn call(self, arguments: Vec<Expr>) -> Expr {
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().unwrap_or(Expr::Number(0.5));
        let squared = |base| Expr::binary(Binary::Power, base, Expr::Number(2.0));
        match self {
            Self::Unary(function) => Expr::call(function, next()),
            Self::Reciprocal(function) => {
                Expr::quotient(Expr::Number(1.0), Expr::call(function, next()))
            }
            Self::Binary(operator) => Expr::binary(operator, next(), next()),
            Self::Log2 => {
                let ln_2 = Expr::call(Function::Ln, Expr::Number(2.0));
                Expr::quotient(Expr::call(Function::Ln, next()), ln_2)
            }
            Self::Squared => squared(next()),
            Self::Hypot => {
                let squares = Expr::Sum(vec![squared(next()), squared(next())]);
                Expr::call(Function::Sqrt, squares)
            }
            Self::Heaviside => heaviside(next(), next()),
            Self::Clamp => {
                let raised = Expr::binary(Binary::Max, next(), next());
                Expr::binary(Binary::Min, raised, next())
            }
            Self::If => Expr::If(Box::new([next(), next(), next()])),
            Self::Table => {
                let argument = Box::new(next());
                let rows = std::iter::from_fn(|| Some([arguments.next()?, arguments.next()?]));
                Expr::Table(argument, rows.collect())
            }
        }
    }
}

fn heaviside(argument: Expr, at_zero: Expr) -> Expr {
    let zero = Expr::Number(0.0);
    match at_zero {
        Expr::Number(0.0) => Expr::binary(Binary::Greater, argument, zero),
        Expr::Number(1.0) => Expr::call(Function::Step, argument),
        Expr::Number(0.5) => {
            let sign = Expr::call(Function::Sign, argument);
            Expr::quotient(Expr::Sum(vec![Expr::Number(1.0), sign]), Expr::Number(2.0))
        }
        at_zero => {
            let is_zero = Expr::binary(Binary::Equal, argument.clone(), zero);
            let step = Expr::call(Function::Step, argument);
            Expr::If(Box::new([is_zero, at_zero, step]))
        }
    }
}
