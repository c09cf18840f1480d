//! The document → JSON, and one field's value as text.

use super::json::{Json, Layout};
use super::{Boundary, Document, Parameter, SIDES, VERSION};

/// An object without its null entries and its empty objects.
fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
    let entries = entries
        .into_iter()
        .map(|(key, value)| (key.to_owned(), value));
    prune(entries.collect())
}

fn prune(mut entries: Vec<(String, Json)>) -> Json {
    entries.retain(|entry| entry.1 != Json::Null);
    if entries.is_empty() {
        Json::Null
    } else {
        Json::Object(entries)
    }
}

fn text(text: &str) -> Json {
    Json::Text(text.to_owned())
}

fn count(count: usize) -> Json {
    Json::Whole(count as u64)
}

fn optional(number: Option<f64>) -> Json {
    number.map_or(Json::Null, Json::Number)
}

fn interval(ends: [f64; 2]) -> Json {
    Json::List(ends.map(Json::Number).into())
}

fn parameter(parameter: &Parameter) -> (&str, Json) {
    let fields = object([
        ("value", Json::Number(parameter.value)),
        ("min", optional(parameter.min)),
        ("max", optional(parameter.max)),
        (
            "log",
            if parameter.log {
                Json::Bool(true)
            } else {
                Json::Null
            },
        ),
    ]);
    (&parameter.name, fields)
}

fn side(boundary: &Boundary) -> Json {
    object([(boundary.condition.name(), text(&boundary.formula))])
}

/// `full` without what it shares with `defaults`.
fn without(full: Json, defaults: Option<&Json>) -> Json {
    match full {
        _ if Some(&full) == defaults => Json::Null,
        Json::Object(entries) => {
            let reduce = |(key, value): (String, Json)| {
                let value = without(value, defaults.and_then(|defaults| defaults.get(&key)));
                (key, value)
            };
            prune(entries.into_iter().map(reduce).collect())
        }
        _ => full,
    }
}

impl Document {
    fn json(&self) -> Json {
        let (domain, equation, mesh, solver) =
            (&self.domain, &self.equation, &self.mesh, &self.solver);
        let domain = object([
            ("x", interval(domain.x)),
            ("y", domain.y.map_or(Json::Null, interval)),
            ("t_end", Json::Number(domain.t_end)),
        ]);
        let equation = object([
            ("diffusion", text(&equation.diffusion)),
            (
                "velocity",
                Json::List(
                    equation
                        .velocity
                        .iter()
                        .map(|formula| text(formula))
                        .collect(),
                ),
            ),
            ("reaction", text(&equation.reaction)),
            ("source", text(&equation.source)),
            ("initial", text(&equation.initial)),
            ("exact", equation.exact.as_deref().map_or(Json::Null, text)),
        ]);
        let mesh = object([
            ("x", count(mesh.x)),
            ("y", mesh.y.map_or(Json::Null, count)),
            ("t", count(mesh.t)),
            (
                "adapt",
                if mesh.adapt {
                    Json::Bool(true)
                } else {
                    Json::Null
                },
            ),
        ]);
        let solver = object([
            ("method", text(solver.method.name())),
            ("test_refinement", count(solver.test_refinement)),
            ("strategy", text(solver.strategy.name())),
            ("alpha", optional(solver.alpha)),
            ("greedy_tolerance", Json::Number(solver.greedy_tolerance)),
            (
                "alternating_tolerance",
                Json::Number(solver.alternating_tolerance),
            ),
            ("max_rank", count(solver.max_rank)),
            ("seed", Json::Whole(solver.seed)),
        ]);
        object([
            ("version", Json::Whole(VERSION)),
            (
                "title",
                if self.title.is_empty() {
                    Json::Null
                } else {
                    text(&self.title)
                },
            ),
            ("parameters", object(self.parameters.iter().map(parameter))),
            ("domain", domain),
            ("equation", equation),
            (
                "boundary",
                object(SIDES.into_iter().zip(self.boundary.iter().map(side))),
            ),
            ("mesh", mesh),
            ("solver", solver),
        ])
    }

    /// The text of the problem file, with every default written out.
    pub fn to_json(&self) -> String {
        self.json().write(Layout::Indented(0)) + "\n"
    }

    /// The shortest problem file that reads as this one: no spaces and no defaults.
    pub(crate) fn to_compact_json(&self) -> String {
        let zero = || text("0");
        let velocity = Json::List(vec![zero(); self.dimension()]);
        let equation = [
            ("velocity", velocity),
            ("reaction", zero()),
            ("source", zero()),
            ("initial", zero()),
        ];
        let defaults = object([
            ("equation", object(equation)),
            (
                "boundary",
                object(SIDES.map(|name| (name, side(&Boundary::default())))),
            ),
            (
                "solver",
                Self::default()
                    .json()
                    .get("solver")
                    .cloned()
                    .unwrap_or(Json::Null),
            ),
        ]);
        without(self.json(), Some(&defaults)).write(Layout::Compact)
    }

    /// The value at `key` as [`Document::set`] takes it; `None` if it is unknown or not set.
    pub fn get(&self, key: &str) -> Option<String> {
        let json = self.json();
        let value = self
            .full_key(key)
            .split('.')
            .try_fold(&json, |value, key| match (value, key) {
                (Json::List(items), "x" | "min") => items.first(),
                (Json::List(items), "y" | "max") => items.get(1),
                _ => value.get(key),
            })?;
        Some(match value {
            Json::Text(text) => text.clone(),
            _ => value.write(Layout::Compact),
        })
    }

    /// The key and the value of every field that is set, in the file's order. A parameter's value
    /// has its bare name for a key. Two problems differ where these do.
    pub fn entries(&self) -> Vec<(String, String)> {
        let mut entries = Vec::new();
        flatten("", &self.json(), &mut entries);
        for (key, _) in &mut entries {
            if let Some(name) = key
                .strip_prefix("parameters.")
                .and_then(|key| key.strip_suffix(".value"))
            {
                *key = name.to_owned();
            }
        }
        entries
    }
}

fn flatten(key: &str, value: &Json, entries: &mut Vec<(String, String)>) {
    match value {
        Json::Object(inner) => {
            let dot = if key.is_empty() { "" } else { "." };
            for (name, value) in inner {
                flatten(&[key, dot, name].concat(), value, entries);
            }
        }
        Json::List(components) if key == "equation.velocity" => {
            for (key, value) in super::VELOCITY_KEYS.iter().zip(components) {
                flatten(key, value, entries);
            }
        }
        Json::Text(text) => entries.push((key.to_owned(), text.clone())),
        _ => entries.push((key.to_owned(), value.write(Layout::Compact))),
    }
}
