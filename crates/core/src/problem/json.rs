//! A JSON value that keeps the order of an object's keys, and any that appear twice.

use std::fmt;

use pgd_formula::write_number;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::Error;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Json {
    Null,
    Bool(bool),
    /// Apart from other numbers, since a seed needs all 64 bits.
    Whole(u64),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// How [`Json::write`] spaces its text.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Compact,
    /// At this depth. The two outer levels of objects have one key a line.
    Indented(usize),
}

impl Json {
    /// Reads a JSON object.
    pub(super) fn parse(text: &str) -> Result<Json, Error> {
        let fault = match serde_json::from_str(text) {
            Ok(object @ Json::Object(_)) => return Ok(object),
            Ok(_) => "it must be one object, in { }".to_owned(),
            Err(_) if text.trim().is_empty() => "it is empty".to_owned(),
            Err(error) => format!("{error}{}", hint(text, &error)),
        };
        Err(Error::Json(fault))
    }

    pub(super) fn get(&self, key: &str) -> Option<&Json> {
        let Json::Object(entries) = self else {
            return None;
        };
        entries
            .iter()
            .find(|entry| entry.0 == key)
            .map(|entry| &entry.1)
    }

    pub(super) fn write(&self, layout: Layout) -> String {
        let quoted = |text: &str| serde_json::to_string(text).unwrap_or_default();
        let (comma, colon, inner) = match layout {
            Layout::Compact => (",", ":", layout),
            Layout::Indented(depth) => (", ", ": ", Layout::Indented(depth + 1)),
        };
        match self {
            Json::Null => "null".to_owned(),
            Json::Bool(value) => value.to_string(),
            Json::Whole(value) => value.to_string(),
            Json::Number(value) => write_number(*value),
            Json::Text(text) => quoted(text),
            Json::List(items) => {
                let items: Vec<String> = items.iter().map(|item| item.write(inner)).collect();
                format!("[{}]", items.join(comma))
            }
            Json::Object(entries) => {
                let entry =
                    |(key, value): &(String, Json)| quoted(key) + colon + &value.write(inner);
                let entries: Vec<String> = entries.iter().map(entry).collect();
                match layout {
                    Layout::Compact => format!("{{{}}}", entries.join(comma)),
                    Layout::Indented(2..) => format!("{{ {} }}", entries.join(comma)),
                    Layout::Indented(depth) => {
                        let line = format!("\n{}", "  ".repeat(depth));
                        format!("{{{line}  {}{line}}}", entries.join(&format!(",{line}  ")))
                    }
                }
            }
        }
    }
}

/// Names the usual causes of a syntax error in a file that was written by hand.
fn hint(text: &str, error: &serde_json::Error) -> &'static str {
    let line = text
        .split('\n')
        .nth(error.line().saturating_sub(1))
        .unwrap_or_default();
    let start = line.floor_char_boundary(error.column().saturating_sub(1));
    match line[start..].chars().next() {
        Some('“' | '”' | '„' | '\'' | '‘' | '’') => "; JSON needs straight double quotes",
        Some('/' | '#') => "; JSON has no comments, and a formula goes in quotes",
        Some('`') => "; remove the ``` lines around it",
        Some('N' | 'I') => "; text goes in quotes, and NaN and Infinity are not numbers in JSON",
        Some('−' | '–') => "; JSON needs the hyphen - as its minus sign",
        Some('\u{a0}' | '\u{202f}') => "; this is a no-break space, and JSON needs a plain one",
        Some('0'..='9') if line[..start].ends_with(',') => {
            "; JSON needs a decimal point, not a comma"
        }
        _ if line[..start].ends_with('\\') => "; in JSON a backslash is written \\\\",
        _ => "",
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Whole(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Number(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element()? {
            items.push(item);
        }
        Ok(Json::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = access.next_entry()? {
            entries.push(entry);
        }
        Ok(Json::Object(entries))
    }
}
