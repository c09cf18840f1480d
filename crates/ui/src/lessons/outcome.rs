//! What a step's run gave, written under its button, so that what the text quotes can be read.

use pgd_core::engine::accuracy::Accuracy;
use pgd_core::engine::reports::percent;
use pgd_core::engine::solution::Solution;
use pgd_core::engine::solver::{Record, Stop};

use crate::app::State;
use crate::dom;

/// A finished run.
pub(super) struct Outcome<'a> {
    pub solution: &'a Solution,
    pub last: &'a Record,
    pub stop: Stop,
    /// The number of modes on show.
    pub shown: usize,
    pub accuracy: Option<&'a Accuracy>,
}

impl<'a> Outcome<'a> {
    pub fn of(state: &'a State) -> Option<Self> {
        let run = state.current_run()?;
        Some(Outcome {
            solution: &run.solution,
            last: run.history.last()?,
            stop: run.stop?,
            shown: state.shown_rank(),
            accuracy: state.accuracy(),
        })
    }

    /// The figure that `data-reads` calls `name`, if it is known yet.
    pub fn value(&self, name: &str) -> Option<f64> {
        let mesh = &self.solution.mesh;
        let nodes = [mesh.space_nodes(), mesh.t.nodes()].map(|count| count as f64);
        Some(match (name, self.accuracy) {
            ("rank", _) => self.solution.modes.len() as f64,
            ("sweeps", _) => self.last.sweeps as f64,
            ("bound", _) => self.last.bound?,
            ("storage", _) => self.shown as f64 * (nodes[0] + nodes[1]) / (nodes[0] * nodes[1]),
            ("error", Some(error)) => error.by_rank.get(self.shown)? + error.space,
            ("from-rank", Some(error)) => error.rank,
            ("from-time", Some(error)) => error.time,
            ("from-space", Some(error)) => error.space,
            _ => return None,
        })
    }

    fn words(&self, name: &str) -> Option<String> {
        let value = self.value(name)?;
        let (share, rank) = (percent(value), self.solution.modes.len());
        Some(match name {
            "rank" if self.stop == Stop::MaxRank => format!("rank {value} (the cap)"),
            "rank" => format!("rank {value}"),
            "sweeps" => format!("{value} sweeps"),
            "bound" => format!("error bound {share}"),
            "storage" => format!("{share} of the numbers"),
            "error" if self.shown < rank => {
                format!("error {share} with {} of {rank} modes", self.shown)
            }
            "error" => format!("error {share}"),
            _ => format!("{share} {}", name.replace('-', " ")),
        })
    }

    /// The readings that `names` lists, as far as they are known.
    pub fn read(&self, names: &str) -> String {
        let reading = |name| self.words(name).or_else(|| quote(name));
        let readings: Vec<String> = names.split(' ').filter_map(reading).collect();
        readings.join(" · ")
    }
}

/// A reading that a figure on the stage gives in its own words, once those are final.
fn quote(name: &str) -> Option<String> {
    let text = |place: &str| {
        dom::all(&format!("#lesson-stage {place}"))
            .pop()?
            .text_content()
    };
    match name {
        "conclusion" => text("[data-job=done]:not([data-stale]) .report-conclusion"),
        // The ranks at the marker are known long before the rest of the curve.
        "curve" => {
            let hint = text("#rank-curve-hint")?;
            let ranks = hint.split_inclusive(". ").next()?.trim_end();
            let is_computed = ranks.contains("best possible = ") && !ranks.contains('≈');
            (is_computed && !ranks.contains("or more")).then(|| ranks.to_owned())
        }
        _ => None,
    }
}
