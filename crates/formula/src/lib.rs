//! Text → syntax tree → values. This crate knows nothing of differential equations.
//!
//! ```
//! use pgd_formula::Formula;
//!
//! let formula = Formula::parse("mean + sin(2πt)", &["mean"])?.bind(&[("mean", 2.0)]);
//! assert_eq!(formula.eval(0.0, 0.0, 0.25), 3.0);
//! # Ok::<(), pgd_formula::Error>(())
//! ```

mod ast;
mod bind;
mod builtin;
mod error;
mod function;
mod lexer;
mod mathml;
mod name;
mod number;
mod parser;
mod program;

pub use ast::Var;
pub use error::{Error, ErrorKind, Suggestion, excerpt};
pub use mathml::name_mathml;
pub use name::{check_name, nearest, same_name};
pub use number::{NumberError, read_number, write_number};
pub use program::{Block, Enclosure, Point, Products, Program, Smoothness};

use ast::Expr;

/// The most characters in a formula.
pub const MAX_LENGTH: usize = 10_000;

/// The deepest nesting of brackets, signs and powers in a formula.
pub const MAX_DEPTH: usize = 100;

/// A function of x, y, t and named parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub(crate) expr: Expr,
}

impl Formula {
    /// Reads `text`, in which `parameters` may appear beside x, y, t, π and e.
    pub fn parse(text: &str, parameters: &[&str]) -> Result<Formula, Error> {
        Self::parse_in(text, &[Var::X, Var::Y, Var::T], parameters)
    }

    /// Like [`Formula::parse`], but a coordinate that is not among `vars` is an error.
    pub fn parse_in(text: &str, vars: &[Var], parameters: &[&str]) -> Result<Formula, Error> {
        let tokens = lexer::tokens(text, &name::Scope::new(vars, parameters))?;
        parser::parse(text, tokens).map(|expr| Formula { expr })
    }

    /// The formula with these parameters (or coordinates) replaced by their values, and its
    /// constants folded.
    pub fn bind(&self, values: &[(&str, f64)]) -> Formula {
        let expr = bind::bind(&self.expr, values);
        Formula { expr }
    }

    /// Whether the coordinate appears in the formula.
    pub fn depends_on(&self, var: Var) -> bool {
        self.expr.depends_on(var)
    }

    /// Whether the parameter appears in the formula.
    pub fn uses(&self, parameter: &str) -> bool {
        let mut found = false;
        self.expr.walk(&mut |node| {
            found |= matches!(node, Expr::Symbol(name, None) if name == parameter);
        });
        found
    }

    /// The value of a formula that has no coordinate and no unbound parameter.
    pub fn constant(&self) -> Option<f64> {
        let mut varies = false;
        self.expr.walk(&mut |node| {
            varies |= matches!(node, Expr::Var(_) | Expr::Symbol(_, None));
        });
        (!varies).then(|| self.eval(0.0, 0.0, 0.0))
    }

    /// The value at one point: NaN where the formula is undefined or a parameter is not bound.
    pub fn eval(&self, x: f64, y: f64, t: f64) -> f64 {
        self.expr.eval(&[x, y, t])
    }

    /// The formula as it was read, as one MathML `<mrow>` element.
    pub fn mathml(&self) -> String {
        mathml::mathml(&self.expr)
    }
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        let expr = Expr::Number(value);
        Formula { expr }
    }
}
