//! Single numbers, as people type them into a box.

use std::fmt;

use crate::error::excerpt;

/// Why a text is not a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NumberError {
    /// The text is not a number at all.
    Invalid(String),
    /// The comma, as in `1,000`, may mark decimals or thousands.
    Ambiguous(String),
    /// The number is too large or too small for double precision.
    OutOfRange(String),
}

impl fmt::Display for NumberError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Invalid(text) if text.is_empty() => formatter.write_str("a number is needed"),
            Self::Invalid(text) => write!(formatter, "{text} is not a number"),
            Self::Ambiguous(text) => {
                let (decimal, whole) = (text.replace(',', "."), text.replace(',', ""));
                write!(formatter, "{text} is ambiguous; write {decimal} or {whole}")
            }
            Self::OutOfRange(text) => {
                write!(formatter, "{text} is beyond the range of double precision")
            }
        }
    }
}

impl std::error::Error for NumberError {}

/// Hyphens and dashes, which word processors put in place of the minus sign.
pub(crate) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '\u{2010}'..='\u{2014}' | '﹣' | '－')
}

/// Zero-width characters, which come along when text is copied from a page.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}')
}

/// Whether the comma in `whole,decimals` could also be a thousands separator.
pub(crate) fn may_group_thousands(whole: &str, decimals: &str) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && decimals.len() == 3
        && digits(whole)
        && digits(decimals)
}

/// The unsigned number at the start of `text`, and its length in bytes.
pub(crate) fn literal(text: &str) -> (Result<f64, NumberError>, usize) {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut rest = text.trim_start_matches(is_digit);
    if let Some(decimals) = rest.strip_prefix('.') {
        rest = decimals.trim_start_matches(is_digit);
    }
    let is_zero = text[..text.len() - rest.len()]
        .trim_matches(['0', '.'])
        .is_empty();
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        let digits = exponent.strip_prefix(|sign| sign == '+' || is_minus(sign));
        let digits = digits.unwrap_or(exponent);
        if digits.starts_with(is_digit) {
            rest = digits.trim_start_matches(is_digit);
        }
    }
    let written = &text[..text.len() - rest.len()];
    let value = match written.replace(is_minus, "-").parse::<f64>() {
        Ok(value) if value.is_finite() && (value != 0.0 || is_zero) => Ok(value),
        Ok(_) => Err(NumberError::OutOfRange(excerpt(written))),
        Err(_) => Err(NumberError::Invalid(excerpt(text))),
    };
    (value, written.len())
}

/// Reads a finite number such as `1e-5`, `−2` or `0,5`. A comma is a decimal comma, and is refused
/// where it could also separate thousands.
pub fn read_number(text: &str) -> Result<f64, NumberError> {
    let text =
        text.trim_matches(|character: char| character.is_whitespace() || is_invisible(character));
    let (sign, unsigned) = match text.strip_prefix(is_minus) {
        Some(unsigned) => (-1.0, unsigned),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if let Some((whole, decimals)) = unsigned.split_once(',')
        && may_group_thousands(whole, decimals)
    {
        return Err(NumberError::Ambiguous(excerpt(text)));
    }
    let pointed = unsigned.replace(',', ".");
    match literal(&pointed) {
        (Ok(value), length) if length == pointed.len() => Ok(sign * value),
        (Err(error @ NumberError::OutOfRange(_)), _) => Err(error),
        _ => Err(NumberError::Invalid(excerpt(text))),
    }
}

/// The shortest text that [`read_number`] reads back as exactly `value`, with an exponent if the
/// number is very large or very small.
pub fn write_number(value: f64) -> String {
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}
