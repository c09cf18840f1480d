//! Everything that the page shows is a function of this state.

use pgd_core::engine::accuracy::Accuracy;
use pgd_core::engine::data::{Report, Warning};
use pgd_core::engine::link::Link;
use pgd_core::engine::link::pins::{self, Unreadable};
use pgd_core::engine::mesh::TimeMesh;
use pgd_core::engine::problem::{self, Document, Parameter, Problem};
use pgd_core::engine::reports::rank::main_parameter;
use pgd_core::engine::solution::{Mode, Solution};
use pgd_core::engine::solver::{Record, Stop};
use pgd_core::engine::task;
use pgd_worker::message::{Position, Progress, Setup};

use super::probe;
use super::undo::Undo;
use super::view::{Tab, View};
use super::{Measurement, Pin};
use crate::plot::TimeAxis;

/// The state of the page.
pub struct State {
    /// The problem being edited, which may be faulty.
    pub file: Document,
    /// Grows whenever a problem is opened, and not when it is edited.
    pub openings: u32,
    /// What is shown, such as the time and the open panels.
    pub view: View,
    /// The result on screen. It stays until a newer one has something to show.
    pub run: Option<Run>,
    /// What the solver is doing.
    pub status: Status,
    /// What is wrong, while the status is [`Status::Error`].
    pub fault: Option<Fault>,
    /// What is known of the error of the current revision.
    pub measurement: Measurement,
    /// The share of a long measurement that is done.
    pub measured_share: Option<f64>,
    /// The runs kept for comparison.
    pub pins: Vec<Pin>,
    /// The pins of the link that could not be read. They stay in it until they are removed.
    pub unreadable_pins: Vec<Unreadable>,
    /// What the solver is busy with, until it has something to show of the current problem.
    pub preparation: Option<task::Status>,
    /// Whether the worker died during this revision.
    pub worker_replaced: bool,
    /// What the last worker that died gave as the cause.
    pub worker_failure: Option<String>,
    /// Grows with every problem sent to the worker, and with every fault.
    pub(super) revision: u32,
    /// The problem of the current revision.
    pub(super) posed: Option<Problem>,
    pub(super) undo: Undo,
}

/// What the solver is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Nothing has been posed yet.
    Loading,
    /// It is working on the current problem.
    Solving,
    /// It waits for the user.
    Paused,
    /// It has stopped, converged or not.
    Done,
    /// There is a [`Fault`].
    Error,
}

/// Why there is no current result.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The dotted key of the field to blame, if there is one.
    pub field: Option<String>,
    /// The cause.
    pub message: String,
    /// The place and the suggestions, if a formula cannot be read.
    pub formula: Option<pgd_formula::Error>,
    /// Whether the bad input never reached the file: a link, a file or a number that was refused.
    pub refused: bool,
}

/// What has arrived of one solve.
pub struct Run {
    /// Tells this run from every other.
    pub revision: u32,
    /// The problem as it was written.
    pub file: Document,
    /// The problem as it was checked.
    pub problem: Problem,
    /// The separation of the data, and its warnings.
    pub report: Report,
    /// Those of its warnings that only guess at an error.
    guesses: Vec<Warning>,
    /// The weight of the initial condition that the solver uses.
    pub alpha: f64,
    /// What the guaranteed bound covers, or why there is none.
    pub bound_note: String,
    /// The modes so far.
    pub solution: Solution,
    /// The point whose u(t) is plotted until another is chosen.
    default_probe: [f64; 2],
    /// How many times modes that had arrived were replaced.
    pub recomputations: u32,
    /// One record for each rank so far.
    pub history: Vec<Record>,
    /// The pair being alternated, unless the solver runs at full speed.
    pub candidate: Option<Mode>,
    /// Where the algorithm stands.
    pub position: Position,
    /// The worker's time for assembly and solve.
    pub seconds: f64,
    /// Why the run ended, if it has.
    pub stop: Option<Stop>,
}

/// Tells one set of modes from every other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(u32, u32, usize);

impl State {
    pub(super) fn new(file: Document) -> Self {
        Self {
            file,
            openings: 0,
            view: View::default(),
            run: None,
            status: Status::Loading,
            fault: None,
            measurement: Measurement::NotDue,
            measured_share: None,
            pins: Vec::new(),
            unreadable_pins: Vec::new(),
            preparation: None,
            worker_replaced: false,
            worker_failure: None,
            revision: 0,
            posed: None,
            undo: Undo::default(),
        }
    }

    /// Tells the problem being solved from every earlier one.
    pub fn revision(&self) -> u32 {
        self.revision
    }

    /// The link's fragment, with its `#`.
    pub fn fragment(&self) -> String {
        self.fragment_in(&self.view)
    }

    /// The fragment of the same problem and pins in another view.
    pub fn fragment_in(&self, view: &View) -> String {
        let (problem, view) = (self.file.clone(), view.keys());
        let mut link = Link { problem, view };
        let pinned: Vec<_> = self.pins.iter().map(|pin| &pin.file).collect();
        pins::put(&mut link, &pinned, &self.unreadable_pins);
        link.fragment()
    }

    /// The run, if it belongs to the problem as it now stands.
    pub fn current_run(&self) -> Option<&Run> {
        (self.run.as_ref()).filter(|run| run.revision == self.revision)
    }

    /// Whether the result on screen belongs to the problem as it now stands.
    pub fn is_current(&self) -> bool {
        self.current_run().is_some()
    }

    /// The error of the current run, once it is measured.
    pub fn accuracy(&self) -> Option<&Accuracy> {
        match &self.measurement {
            Measurement::Known(accuracy, _) => Some(accuracy),
            _ => None,
        }
    }

    /// The warnings on the data. Those that guess at an error count only if it goes unmeasured.
    pub fn warnings(&self) -> Vec<&Warning> {
        let Some(run) = self.run.as_ref().filter(|_| self.fault.is_none()) else {
            return Vec::new();
        };
        let unmeasured = self.view.skip_check || matches!(self.measurement, Measurement::Failed(_));
        let counts = |warning: &&Warning| unmeasured || !run.guesses.contains(warning);
        run.report.warnings.iter().filter(counts).collect()
    }

    /// The parameter against which the rank is plotted, if it is. In a lesson, and where the error
    /// goes unmeasured, the link must ask for that.
    pub fn curve_parameter(&self) -> Option<&Parameter> {
        let view = &self.view;
        let is_asked = view.curve_parameter.is_some() || view.curve_error.is_some();
        let in_lesson = view.tab == Tab::Lessons && view.lesson.is_some();
        if !is_asked && (view.skip_check || in_lesson) {
            return None;
        }
        let chosen = (view.curve_parameter.as_ref()).and_then(|name| self.file.parameter(name));
        chosen.or(main_parameter(&self.file))
    }

    /// Whether there is a change to undo, and one to redo.
    pub fn undo_and_redo(&self) -> [bool; 2] {
        self.undo.available()
    }

    /// How many modes are summed on screen.
    pub fn shown_rank(&self) -> usize {
        let rank = self.run.as_ref().map_or(0, Run::rank);
        self.view.rank.unwrap_or(rank).min(rank)
    }

    /// The time axis of the run on screen.
    pub fn time_axis(&self) -> Option<TimeAxis> {
        let mesh = &self.run.as_ref()?.solution.mesh;
        Some(TimeAxis::new(&mesh.t, self.view.log_time))
    }

    /// The time cells that the solver is placing, or has placed. `None` unless the problem asks
    /// for that.
    pub fn adapted_cells(&self) -> Option<&TimeMesh> {
        let placed = match self.preparation.as_ref().map(|status| &status.activity) {
            Some(task::Activity::Placing(mesh)) => mesh,
            _ => &self.run.as_ref()?.solution.mesh.t,
        };
        self.adapts().then_some(placed)
    }

    /// Whether the problem lets the solver place the time cells.
    pub fn adapts(&self) -> bool {
        self.file.get("mesh.adapt").as_deref() == Some("true")
    }

    /// The time on screen.
    pub fn shown_time(&self) -> f64 {
        let end = (self.run.as_ref()).map_or(1.0, |run| run.solution.mesh.t.end());
        self.view.time.unwrap_or(end / 4.0).clamp(0.0, end)
    }

    /// The point whose u(t) is plotted. A chosen one counts if it lies in the rectangle.
    pub fn probe(&self) -> [f64; 2] {
        let Some(run) = &self.run else {
            return [0.0; 2];
        };
        let mesh = &run.solution.mesh;
        let axes = [mesh.x, mesh.y.unwrap_or(mesh.x)];
        [0, 1].map(|index| {
            let range = axes[index].start..=axes[index].end;
            let chosen = self.view.probe.get(index).filter(|at| range.contains(*at));
            *chosen.unwrap_or(&run.default_probe[index])
        })
    }
}

impl Status {
    /// The value of `data-state` on `<body>`.
    pub fn name(self) -> &'static str {
        ["loading", "solving", "paused", "done", "error"][self as usize]
    }
}

impl Fault {
    /// A fault in the problem, found while solving it.
    pub fn new(field: Option<String>, message: String) -> Self {
        Self {
            field,
            message,
            formula: None,
            refused: false,
        }
    }

    /// Input that was turned away.
    pub fn refusal(field: Option<String>, message: String) -> Self {
        Self {
            refused: true,
            ..Self::new(field, message)
        }
    }
}

impl From<problem::Error> for Fault {
    fn from(error: problem::Error) -> Self {
        Self {
            formula: error.formula().cloned(),
            ..Self::new(error.field().map(str::to_owned), error.to_string())
        }
    }
}

impl Run {
    pub(super) fn new(revision: u32, file: Document, problem: Problem, setup: Setup) -> Self {
        Self {
            revision,
            file,
            report: setup.report,
            guesses: setup.guesses,
            alpha: setup.alpha,
            bound_note: setup.bound_note,
            default_probe: probe::default(&setup.mesh),
            solution: Solution {
                mesh: setup.mesh,
                lifting: Vec::new(),
                modes: Vec::new(),
            },
            problem,
            recomputations: 0,
            history: Vec::new(),
            candidate: None,
            position: Position::default(),
            seconds: 0.0,
            stop: None,
        }
    }

    pub(super) fn advance(&mut self, progress: Progress) {
        let Solution { lifting, modes, .. } = &mut self.solution;
        self.recomputations += u32::from(progress.kept < modes.len());
        modes.truncate(progress.kept);
        modes.extend(progress.vectors.modes);
        lifting.extend(progress.vectors.lifting);
        self.history.extend(progress.records);
        self.candidate = progress.vectors.candidate;
        self.position = progress.position;
        self.seconds = progress.seconds;
        self.stop = progress.stop;
    }

    /// The number of modes so far.
    pub fn rank(&self) -> usize {
        self.solution.modes.len()
    }

    /// Changes whenever the modes do.
    pub fn stamp(&self) -> Stamp {
        Stamp(self.revision, self.recomputations, self.rank())
    }
}
