//! Numbers, names, brackets and calls.

use std::mem::replace;
use std::ops::Range;

use super::{Parsed, Parser};
use crate::ast::Expr;
use crate::builtin::Builtin;
use crate::error::{Error, ErrorKind, excerpt};
use crate::function::{Binary, Function};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Parsed {
        let (kind, span) = (self.peek().clone(), self.span());
        self.next += 1;
        match kind {
            Kind::Number(value) => Ok(Expr::Number(value)),
            Kind::Name(name) => self.refuse_call(&name, span).map(|()| name),
            Kind::Function(builtin) => self.call(builtin, span),
            Kind::Open(closer) => {
                let inner = self.enclosed(false)?;
                self.close(Kind::Close(closer), span)?;
                Ok(match closer {
                    '⌋' => Expr::call(Function::Floor, inner),
                    '⌉' => Expr::call(Function::Ceil, inner),
                    _ => inner,
                })
            }
            Kind::Bar => {
                let inner = self.enclosed(true)?;
                self.close(Kind::Bar, span)?;
                Ok(Expr::call(Function::Abs, inner))
            }
            Kind::Root(function) => self.root(function, span.start),
            Kind::Fraction => {
                let numerator = self.fraction_part()?;
                Ok(Expr::quotient(numerator, self.fraction_part()?))
            }
            _ => {
                self.next -= 1;
                Err(self.missing())
            }
        }
    }

    /// What stands between two brackets or two bars.
    fn enclosed(&mut self, in_bars: bool) -> Parsed {
        let outer = replace(&mut self.in_bars, in_bars);
        let inner = self.nested(Self::choice)?;
        self.in_bars = outer;
        Ok(inner)
    }

    fn close(&mut self, closer: Kind, opener: Range<usize>) -> Parsed<()> {
        let symbol = if let Kind::Close(symbol) = closer {
            symbol
        } else {
            '|'
        };
        if self.take(closer) {
            return Ok(());
        }
        let text = self.text;
        let message = format!("the bracket {} is not closed", &text[opener.clone()]);
        let error = Error::new(ErrorKind::Bracket, opener.clone(), message);
        // A closing bracket of the wrong shape is replaced, unless an outer bracket may need it.
        let end = match self.peek() {
            Kind::Close(_) if self.depth == 0 => self.span().end,
            Kind::Close(_) | Kind::End => self.end(),
            _ => return Err(self.unexpected()),
        };
        let mended = format!("{}{symbol}", &text[opener.start..self.end()]);
        Err(error.offer(text, opener.start..end, &mended).into())
    }

    fn root(&mut self, function: Function, start: usize) -> Parsed {
        let (inner, bracketed) = (self.span().start, matches!(self.peek(), Kind::Open(_)));
        let radicand = self.nested(if bracketed {
            Self::operand
        } else {
            Self::power
        })?;
        if !bracketed && self.plain_name_follows() && self.end() == self.span().start {
            return Err(self.ambiguous(start, inner));
        }
        Ok(Expr::call(function, radicand))
    }

    /// A numerator or a denominator. Its braces are the same level of nesting as the fraction.
    fn fraction_part(&mut self) -> Parsed {
        match self.peek() {
            Kind::Open(_) => self.operand(),
            _ => self.nested(Self::operand),
        }
    }

    /// `k(1 - x)` is a product, but `mu(t)` looks like a function that the parameter is not.
    fn refuse_call(&self, name: &Expr, span: Range<usize>) -> Parsed<()> {
        // u(0) and u(t - 1) are values elsewhere, or a unit step.
        if *name == Expr::Unknown && matches!(self.peek(), Kind::Open(')' | ']')) {
            let message = "the unknown takes no arguments; write u alone, or u*(…) for a product";
            let span = span.start..self.span().end;
            return Err(Error::new(ErrorKind::Ambiguous, span, message).into());
        }
        let (Expr::Symbol(name, None), [open, inside, close, ..]) =
            (name, &self.tokens[self.next..])
        else {
            return Ok(());
        };
        let (Kind::Open(')'), Kind::Name(Expr::Var(var)), Kind::Close(_)) =
            (&open.kind, &inside.kind, &close.kind)
        else {
            return Ok(());
        };
        let message = format!("{name} is a number, not a function");
        let error = Error::new(ErrorKind::Ambiguous, span.start..close.span.end, message);
        Err(error
            .replace(self.text, &format!("{name}*{}", var.name()))
            .into())
    }

    /// A call, perhaps with a power before its bracket, as in `sin²(x)`.
    fn call(&mut self, builtin: Builtin, name: Range<usize>) -> Parsed {
        let mut exponent = None;
        if self.take(Kind::Caret) {
            if builtin == Builtin::Unary(Function::Exp) {
                let error = Error::new(
                    ErrorKind::Syntax,
                    name,
                    "exp is a function, not the number e",
                );
                return Err(error.replace(self.text, "e").into());
            }
            let negative = self.take(Kind::Minus);
            let power = self.nested(Self::operand)?;
            if negative || matches!(power, Expr::Negate(_)) {
                return Err(self.inverse_or_reciprocal(builtin, name.start));
            }
            exponent = Some(power);
        }
        let (Kind::Open(closer @ (')' | ']' | '}')), opener) = (self.peek().clone(), self.span())
        else {
            return Err(self.needs_brackets(name));
        };
        self.next += 1;
        let (mut arguments, mut commas) = (vec![self.enclosed(false)?], Vec::new());
        while self.take(Kind::Comma) {
            commas.push(self.next - 1);
            arguments.push(self.enclosed(false)?);
        }
        self.close(Kind::Close(closer), opener)?;
        if builtin == Builtin::Table {
            self.check_table(&arguments[1..], name.start, &commas)?;
        }
        self.check_arguments(builtin, name, &commas)?;
        if builtin == Builtin::Heaviside && arguments.len() == 2 {
            self.allow_copy(&arguments[0])?;
        }
        let call = builtin.call(arguments);
        Ok(match exponent {
            Some(exponent) => Expr::binary(Binary::Power, call, exponent),
            None => call,
        })
    }

    fn check_arguments(
        &self,
        builtin: Builtin,
        name: Range<usize>,
        commas: &[usize],
    ) -> Parsed<()> {
        let (count, (allowed, in_words)) = (commas.len() + 1, builtin.arity());
        if allowed.contains(&count) {
            return Ok(());
        }
        let decimal = commas.iter().find_map(|&comma| self.decimal_comma(comma));
        let message = format!("{} takes {in_words}, not {count}", &self.text[name.clone()]);
        let error = Error::new(ErrorKind::Arguments, name.start..self.end(), message);
        Err(decimal
            .filter(|_| count > *allowed.end())
            .unwrap_or(error.into()))
    }

    fn inverse_or_reciprocal(&self, builtin: Builtin, start: usize) -> Box<Error> {
        let (span, name) = (start..self.end(), builtin.name());
        let message = format!("a negative power on {name} may mean its inverse or a reciprocal");
        let mut error = Error::new(ErrorKind::Ambiguous, span, message);
        let inverse = format!("arc{name}");
        if Builtin::find(&inverse).is_some() {
            error = error.replace(self.text, &inverse);
        }
        error.replace(self.text, &format!("1/{name}")).into()
    }

    fn needs_brackets(&mut self, name: Range<usize>) -> Box<Error> {
        let (text, head, start) = (self.text, self.end(), self.span().start);
        let message = format!("the function {} needs brackets", &text[name.clone()]);
        let error = Error::new(ErrorKind::Bracket, name.clone(), message);
        let mut end = None;
        while matches!(self.peek(), Kind::Number(_) | Kind::Name(_)) {
            let Ok(_) = self.nested(Self::power) else {
                break;
            };
            end = Some(self.end());
        }
        Box::new(match end {
            Some(end) => {
                let mended = format!("{}({})", &text[name.start..head], &text[start..end]);
                error.offer(text, name.start..end, &mended)
            }
            None => error,
        })
    }

    /// The error for a token that stands where an operand should.
    fn missing(&self) -> Box<Error> {
        let shown = |span: &Range<usize>| excerpt(&self.text[span.clone()]);
        let (span, message) = match self.next.checked_sub(1) {
            Some(last) if self.tokens[last].span.is_empty() => {
                (self.span(), "this exponent is not complete".to_owned())
            }
            Some(last) => {
                let span = self.tokens[last].span.clone();
                let message = format!("something is missing after {}", shown(&span));
                (span, message)
            }
            None if *self.peek() == Kind::End => {
                (0..self.text.len(), "the formula is empty".into())
            }
            None => (
                self.span(),
                format!("something is missing before {}", shown(&self.span())),
            ),
        };
        Error::new(ErrorKind::Syntax, span, message).into()
    }
}
