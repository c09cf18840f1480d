//! Comparisons, `and`, `or` and choices. A condition is 1 where it holds and 0 elsewhere.

use super::{Parsed, Parser};
use crate::ast::{Expr, Factor};
use crate::builtin::Builtin;
use crate::error::{Error, ErrorKind};
use crate::function::Binary;
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn choice(&mut self) -> Parsed {
        let start = self.span().start;
        let first = self.any()?;
        let span = self.span();
        let python = self.take(Kind::Function(Builtin::If));
        if !python && !self.take(Kind::Question) {
            return Ok(first);
        }
        let second = self.nested(if python { Self::any } else { Self::choice })?;
        if !self.take(if python { Kind::Else } else { Kind::Colon }) {
            let message =
                "a choice needs a value for where its condition fails, as in x < 1 ? 2 : 3";
            return Err(Error::new(ErrorKind::Syntax, span, message).into());
        }
        let (condition, chosen) = if python {
            (second, first)
        } else {
            (first, second)
        };
        let otherwise = self.nested(Self::choice)?;
        self.linear(start, Expr::If(Box::new([condition, chosen, otherwise])))
    }

    /// Conditions joined by `or`: their sum is positive.
    fn any(&mut self) -> Parsed {
        let start = self.span().start;
        let mut parts = vec![self.all()?];
        while self.take(Kind::Or) || self.take_or_bars() {
            parts.push(self.all()?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        self.require_conditions(&parts, start)?;
        Ok(Expr::binary(
            Binary::Greater,
            Expr::Sum(parts),
            Expr::Number(0.0),
        ))
    }

    /// Conditions joined by `and`: their product.
    fn all(&mut self) -> Parsed {
        let start = self.span().start;
        let mut parts = vec![self.comparison()?];
        while self.take(Kind::And) {
            parts.push(self.comparison()?);
        }
        if parts.len() > 1 {
            self.require_conditions(&parts, start)?;
        }
        Ok(Expr::product(
            parts.into_iter().map(Factor::times).collect(),
        ))
    }

    fn require_conditions(&self, parts: &[Expr], start: usize) -> Parsed<()> {
        if parts.iter().all(is_condition) {
            return Ok(());
        }
        let message = "“and” and “or” join comparisons, as in (x > 0) & (t < 1)";
        Err(Error::new(ErrorKind::Syntax, start..self.end(), message).into())
    }

    /// `a < b < c` holds where both `a < b` and `b < c` do.
    fn comparison(&mut self) -> Parsed {
        let start = self.span().start;
        let mut left = self.sum()?;
        let mut links = Vec::new();
        while let Kind::Compare(operator) = *self.peek() {
            self.next += 1;
            let right = self.sum()?;
            if !matches!(self.peek(), Kind::Compare(_)) {
                links.push(Factor::times(Expr::binary(operator, left, right)));
                return self.linear(start, Expr::product(links));
            }
            self.allow_copy(&right)?;
            links.push(Factor::times(Expr::binary(operator, left, right.clone())));
            left = right;
        }
        Ok(left)
    }

    /// The tokens after the next one, up to the end of the enclosing bracket, with their depths.
    fn ahead(&self) -> impl Iterator<Item = (&Kind, usize)> {
        self.tokens[self.next + 1..]
            .iter()
            .scan(0_usize, |depth, token| {
                match token.kind {
                    Kind::Open(_) => *depth += 1,
                    Kind::Close(_) => *depth = depth.checked_sub(1)?,
                    _ => {}
                }
                Some((&token.kind, *depth))
            })
    }

    /// Whether the next `if` is that of `a if c else b` rather than the function.
    pub(super) fn at_python_if(&self) -> bool {
        let called = matches!(self.tokens[self.next + 1].kind, Kind::Open(_));
        let mut bracket = self.ahead().take_while(|&(_, depth)| depth > 0);
        !(called && bracket.any(|entry| entry == (&Kind::Comma, 1)))
    }

    /// Whether the next `|` or `||` means `or`: a comparison follows before any bar could close it.
    pub(super) fn at_or_bar(&self) -> bool {
        let doubled = self.tokens[self.next + 1].kind == Kind::Bar;
        let mut inside = self
            .ahead()
            .take_while(|&entry| doubled || entry != (&Kind::Bar, 0));
        inside.any(|(kind, _)| matches!(kind, Kind::Compare(_)))
    }

    fn take_or_bars(&mut self) -> bool {
        let end = self.span().end;
        let found = !self.in_bars && self.take(Kind::Bar);
        if found && self.span().start == end {
            self.take(Kind::Bar);
        }
        found
    }
}

pub(crate) fn is_condition(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(operator, ..) => operator.is_comparison(),
        Expr::Product(factors) => factors
            .iter()
            .all(|factor| !factor.divides && is_condition(&factor.expr)),
        _ => false,
    }
}
