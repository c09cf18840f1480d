//! The table of a problem's keys. Reading, writing, `--set`, links, checking and suggestions all
//! follow it, so a new key is a row here and a line in [`Document::check`].

use std::sync::LazyLock;

use super::json::Json;
use super::kind::Kind;
use super::{
    Document, Geometry, MAX_CELLS_1D, MAX_CELLS_2D, MAX_RANK, MAX_TIME_CELLS, Method, Strategy,
    VERSION,
};

/// The rows are in the order of a written file, which is also the order of reading and checking:
/// a row may depend on those above it.
///
/// Links leave the defaults out, so those are part of format version 1. The default of a key that
/// came after the first release is `Omitted`, so that other problems are written as they were.
#[rustfmt::skip]
fn table() -> Vec<Key> {
    use Absent::{Default, InsteadOf, Omitted, Required, RequiredLike, Unset};
    use Variables::{Space, SpaceTimeAndUnknown};
    use Kind::{Axes, Choice, Count, Flag, Formula, FormulaOrPerAxis, FormulaPerAxis, Interval, Scale, Tolerance};

    let side = |name: &str, needs| [
        key(&format!("boundary.{name}.value"), Formula, Default("0".into())).needing(needs),
        key(&format!("boundary.{name}.where"), Formula, Unset).needing(&[PLANE]).over(Space),
        key(&format!("boundary.{name}.flux"), Formula, InsteadOf("value")).needing(needs).over(SpaceTimeAndUnknown),
    ];
    let geometries = Choice(Geometry::ALL.map(Geometry::name).into());
    let advections = Choice(vec!["advective", "conservative"]);
    let methods = Choice(Method::ALL.map(Method::name).into());
    let strategies = Choice(Strategy::ALL.map(Strategy::name).into());

    let mut keys = vec![
        key("version", Kind::Version, Required(Json::Whole(VERSION))),
        key("title", Kind::Title, Omitted("".into())),
        key("parameters", Kind::Parameters, Unset),
        key("domain.x", Interval, Required([0.0, 1.0].into())).deciding(),
        key("domain.y", Interval, Unset).deciding(),
        key("domain.t_end", Scale, Required(1.0.into())),
        key("domain.geometry", geometries, Omitted("cartesian".into())).deciding(),
        key("domain.periodic", Axes, Unset).deciding(),
        key("domain.inside", Formula, Unset).needing(&[PLANE]).over(Space).deciding(),
        key("equation.capacity", Formula, Omitted("1".into())).over(Space),
        key("equation.diffusion", FormulaOrPerAxis, Required("1".into())),
        key("equation.velocity", FormulaPerAxis, Default("0".into())),
        key("equation.advection", advections, Omitted("advective".into())),
        key("equation.reaction", Formula, Default("0".into())),
        key("equation.source", Formula, Default("0".into())).over(SpaceTimeAndUnknown),
        key("equation.initial", Formula, Default("0".into())),
        key("equation.exact", Formula, Unset),
    ];
    keys.extend(side("left", &[]));
    keys.extend(side("right", &[]));
    keys.extend(side("bottom", &[PLANE]));
    keys.extend(side("top", &[PLANE]));
    keys.extend(side("edge", &[PLANE]));
    keys.extend([
        key("mesh.x", Count(2, most_cells), Required(64.into())),
        key("mesh.y", Count(2, most_cells), RequiredLike("mesh.x")).needing(&[PLANE]),
        key("mesh.t", Count(1, |_| MAX_TIME_CELLS), Required(256.into())),
        key("mesh.adapt", Flag, Omitted(Json::Bool(false))),
        key("solver.method", methods, Default("minres".into())),
        key("solver.test_refinement", Count(1, most_refinement), Default(1.into())),
        key("solver.strategy", strategies, Default("greedy".into())),
        key("solver.alpha", Scale, Unset),
        key("solver.greedy_tolerance", Tolerance, Default(1e-5.into())),
        key("solver.alternating_tolerance", Tolerance, Default(0.05.into())),
        key("solver.max_rank", Count(1, |_| MAX_RANK), Default(200.into())),
        key("solver.seed", Kind::Seed, Default(0.into())),
    ]);
    keys
}

pub(super) const PLANE: Need = Need {
    holds: |document| document.dimension() == 2,
    otherwise: "without domain.y the problem is one-dimensional",
};

fn most_cells(document: &Document) -> usize {
    [MAX_CELLS_1D, MAX_CELLS_2D][document.dimension() - 1]
}

fn most_refinement(document: &Document) -> usize {
    const MAX_TEST_REFINEMENT: usize = 64;
    const MAX_TEST_CELLS: usize = 1 << 20;
    match document.settings().method {
        Method::PetrovGalerkin => MAX_TEST_REFINEMENT.min(MAX_TEST_CELLS / document.grid().t.cells),
        _ => MAX_TEST_REFINEMENT,
    }
}

/// One row of the table.
pub(super) struct Key {
    /// The dotted path in a file.
    pub path: String,
    pub kind: Kind,
    pub absent: Absent,
    /// The key exists only in a problem that meets all of these.
    needs: &'static [Need],
    /// Whether setting this key adds and removes others, or their defaults.
    pub decides: bool,
    pub variables: Variables,
}

/// What a formula may depend on, beside the parameters.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variables {
    Space,
    SpaceAndTime,
    SpaceTimeAndUnknown,
}

/// What it means that a file leaves a key out.
pub(super) enum Absent {
    /// It is an error. A new problem starts with this value.
    Required(Json),
    /// It is an error. The key starts with that key's count, as far as its own range allows.
    RequiredLike(&'static str),
    /// The key has this value, which files write and links leave out.
    Default(Json),
    /// The key has this value, which is never written.
    Omitted(Json),
    /// The key has no value, and blank text takes its value away.
    Unset,
    /// The key of this name in the same section holds. Setting either removes the other, unless
    /// a `where` shares the side between them.
    InsteadOf(&'static str),
}

/// A condition on the rest of the problem.
pub(super) struct Need {
    holds: fn(&Document) -> bool,
    /// Why the key is refused when the condition fails.
    pub otherwise: &'static str,
}

fn key(path: &str, kind: Kind, absent: Absent) -> Key {
    Key {
        path: path.to_owned(),
        kind,
        absent,
        needs: &[],
        decides: false,
        variables: Variables::SpaceAndTime,
    }
}

pub(super) fn all() -> &'static [Key] {
    static TABLE: LazyLock<Vec<Key>> = LazyLock::new(table);
    &TABLE
}

/// The key at a dotted path that the code itself names.
pub(super) fn at(path: &str) -> &'static Key {
    let key = all().iter().find(|key| key.path == path);
    key.expect("the key is in the table")
}

pub(super) fn find(path: &[&str]) -> Option<&'static Key> {
    all().iter().find(|key| key.below(path) == Some(None))
}

/// The keys at `path` or anywhere inside it.
pub(super) fn under(path: &[&str]) -> impl Iterator<Item = &'static Key> {
    all().iter().filter(|key| key.below(path).is_some())
}

/// The names directly inside the section at `path`; none if there is no such section.
pub(super) fn names_in(path: &[&str]) -> Vec<&'static str> {
    if let ["parameters", _] = path {
        return super::parameter::FIELDS.into();
    }
    if let Some(key) = find(path) {
        return key.kind.parts().into();
    }
    let mut names: Vec<_> = all().iter().filter_map(|key| key.below(path)?).collect();
    names.dedup();
    names
}

impl Key {
    fn needing(self, needs: &'static [Need]) -> Key {
        Key { needs, ..self }
    }

    fn over(self, variables: Variables) -> Key {
        Key { variables, ..self }
    }

    fn deciding(self) -> Key {
        Key {
            decides: true,
            ..self
        }
    }

    /// If this key's path starts with `section`, the name that follows, if any does.
    fn below(&self, section: &[&str]) -> Option<Option<&str>> {
        let mut names = self.path.split('.');
        (section.iter().all(|name| names.next() == Some(name))).then(|| names.next())
    }

    /// The section's path, and the name in it.
    pub fn split(&self) -> (&str, &str) {
        self.path.rsplit_once('.').unwrap_or(("", &self.path))
    }

    /// The name of the side or the edge to which this key belongs, if it belongs to one.
    pub fn boundary(&self) -> Option<&str> {
        self.split().0.strip_prefix("boundary.")
    }

    /// Why `document` cannot have this key, if it cannot.
    pub fn obstacle(&self, document: &Document) -> Option<&'static str> {
        let unmet = self.needs.iter().find(|need| !(need.holds)(document));
        unmet.map(|need| need.otherwise)
    }

    /// The key that `document` cannot have along with this one.
    pub fn alternative(&self, document: &Document) -> Option<&'static Key> {
        if document.has(self.boundary()?, "where") {
            return None;
        }
        let replaces = |key: &Key, other: &Key| matches!(key.absent, Absent::InsteadOf(name) if other.split() == (key.split().0, name));
        (all().iter()).find(|other| replaces(self, other) || replaces(other, self))
    }

    pub fn is_required(&self) -> bool {
        matches!(self.absent, Absent::Required(_) | Absent::RequiredLike(_))
    }

    /// The value that this key has in `document` until it is set.
    pub fn default(&self, document: &Document) -> Option<Json> {
        match (&self.absent, &self.kind) {
            (Absent::Default(_), _)
                if self
                    .boundary()
                    .is_some_and(|name| !document.has_default_value(name)) =>
            {
                None
            }
            (Absent::Required(value) | Absent::Default(value) | Absent::Omitted(value), kind) => {
                Some(match kind {
                    Kind::FormulaPerAxis => Json::List(vec![value.clone(); document.dimension()]),
                    _ => value.clone(),
                })
            }
            (Absent::RequiredLike(other), Kind::Count(_, most)) => {
                Some(document.count(other)?.min(most(document)).into())
            }
            _ => None,
        }
    }
}
