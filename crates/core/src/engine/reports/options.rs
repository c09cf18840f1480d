//! The options of a study, held as text so that a link, a form and a command line share them.

use pgd_formula::{excerpt, read_number};

use super::Error;
use crate::engine::text::number;

/// An option of a study.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// Its name on the command line. In a link it follows `study.`.
    pub key: &'static str,
    /// Its label in a form.
    pub label: &'static str,
    /// One line on what it does.
    pub help: &'static str,
    /// The values allowed; empty if it takes a number.
    pub choices: Vec<String>,
    /// Its value if none is given; empty if that depends on the other options.
    pub default: String,
}

impl Choice {
    /// An option that takes a number, from its key, label and help.
    pub(super) fn number([key, label, help]: [&'static str; 3], default: &str) -> Self {
        let (choices, default) = (Vec::new(), default.to_owned());
        Choice {
            key,
            label,
            help,
            choices,
            default,
        }
    }

    /// An option that takes one of `choices`, by default the first.
    pub(super) fn among(texts: [&'static str; 3], choices: &[&str]) -> Self {
        Choice {
            choices: choices.iter().map(|&choice| choice.to_owned()).collect(),
            ..Choice::number(texts, choices[0])
        }
    }
}

/// The options of one study, each with its value in `default`.
pub(super) struct Options(Vec<Choice>);

pub(super) fn refuse(key: &str, message: String) -> Error {
    let key = excerpt(key).to_string();
    Error::Option { key, message }
}

impl Options {
    pub fn new(mut known: Vec<Choice>, given: &[(String, String)]) -> Result<Self, Error> {
        let keys: Vec<&str> = known.iter().map(|choice| choice.key).collect();
        for (key, value) in given.iter().map(|(key, value)| (key.trim(), value.trim())) {
            let Some(choice) = known.iter_mut().find(|choice| choice.key == key) else {
                let has = if keys.is_empty() {
                    "none".to_owned()
                } else {
                    keys.join(", ")
                };
                return Err(refuse(
                    key,
                    format!("there is no such option; this study has {has}"),
                ));
            };
            if value.is_empty() {
                continue;
            }
            if !choice.choices.is_empty() && !choice.choices.iter().any(|allowed| allowed == value)
            {
                let (value, allowed) = (excerpt(value), choice.choices.join(", "));
                return Err(refuse(key, format!("“{value}” is not one of {allowed}")));
            }
            choice.default = value.to_owned();
        }
        Ok(Options(known))
    }

    pub fn text(&self, key: &str) -> &str {
        let choice = self.0.iter().find(|choice| choice.key == key);
        choice.map_or("", |choice| &choice.default)
    }

    /// The item that the option names, or every one for “all”.
    pub fn chosen<T: Copy>(&self, key: &str, all: [T; 3], name: fn(T) -> &'static str) -> Vec<T> {
        let is_chosen = |&item: &T| ["all", name(item)].contains(&self.text(key));
        all.into_iter().filter(is_chosen).collect()
    }

    pub fn number(&self, key: &str) -> Result<f64, Error> {
        read_number(self.text(key)).map_err(|_| {
            refuse(
                key,
                format!("“{}” is not a number", excerpt(self.text(key))),
            )
        })
    }

    /// A number from `low` to `high`.
    pub fn within(&self, key: &str, low: f64, high: f64) -> Result<f64, Error> {
        let value = self.number(key)?;
        if !(low..=high).contains(&value) {
            let [low, high, value] = [low, high, value].map(number);
            return Err(refuse(
                key,
                format!("it must be from {low} to {high}, not {value}"),
            ));
        }
        Ok(value)
    }

    /// A whole number from `low` to `high`.
    pub fn count(&self, key: &str, low: u32, high: u32) -> Result<usize, Error> {
        match self.within(key, low.into(), high.into())? {
            value if value == value.round() => Ok(value as usize),
            _ => Err(refuse(key, "it must be a whole number".into())),
        }
    }
}
