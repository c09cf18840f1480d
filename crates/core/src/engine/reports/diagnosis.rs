//! A measured error in words and, if it is large, its main cause and the change that cures it.

use crate::engine::accuracy::Accuracy;
use crate::engine::problem::{
    Document, MAX_CELLS_1D, MAX_CELLS_2D, MAX_RANK, MAX_TIME_CELLS, Method, Settings, Strategy,
};
use crate::engine::solver::Stop;
use crate::engine::text::number;

/// A larger error is a warning: it begins to show in a plot.
const LARGE: f64 = 0.01;

/// Errors are measured to about this much, so a smaller one is given no digits.
pub const RESOLUTION: f64 = 1e-4;

/// The most that one cure multiplies the unknowns by, so that the next solve ends in good time.
const MOST_GROWTH: usize = 16;

/// What to say of an error above 1%.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnosis {
    /// The size of the error and its largest cause, in full sentences.
    pub message: String,
    /// The change that reduces the largest part; `None` if the limits allow none.
    pub cure: Option<Cure>,
}

/// A change to the mesh or the solver, after which the problem still passes its check.
#[derive(Clone, Debug, PartialEq)]
pub struct Cure {
    /// What it does, as an imperative for a button.
    pub label: String,
    /// The keys and their new values, as `--set` takes them.
    pub settings: Vec<(&'static str, String)>,
}

impl Cure {
    fn new(label: impl Into<String>, key: &'static str, value: impl ToString) -> Self {
        Self {
            label: label.into(),
            settings: vec![(key, value.to_string())],
        }
    }

    /// `file` with the change, unless that is no change or fails the check.
    pub fn applied_to(&self, file: &Document) -> Option<Document> {
        let mut cured = file.clone();
        for (key, value) in &self.settings {
            cured.set(key, value).ok()?;
        }
        (cured != *file && cured.check().is_ok()).then_some(cured)
    }
}

/// An error as a percentage with two digits.
pub fn percent(error: f64) -> String {
    match error {
        ..RESOLUTION => format!("under {}%", number(100.0 * RESOLUTION)),
        10.0.. => "over 1000%".to_owned(),
        _ => {
            let rounded = format!("{:.1e}", 100.0 * error).parse();
            format!("{}%", number(rounded.unwrap_or(100.0 * error)))
        }
    }
}

/// The warning on a run of `file` that ended with `stop`, if its error deserves one.
pub fn diagnose(file: &Document, stop: Stop, accuracy: &Accuracy) -> Option<Diagnosis> {
    if accuracy.total() <= LARGE {
        return None;
    }
    let (cause, cures) = if accuracy.rank >= accuracy.time.max(accuracy.space) {
        for_rank(&file.settings(), stop)
    } else if accuracy.time >= accuracy.space {
        for_time(file, accuracy.time)
    } else {
        let cures = finer_meshes(file, accuracy.space);
        ("the space mesh is too coarse", cures)
    };
    let cure = (cures.into_iter()).find(|cure| cure.applied_to(file).is_some());
    let size = percent(accuracy.total());
    let mut message = format!("The error is {size}, mostly because {cause}.");
    if cure.is_none() {
        message += " The limits on size and memory leave no room to change that.";
    }
    Some(Diagnosis { message, cure })
}

/// The cause in words, and its cures from the best to the most modest.
fn for_rank(settings: &Settings, stop: Stop) -> (&'static str, Vec<Cure>) {
    let cause = match stop {
        Stop::MaxRank => "the rank hit its cap too soon",
        Stop::Converged => "the run stopped with too few modes",
    };
    let cures = match (settings.strategy, stop) {
        (Strategy::Greedy | Strategy::Update, _) => {
            vec![Cure::new("Use subspace", "solver.strategy", "subspace")]
        }
        (Strategy::Subspace, Stop::MaxRank) => {
            let cap = settings.max_rank;
            let caps = [
                Settings::default().max_rank.max(2 * cap),
                2 * cap,
                cap + cap / 4,
            ];
            let raise = |cap| Cure::new(format!("Raise the cap to {cap}"), "solver.max_rank", cap);
            caps.map(|cap| raise(cap.min(MAX_RANK))).into()
        }
        (Strategy::Subspace, Stop::Converged) => {
            let tighten = |factor: f64| {
                let tolerance = format!("{:.0e}", settings.greedy_tolerance / factor);
                Cure::new(
                    "Tighten the tolerance",
                    "solver.greedy_tolerance",
                    tolerance,
                )
            };
            [100.0, 10.0].map(tighten).into()
        }
    };
    (cause, cures)
}

/// Like [`for_rank`]. Adapting does little for a smooth solution that travels, so more cells follow.
fn for_time(file: &Document, error: f64) -> (&'static str, Vec<Cure>) {
    if !file.flag("mesh.adapt") {
        let adapt = Cure::new("Adapt the time cells", "mesh.adapt", true);
        return (
            "the time cells are too long for the fastest changes",
            vec![adapt],
        );
    }
    if file.settings().method == Method::Euclidean {
        let cause = "Method 3 weighs the residual over time in a way that depends on the units";
        return (
            cause,
            vec![Cure::new("Use Method 1", "solver.method", "minres")],
        );
    }
    let refine = |factor: usize| {
        let cells = MAX_TIME_CELLS.min(factor * file.grid().t.cells);
        Cure::new(format!("Use {cells} time cells"), "mesh.t", cells)
    };
    let cures = factors(error, MOST_GROWTH).map(refine).collect();
    ("there are too few time cells", cures)
}

fn finer_meshes(file: &Document, error: f64) -> Vec<Cure> {
    let grid = file.grid();
    let (most_cells, most_factor) = match grid.y {
        Some(_) => (MAX_CELLS_2D, MOST_GROWTH.isqrt()),
        None => (MAX_CELLS_1D, MOST_GROWTH),
    };
    let refine = |factor: usize| {
        let axes = std::iter::once(grid.x).chain(grid.y);
        let counts = axes.map(|axis| most_cells.min(factor * axis.cells).to_string());
        let counts: Vec<String> = counts.collect();
        Cure {
            label: format!("Use {} space cells", counts.join(" × ")),
            settings: ["mesh.x", "mesh.y"].into_iter().zip(counts).collect(),
        }
    };
    factors(error, most_factor).map(refine).collect()
}

/// Powers of two to multiply the cells by, down to 2. The first takes an error of second order to
/// half of [`LARGE`], if `most` allows that.
fn factors(error: f64, most: usize) -> impl Iterator<Item = usize> {
    let needed = (2.0 * error / LARGE).sqrt().ceil() as usize;
    let first = needed.clamp(2, most).next_power_of_two();
    (1..=first.ilog2()).rev().map(|power| 1 << power)
}
