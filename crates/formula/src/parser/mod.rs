//! Tokens → tree, by recursive descent. From the loosest binding to the tightest:
//!
//! ```text
//! choice      c ? a : b      a if c else b
//! logic       or, then and
//! comparison  a < b <= c
//! sum         a + b - c
//! product     a * b / c      a b
//! sign        -a
//! power       a ^ b ^ c      from the right
//! operand     2   x   sin(a)   (a)   |a|   √a   \frac{a}{b}
//! ```

pub(crate) mod logic;
mod operand;
mod table;

use std::ops::Range;

use crate::MAX_DEPTH;
use crate::ast::{Expr, Factor};
use crate::builtin::Builtin;
use crate::error::{Error, ErrorKind, excerpt};
use crate::function::{Binary, Function};
use crate::lexer::{Kind, Token};

/// One level of nesting, as in `1 - 2*sin(…)^2`, takes about five nodes. Text that is built to
/// take more must not be able to exhaust the stack of whatever walks the tree.
const MAX_HEIGHT: usize = 5 * (MAX_DEPTH + 1);

/// The error is boxed to keep the frames of the recursion small.
type Parsed<T = Expr> = Result<T, Box<Error>>;

pub(crate) fn parse(text: &str, tokens: Vec<Token>) -> Result<Expr, Error> {
    let mut parser = Parser {
        text,
        has_unknown: tokens
            .iter()
            .any(|token| token.kind == Kind::Name(Expr::Unknown)),
        tokens,
        next: 0,
        depth: 0,
        in_bars: false,
        copied: 0,
    };
    match parser.choice() {
        Ok(expr) if expr.height() > MAX_HEIGHT => Err(too_deep(0..text.len())),
        Ok(expr) if *parser.peek() == Kind::End => Ok(expr),
        Ok(_) => Err(*parser.unexpected()),
        Err(error) => Err(*error),
    }
}

fn too_deep(span: Range<usize>) -> Error {
    Error::new(
        ErrorKind::Limit,
        span,
        "a formula nests at most 100 levels deep",
    )
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// The index of the next token. It never passes the last, which is [`Kind::End`].
    next: usize,
    depth: usize,
    /// Whether the innermost open bracket is a `|`, so that the next one closes it.
    in_bars: bool,
    /// The number of nodes that were copied, as the middle of `a < b < c` is.
    copied: usize,
    /// Whether the unknown appears anywhere in the text.
    has_unknown: bool,
}

impl Parser<'_> {
    fn peek(&self) -> &Kind {
        &self.tokens[self.next].kind
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.next].span.clone()
    }

    /// Where the last token that was taken ends.
    fn end(&self) -> usize {
        self.next
            .checked_sub(1)
            .map_or(0, |last| self.tokens[last].span.end)
    }

    fn take(&mut self, kind: Kind) -> bool {
        let found = *self.peek() == kind;
        self.next += usize::from(found);
        found
    }

    /// Applies a rule one level deeper. Every cycle of the recursion passes through here.
    fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(self.span()).into());
        }
        let expr = rule(self)?;
        self.depth -= 1;
        Ok(expr)
    }

    /// Accounts for a copy of `expr`. Nested copies would otherwise double the tree at each level.
    fn allow_copy(&mut self, expr: &Expr) -> Parsed<()> {
        expr.walk(&mut |_| self.copied += 1);
        if self.copied > crate::MAX_LENGTH {
            let message = "the formula is too intricate: its conditions are nested too deeply";
            return Err(Error::new(ErrorKind::Limit, self.span(), message).into());
        }
        Ok(())
    }

    /// Passes on `expr`, just read from `start` on, if it is linear. The parts of a formula come
    /// here from the inside out, so the error marks the smallest that is at fault.
    fn linear(&self, start: usize, expr: Expr) -> Parsed {
        if !self.has_unknown || crate::linear::split(&expr).is_some() {
            return Ok(expr);
        }
        let span = start..self.end();
        let message = format!("{} is not linear in u", excerpt(&self.text[span.clone()]));
        Err(Error::new(ErrorKind::Nonlinear, span, message).into())
    }

    fn sum(&mut self) -> Parsed {
        let mut terms = vec![self.product()?];
        loop {
            if self.take(Kind::Plus) {
                terms.push(self.product()?);
            } else if self.take(Kind::Minus) {
                terms.push(Expr::Negate(Box::new(self.product()?)));
            } else {
                return Ok(Expr::sum(terms));
            }
        }
    }

    fn product(&mut self) -> Parsed {
        let (start, mut has_remainder) = (self.span().start, false);
        let mut factors = vec![Factor::times(self.signed()?)];
        loop {
            let operator = self.peek().clone();
            if self.take(Kind::Times) || self.factor_follows() {
                factors.push(Factor::times(self.signed()?));
            } else if self.take(Kind::Divide) {
                factors.push(Factor::over(self.divisor(start)?));
            } else if self.take(Kind::Percent) || self.take(Kind::FloorDivide) {
                // Each of these nests all that precedes it, which the depth limit would not see.
                if std::mem::replace(&mut has_remainder, true) {
                    let message = "a second % or // in one product needs brackets";
                    return Err(Error::new(ErrorKind::Bracket, start..self.end(), message).into());
                }
                let (left, right) = (Expr::product(factors), self.divisor(start)?);
                factors = vec![Factor::times(match operator {
                    Kind::Percent => Expr::binary(Binary::Mod, left, right),
                    _ => Expr::call(Function::Floor, Expr::quotient(left, right)),
                })];
            } else {
                return self.linear(start, Expr::product(factors));
            }
        }
    }

    /// Whether the next token starts a factor that multiplies without a sign, as in `2x`.
    fn factor_follows(&self) -> bool {
        match self.peek() {
            Kind::Function(Builtin::If) => !self.at_python_if(),
            Kind::Name(_) | Kind::Function(_) | Kind::Root(_) | Kind::Fraction | Kind::Open(_) => {
                true
            }
            Kind::Bar => !self.in_bars && !self.at_or_bar(),
            _ => false,
        }
    }

    /// What follows a division sign in the product that begins at `start`.
    fn divisor(&mut self, start: usize) -> Parsed {
        let inner = self.span().start;
        let divisor = self.signed()?;
        if self.factor_follows() {
            return Err(self.ambiguous(start, inner));
        }
        Ok(divisor)
    }

    /// The error for `1/2x` and its like: the factors that follow may or may not belong to the
    /// part that begins at `inner`, in the construct that begins at `start`.
    fn ambiguous(&mut self, start: usize, inner: usize) -> Box<Error> {
        let (cut, resume) = (self.end(), self.span().start);
        while self.factor_follows() {
            if let Err(error) = self.nested(Self::signed) {
                return error;
            }
        }
        let (text, end) = (self.text, self.end());
        let (head, part, tail) = (&text[start..inner], &text[inner..cut], &text[resume..end]);
        let message = format!("{} is ambiguous", excerpt(&text[start..end]));
        Error::new(ErrorKind::Ambiguous, start..end, message)
            .replace(text, &format!("({head}{part})*{tail}"))
            .replace(text, &format!("{head}({part}*{tail})"))
            .into()
    }

    fn signed(&mut self) -> Parsed {
        if self.take(Kind::Minus) {
            Ok(Expr::Negate(Box::new(self.nested(Self::signed)?)))
        } else if self.take(Kind::Plus) {
            self.nested(Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Parsed {
        let start = self.span().start;
        let base = self.operand()?;
        if !self.take(Kind::Caret) {
            return self.linear(start, base);
        }
        let inner = self.span().start;
        let exponent = self.nested(Self::signed)?;
        // x^2y is plainly x²·y, but whoever writes e^-2t or 2^3x may mean either.
        let bracketed = matches!(self.tokens[self.next - 1].kind, Kind::Close(_));
        let doubtful = match &base {
            Expr::Symbol(name, Some(_)) => name == "e",
            Expr::Number(_) => self.end() == self.span().start,
            _ => false,
        };
        if doubtful && !bracketed && self.plain_name_follows() {
            return Err(self.ambiguous(start, inner));
        }
        self.linear(start, Expr::binary(Binary::Power, base, exponent))
    }

    /// Whether a coordinate, a parameter or π comes next. The e of `e^x e^t` starts a new factor.
    fn plain_name_follows(&self) -> bool {
        match self.peek() {
            Kind::Name(Expr::Symbol(name, Some(_))) => name != "e",
            kind => matches!(kind, Kind::Name(_)),
        }
    }

    /// The error for a token that follows a complete formula.
    fn unexpected(&self) -> Box<Error> {
        let (text, span) = (self.text, self.span());
        let token = excerpt(&text[span.clone()]);
        if let Some(error) = self.decimal_comma(self.next) {
            return error;
        }
        Box::new(match self.peek() {
            Kind::Close(_) => {
                let message = format!("this {token} closes no bracket");
                let mended = [&text[..span.start], &text[span.end..]].concat();
                Error::new(ErrorKind::Bracket, span, message).offer(text, 0..text.len(), &mended)
            }
            Kind::Number(_) => {
                let gap = self.end()..span.start;
                let before = self.tokens[self.next - 1].span.start;
                let mended = [&text[before..gap.start], "*", &text[span.clone()]].concat();
                let message = format!("an operator is missing before {token}");
                let mut error = Error::new(ErrorKind::Syntax, before..span.end, message);
                let digits = [&text[before..gap.start], &text[span]];
                if crate::number::may_group_thousands(digits[0], digits[1]) {
                    error = error.replace(text, &digits.concat());
                }
                error.replace(text, &mended)
            }
            Kind::Comma => Error::new(
                ErrorKind::Syntax,
                span,
                "a comma only separates the arguments of a function",
            ),
            _ => Error::new(ErrorKind::Syntax, span, format!("{token} is out of place")),
        })
    }

    /// The error for the token at `index`, if it is a comma with digits right against both sides.
    fn decimal_comma(&self, index: usize) -> Option<Box<Error>> {
        let [before, comma, after] = self.tokens.get(index.checked_sub(1)?..index + 2)? else {
            return None;
        };
        let whole = &self.text[before.span.start..comma.span.start];
        let decimals = &self.text[comma.span.end..after.span.end];
        let digits =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_number =
            decimals.starts_with(|c: char| c.is_ascii_digit()) && !decimals.contains('.');
        if comma.kind != Kind::Comma || !digits(whole) || !is_number {
            return None;
        }
        let span = before.span.start..after.span.end;
        let message = format!("{} has a decimal comma", excerpt(&self.text[span.clone()]));
        let error = Error::new(ErrorKind::DecimalComma, span, message)
            .replace(self.text, &format!("{whole}.{decimals}"));
        Some(Box::new(
            if crate::number::may_group_thousands(whole, decimals) {
                error.replace(self.text, &format!("{whole}{decimals}"))
            } else {
                error
            },
        ))
    }
}
