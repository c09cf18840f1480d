//! The editable document, and its values by their keys.

use std::collections::BTreeMap;

use pgd_formula::{Formula, Var};

use super::json::Json;
use super::keys::{self, Key};
use super::kind::Kind;
use super::{Method, Parameter, SIDES, Settings, Strategy};
use crate::engine::grid::{Axis, Grid};

/// A problem as people write it: formulas are text, and no range is checked yet.
///
/// The methods that return one kind of value take a dotted key, and give `None` if it is not set.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// The named numbers that formulas may use, in the file's order.
    pub parameters: Vec<Parameter>,
    /// The value of each key that has one, the defaults included.
    values: BTreeMap<&'static str, Json>,
}

/// What a side prescribes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The value of u.
    Value,
    /// The diffusion times the outward normal derivative of u.
    Flux,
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

/// The heat equation on the unit interval, with zero data.
impl Default for Document {
    fn default() -> Self {
        let mut document = Self {
            parameters: Vec::new(),
            values: BTreeMap::new(),
        };
        document.complete();
        document
    }
}

impl Document {
    /// Gives the key at `path` a value of its kind, unchecked, or takes it away for null.
    pub(crate) fn put(&mut self, path: &str, value: impl Into<Json>) {
        let key = keys::all().iter().find(|key| key.path == path);
        let key = key.expect("the key is in the table");
        if let Some(other) = key.alternative() {
            self.values.remove(&*other.path);
        }
        match value.into() {
            Json::Null => self.values.remove(path),
            value => self.values.insert(&key.path, value),
        };
        if key.decides {
            self.complete();
        }
    }

    /// Removes the keys that this problem cannot have, and gives the others their defaults.
    fn complete(&mut self) {
        for key in keys::all() {
            let is_replaced = |other: &Key| self.values.contains_key(&*other.path);
            if key.obstacle(self).is_some() {
                self.values.remove(&*key.path);
            } else if !key.alternative().is_some_and(is_replaced)
                && let Some(default) = key.default(self)
            {
                let value = self.values.entry(&key.path).or_insert(default.clone());
                // A list keeps its entries for the axes that remain.
                if let (Json::List(items), Json::List(defaults)) = (value, default) {
                    items.truncate(defaults.len());
                    items.extend_from_slice(&defaults[items.len()..]);
                }
            }
        }
    }

    pub(super) fn value(&self, path: &str) -> Option<&Json> {
        debug_assert!(keys::all().iter().any(|key| key.path == path), "{path}");
        self.values.get(path)
    }

    /// A formula's text, or the name of a choice.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.value(key)?.text()
    }

    /// The texts of a key with one formula per axis, or the one text of any other.
    pub fn texts(&self, key: &str) -> Vec<&str> {
        match self.value(key) {
            Some(Json::List(items)) => items.iter().filter_map(Json::text).collect(),
            value => value.and_then(Json::text).into_iter().collect(),
        }
    }

    /// A real number.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.value(key)?.number()
    }

    /// A whole number.
    pub fn count(&self, key: &str) -> Option<usize> {
        self.value(key)?.whole().map(|count| count as usize)
    }

    /// Whether the key is true.
    pub fn flag(&self, key: &str) -> bool {
        self.value(key) == Some(&Json::Bool(true))
    }

    /// The ends of an interval.
    pub fn interval(&self, key: &str) -> Option<[f64; 2]> {
        match self.value(key)? {
            Json::List(ends) => Some([ends.first()?.number()?, ends.get(1)?.number()?]),
            _ => None,
        }
    }

    /// A name for people; empty if there is none.
    pub fn title(&self) -> &str {
        self.text("title").unwrap_or_default()
    }

    /// 1 or 2.
    pub fn dimension(&self) -> usize {
        1 + usize::from(self.value("domain.y").is_some())
    }

    /// The domain and its cells.
    pub fn grid(&self) -> Grid {
        let axis = |[start, end]: [f64; 2], cells| Axis {
            start,
            end,
            cells: self.count(cells).unwrap_or_default(),
        };
        let t_end = self.number("domain.t_end").unwrap_or_default();
        Grid {
            x: axis(self.interval("domain.x").unwrap_or_default(), "mesh.x"),
            y: self.interval("domain.y").map(|ends| axis(ends, "mesh.y")),
            t: axis([0.0, t_end], "mesh.t"),
        }
    }

    pub(crate) fn put_grid(&mut self, Grid { x, y, t }: Grid) {
        self.put("domain.x", [x.start, x.end]);
        self.put("domain.y", y.map(|y| [y.start, y.end]));
        self.put("domain.t_end", t.end);
        self.put("mesh.x", x.cells);
        self.put("mesh.y", y.map(|y| y.cells));
        self.put("mesh.t", t.cells);
    }

    /// The `solver` section.
    pub fn settings(&self) -> Settings {
        let method = |method: &Method| self.text("solver.method") == Some(method.name());
        let strategy = |strategy: &Strategy| self.text("solver.strategy") == Some(strategy.name());
        let read = || {
            Some(Settings {
                method: Method::ALL.into_iter().find(method)?,
                test_refinement: self.count("solver.test_refinement")?,
                strategy: Strategy::ALL.into_iter().find(strategy)?,
                alpha: self.number("solver.alpha"),
                greedy_tolerance: self.number("solver.greedy_tolerance")?,
                alternating_tolerance: self.number("solver.alternating_tolerance")?,
                max_rank: self.count("solver.max_rank")?,
                seed: self.value("solver.seed")?.whole()?,
            })
        };
        read().expect("these keys have defaults, and cannot be cleared")
    }

    /// Replaces the `solver` section.
    pub fn put_settings(&mut self, settings: Settings) {
        self.put("solver.method", settings.method.name());
        self.put("solver.test_refinement", settings.test_refinement);
        self.put("solver.strategy", settings.strategy.name());
        self.put("solver.alpha", settings.alpha);
        self.put("solver.greedy_tolerance", settings.greedy_tolerance);
        self.put(
            "solver.alternating_tolerance",
            settings.alternating_tolerance,
        );
        self.put("solver.max_rank", settings.max_rank);
        self.put("solver.seed", Json::Whole(settings.seed));
    }

    /// The condition and the formula of each side, in the order of [`SIDES`].
    pub fn sides(&self) -> Vec<(Condition, &str)> {
        let side = |side| {
            let given = |condition: Condition| Some((condition, self.text(&condition.key(side))?));
            given(Condition::Value).or_else(|| given(Condition::Flux))
        };
        (0..SIDES.len()).map_while(side).collect()
    }

    /// The parameter of this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        Parameter::find(&self.parameters, name)
    }

    /// The dotted key and the text of each formula.
    pub fn formulas(&self) -> Vec<(String, &str)> {
        let formulas = keys::all()
            .iter()
            .filter(|key| matches!(key.kind, Kind::Formula | Kind::FormulaPerAxis));
        formulas
            .flat_map(|key| self.formulas_at(&key.path))
            .collect()
    }

    /// The formulas of one key, each with its own dotted key.
    pub(super) fn formulas_at(&self, key: &str) -> Vec<(String, &str)> {
        let fields = match self.value(key) {
            Some(Json::List(_)) => (Kind::FormulaPerAxis.parts().iter())
                .map(|axis| format!("{key}.{axis}"))
                .collect(),
            _ => vec![key.to_owned()],
        };
        fields.into_iter().zip(self.texts(key)).collect()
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
