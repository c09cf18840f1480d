//! A job on request with its controls and results, as the studies and the accuracy panel show it.
//!
//! The root element carries `data-job`: `idle`, `running`, `done`, `cancelled` or `failed`. It also
//! carries `data-stale` while its results belong to another problem than the one being edited.

mod figure;
mod gallery;
mod sheet;
mod table;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::Function;
use pgd_core::engine::analysis::Difference;
use pgd_core::engine::grid::Grid;
use pgd_core::engine::mesh::Mesh;
use pgd_core::engine::problem::{Document, Problem};
use pgd_worker::jobs::{Request, Task, Update, wire};
use pgd_worker::panic;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, MessageEvent, Worker};

use sheet::Sheet;

use crate::app::{self, Change, State};
use crate::toast::toast;
use crate::{dom, host};

/// A task on a problem.
#[derive(Clone, PartialEq)]
pub struct Order {
    pub task: Task,
    pub file: Document,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Idle,
    Running,
    Done,
    Cancelled,
    Failed,
}

/// What sets one report apart from another.
pub struct Subject {
    /// Its `data-report` attribute, and the stem of its files.
    pub name: &'static str,
    /// What announcements call it.
    pub title: &'static str,
    /// The task that the page's state asks for.
    pub task: Box<dyn Fn(&State) -> Task>,
    /// Takes the difference field of each update, its problem, and the link that repeats it.
    pub on_difference: fn(Option<Difference>, &Document, &str),
}

/// One job's place on the page.
pub struct Report {
    subject: Subject,
    root: Element,
    phase: Cell<Phase>,
    worker: RefCell<Option<Worker>>,
    listener: RefCell<Option<Function>>,
    /// The latest order and the link that repeats it.
    order: RefCell<Option<(Order, String)>>,
    /// Whether the results on screen are the latest order's. Older ones stay until it answers.
    answered: Cell<bool>,
    sheet: RefCell<Sheet>,
}

/// `grid`, with the cells that the problem's shape has on it. A result carries only the grid.
pub(crate) fn mesh(file: &Document, grid: Grid) -> Mesh {
    let shaped = file.check().ok().filter(|problem| problem.inside.is_some());
    let mesh = shaped.and_then(|problem| Problem { grid, ..problem }.mesh().ok());
    mesh.unwrap_or_else(|| grid.into())
}

impl Report {
    /// Appends a report to `parent`, for as long as the page lives.
    pub fn mount(parent: &Element, subject: Subject) -> Rc<Self> {
        let root = dom::append_template(parent, "report-template");
        dom::attribute(&root, "data-report", Some(subject.name));
        dom::attribute(
            &dom::find(&root, "progress"),
            "aria-label",
            Some(subject.title),
        );
        let report = Rc::new(Self {
            sheet: RefCell::new(Sheet::new(&root, subject.name)),
            subject,
            root,
            phase: Cell::new(Phase::Idle),
            worker: RefCell::default(),
            listener: RefCell::default(),
            order: RefCell::default(),
            answered: Cell::new(false),
        });
        let this = report.clone();
        let listener = Closure::<dyn Fn(Event)>::new(move |event| this.hear(event));
        report
            .listener
            .replace(Some(listener.into_js_value().unchecked_into()));
        let this = report.clone();
        dom::on(&report.root, "click", move |event| {
            let button = dom::closest(&event, "[data-action]");
            if let Some(action) = button.and_then(|button| button.get_attribute("data-action")) {
                this.act(&action);
            }
        });
        report.enter(Phase::Idle, "");
        report
    }

    /// The report's root element.
    pub fn root(&self) -> &Element {
        &self.root
    }

    /// The latest order.
    pub fn order(&self) -> Option<Order> {
        self.order.borrow().as_ref().map(|(order, _)| order.clone())
    }

    /// The order that the page's state asks for.
    pub fn wanted(&self, state: &State) -> Order {
        Order {
            task: (self.subject.task)(state),
            file: state.file.clone(),
        }
    }

    /// Whether the wanted order is being computed, or has been to its end.
    pub fn serves(&self, state: &State) -> bool {
        matches!(self.phase.get(), Phase::Running | Phase::Done)
            && self.order() == Some(self.wanted(state))
    }

    /// Marks the results as out of date, if they are.
    pub fn review(&self, state: &State) {
        let current = self.answered.get() && self.order() == Some(self.wanted(state));
        dom::flag(
            &self.root,
            "data-stale",
            !current && !self.sheet.borrow().is_empty(),
        );
    }

    /// Starts the wanted order in a new worker.
    pub fn start(&self, state: &State) {
        let order = self.wanted(state);
        let request = Request {
            task: order.task.clone(),
            problem: order.file.to_json(),
        };
        self.order.replace(Some((order, app::link())));
        self.answered.set(false);
        self.enter(Phase::Running, "Starting…");
        dom::attribute(&self.part("progress"), "value", Some("0"));
        self.review(state);
        let started = host::spawn_worker(wire::ENTRY).and_then(|worker| {
            worker.set_onmessage(self.listener.borrow().as_ref());
            worker.set_onerror(self.listener.borrow().as_ref());
            self.worker.replace(Some(worker.clone()));
            worker.post_message(&wire::write_request(&request))
        });
        if started.is_err() {
            self.fail("The browser would not start a worker.");
        }
    }

    /// Ends a running job, and keeps what it has found.
    pub fn cancel(&self) {
        if self.phase.get() == Phase::Running {
            self.enter(Phase::Cancelled, "Cancelled: the results are incomplete.");
        }
    }

    /// Ends the job and forgets its order, to wait for the next. Its results stay, out of date.
    pub fn withdraw(&self) {
        self.order.take();
        self.enter(Phase::Idle, "Waiting for the solver…");
    }

    fn part(&self, selector: &str) -> Element {
        dom::find(&self.root, selector)
    }

    /// Ends the worker of the phase before, if it had one.
    fn enter(&self, phase: Phase, status: &str) {
        if let Some(worker) = self.worker.take() {
            host::end_worker(&worker);
        }
        self.phase.set(phase);
        let (name, button, spoken) = match phase {
            Phase::Idle => ("idle", "Run", None),
            Phase::Running => ("running", "Cancel", Some("running")),
            Phase::Done => ("done", "Run again", Some("finished")),
            Phase::Cancelled => ("cancelled", "Run again", Some("cancelled")),
            Phase::Failed => ("failed", "Run again", Some("failed")),
        };
        dom::attribute(&self.root, "data-job", Some(name));
        dom::write(&self.part("[data-action=run]"), button);
        dom::write(&self.part(".report-status"), status);
        dom::write(&self.part(".report-failure"), "");
        let spoken = spoken.map(|spoken| format!("{}: {spoken}.", self.subject.title));
        dom::write(&self.part("[role=status]"), &spoken.unwrap_or_default());
    }

    fn fail(&self, cause: &str) {
        self.enter(Phase::Failed, "");
        dom::write(&self.part(".report-failure"), cause);
    }

    fn hear(&self, event: Event) {
        if event.type_() == "error" {
            event.prevent_default();
            return self.fail(&format!(
                "The computation stopped unexpectedly{}.",
                host::bracketed_or_guessed(
                    panic::cause(&event),
                    ". If it ran out of memory, a coarser mesh will help"
                )
            ));
        }
        let message = event.unchecked_into::<MessageEvent>().data();
        let Update {
            progress,
            results,
            difference,
            ended,
            failure,
        } = wire::read_update(&message);
        if let (Some(results), Some((order, link))) = (results, &*self.order.borrow()) {
            let mut sheet = self.sheet.borrow_mut();
            if !self.answered.replace(true) {
                sheet.begin(&order.file, link);
            }
            sheet.show(results, message, ended);
            (self.subject.on_difference)(difference, &order.file, link);
        }
        match failure {
            Some(cause) => self.fail(&cause),
            None if ended => {
                self.sheet.borrow().conclude();
                self.enter(Phase::Done, "Finished.");
                // A lesson quotes the conclusion.
                app::mark(Change::OWN);
            }
            None => {
                let fraction = progress.fraction.to_string();
                dom::attribute(&self.part("progress"), "value", Some(&fraction));
                dom::write(&self.part(".report-status"), &progress.text);
            }
        }
        app::read(|state| self.review(state));
    }

    fn act(&self, action: &str) {
        match action {
            "run" if self.phase.get() == Phase::Running => self.cancel(),
            "run" => app::read(|state| self.start(state)),
            format => {
                if self.sheet.borrow().download(format).is_err() {
                    toast(sheet::NOT_WRITTEN);
                }
            }
        }
    }
}
