//! Sets a field by its key. A file, `--set`, a link and the page's controls all come through here.

use pgd_formula::{check_name, excerpt, nearest, same_name};

use super::file::check_version;
use super::json::Json;
use super::value::{choice, count, expected, flag, interval, list, number, optional, text, whole};
use super::{
    Boundary, Condition, Document, Error, MAX_CELLS_2D, MAX_PARAMETERS, Method, Parameter, SIDES,
    Strategy,
};

/// The keys inside the section at `path`; none if there is no such section.
fn keys_of(path: &[&str]) -> &'static [&'static str] {
    match path {
        [] => &[
            "version",
            "title",
            "parameters",
            "domain",
            "equation",
            "boundary",
            "mesh",
            "solver",
        ],
        ["parameters", _] => &["value", "min", "max", "log"],
        ["domain"] => &["x", "y", "t_end"],
        ["domain", "x" | "y"] => &["min", "max"],
        ["equation"] => &[
            "diffusion",
            "velocity",
            "reaction",
            "source",
            "initial",
            "exact",
        ],
        ["equation", "velocity"] => &["x", "y"],
        ["boundary"] => &SIDES,
        ["boundary", side] if SIDES.contains(side) => &["value", "flux"],
        ["mesh"] => &["x", "y", "t", "adapt"],
        ["solver"] => &[
            "method",
            "test_refinement",
            "strategy",
            "alpha",
            "greedy_tolerance",
            "alternating_tolerance",
            "max_rank",
            "seed",
        ],
        _ => &[],
    }
}

impl Document {
    /// Sets the parameter or the field that `key` names, such as `Pe` or `solver.method`.
    ///
    /// `parameters.NAME` adds a parameter. Setting `domain.y` makes the problem two-dimensional,
    /// and blank text clears it, as it does any optional field. On an error nothing changes.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let key = self.full_key(key);
        let path: Vec<&str> = key.split('.').collect();
        let is_section = path == ["parameters"] || !keys_of(&path).is_empty();
        let value = match Json::parse(value) {
            Ok(object @ Json::Object(_)) if is_section => object,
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
        match (self.parameter(key), key.strip_prefix("equation.velocity")) {
            (Some(parameter), _) => format!("parameters.{}.value", parameter.name),
            (_, Some(".0" | "[0]")) => super::VELOCITY_KEYS[0].to_owned(),
            (_, Some(".1" | "[1]")) => super::VELOCITY_KEYS[1].to_owned(),
            _ => key.to_owned(),
        }
    }

    pub(super) fn assign(&mut self, path: &[&str], value: &Json) -> Result<(), Error> {
        let field = &path.join(".");
        let is_section = path == ["parameters"] || !keys_of(path).is_empty();
        let needs_y = matches!(
            path,
            ["domain", "y", _]
                | ["mesh", "y"]
                | ["equation", "velocity", "y"]
                | ["boundary", "bottom" | "top", ..]
        );
        if needs_y && self.domain.y.is_none() {
            return Err(Error::invalid(
                field,
                "without domain.y the problem is one-dimensional",
            ));
        }
        match (path, value) {
            (_, Json::Object(entries)) if is_section => self.assign_all(path, entries)?,
            (["version"], _) => check_version(value)?,
            (["title"], _) => self.title = text(field, value)?,
            (["parameters", name], _) => {
                self.assign_parameter(&["parameters", name, "value"], value)?
            }
            (["parameters", _, _], _) => self.assign_parameter(path, value)?,
            (["domain", _, ..], _) => self.assign_domain(path, value)?,
            (["equation", _, ..], _) => self.assign_equation(path, value)?,
            (["boundary", side, key @ ("value" | "flux")], _)
                if let Some(index) = SIDES.iter().position(|name| name == side) =>
            {
                let condition = if *key == "value" {
                    Condition::Value
                } else {
                    Condition::Flux
                };
                let formula = text(field, value)?;
                self.boundary
                    .resize(2 * self.dimension(), Boundary::default());
                self.boundary[index] = Boundary { condition, formula };
            }
            (["mesh", "x"], _) => self.mesh.x = count(field, value)?,
            (["mesh", "y"], _) => self.mesh.y = Some(count(field, value)?),
            (["mesh", "t"], _) => self.mesh.t = count(field, value)?,
            (["mesh", "adapt"], _) => self.mesh.adapt = flag(field, value)?,
            (["solver", _], _) => self.assign_solver(path, value)?,
            (["parameters"], _) => return Err(expected(field, "an object of names", value)),
            _ if is_section => {
                let keys = keys_of(path).join(", ");
                return Err(expected(
                    field,
                    &format!("an object with the keys {keys}"),
                    value,
                ));
            }
            _ => return Err(self.unknown(path)),
        }
        Ok(())
    }

    fn assign_all(&mut self, path: &[&str], entries: &[(String, Json)]) -> Result<(), Error> {
        let has = |key: &str| entries.iter().any(|entry| entry.0 == key);
        // The value comes first, since it is what adds a parameter.
        if let (["parameters", _], Some((_, value))) =
            (path, entries.iter().find(|entry| entry.0 == "value"))
        {
            self.assign(
                path,
                &Json::Number(number(&format!("{}.value", path.join(".")), value)?),
            )?;
        }
        for (index, (key, value)) in entries.iter().enumerate() {
            let inner = [path, &[key.as_str()]].concat();
            if entries[..index].iter().any(|entry| {
                same_name(&entry.0, key) && (entry.0 == *key || path == ["parameters"])
            }) {
                return Err(Error::Duplicate {
                    field: excerpt(&inner.join(".")),
                });
            }
            self.assign(&inner, value)?;
        }
        match path {
            ["boundary", _] if has("value") && has("flux") => Err(Error::invalid(
                &path.join("."),
                "a side has a value or a flux, not both",
            )),
            ["parameters", name] if self.parameter(name).is_none() => Err(missing_value(name)),
            _ => Ok(()),
        }
    }

    fn assign_parameter(&mut self, path: &[&str], value: &Json) -> Result<(), Error> {
        let (name, key, field) = (path[1], path[2], &path.join("."));
        check_parameter(name, 0)?;
        if !keys_of(&path[..2]).contains(&key) {
            return Err(self.unknown(path));
        }
        let known = self
            .parameters
            .iter_mut()
            .find(|other| same_name(&other.name, name));
        match (known, key) {
            (Some(parameter), "value") => parameter.value = number(field, value)?,
            (Some(parameter), "min") => parameter.min = optional(field, value, number)?,
            (Some(parameter), "max") => parameter.max = optional(field, value, number)?,
            (Some(parameter), _) => parameter.log = flag(field, value)?,
            (None, "value") => {
                check_parameter(name, self.parameters.len())?;
                let (name, value) = (name.to_owned(), number(field, value)?);
                self.parameters.push(Parameter {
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

    fn assign_domain(&mut self, path: &[&str], value: &Json) -> Result<(), Error> {
        let (field, domain) = (&path.join("."), &mut self.domain);
        match (&path[1..], &mut domain.y) {
            (["x"], _) => domain.x = interval(field, value)?,
            (["x", "min"], _) => domain.x[0] = number(field, value)?,
            (["x", "max"], _) => domain.x[1] = number(field, value)?,
            (["y", "min"], Some(y)) => y[0] = number(field, value)?,
            (["y", "max"], Some(y)) => y[1] = number(field, value)?,
            (["t_end"], _) => domain.t_end = number(field, value)?,
            (["y"], _) => {
                domain.y = optional(field, value, interval)?;
                let cells = self.mesh.y.unwrap_or(self.mesh.x.min(MAX_CELLS_2D));
                self.mesh.y = domain.y.map(|_| cells);
                self.equation.velocity.resize(self.dimension(), "0".into());
                self.boundary
                    .resize(2 * self.dimension(), Boundary::default());
            }
            _ => return Err(self.unknown(path)),
        }
        Ok(())
    }

    fn assign_equation(&mut self, path: &[&str], value: &Json) -> Result<(), Error> {
        let (field, dimension) = (&path.join("."), self.dimension());
        let equation = &mut self.equation;
        match &path[1..] {
            ["diffusion"] => equation.diffusion = text(field, value)?,
            ["reaction"] => equation.reaction = text(field, value)?,
            ["source"] => equation.source = text(field, value)?,
            ["initial"] => equation.initial = text(field, value)?,
            ["exact"] => equation.exact = optional(field, value, text)?,
            ["velocity", axis @ ("x" | "y")] => {
                equation.velocity.resize(dimension, "0".into());
                equation.velocity[usize::from(*axis == "y")] = text(field, value)?;
            }
            ["velocity"] => {
                let components = list(value);
                super::check::velocity_count(components.len(), dimension)?;
                let components = components.iter().map(|component| text(field, component));
                equation.velocity = components.collect::<Result<_, _>>()?;
            }
            _ => return Err(self.unknown(path)),
        }
        Ok(())
    }

    fn assign_solver(&mut self, path: &[&str], value: &Json) -> Result<(), Error> {
        let (field, solver) = (&path.join("."), &mut self.solver);
        match path[1] {
            "method" => {
                solver.method = Method::ALL[choice(field, value, &Method::ALL.map(Method::name))?];
            }
            "strategy" => {
                let names = Strategy::ALL.map(Strategy::name);
                solver.strategy = Strategy::ALL[choice(field, value, &names)?];
            }
            "test_refinement" => solver.test_refinement = count(field, value)?,
            "alpha" => solver.alpha = optional(field, value, number)?,
            "greedy_tolerance" => solver.greedy_tolerance = number(field, value)?,
            "alternating_tolerance" => solver.alternating_tolerance = number(field, value)?,
            "max_rank" => solver.max_rank = count(field, value)?,
            "seed" => solver.seed = whole(field, value)?,
            _ => return Err(self.unknown(path)),
        }
        Ok(())
    }

    /// The error for a key that does not exist. The nearest key is one beside it, or one of much
    /// the same name in another section.
    fn unknown(&self, path: &[&str]) -> Error {
        let exists = |depth: &usize| match &path[..*depth] {
            ["parameters"] => true,
            section => keys_of(section).contains(&path[*depth]),
        };
        let depth = (0..path.len())
            .take_while(exists)
            .count()
            .min(path.len() - 1);
        let (section, word) = (&path[..depth], path[depth]);
        let mut candidates: Vec<(&str, String)> = Vec::new();
        if depth == 0 {
            let names = self.parameters.iter().map(|parameter| &parameter.name);
            candidates.extend(names.map(|name| (name.as_str(), name.clone())));
        }
        let within = |section: &[&str], key| (key, [section, &[key]].concat().join("."));
        candidates.extend(keys_of(section).iter().map(|&key| within(section, key)));
        for other in keys_of(&[]).iter().filter(|_| depth < 2) {
            let alike = keys_of(&[other]).iter().filter(|key| {
                nearest(word, &[key]).is_some_and(|(_, edits)| edits <= key.len() / 4)
            });
            candidates.extend(alike.map(|&key| within(&[other], key)));
        }
        let words: Vec<&str> = candidates.iter().map(|candidate| candidate.0).collect();
        // A key that holds the word, as `greedy_tolerance` holds `tol`, beats a shorter one.
        let holds = |key: &&str| {
            word.len() > 2 && key.len() > 2 && (key.contains(word) || word.contains(key))
        };
        let best = match nearest(word, &words) {
            Some((key, ..=1)) => Some(key),
            other => words
                .iter()
                .copied()
                .find(holds)
                .or(other.map(|found| found.0)),
        };
        let nearest = match candidates
            .iter()
            .find(|candidate| Some(candidate.0) == best)
        {
            Some((_, key)) => key.clone(),
            None => section.join("."),
        };
        Error::UnknownKey {
            key: excerpt(&path.join(".")),
            nearest: excerpt(&nearest),
        }
    }
}

fn missing_value(name: &str) -> Error {
    let field = format!("parameters.{}.value", excerpt(name));
    Error::Missing { field }
}

/// Checks the name and the place of the parameter with this index.
pub(super) fn check_parameter(name: &str, index: usize) -> Result<(), Error> {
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
