//! A JSON value that keeps the order of an object's keys, and any that appear twice.

mod read;

use pgd_formula::write_number;

use super::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Json {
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
    pub(super) fn parse(text: &str) -> Result<Json, Error> {
        read::read(text).map_err(Error::Json)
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

    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Json::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self {
            Json::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub(super) fn whole(&self) -> Option<u64> {
        match self {
            Json::Whole(whole) => Some(*whole),
            _ => None,
        }
    }

    pub(super) fn write(&self, layout: Layout) -> String {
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

impl From<&str> for Json {
    fn from(text: &str) -> Json {
        Json::Text(text.to_owned())
    }
}

impl From<f64> for Json {
    fn from(number: f64) -> Json {
        Json::Number(number)
    }
}

impl From<usize> for Json {
    fn from(count: usize) -> Json {
        Json::Whole(count as u64)
    }
}

impl From<[f64; 2]> for Json {
    fn from(ends: [f64; 2]) -> Json {
        Json::List(ends.map(Json::Number).into())
    }
}

impl<T: Into<Json>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Json {
        value.map_or(Json::Null, T::into)
    }
}

/// Links hold these very escapes, so they are part of format version 1.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            ..' ' => quoted.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
