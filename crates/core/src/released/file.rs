//! The problem file as structs, which hold the first release's keys only.

use pgd_formula::Formula;

use super::problem::Problem;
use crate::engine::grid::Grid;
use crate::engine::problem::{
    self as engine, Condition, Document, Error, Json, Parameter, Settings, Variables,
};

/// A problem as people write it: formulas are text, and nothing is checked yet.
#[derive(Clone, Debug, PartialEq)]
pub struct ProblemFile {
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

/// The numbers of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mesh {
    /// Along x.
    pub x: usize,
    /// Along y; `None` in one dimension.
    pub y: Option<usize>,
    /// In time.
    pub t: usize,
}

impl Default for Boundary {
    fn default() -> Self {
        let (condition, formula) = (Condition::Value, "0".to_owned());
        Self { condition, formula }
    }
}

/// The heat equation on the unit interval, with zero data.
impl Default for ProblemFile {
    fn default() -> Self {
        Self::released_keys(&Document::default())
    }
}

impl ProblemFile {
    /// Reads a problem file in UTF-8, UTF-16 or UTF-32. This checks the keys and the types of
    /// their values; [`ProblemFile::check`] does the rest. A key that is newer than this struct
    /// is refused: [`crate::Problem`] reads them all.
    pub fn read(bytes: &[u8]) -> Result<ProblemFile, Error> {
        Self::from_engine(&Document::read(bytes)?)
    }

    /// Sets the parameter or the field that `key` names, such as `Pe` or `solver.method`.
    ///
    /// `parameters.NAME` adds a parameter. Setting `domain.y` makes the problem two-dimensional,
    /// and blank text clears it, as it does any optional field. On an error nothing changes.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let mut file = self.clone();
        // Setting one side or component supplies those that a struct built by hand lacks.
        let dimension = self.dimension();
        if key.trim().starts_with("boundary.") {
            file.boundary.resize(2 * dimension, Boundary::default());
        } else if key.trim().starts_with("equation.velocity") {
            file.equation.velocity.resize(dimension, "0".into());
        }
        let mut document = file.to_engine();
        document.set(key, value)?;
        *self = Self::from_engine(&document)?;
        Ok(())
    }

    /// The problem that this file poses, or the first fault in it.
    pub fn check(&self) -> Result<Problem, Error> {
        self.check_dimension()?;
        Problem::from_engine(self.to_engine().check()?)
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
        for (key, text) in engine::VELOCITY_KEYS.iter().zip(&equation.velocity) {
            add(key, text);
        }
        add("equation.reaction", &equation.reaction);
        add("equation.source", &equation.source);
        add("equation.initial", &equation.initial);
        if let Some(exact) = &equation.exact {
            add("equation.exact", exact);
        }
        for (side, boundary) in self.boundary.iter().enumerate().take(engine::SIDES.len()) {
            add(&boundary.condition.key(side), &boundary.formula);
        }
        formulas
    }

    /// Reads a formula in this problem's coordinates and parameters, and leaves them unbound.
    pub fn parse(&self, text: &str) -> Result<Formula, pgd_formula::Error> {
        self.to_engine().parse_in(text, Variables::SpaceAndTime)
    }

    /// The text of the problem file, with every default written out.
    pub fn to_json(&self) -> String {
        self.to_engine().to_json()
    }

    /// The value at `key` as [`ProblemFile::set`] takes it; `None` if it is unknown or not set.
    pub fn get(&self, key: &str) -> Option<String> {
        self.to_engine().get(key)
    }

    /// The key and the value of every field that is set, in the file's order. A parameter's value
    /// has its bare name for a key. Two problems differ where these do.
    pub fn entries(&self) -> Vec<(String, String)> {
        self.to_engine().entries()
    }

    /// Refuses a document of which anything would be lost.
    pub(super) fn from_engine(document: &Document) -> Result<Self, Error> {
        let file = Self::released_keys(document);
        let kept = file.entries();
        match (document.entries().iter()).find(|entry| !kept.contains(entry)) {
            Some((key, _)) => Err(super::problem::too_new(key)),
            None => Ok(file),
        }
    }

    fn released_keys(document: &Document) -> Self {
        let Grid { x, y, t } = document.grid();
        let text = |key| document.text(key).map(str::to_owned);
        let side = |(condition, formula): (_, &str)| Boundary {
            condition,
            formula: formula.to_owned(),
        };
        let velocity = document.texts("equation.velocity").into_iter();
        Self {
            title: document.title().to_owned(),
            parameters: document.parameters.clone(),
            domain: Domain {
                x: [x.start, x.end],
                y: y.map(|y| [y.start, y.end]),
                t_end: t.end,
            },
            equation: Equation {
                diffusion: text("equation.diffusion").unwrap_or_default(),
                velocity: velocity.map(str::to_owned).collect(),
                reaction: text("equation.reaction").unwrap_or_default(),
                source: text("equation.source").unwrap_or_default(),
                initial: text("equation.initial").unwrap_or_default(),
                exact: text("equation.exact"),
            },
            boundary: document.sides().into_iter().map(side).collect(),
            mesh: Mesh {
                x: x.cells,
                y: document.count("mesh.y"),
                t: t.cells,
            },
            solver: document.settings(),
        }
    }

    pub(super) fn to_engine(&self) -> Document {
        let mut document = Document::default();
        let equation = &self.equation;
        let velocity = equation.velocity.iter().map(|text| text.as_str().into());
        document.parameters.clone_from(&self.parameters);
        document.put("title", &*self.title);
        document.put("domain.x", self.domain.x);
        document.put("domain.y", self.domain.y);
        document.put("domain.t_end", self.domain.t_end);
        document.put("equation.diffusion", &*equation.diffusion);
        document.put("equation.velocity", Json::List(velocity.collect()));
        document.put("equation.reaction", &*equation.reaction);
        document.put("equation.source", &*equation.source);
        document.put("equation.initial", &*equation.initial);
        document.put("equation.exact", equation.exact.as_deref());
        for index in 0..engine::SIDES.len() {
            match self.boundary.get(index) {
                Some(side) => document.put(&side.condition.key(index), &*side.formula),
                None => document.put(&Condition::Value.key(index), Json::Null),
            }
        }
        document.put("mesh.x", self.mesh.x);
        document.put("mesh.y", self.mesh.y);
        document.put("mesh.t", self.mesh.t);
        document.put_settings(self.solver);
        document
    }

    /// Public fields can disagree about the dimension, as a document's cannot.
    pub(super) fn check_dimension(&self) -> Result<(), Error> {
        if self.domain.y.is_some() != self.mesh.y.is_some() {
            let field = self.mesh.y.map_or("mesh.y", |_| "domain.y").into();
            return Err(Error::Missing { field });
        }
        let dimension = self.dimension();
        engine::check_axes("equation.velocity", self.equation.velocity.len(), dimension)?;
        if self.boundary.len() != 2 * dimension {
            return Err(Error::invalid(
                "boundary",
                "there are two sides per dimension",
            ));
        }
        Ok(())
    }
}
