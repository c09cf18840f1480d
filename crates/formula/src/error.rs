//! What is wrong with a formula, where, and how to mend it.

use std::fmt;
use std::ops::Range;

/// Why a formula was refused.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    /// The kind of fault.
    pub kind: ErrorKind,
    /// The bytes of the text to mark.
    pub span: Range<usize>,
    /// The fault and its mend, in words.
    pub message: String,
    /// Ways to mend the text, the likeliest first.
    pub suggestions: Vec<Suggestion>,
}

/// The kinds of fault in a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A name that would be valid as a parameter, but is not one.
    UnknownName(String),
    /// A call of something that is not a function.
    UnknownFunction,
    /// A coordinate that the formula may not depend on.
    Coordinate,
    /// A comma between digits.
    DecimalComma,
    /// Text with two natural readings.
    Ambiguous,
    /// A bracket that is missing or has no partner.
    Bracket,
    /// The wrong number of arguments.
    Arguments,
    /// A LaTeX command that is not understood.
    Latex,
    /// A formula that is too long or too deep, or a number that is too large.
    Limit,
    /// Any other text that is not a formula.
    Syntax,
    /// A use of the unknown u that is not linear.
    Nonlinear,
    /// Rows that make no table.
    Table,
}

/// One way to mend a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// The part that changes, as it will read.
    pub label: String,
    /// The whole formula after the change.
    pub text: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            kind,
            span,
            message: message.into(),
            suggestions: Vec::new(),
        }
    }

    /// Offers to replace the part `range` of `text`, and says so in the message.
    pub(crate) fn offer(mut self, text: &str, range: Range<usize>, replacement: &str) -> Self {
        let label = excerpt(replacement);
        let lead = if self.suggestions.is_empty() {
            "; write "
        } else {
            " or "
        };
        self.message = format!("{}{lead}{label}", self.message);
        let text = [&text[..range.start], replacement, &text[range.end..]].concat();
        self.suggestions.push(Suggestion { label, text });
        self
    }

    /// Offers to replace the marked part of `text`.
    pub(crate) fn replace(self, text: &str, replacement: &str) -> Self {
        let span = self.span.clone();
        self.offer(text, span, replacement)
    }
}

/// `text` fit for a message: on one line, with its middle left out if it is long.
pub fn excerpt(text: &str) -> String {
    const END: usize = 24;
    let blank = |c: char| if c.is_control() { ' ' } else { c };
    let mut characters: Vec<char> = text.trim().chars().map(blank).collect();
    if characters.len() > 2 * END + 1 {
        characters.drain(END + 1..characters.len() - END);
        characters[END] = '…';
    }
    characters.into_iter().collect()
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
