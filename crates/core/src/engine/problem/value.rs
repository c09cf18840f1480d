//! One field's value, from JSON or from typed text.

use pgd_formula::{Formula, NumberError, excerpt, nearest, read_number, write_number};

use super::Error;
use super::json::{Json, Layout};

pub(super) fn expected(field: &str, what: &str, found: &Json) -> Error {
    let found = excerpt(&found.write(Layout::Compact));
    Error::invalid(field, format!("expected {what}, not {found}"))
}

/// A finite number. Text may also be a constant formula, such as `10*pi`.
pub(super) fn number(field: &str, value: &Json) -> Result<f64, Error> {
    match value {
        Json::Whole(value) => Ok(*value as f64),
        Json::Number(value) => Ok(*value),
        Json::Text(text) => read_number(text).or_else(|error| {
            let formula = Formula::parse_in(text, &[], &[]).ok();
            let constant = formula.and_then(|formula| formula.constant());
            constant
                .filter(|value| value.is_finite() && matches!(error, NumberError::Invalid(_)))
                .ok_or_else(|| Error::invalid(field, error.to_string()))
        }),
        _ => Err(expected(field, "a number", value)),
    }
}

pub(super) fn whole(field: &str, value: &Json) -> Result<u64, Error> {
    /// Above this, a double no longer holds every whole number.
    const EXACT: f64 = (1_u64 << 53) as f64;
    match value {
        Json::Whole(value) => return Ok(*value),
        Json::Text(text) if let Ok(value) = text.trim().parse() => return Ok(value),
        _ => {}
    }
    match number(field, value)? {
        number if number > EXACT => Err(too_large(field, number)),
        number if number >= 0.0 && number.fract() == 0.0 => Ok(number as u64),
        _ => Err(expected(
            field,
            "a whole number that is not negative",
            value,
        )),
    }
}

/// A whole number that fits 32 bits, so that it reads the same in WebAssembly.
pub(super) fn count(field: &str, value: &Json) -> Result<usize, Error> {
    let whole = whole(field, value)?;
    let count = u32::try_from(whole).map_err(|_| too_large(field, whole as f64))?;
    Ok(count as usize)
}

fn too_large(field: &str, number: f64) -> Error {
    Error::invalid(
        field,
        format!("{} is far above the limit", write_number(number)),
    )
}

pub(super) fn flag(field: &str, value: &Json) -> Result<bool, Error> {
    match value {
        Json::Bool(value) => Ok(*value),
        _ => choice(field, value, &["false", "true"]).map(|index| index == 1),
    }
}

/// The index of the value among `names`.
pub(super) fn choice(field: &str, value: &Json, names: &[&str]) -> Result<usize, Error> {
    let text = if let Json::Text(text) = value {
        text.trim()
    } else {
        ""
    };
    names
        .iter()
        .position(|name| name.eq_ignore_ascii_case(text))
        .ok_or_else(|| {
            let hint = match nearest(text, names) {
                Some((name, ..=3)) => format!(" (the nearest is {name})"),
                _ => String::new(),
            };
            expected(field, &format!("one of {}{hint}", names.join(", ")), value)
        })
}

/// The text of a formula or a title.
pub(super) fn text(field: &str, value: &Json) -> Result<String, Error> {
    match value {
        Json::Text(text) => Ok(text.clone()),
        Json::Whole(_) | Json::Number(_) => Ok(value.write(Layout::Compact)),
        _ => Err(expected(field, "text in quotes or a number", value)),
    }
}

/// Whether the value is `null`, blank text or `none`.
pub(super) fn is_blank(value: &Json) -> bool {
    match value {
        Json::Text(text) => matches!(text.trim(), "" | "none" | "null"),
        _ => *value == Json::Null,
    }
}

pub(super) fn optional_number(field: &str, value: &Json) -> Result<Option<f64>, Error> {
    (!is_blank(value)).then(|| number(field, value)).transpose()
}

/// The items of a list. As text that is a JSON list, or `a, b` with or without square brackets.
pub(super) fn list(value: &Json) -> Vec<Json> {
    let text = match value {
        Json::List(items) => return items.clone(),
        Json::Text(text) => text.trim(),
        _ => return vec![value.clone()],
    };
    if let Ok(Json::List(items)) = Json::parse(text) {
        return items;
    }
    let nesting =
        |character| i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
    // The brackets at the ends of `[a]*max[b, c]` are no pair.
    let is_enclosed = |inside: &&str| {
        let deeper = |depth, character| Some(depth + nesting(character)).filter(|&sum| sum >= 0);
        inside.chars().try_fold(0, deeper).is_some()
    };
    let bare = (text
        .strip_prefix('[')
        .and_then(|text| text.strip_suffix(']')))
    .filter(is_enclosed);
    let mut depth = 0;
    let separates = |character: char| {
        depth += nesting(character);
        character == ',' && depth == 0
    };
    let items: Vec<Json> = bare
        .unwrap_or(text)
        .split(separates)
        .map(|item| Json::Text(item.trim().into()))
        .collect();
    // Without a comma the square brackets may be a formula's own.
    if items.len() == 1 {
        vec![value.clone()]
    } else {
        items
    }
}

/// Typed text as a list of two formulas, if it is one. That of `1,5` may be a decimal comma.
pub(super) fn pair(text: &str) -> Option<Json> {
    let items = list(&text.into());
    let is_one_formula = match &items[..] {
        [Json::Text(first), Json::Text(second)] => {
            let ends_number = |character: char| !character.is_ascii_digit() && character != '.';
            let sides = [
                first.rsplit(ends_number).next(),
                second.split(ends_number).next(),
            ];
            let is_digits = |side: &str| !side.is_empty() && !side.contains('.');
            let is_decimal = sides.into_iter().flatten().all(is_digits);
            second.is_empty() || (is_decimal && text.trim() == format!("{first},{second}"))
        }
        items => items.len() != 2,
    };
    (!is_one_formula).then_some(Json::List(items))
}

pub(super) fn interval(field: &str, value: &Json) -> Result<[f64; 2], Error> {
    match list(value).as_slice() {
        [start, end] => Ok([number(field, start)?, number(field, end)?]),
        _ => Err(expected(field, "two numbers, as in [0, 1]", value)),
    }
}
