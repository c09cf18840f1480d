//! LaTeX commands → tokens.

use super::words::name_at;
use super::{Kind, Lexer, symbol};
use crate::error::{Error, ErrorKind, excerpt};
use crate::function::Function;
use crate::name::greek_letter;

/// Commands that only size or space what follows.
const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    quad qquad displaystyle textstyle";

/// Commands that only choose a typeface for the name in their braces.
const TYPEFACES: &str = "mathrm mathit operatorname text textrm textup";

/// Commands that stand for one character, which comes first.
const SYMBOLS: &str = "·cdot ×times ÷div ∗ast ≤le ≤leq ≤leqslant ≥ge ≥geq ≥geqslant <lt >gt ≠ne \
    ≠neq ∧land ∧wedge ∨lor ∨vee |vert |lvert |rvert ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil %bmod";

impl Lexer<'_> {
    /// Reads what starts with a backslash.
    pub(super) fn command(&mut self) -> Result<(), Error> {
        let rest = self.rest();
        let after = rest[1..].trim_start_matches(|character: char| character.is_ascii_alphabetic());
        let length = rest.len() - after.len();
        let command = &rest[1..length];
        let among = |list: &str| list.split(' ').any(|entry| entry == command);
        let character = SYMBOLS.split(' ').find_map(|entry| {
            let mut characters = entry.chars();
            characters.next().filter(|_| characters.as_str() == command)
        });
        if command.is_empty() && after.starts_with([',', ';', ':', '!', ' ', '(', ')', '[', ']']) {
            self.position += 2;
        } else if among(LAYOUT) || (command.is_empty() && after.starts_with(['{', '}', '|'])) {
            self.position += length;
        } else if let Some(kind) = character.and_then(symbol) {
            self.push(kind, length);
        } else if among("frac dfrac tfrac") {
            self.push(Kind::Fraction, length);
            self.single_digits(2);
        } else if command == "sqrt" && after.starts_with("[3]") {
            self.push(Kind::Root(Function::Cbrt), length + 3);
        } else if command == "sqrt" && !after.starts_with('[') {
            self.push(Kind::Root(Function::Sqrt), length);
        } else if let Some(word) = braced_name(after).filter(|_| among(TYPEFACES)) {
            self.name(word, length + word.len() + 2)?;
        } else if command != "sqrt"
            && (greek_letter(command).is_some() || self.scope.meaning(command).is_some())
        {
            let subscript = if after.starts_with('_') {
                name_at(after)
            } else {
                ""
            };
            let length = length + subscript.len();
            self.name(&rest[..length], length)?;
        } else {
            let message = match command {
                "sqrt" => "of LaTeX's roots only \\sqrt and \\sqrt[3] are read; use a power".into(),
                _ => format!("the LaTeX command \\{} is not read here", excerpt(command)),
            };
            return Err(self.error(ErrorKind::Latex, length, &message));
        }
        Ok(())
    }

    /// Reads up to `count` digits as one number each, as TeX does in `\frac12`.
    fn single_digits(&mut self, count: usize) {
        for _ in 0..count {
            self.position += self.run(char::is_whitespace).len();
            match self.rest().as_bytes().first() {
                Some(digit @ b'0'..=b'9') => self.push(Kind::Number(f64::from(digit - b'0')), 1),
                _ => return,
            }
        }
    }
}

/// The name in `{name}` at the start of `text`.
fn braced_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let word = name_at(inside);
    (!word.is_empty() && inside[word.len()..].starts_with('}')).then_some(word)
}
