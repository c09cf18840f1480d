//! The editable document.

use pgd_formula::{Formula, Var};

use super::json::Json;
use super::{Error, FILE_LIMIT, SIDES, Settings, VELOCITY_KEYS, VERSION, text, value};

/// A problem as people write it: formulas are text, and nothing is checked yet.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// A name for people; empty if there is none.
    pub title: String,
    /// The named numbers that formulas may use, in the file's order.
    pub parameters: Vec<Parameter>,
    /// The interval or rectangle, and the end time.
    pub domain: Domain,
    /// The coefficients and data.
    pub equation: Equation,
    /// The left and right sides, then the bottom and top in two dimensions.
    pub boundary: Vec<Boundary>,
    /// The numbers of cells.
    pub mesh: Mesh,
    /// How to solve it.
    pub solver: Settings,
}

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

/// Where and for how long the equation holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Domain {
    /// The ends of the x axis.
    pub x: [f64; 2],
    /// The ends of the y axis; `None` in one dimension.
    pub y: Option<[f64; 2]>,
    /// The end time T.
    pub t_end: f64,
}

/// The formulas of the equation.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    /// The diffusion coefficient μ.
    pub diffusion: String,
    /// The velocity, one component per dimension.
    pub velocity: Vec<String>,
    /// The reaction coefficient.
    pub reaction: String,
    /// The source f.
    pub source: String,
    /// The initial value u₀, taken at t = 0.
    pub initial: String,
    /// A known solution.
    pub exact: Option<String>,
}

/// The condition on one side.
#[derive(Clone, Debug, PartialEq)]
pub struct Boundary {
    /// What is prescribed.
    pub condition: Condition,
    /// Its formula.
    pub formula: String,
}

/// What a side prescribes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The value of u.
    Value,
    /// The diffusion times the outward normal derivative of u.
    Flux,
}

/// The numbers of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mesh {
    /// Along x.
    pub x: usize,
    /// Along y; `None` in one dimension.
    pub y: Option<usize>,
    /// In time.
    pub t: usize,
    /// Whether the solver places the time cells.
    pub adapt: bool,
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
}

impl Condition {
    /// The key in a problem file.
    pub fn name(self) -> &'static str {
        ["value", "flux"][self as usize]
    }

    /// The dotted key of this condition on the side with this index in [`SIDES`].
    pub fn key(self, side: usize) -> String {
        format!("boundary.{}.{}", SIDES[side], self.name())
    }
}

impl Default for Boundary {
    fn default() -> Self {
        let (condition, formula) = (Condition::Value, "0".to_owned());
        Self { condition, formula }
    }
}

/// The heat equation on the unit interval, with zero data.
impl Default for Document {
    fn default() -> Self {
        Self {
            title: String::new(),
            parameters: Vec::new(),
            domain: Domain {
                x: [0.0, 1.0],
                y: None,
                t_end: 1.0,
            },
            equation: Equation {
                diffusion: "1".into(),
                velocity: vec!["0".into()],
                reaction: "0".into(),
                source: "0".into(),
                initial: "0".into(),
                exact: None,
            },
            boundary: vec![Boundary::default(); 2],
            mesh: Mesh {
                x: 64,
                y: None,
                t: 256,
                adapt: false,
            },
            solver: Settings::default(),
        }
    }
}

impl Document {
    /// Reads a problem file in UTF-8, UTF-16 or UTF-32. This checks the keys and the types of
    /// their values; [`Document::check`] does the rest.
    pub fn read(bytes: &[u8]) -> Result<Document, Error> {
        if bytes.len() > FILE_LIMIT {
            return Err(Error::TooLarge);
        }
        let json = Json::parse(&text::decode(bytes)?)?;
        if !matches!(json, Json::Object(_)) {
            return Err(Error::Json("it must be one object, in { }".into()));
        }
        // A later version may have keys that this one lacks, so the version is read first.
        if let Some(version) = json.get("version") {
            check_version(version)?;
        }
        let mut file = Document::default();
        // The dimension decides which other keys there are.
        if let Some(domain) = json.get("domain") {
            file.assign(&["domain"], domain)?;
        }
        file.assign(&[], &json)?;
        let required = [
            "version",
            "domain",
            "domain.x",
            "domain.t_end",
            "equation.diffusion",
            "mesh",
            "mesh.x",
            "mesh.t",
        ];
        let mut required = required.into_iter().chain(file.domain.y.map(|_| "mesh.y"));
        match required.find(|key| key.split('.').try_fold(&json, Json::get).is_none()) {
            Some(field) => Err(Error::Missing {
                field: field.into(),
            }),
            None => Ok(file),
        }
    }

    /// 1 or 2.
    pub fn dimension(&self) -> usize {
        1 + usize::from(self.domain.y.is_some())
    }

    /// The parameter of this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        Parameter::find(&self.parameters, name)
    }

    /// The dotted key and the text of each formula.
    pub fn formulas(&self) -> Vec<(String, &str)> {
        let equation = &self.equation;
        let mut formulas = vec![("equation.diffusion".to_owned(), equation.diffusion.as_str())];
        let mut add = |key: &str, text| formulas.push((key.to_owned(), String::as_str(text)));
        for (key, text) in VELOCITY_KEYS.iter().zip(&equation.velocity) {
            add(key, text);
        }
        add("equation.reaction", &equation.reaction);
        add("equation.source", &equation.source);
        add("equation.initial", &equation.initial);
        if let Some(exact) = &equation.exact {
            add("equation.exact", exact);
        }
        for (side, boundary) in self.boundary.iter().enumerate().take(SIDES.len()) {
            add(&boundary.condition.key(side), &boundary.formula);
        }
        formulas
    }

    /// Reads a formula in this problem's coordinates and parameters, and leaves them unbound.
    pub fn parse(&self, text: &str) -> Result<Formula, pgd_formula::Error> {
        let names: Vec<&str> = self
            .parameters
            .iter()
            .map(|parameter| parameter.name.as_str())
            .collect();
        let vars = [Var::T, Var::X, Var::Y];
        Formula::parse_in(text, &vars[..=self.dimension()], &names)
    }
}

pub(super) fn check_version(version: &Json) -> Result<(), Error> {
    match value::whole("version", version)? {
        VERSION => Ok(()),
        0 => Err(Error::invalid("version", "the first version is 1")),
        later => Err(Error::Version(later)),
    }
}
