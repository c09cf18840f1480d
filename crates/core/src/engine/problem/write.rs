//! The document → JSON, and one field's value as text.

use super::json::{Json, Layout};
use super::keys::{self, Absent, Key, names_in};
use super::kind::Kind;
use super::{Document, Parameter, parameter};

/// Whether keys that have their `Absent::Default` are written.
#[derive(Clone, Copy, PartialEq)]
enum Defaults {
    Written,
    LeftOut,
}

/// An object without its null entries, or null if it has no others.
fn object<'a>(entries: impl Iterator<Item = (&'a str, Json)>) -> Json {
    let set = entries.filter(|entry| entry.1 != Json::Null);
    let entries: Vec<_> = set.map(|(name, value)| (name.to_owned(), value)).collect();
    (!entries.is_empty())
        .then_some(Json::Object(entries))
        .into()
}

fn parameter_entry(parameter: &Parameter) -> (&str, Json) {
    let fields = parameter::FIELDS.into_iter().zip(parameter.values());
    (&parameter.name, object(fields))
}

impl Document {
    /// The section or the value at `path`; null if nothing in it is written.
    fn json(&self, path: &[&str], defaults: Defaults) -> Json {
        match keys::find(path) {
            Some(Key {
                kind: Kind::Parameters,
                ..
            }) => object(self.parameters.iter().map(parameter_entry)),
            Some(key) => self.written(key, defaults).cloned().into(),
            None => {
                let entry = |name| (name, self.json(&[path, &[name]].concat(), defaults));
                object(names_in(path).into_iter().map(entry))
            }
        }
    }

    fn written(&self, key: &Key, defaults: Defaults) -> Option<&Json> {
        let is_implied = match key.absent {
            Absent::Omitted(_) => true,
            Absent::Default(_) => defaults == Defaults::LeftOut,
            _ => false,
        };
        let implied = key.default(self).filter(|_| is_implied);
        self.value(&key.path)
            .filter(|&value| Some(value) != implied.as_ref())
    }

    /// The text of the problem file, with the defaults written out.
    pub fn to_json(&self) -> String {
        self.json(&[], Defaults::Written).write(Layout::Indented(0)) + "\n"
    }

    /// The shortest problem file that reads as this one: no spaces and no defaults.
    pub(crate) fn to_compact_json(&self) -> String {
        self.json(&[], Defaults::LeftOut).write(Layout::Compact)
    }

    /// The value at `key` as [`Document::set`] takes it; `None` if it is unknown or not written.
    pub fn get(&self, key: &str) -> Option<String> {
        let key = self.full_key(key);
        let path: Vec<&str> = key.split('.').collect();
        let mut value = &self.json(&path[..1], Defaults::Written);
        for (depth, name) in path.iter().enumerate().skip(1) {
            value = match value {
                Json::List(items) => items.get(
                    names_in(&path[..depth])
                        .iter()
                        .position(|part| part == name)?,
                )?,
                // One formula for all axes is also that of each.
                Json::Text(_)
                    if names_in(&path[..depth])
                        .iter()
                        .take(self.dimension())
                        .any(|axis| axis == name) =>
                {
                    value
                }
                _ => value.get(name)?,
            };
        }
        (*value != Json::Null).then(|| as_typed(value))
    }

    /// The key and the value of every field that is written, in the file's order. A parameter's
    /// value has its bare name for a key. Two problems differ where these do.
    pub fn entries(&self) -> Vec<(String, String)> {
        let mut entries = Vec::new();
        for key in keys::all() {
            match (&key.kind, self.written(key, Defaults::Written)) {
                (Kind::Parameters, _) => {
                    entries.extend(self.parameters.iter().flat_map(parameter_entries))
                }
                (Kind::FormulaPerAxis | Kind::FormulaOrPerAxis, Some(_)) => {
                    let formulas = self.formulas_at(&key.path).into_iter();
                    entries.extend(formulas.map(|(key, text)| (key, text.to_owned())));
                }
                (_, value) => {
                    entries.extend(value.map(|value| (key.path.clone(), as_typed(value))))
                }
            }
        }
        entries
    }
}

fn parameter_entries(parameter: &Parameter) -> impl Iterator<Item = (String, String)> {
    let key = |field| match field {
        "value" => parameter.name.clone(),
        _ => format!("parameters.{}.{field}", parameter.name),
    };
    let fields = parameter::FIELDS.into_iter().zip(parameter.values());
    fields
        .filter(|entry| entry.1 != Json::Null)
        .map(move |(field, value)| (key(field), as_typed(&value)))
}

fn as_typed(value: &Json) -> String {
    value
        .text()
        .map_or_else(|| value.write(Layout::Compact), str::to_owned)
}
