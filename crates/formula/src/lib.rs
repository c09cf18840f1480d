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
mod columns;
mod error;
mod function;
mod lexer;
mod linear;
mod mathml;
mod name;
mod number;
mod parser;
mod program;
mod table;

pub use ast::Var;
#[doc(hidden)]
pub use columns::table_from_columns;
pub use error::{Error, ErrorKind, Suggestion, excerpt};
pub use mathml::name_mathml;
pub use name::{check_name, nearest, same_name};
pub use number::{NumberError, read_number, write_number};
pub use program::{Block, Enclosure, Point, Products, Program, Smoothness};

use ast::Expr;
use name::Scope;

/// The most characters in a formula, apart from the numbers in its tables.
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
        Self::parse_within(text, &Scope::new(vars, parameters))
    }

    /// Like [`Formula::parse_in`], but the formula may be linear in an unknown `u`, unless a
    /// parameter has that name. [`Formula::split`] takes the unknown out.
    #[doc(hidden)]
    pub fn parse_linear(text: &str, vars: &[Var], parameters: &[&str]) -> Result<Formula, Error> {
        Self::parse_within(text, &Scope::new(vars, parameters).with_unknown())
    }

    fn parse_within(text: &str, scope: &Scope) -> Result<Formula, Error> {
        parser::parse(text, lexer::tokens(text, scope)?).map(|expr| Formula { expr })
    }

    /// The f and g for which this formula is f + g·u.
    #[doc(hidden)]
    pub fn split(&self) -> [Formula; 2] {
        let parts = linear::split(&self.expr).expect("the parser refuses what is not linear");
        [parts.constant, parts.slope].map(|part| Formula {
            expr: linear::or_zero(part),
        })
    }

    /// Whether the unknown appears in the formula.
    #[doc(hidden)]
    pub fn has_unknown(&self) -> bool {
        self.expr.has_unknown()
    }

    /// What is wrong with the rows of a table once its parameters have these values.
    #[doc(hidden)]
    pub fn table_fault(&self, values: &[(&str, f64)]) -> Option<String> {
        let mut first = None;
        self.expr.walk(&mut |node| {
            if let (None, Expr::Table(_, rows)) = (&first, node) {
                first = table::fault(rows, |entry| bind::bind(entry, values).constant());
            }
        });
        first.map(|(_, message)| message)
    }

    /// The formula with these parameters (or coordinates) replaced by their values, and its
    /// constants folded.
    pub fn bind(&self, values: &[(&str, f64)]) -> Formula {
        let expr = bind::bind(&self.expr, values);
        Formula { expr }
    }

    /// Whether the coordinate appears in the formula.
    pub fn depends_on(&self, var: Var) -> bool {
        self.expr.any(|node| *node == Expr::Var(var))
    }

    /// Whether the parameter appears in the formula.
    pub fn uses(&self, parameter: &str) -> bool {
        (self.expr).any(|node| matches!(node, Expr::Symbol(name, None) if name == parameter))
    }

    /// The value of a formula that has no coordinate and no unbound parameter.
    pub fn constant(&self) -> Option<f64> {
        self.expr.constant()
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
