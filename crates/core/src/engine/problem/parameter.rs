//! The named numbers of a problem.

use pgd_formula::{check_name, excerpt, same_name};

use super::json::Json;
use super::value::{flag, number, optional_number};
use super::{Error, MAX_PARAMETERS};

/// The keys of one parameter. The value is first, since it is what adds the parameter.
pub(super) const FIELDS: [&str; 4] = ["value", "min", "max", "log"];

/// A named number, which the page shows as a slider.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its name in formulas.
    pub name: String,
    /// Its value, which may lie outside the slider's range.
    pub value: f64,
    /// The slider's lower end.
    pub min: Option<f64>,
    /// The slider's upper end.
    pub max: Option<f64>,
    /// Whether the slider is logarithmic.
    pub log: bool,
}

impl Parameter {
    pub(crate) fn find<'a>(parameters: &'a [Parameter], name: &str) -> Option<&'a Parameter> {
        (parameters.iter()).find(|parameter| pgd_formula::same_name(&parameter.name, name))
    }

    /// The ends of the slider: `min` and `max`, or round numbers that leave room around the value.
    pub fn slider_range(&self) -> [f64; 2] {
        let given = [Some(self.value), self.min, self.max].into_iter().flatten();
        let size = given
            .clone()
            .fold(0.0, |size, number| number.abs().max(size));
        let decade = if size > 0.0 {
            10_f64.powf(size.log10().floor())
        } else {
            0.1
        };
        let [min, max] = if self.log {
            [decade / 100.0, decade * 100.0]
        } else if given.clone().any(|number| number < 0.0) || self.max == Some(0.0) {
            [-10.0 * decade, 10.0 * decade]
        } else {
            [0.0, 10.0 * decade]
        };
        [self.min.unwrap_or(min), self.max.unwrap_or(max)]
    }

    /// Its values at [`FIELDS`], of which those that are not set are null.
    pub(super) fn values(&self) -> [Json; 4] {
        let log = self.log.then_some(Json::Bool(true));
        [
            self.value.into(),
            self.min.into(),
            self.max.into(),
            log.into(),
        ]
    }
}

/// Sets one of the [`FIELDS`] of the parameter `name`.
pub(super) fn assign(
    parameters: &mut Vec<Parameter>,
    name: &str,
    key: &str,
    value: &Json,
) -> Result<(), Error> {
    check_parameter(name, 0)?;
    let field = &format!("parameters.{name}.{key}");
    let known = parameters
        .iter_mut()
        .find(|other| same_name(&other.name, name));
    match (known, key) {
        (Some(parameter), "value") => parameter.value = number(field, value)?,
        (Some(parameter), "min") => parameter.min = optional_number(field, value)?,
        (Some(parameter), "max") => parameter.max = optional_number(field, value)?,
        (Some(parameter), _) => parameter.log = flag(field, value)?,
        (None, "value") => {
            check_parameter(name, parameters.len())?;
            let (name, value) = (name.to_owned(), number(field, value)?);
            parameters.push(Parameter {
                name,
                value,
                min: None,
                max: None,
                log: false,
            });
        }
        (None, _) => return Err(missing_value(name)),
    }
    Ok(())
}

pub(super) fn missing_value(name: &str) -> Error {
    let field = format!("parameters.{}.value", excerpt(name));
    Error::Missing { field }
}

/// Checks the name and the place of the parameter with this index.
fn check_parameter(name: &str, index: usize) -> Result<(), Error> {
    if index >= MAX_PARAMETERS {
        let message = format!("a problem has at most {MAX_PARAMETERS} parameters");
        return Err(Error::invalid("parameters", message));
    }
    check_name(name).map_err(|reason| {
        let name = excerpt(name);
        let message = format!("a parameter cannot be named “{name}”: {reason}");
        Error::invalid(&format!("parameters.{name}"), message)
    })
}

pub(super) fn check_all(parameters: &[Parameter]) -> Result<(), Error> {
    for (index, parameter) in parameters.iter().enumerate() {
        check_parameter(&parameter.name, index)?;
        let field = format!("parameters.{}", parameter.name);
        if parameters[..index]
            .iter()
            .any(|other| same_name(&other.name, &parameter.name))
        {
            return Err(Error::Duplicate { field });
        }
        if let Some((key, message)) = slider_fault(parameter) {
            return Err(Error::invalid(&format!("{field}.{key}"), message));
        }
    }
    Ok(())
}

fn slider_fault(parameter: &Parameter) -> Option<(&'static str, &'static str)> {
    let numbers = [
        ("value", Some(parameter.value)),
        ("min", parameter.min),
        ("max", parameter.max),
    ];
    for (key, number) in numbers {
        match number {
            Some(number) if !number.is_finite() => {
                return Some((key, "it must be a finite number"));
            }
            Some(..=0.0) if parameter.log && key != "value" => {
                return Some((key, "the ends of a logarithmic slider must be positive"));
            }
            _ => {}
        }
    }
    (parameter.min? >= parameter.max?).then_some(("max", "it must be above min"))
}
