//! Sets a field by its key. A file, `--set`, a link and the page's controls all come through here.

use crate::engine::order::sort_by_number;
use pgd_formula::{excerpt, same_name};

use super::json::Json;
use super::keys::{self, Absent, Key, PLANE, names_in};
use super::kind::{AXES, Kind};
use super::value::{expected, is_blank, pair};
use super::{Document, Error, parameter};

fn is_section(path: &[&str]) -> bool {
    path == ["parameters"] || !names_in(path).is_empty()
}

impl Document {
    /// Sets the parameter or the field that `key` names, such as `Pe` or `solver.method`.
    ///
    /// `parameters.NAME` adds a parameter. Setting `domain.y` makes the problem two-dimensional,
    /// and blank text clears it, as it does any optional field. On an error nothing changes.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let key = self.full_key(key);
        let path: Vec<&str> = key.split('.').collect();
        let value = match Json::parse(value) {
            Ok(object @ Json::Object(_)) if is_section(&path) => object,
            _ if let Some(Key {
                kind: Kind::FormulaOrPerAxis,
                ..
            }) = keys::find(&path)
                && let Some(pair) = pair(value) =>
            {
                pair
            }
            _ => Json::Text(value.to_owned()),
        };
        let mut edited = self.clone();
        edited.assign(&path, &value)?;
        *self = edited;
        Ok(())
    }

    /// The dotted key that a parameter's name or an index such as `[0]` is short for.
    pub(super) fn full_key(&self, key: &str) -> String {
        let key = key.trim();
        if let Some(parameter) = self.parameter(key) {
            return format!("parameters.{}.value", parameter.name);
        }
        let vectors = keys::all().iter().filter(|row| row.kind.parts() == AXES);
        for row in vectors {
            match key.strip_prefix(&row.path) {
                Some(".0" | "[0]") => return format!("{}.x", row.path),
                Some(".1" | "[1]") => return format!("{}.y", row.path),
                _ => {}
            }
        }
        key.to_owned()
    }

    pub(super) fn assign(&mut self, path: &[&str], value: &Json) -> Result<(), Error> {
        let field = &path.join(".");
        let obstacles: Option<Vec<_>> = keys::under(path).map(|key| key.obstacle(self)).collect();
        if let Some([obstacle, ..]) = obstacles.as_deref() {
            return Err(Error::invalid(field, *obstacle));
        }
        match (path, value) {
            (_, Json::Object(entries)) if is_section(path) => self.assign_section(path, entries),
            (["boundary", _], Json::Text(text)) if is_section(path) && text.trim().is_empty() => {
                self.clear(path);
                self.complete();
                Ok(())
            }
            (["boundary", _], _) if is_section(path) => {
                let wanted = "an object with the keys value, flux, or both and where";
                Err(expected(field, wanted, value))
            }
            (["parameters", name], _) => {
                parameter::assign(&mut self.parameters, name, "value", value)
            }
            (["parameters", name, key], _) if parameter::FIELDS.contains(key) => {
                parameter::assign(&mut self.parameters, name, key, value)
            }
            _ if let Some(key) = keys::find(path) => {
                let value = match (&key.absent, &key.kind) {
                    (Absent::Unset, kind)
                        if is_blank(value) && !matches!(kind, Kind::Parameters) =>
                    {
                        Json::Null
                    }
                    (_, kind) => kind.read(field, value, self.dimension())?,
                };
                self.put(field, value);
                Ok(())
            }
            ([list @ .., part], _)
                if let Some(key) = keys::find(list)
                    && let Some(index) = key.kind.parts().iter().position(|name| name == part) =>
            {
                self.assign_part(key, index, field, value)
            }
            _ if is_section(path) => {
                let wanted = format!("an object with the keys {}", names_in(path).join(", "));
                Err(expected(field, &wanted, value))
            }
            _ => Err(self.unknown(path)),
        }
    }

    /// Sets one item of a list.
    fn assign_part(
        &mut self,
        key: &Key,
        index: usize,
        field: &str,
        value: &Json,
    ) -> Result<(), Error> {
        let mut items = match self.value(&key.path) {
            Some(Json::List(items)) if index < items.len() => items.clone(),
            Some(Json::Text(_)) if index == 0 && self.dimension() == 1 => {
                self.put(&key.path, key.kind.read_part(field, value)?);
                return Ok(());
            }
            Some(shared @ Json::Text(_)) if self.dimension() == 2 => vec![shared.clone(); 2],
            _ => {
                return Err(Error::invalid(
                    field,
                    key.obstacle(self).unwrap_or(PLANE.otherwise),
                ));
            }
        };
        items[index] = key.kind.read_part(field, value)?;
        self.put(&key.path, Json::List(items));
        Ok(())
    }

    fn assign_section(&mut self, path: &[&str], entries: &[(String, Json)]) -> Result<(), Error> {
        // In the table's order, since a key may decide which later ones there are. A name that is
        // not in the table comes first: if it is mistyped, that may be the cause of other faults.
        let names = names_in(path);
        let mut entries: Vec<_> = entries.iter().collect();
        sort_by_number(&mut entries, |entry| {
            names
                .iter()
                .position(|name| *name == entry.0)
                .map_or(-1.0, |place| place as f64)
        });
        // A side's object is its whole condition.
        if matches!(path, ["boundary", _]) && !entries.is_empty() {
            self.clear(path);
        }
        for (index, (name, value)) in entries.iter().enumerate() {
            let inner = [path, &[name.as_str()]].concat();
            let is_given = |name: &str| {
                entries[..index].iter().any(|(earlier, _)| match path {
                    ["parameters"] => same_name(earlier, name),
                    _ => earlier == name,
                })
            };
            if is_given(name) {
                let field = excerpt(&inner.join("."));
                return Err(Error::Duplicate { field });
            }
            if let Some((section, other)) = keys::find(&inner)
                .and_then(|key| key.alternative(self))
                .map(Key::split)
                && is_given(other)
            {
                let message = format!(
                    "a side has a {other} or a {name}, not both, unless a where says which part has the value"
                );
                return Err(Error::invalid(section, message));
            }
            self.assign(&inner, value)?;
        }
        match path {
            ["parameters", name] if self.parameter(name).is_none() => {
                Err(parameter::missing_value(name))
            }
            _ => Ok(()),
        }
    }
}
