//! Text → tokens. Every dialect (Python, MATLAB, Unicode, LaTeX) ends here: the parser sees one.

mod latex;
mod words;

use std::ops::Range;

use crate::MAX_LENGTH;
use crate::ast::Expr;
use crate::builtin::Builtin;
use crate::error::{Error, ErrorKind};
use crate::function::{Binary, Function};
use crate::name::{Scope, starts_name};
use crate::number::{is_invisible, is_minus, read_number};

/// Ten thousand rows of ten-digit numbers, and a quarter of what a problem file holds.
const MAX_LENGTH_WITH_TABLES: usize = 250_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Number(f64),
    /// A coordinate, a constant or a parameter.
    Name(Expr),
    Function(Builtin),
    /// A root sign, which needs no brackets.
    Root(Function),
    /// LaTeX's `\frac`.
    Fraction,
    Plus,
    Minus,
    Times,
    Divide,
    FloorDivide,
    Percent,
    Caret,
    Compare(Binary),
    And,
    Or,
    Question,
    Colon,
    Else,
    /// An opening bracket, with the closing one that it needs.
    Open(char),
    Close(char),
    Bar,
    Comma,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// Operators of several characters, which are tried before their first character.
const OPERATORS: [(&str, Kind); 13] = [
    ("**", Kind::Caret),
    (".^", Kind::Caret),
    (".*", Kind::Times),
    ("./", Kind::Divide),
    ("//", Kind::FloorDivide),
    ("<=", Kind::Compare(Binary::LessEqual)),
    (">=", Kind::Compare(Binary::GreaterEqual)),
    ("==", Kind::Compare(Binary::Equal)),
    ("!=", Kind::Compare(Binary::NotEqual)),
    ("~=", Kind::Compare(Binary::NotEqual)),
    ("<>", Kind::Compare(Binary::NotEqual)),
    ("&&", Kind::And),
    ("&", Kind::And),
];

fn symbol(character: char) -> Option<Kind> {
    Some(match character {
        '+' | '＋' => Kind::Plus,
        '*' | '·' | '×' | '⋅' | '∙' | '∗' | '•' => Kind::Times,
        '/' | '÷' | '∕' | '⁄' => Kind::Divide,
        '%' => Kind::Percent,
        '^' | 'ˆ' => Kind::Caret,
        '<' => Kind::Compare(Binary::Less),
        '>' => Kind::Compare(Binary::Greater),
        '≤' | '⩽' => Kind::Compare(Binary::LessEqual),
        '≥' | '⩾' => Kind::Compare(Binary::GreaterEqual),
        '≠' => Kind::Compare(Binary::NotEqual),
        '∧' => Kind::And,
        '∨' => Kind::Or,
        '?' => Kind::Question,
        ':' => Kind::Colon,
        '(' | '（' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        '⌊' => Kind::Open('⌋'),
        '⌈' => Kind::Open('⌉'),
        '）' => Kind::Close(')'),
        ')' | ']' | '}' | '⌋' | '⌉' => Kind::Close(character),
        '|' | '∣' => Kind::Bar,
        ',' => Kind::Comma,
        '√' => Kind::Root(Function::Sqrt),
        '∛' => Kind::Root(Function::Cbrt),
        _ if is_minus(character) => Kind::Minus,
        _ => return None,
    })
}

/// The character that this one is the raised form of.
pub(crate) fn superscript(character: char) -> Option<char> {
    let place = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ˣʸᵗⁿᵃᵇᶜᵏᵐᵖ"
        .chars()
        .position(|raised| raised == character)?;
    "0123456789+-xytnabckmp".chars().nth(place)
}

fn vulgar_fraction(character: char) -> Option<(f64, f64)> {
    Some(match character {
        '½' => (1.0, 2.0),
        '⅓' => (1.0, 3.0),
        '⅔' => (2.0, 3.0),
        '¼' => (1.0, 4.0),
        '¾' => (3.0, 4.0),
        _ => return None,
    })
}

/// The tokens of `text`, the last of which is [`Kind::End`].
pub(crate) fn tokens(text: &str, scope: &Scope) -> Result<Vec<Token>, Error> {
    check_length(text)?;
    refuse_left_side(text)?;
    let mut lexer = Lexer {
        text,
        scope,
        position: 0,
        tokens: Vec::new(),
    };
    while let Some(character) = lexer.rest().chars().next() {
        lexer.token(character)?;
    }
    lexer.push(Kind::End, 0);
    Ok(lexer.tokens)
}

/// The numbers of a table cost next to nothing to evaluate, so they have a limit of their own.
/// They are known by their commas, since no other function takes a long list.
fn check_length(text: &str) -> Result<(), Error> {
    let refuse = |start, message| Err(Error::new(ErrorKind::Limit, start..text.len(), message));
    let has_table = (text.as_bytes().windows(5)).any(|word| word.eq_ignore_ascii_case(b"table"));
    if has_table && let Some((start, _)) = text.char_indices().nth(MAX_LENGTH_WITH_TABLES) {
        let message =
            "a formula with its tables has at most 250,000 characters; keep fewer rows or digits";
        return refuse(start, message);
    }
    let (mut start, mut room) = (0, MAX_LENGTH);
    for piece in text.split_inclusive(',') {
        let is_entry = has_table && read_number(piece.trim_end_matches(',')).is_ok();
        if !is_entry {
            if let Some((offset, _)) = piece.char_indices().nth(room) {
                return refuse(start + offset, "a formula has at most 10,000 characters");
            }
            room -= piece.chars().count();
        }
        start += piece.len();
    }
    Ok(())
}

/// Refuses `f(x) = …`, `@(x) …` and `lambda x: …`, and offers what follows.
fn refuse_left_side(text: &str) -> Result<(), Error> {
    let bytes = text.as_bytes();
    let assignment = |&at: &usize| {
        bytes[at] == b'='
            && bytes.get(at + 1) != Some(&b'=')
            && !(at > 0 && b"<>=!~".contains(&bytes[at - 1]))
    };
    let start = text.trim_start();
    let end = match (0..bytes.len()).find(assignment) {
        Some(end) => end,
        None if start.starts_with("@(") => text.find(')').unwrap_or(text.len()),
        None if start.starts_with("lambda ") && !text.contains('?') => {
            text.find(':').unwrap_or(text.len())
        }
        None => return Ok(()),
    };
    let Some(right) = text.get(end + 1..) else {
        return Ok(());
    };
    let (left, right) = (&text[..end], right.trim());
    let inside_brackets = left.matches('(').count() > left.matches(')').count();
    Err(
        if bytes[end] == b'=' && (inside_brackets || right.is_empty()) {
            Error::new(
                ErrorKind::Syntax,
                end..end + 1,
                "a single = does not compare",
            )
            .replace(text, "==")
        } else {
            Error::new(
                ErrorKind::Syntax,
                0..end + 1,
                "a formula has no left-hand side",
            )
            .offer(text, 0..text.len(), right)
        },
    )
}

struct Lexer<'a> {
    text: &'a str,
    scope: &'a Scope<'a>,
    position: usize,
    tokens: Vec<Token>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The longest start of the remaining text whose characters all pass `test`.
    fn run(&self, test: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.len() - rest.trim_start_matches(test).len()]
    }

    /// Makes a token of the next `length` bytes.
    fn push(&mut self, kind: Kind, length: usize) {
        let span = self.position..self.position + length;
        self.position = span.end;
        self.tokens.push(Token { kind, span });
    }

    fn error(&self, kind: ErrorKind, length: usize, message: &str) -> Error {
        Error::new(kind, self.position..self.position + length, message)
    }

    /// Reads what starts with `character`.
    fn token(&mut self, character: char) -> Result<(), Error> {
        let (rest, width) = (self.rest(), character.len_utf8());
        let is_digit = |character: char| character.is_ascii_digit();
        let closes_statement = character == ';' && rest[1..].trim().is_empty();
        if character.is_whitespace()
            || is_invisible(character)
            || character == '$'
            || closes_statement
        {
            self.position += width;
        } else if is_digit(character) || (character == '.' && rest[1..].starts_with(is_digit)) {
            self.number()?;
        } else if let Some((text, kind)) = OPERATORS.iter().find(|entry| rest.starts_with(entry.0))
        {
            self.push(kind.clone(), text.len());
        } else if let Some(kind) = symbol(character) {
            self.push(kind, width);
        } else if superscript(character).is_some() {
            self.exponent()?;
        } else if let Some((numerator, denominator)) = vulgar_fraction(character) {
            self.push(Kind::Number(numerator / denominator), width);
        } else if character == '\\' {
            self.command()?;
        } else if starts_name(character) {
            self.word()?;
        } else if character == '°' {
            let error = self.error(ErrorKind::Syntax, width, "angles are in radians");
            return Err(error.replace(self.text, "*pi/180"));
        } else {
            let shown = if character.is_control() {
                '�'
            } else {
                character
            };
            let message = format!("the character {shown} has no meaning in a formula");
            return Err(self.error(ErrorKind::Syntax, width, &message));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<(), Error> {
        let (value, length) = crate::number::literal(self.rest());
        match value {
            Ok(value) => self.push(Kind::Number(value), length),
            Err(error) => return Err(self.error(ErrorKind::Limit, length, &error.to_string())),
        }
        Ok(())
    }

    /// Reads raised characters as `^(…)`. All their tokens but the last are empty.
    fn exponent(&mut self) -> Result<(), Error> {
        let raised = self.run(|character| superscript(character).is_some());
        let lowered: String = raised.chars().filter_map(superscript).collect();
        let inner = tokens(&lowered, self.scope).map_err(|error| {
            self.error(
                error.kind,
                raised.len(),
                "this exponent cannot be read; use ^",
            )
        })?;
        self.push(Kind::Caret, 0);
        self.push(Kind::Open(')'), 0);
        for token in inner.into_iter().filter(|token| token.kind != Kind::End) {
            self.push(token.kind, 0);
        }
        self.push(Kind::Close(')'), raised.len());
        Ok(())
    }
}
