//! Text as it arrives → the parts of a fragment.
//!
//! Mail and chat programs wrap links, quote them, escape them and run them into the sentence
//! around them. A generated link can be mended freely, since its checksum has the last word. A
//! typed link has none, so it is mended only where there is one reading, and refused elsewhere.

use percent_encoding::percent_decode_str;

use super::Error;
use crate::engine::problem::FILE_LIMIT;

/// Far more than there are keys; it bounds the time spent on a link.
const MAX_PARTS: usize = 1000;

pub(super) struct Parts {
    /// What follows `v1-`, reduced to its letters and digits.
    pub payload: Option<String>,
    /// The decoded keys, each with its value if it has an `=`.
    pub pairs: Vec<(String, Option<String>)>,
}

pub(super) fn parts(text: &str) -> Result<Parts, Error> {
    if text.len() > 2 * FILE_LIMIT {
        return Err(Error::Damaged("it is far too long"));
    }
    let mut fragment = fragment(text)?;
    for escaped in ["&amp;amp;", "&amp;", "&#38;", "\\&"] {
        fragment = fragment.replace(escaped, "&");
    }
    // Escaping the whole fragment leaves it without a plain =, however often it is done.
    for _ in 0..3 {
        if !fragment.contains('=') && has_escape(&fragment) {
            fragment = decode(without_closing_punctuation(&fragment))?;
        }
    }
    let mut segments: Vec<&str> = without_closing_punctuation(&fragment).split('&').collect();
    segments.retain(|segment| !segment.trim().is_empty());
    if segments.len() > MAX_PARTS {
        return Err(Error::Damaged("it is far too long"));
    }
    let mut parts = Parts {
        payload: None,
        pairs: Vec::new(),
    };
    let generated = segments
        .iter()
        .position(|segment| version_of(&unwrapped(segment)).is_some());
    for (index, segment) in segments.into_iter().enumerate() {
        if Some(index) == generated {
            parts.payload = Some(payload(&unwrapped(segment))?);
        } else {
            parts.pairs.push(pair(segment)?);
        }
    }
    Ok(parts)
}

/// What follows the `#`. In a link inside another link's query, the `#` is escaped.
fn fragment(text: &str) -> Result<String, Error> {
    let text = text.trim();
    let plain = text.find('#').filter(|&at| !text[..at].ends_with('&'));
    if let Some(start) = plain {
        // Markdown's [address](address) holds the link twice.
        let fragment = &text[start + 1..];
        return match fragment.split_once("](") {
            Some((_, target)) if target.contains('#') => {
                Ok(target.split_once('#').unwrap_or_default().1.into())
            }
            _ => Ok(fragment.to_owned()),
        };
    }
    match text.split_once("%23") {
        Some((_, inner)) if !inner.split('&').next().unwrap_or_default().contains('=') => decode(
            without_closing_punctuation(inner.split('&').next().unwrap_or_default()),
        ),
        Some((_, inner)) => Ok(inner.to_owned()),
        None if text.contains("://") => Ok(String::new()),
        None => Ok(text.to_owned()),
    }
}

/// `text` without the end of the sentence or the brackets and emphasis that it stood in.
fn without_closing_punctuation(mut text: &str) -> &str {
    const PUNCTUATION: &str = ".,;:!?'\"*_~`>…”’»。";
    const ESCAPED: [&str; 6] = ["%20", "%22", "%3E", "%60", "%E2%80%9D", "%E2%80%99"];
    let surplus = |open, close| {
        text.matches(close)
            .count()
            .saturating_sub(text.matches(open).count())
    };
    let mut unmatched = [(')', surplus('(', ')')), (']', surplus('[', ']'))];
    let opened_by_escape = text
        .matches("%28")
        .count()
        .saturating_sub(text.matches("%29").count());
    unmatched[0].1 = unmatched[0].1.saturating_sub(opened_by_escape);
    // A browser escapes a closing quote. In a generated link such an escape is part of a value.
    let is_typed = text.split('&').any(|part| part.starts_with("preset="));
    while let Some(last) = text.chars().last() {
        if let Some(rest) = ESCAPED
            .iter()
            .find_map(|escaped| text.strip_suffix(escaped).filter(|_| is_typed))
        {
            text = rest;
            continue;
        }
        match unmatched.iter_mut().find(|entry| entry.0 == last) {
            Some((_, count @ 1..)) => *count -= 1,
            _ if last.is_whitespace() || PUNCTUATION.contains(last) => {}
            _ => break,
        }
        text = &text[..text.len() - last.len_utf8()];
    }
    text
}

/// A segment without its escapes, line breaks and quoting marks.
fn unwrapped(segment: &str) -> String {
    let decoded = percent_decode_str(segment).decode_utf8_lossy();
    let joined = decoded.replace("=\r\n", "").replace("=\n", "");
    joined.replace(
        |character: char| character.is_whitespace() || character == '>',
        "",
    )
}

/// The digits of `v1-…` and what follows the dash.
fn version_of(segment: &str) -> Option<(&str, &str)> {
    let (version, payload) = segment
        .strip_prefix(['v', 'V'])?
        .split_once(['-', '‐', '‑', '–'])?;
    let is_number = !version.is_empty() && version.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then_some((version, payload))
}

fn payload(segment: &str) -> Result<String, Error> {
    match version_of(segment).unwrap_or_default() {
        ("1", payload) => {
            // Trackers append their query to whatever the link ends with.
            let payload = payload.split('?').next().unwrap_or_default();
            Ok(payload
                .chars()
                .filter(char::is_ascii_alphanumeric)
                .collect())
        }
        (version, _) => Err(Error::Version(pgd_formula::excerpt(version))),
    }
}

fn pair(segment: &str) -> Result<(String, Option<String>), Error> {
    let joined = unwrapped_lines(segment);
    let head = joined.split('=').next().unwrap_or_default();
    let of_view = super::reserved::view_key(head).is_some();
    let segment = if of_view { &joined } else { segment };
    let (key, value) = match segment.split_once('=') {
        Some((key, value)) => (key, Some(value)),
        None => (segment, None),
    };
    let (key, value) = (
        decode(key)?.trim().to_owned(),
        value.map(decode).transpose()?,
    );
    if of_view {
        return Ok((key, value));
    }
    // In a formula, `x` and `> 1` on two lines may be a comparison or a quoted `x1`, and
    // `x%5E2` may be a remainder or an escaped power.
    let text = value.as_deref().unwrap_or_default();
    if key.contains(char::is_control) || text.contains(char::is_control) {
        return Err(Error::Damaged("it was broken across lines"));
    }
    if has_escape(text) {
        return Err(Error::Damaged("it was escaped twice"));
    }
    Ok((key, value))
}

/// The lines of `segment` joined, without their quoting marks.
fn unwrapped_lines(segment: &str) -> String {
    let lines = segment.split(['\n', '\r']);
    lines
        .map(|line| line.trim_start_matches(['>', ' ']).trim_end())
        .collect()
}

fn starts_with_hex_pair(text: &str) -> bool {
    text.as_bytes()
        .get(..2)
        .is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
}

fn has_escape(text: &str) -> bool {
    text.split('%').skip(1).any(starts_with_hex_pair)
}

fn decode(text: &str) -> Result<String, Error> {
    let whole = text.split('%').skip(1).all(starts_with_hex_pair);
    match percent_decode_str(text).decode_utf8() {
        Ok(decoded) if whole => Ok(decoded.into_owned()),
        _ => Err(Error::Damaged("a % escape in it is cut short")),
    }
}
