//! The editable document, and its values by their keys.

use std::collections::BTreeMap;

use super::json::Json;
use super::keys::{self, Absent, Key};
use super::kind::{AXES, Kind};
use super::{Geometry, Method, Parameter, SIDES, Settings, Strategy};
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
        let key = keys::at(path);
        if key.decides {
            self.forget_defaults();
        }
        if let Some(other) = key.alternative(self) {
            self.values.remove(&*other.path);
        }
        match value.into() {
            Json::Null => self.values.remove(path),
            value => self.values.insert(&key.path, value),
        };
        if key.decides || key.split().1 == "where" {
            self.complete();
        }
    }

    /// Removes the values that are only defaults, so that a side that becomes periodic keeps no
    /// condition but one that was chosen for it.
    fn forget_defaults(&mut self) {
        for key in keys::all() {
            if matches!(key.absent, Absent::Default(_))
                && key.default(self).as_ref() == self.value(&key.path)
            {
                self.values.remove(&*key.path);
            }
        }
    }

    /// Removes every key in the section at `path`. Defaults return with [`Document::complete`].
    pub(super) fn clear(&mut self, path: &[&str]) {
        for key in keys::under(path) {
            self.values.remove(&*key.path);
        }
    }

    /// Removes the keys that this problem cannot have, and gives the others their defaults.
    pub(super) fn complete(&mut self) {
        for key in keys::all() {
            if key.obstacle(self).is_some() {
                self.values.remove(&*key.path);
            }
        }
        for key in keys::all() {
            let is_set = |other: &Key| self.values.contains_key(&*other.path);
            // Without a `where` the value holds on the whole side.
            let is_replaced = matches!(key.absent, Absent::InsteadOf(_))
                && key.alternative(self).is_some_and(is_set);
            let value = self.values.remove(&*key.path).or_else(|| key.default(self));
            let value = value.filter(|_| !is_replaced && key.obstacle(self).is_none());
            if let Some(value) = value.and_then(|value| self.fit_axes(key, value)) {
                self.values.insert(&key.path, value);
            }
        }
    }

    /// A list keeps its entries for the axes that remain.
    fn fit_axes(&self, key: &Key, value: Json) -> Option<Json> {
        let Json::List(mut items) = value else {
            return Some(value);
        };
        match (&key.kind, key.default(self)) {
            (Kind::FormulaPerAxis, Some(Json::List(defaults))) => {
                items.truncate(defaults.len());
                items.extend_from_slice(&defaults[items.len()..]);
            }
            (Kind::FormulaOrPerAxis, _) if self.dimension() == 1 => {
                return items.into_iter().next();
            }
            (Kind::Axes, _) if self.dimension() == 1 => {
                items.retain(|axis| axis.text() == Some("x"))
            }
            _ => {}
        }
        (!items.is_empty()).then_some(Json::List(items))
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

    /// What the coordinates measure.
    pub fn geometry(&self) -> Geometry {
        let is_named = |geometry: &Geometry| self.text("domain.geometry") == Some(geometry.name());
        Geometry::ALL.into_iter().find(is_named).unwrap_or_default()
    }

    /// Whether x, and whether y, wraps around.
    pub fn periodic(&self) -> [bool; 2] {
        AXES.map(|axis| self.texts("domain.periodic").contains(&axis))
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

    /// The condition and the formula of each side, in the order of [`SIDES`], as far as the first
    /// side that has none. Of a side with a `where` it gives the value.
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
        let formulas = keys::all().iter().filter(|key| {
            matches!(
                key.kind,
                Kind::Formula | Kind::FormulaPerAxis | Kind::FormulaOrPerAxis
            )
        });
        formulas
            .flat_map(|key| self.formulas_at(&key.path))
            .collect()
    }

    /// The formulas of one key, each with its own dotted key.
    pub(super) fn formulas_at(&self, key: &str) -> Vec<(String, &str)> {
        let fields = match self.value(key) {
            Some(Json::List(_)) => AXES.iter().map(|axis| format!("{key}.{axis}")).collect(),
            _ => vec![key.to_owned()],
        };
        fields.into_iter().zip(self.texts(key)).collect()
    }
}
