//! What the page and the worker say to each other.
//!
//! Every problem that the page sends has a *revision*, higher than the last. Each reply carries
//! the revision it belongs to, so the page can drop those that a later problem has overtaken.

use pgd_core::engine::data::{Report, Warning};
use pgd_core::engine::mesh::Mesh;
use pgd_core::engine::solution::Mode;
use pgd_core::engine::solver::{Phase, Record, Stop};
use pgd_core::engine::task::Status;
use serde::{Deserialize, Serialize};

/// How far, and how fast, the solver goes on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pace {
    /// To the end, at full speed.
    Full,
    /// To the end, with a pause after every step.
    Slow,
    /// One step, then [`Pace::Paused`].
    Sweep,
    /// To the next rank, then [`Pace::Paused`].
    Rank,
    /// Not at all.
    Paused,
}

/// From the page to the worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    /// The revision that this request starts, or steers.
    pub revision: u32,
    /// The text of a problem file, to start a run; `None` to change the pace of the current one.
    pub problem: Option<String>,
    /// The pace from now on.
    pub pace: Pace,
}

/// From the worker to the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reply {
    /// The run that this is about.
    pub revision: u32,
    /// What happened.
    pub news: News,
}

/// What a [`Reply`] tells.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum News {
    /// The worker has dropped its last run and is about to assemble this one.
    Started,
    /// The solver is still being prepared.
    Preparing(Status),
    /// The run has moved on.
    Progress(Box<Progress>),
    /// The problem cannot be solved.
    Failed {
        /// The dotted name of the field at fault, if there is one.
        field: Option<String>,
        /// The cause, for the user.
        message: String,
    },
}

/// What is known once the problem is assembled.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Setup {
    /// The mesh of the modes, whose time cells the solver may have placed.
    pub mesh: Mesh,
    /// The separation of the data, with its warnings.
    pub report: Report,
    /// Those of its warnings that only guess at an error.
    pub guesses: Vec<Warning>,
    /// The weight α of the initial condition, after its default is applied.
    pub alpha: f64,
    /// What the guaranteed bound covers, or why there is none.
    pub bound_note: String,
}

/// Where the algorithm stands within a rank.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Position {
    /// What the last step did; `None` before the first.
    pub last: Option<Phase>,
    /// Whether the last step completed a rank.
    pub completed_rank: bool,
    /// The alternating test's ratio after each sweep of the latest mode.
    pub changes: Vec<f64>,
}

/// Everything that has changed since the last progress of the same run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Progress {
    /// Present in the first progress of a run.
    pub setup: Option<Setup>,
    /// The new entries of the history.
    pub records: Vec<Record>,
    /// How many of the modes already sent still stand; `modes` follow them.
    pub kept: usize,
    /// The vectors. They travel beside the message, as one transferred array.
    #[serde(skip)]
    pub vectors: Vectors,
    /// Where the algorithm stands.
    pub position: Position,
    /// The time spent in assembly and solve so far: no pause, and no messaging.
    pub seconds: f64,
    /// Whether the worker now waits for a request.
    pub paused: bool,
    /// Why the run ended, if it has.
    pub stop: Option<Stop>,
}

/// The bulk of a [`Progress`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vectors {
    /// The lifting, in the first progress of a run.
    pub lifting: Vec<Mode>,
    /// New and recomputed modes.
    pub modes: Vec<Mode>,
    /// The pair being alternated. Left out at full speed, where nobody could follow it.
    pub candidate: Option<Mode>,
}

impl Vectors {
    fn all(&self) -> impl Iterator<Item = &Mode> {
        (self.lifting.iter().chain(&self.modes)).chain(&self.candidate)
    }

    /// The length of the packed form.
    pub fn packed_length(&self) -> usize {
        let length = |mode: &Mode| 3 + mode.space.len() + mode.time.len();
        3 + self.all().map(length).sum::<usize>()
    }

    /// Hands out the packed form piece by piece: three counts, then of each mode its weight,
    /// its two lengths, and its space and time values.
    pub fn pack(&self, mut write: impl FnMut(&[f64])) {
        let candidates = usize::from(self.candidate.is_some());
        write(&[self.lifting.len(), self.modes.len(), candidates].map(|count| count as f64));
        for mode in self.all() {
            write(&[mode.weight, mode.space.len() as f64, mode.time.len() as f64]);
            write(&mode.space);
            write(&mode.time);
        }
    }

    /// The inverse of [`Vectors::pack`]; `read(n)` gives the next `n` values.
    pub fn unpack(read: &mut dyn FnMut(usize) -> Vec<f64>) -> Vectors {
        let counts = read(3);
        let mut modes = |count: f64| -> Vec<Mode> {
            let mode = |_| {
                let head = read(3);
                Mode {
                    weight: head[0],
                    space: read(head[1] as usize),
                    time: read(head[2] as usize),
                }
            };
            (0..count as usize).map(mode).collect()
        };
        Vectors {
            lifting: modes(counts[0]),
            modes: modes(counts[1]),
            candidate: modes(counts[2]).pop(),
        }
    }
}
