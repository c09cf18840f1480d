//! Runs kept for comparison. A link holds only their problems, so a pinned run that did not end on
//! screen is solved in the background.

use std::cell::RefCell;
use std::rc::Rc;

use pgd_core::engine::link::Link;
use pgd_core::engine::link::pins::{self, MOST_PINS};
use pgd_core::engine::problem::Document;
use pgd_core::engine::solver::Record;
use pgd_worker::jobs::wire;
use wasm_bindgen::JsValue;

use super::{Background, Change, Run, State, address, mark, watch, write};

/// The curves of a run, kept while the problem changes.
#[derive(Clone)]
pub struct Pin {
    /// That run's problem.
    pub file: Document,
    /// That run's history.
    pub history: Vec<Record>,
    /// Whether that is complete.
    pub stage: PinStage,
    /// The run on screen that it follows, until that is overtaken.
    revision: Option<u32>,
}

/// How far the run of a pin has come.
#[derive(Clone, PartialEq)]
pub enum PinStage {
    /// It has not ended.
    Solving,
    /// It has ended, converged or not.
    Done,
    /// Why it cannot be solved.
    Failed(String),
}

thread_local! {
    /// The problem that is being solved in the background.
    static JOB: RefCell<Option<(Document, Rc<Background>)>> = RefCell::default();
}

impl Pin {
    fn new(file: Document, revision: Option<u32>) -> Self {
        Self {
            file,
            history: Vec::new(),
            stage: PinStage::Solving,
            revision,
        }
    }

    /// Takes the history of `run`, if that is the one that was pinned.
    pub(super) fn follow(&mut self, run: &Run) {
        if self.revision == Some(run.revision) {
            self.history.clone_from(&run.history);
            if run.stop.is_some() {
                self.stage = PinStage::Done;
            }
        }
    }

    /// Whether its run is yet to be solved, and is not the one on screen.
    pub fn is_awaited(&self, state: &State) -> bool {
        self.stage == PinStage::Solving && self.revision != Some(state.revision)
    }
}

pub(super) fn mount() {
    watch(Change::PINS | Change::STATUS, |state| {
        let awaited = state.pins.iter().find(|pin| pin.is_awaited(state));
        let file = awaited.map(|pin| &pin.file);
        if JOB.with_borrow(|job| job.as_ref().map(|job| &job.0) != file) {
            JOB.set(file.map(|file| {
                let job = Background::start(wire::HISTORY, file.to_json().into(), || true, receive);
                (file.clone(), job)
            }));
        }
    });
}

fn receive(answer: Result<JsValue, String>) {
    let outcome = answer.map_or_else(|cause| Some(Err(cause)), wire::read_history);
    let Some(outcome) = outcome else { return };
    let Some((file, _)) = JOB.take() else { return };
    write(|state| {
        for pin in state.pins.iter_mut().filter(|pin| pin.file == file) {
            match outcome.clone() {
                Ok(history) => (pin.history, pin.stage) = (history, PinStage::Done),
                Err(cause) => pin.stage = PinStage::Failed(cause),
            }
        }
    });
    mark(Change::PINS);
}

/// Takes the pins out of `link`, and says whether it had any. Those replace the present ones.
pub(super) fn take_from(link: &mut Link) -> bool {
    let (files, unreadable) = pins::take(link);
    let has_pins = !(files.is_empty() && unreadable.is_empty());
    write(|state| {
        state.unreadable_pins = unreadable;
        if has_pins {
            let pin = |file| {
                let known = state.pins.iter().find(|pin| pin.file == file);
                known.cloned().unwrap_or_else(|| Pin::new(file, None))
            };
            state.pins = files.into_iter().map(pin).collect();
        }
    });
    mark(Change::PINS);
    has_pins
}

fn change(change: impl FnOnce(&mut State)) {
    write(change);
    mark(Change::PINS);
    address::save_soon();
}

/// Keeps the curves of the run on screen. Beyond five pins, the oldest goes.
pub fn pin() {
    change(|state| {
        let Some(run) = &state.run else { return };
        state.pins.retain(|pin| pin.file != run.file);
        if state.pins.len() == MOST_PINS {
            state.pins.remove(0);
        }
        let mut pin = Pin::new(run.file.clone(), Some(run.revision));
        pin.follow(run);
        state.pins.push(pin);
    });
}

/// Removes the pinned run with this index.
pub fn unpin(index: usize) {
    change(|state| _ = (index < state.pins.len()).then(|| state.pins.remove(index)));
}

/// Removes the pins that could not be read or solved.
pub fn forget_faulty_pins() {
    change(|state| {
        state.unreadable_pins.clear();
        (state.pins).retain(|pin| !matches!(pin.stage, PinStage::Failed(_)));
    });
}
