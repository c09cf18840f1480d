//! The Studies view. The link names a study and its options, and this view keeps it computed.

mod options;

use std::cell::RefCell;
use std::rc::Rc;

use pgd_core::engine::reports::Kind;
use pgd_worker::jobs::Task;
use web_sys::Element;

use crate::app::{self, Change, State, Tab};
use crate::dom;
use crate::reports::{Order, Report, Subject};
use crate::timer::Timer;

/// Milliseconds that a changed problem must rest before its study starts again.
const REST: i32 = 350;

/// A study's button and its report. Each keeps its results while another is shown.
struct Study {
    kind: Kind,
    button: Element,
    report: Rc<Report>,
}

thread_local! {
    static STUDIES: Vec<Study> = Kind::ALL.into_iter().map(Study::mount).collect();
    /// What the link last asked for, so that a cancelled study stays cancelled until that changes.
    static ASKED: RefCell<Option<Order>> = const { RefCell::new(None) };
    static RESTART: Timer = Timer::new(|| app::read(run));
}

pub(crate) fn mount() {
    STUDIES.with(|_| ());
    options::mount();
    app::watch(Change::PROBLEM | Change::VIEW, follow);
}

impl Study {
    fn mount(kind: Kind) -> Self {
        let button = dom::append_template(&dom::get("study-list"), "study-template");
        dom::attribute(&button, "data-study", Some(kind.name()));
        dom::attribute(
            &dom::find(&button, "use"),
            "href",
            Some(&format!("#sketch-{}", kind.name())),
        );
        dom::write(&dom::find(&button, "strong"), kind.title());
        dom::write(&dom::find(&button, ".hint"), kind.summary());
        let subject = Subject {
            name: kind.name(),
            title: kind.title(),
            task: Box::new(move |state| Task::Study(kind.name().into(), options::chosen(state))),
            on_difference: |_, _, _| {},
        };
        let report = Report::mount(&dom::get("study-reports"), subject);
        let last = report.clone();
        dom::on(&button, "click", move |_| {
            let options = match last.order().map(|order| order.task) {
                Some(Task::Study(_, chosen)) => chosen,
                _ => Vec::new(),
            };
            app::change_view(|view| {
                view.study = Some(kind.name().to_owned());
                view.study_options = options.into_iter().collect();
            });
        });
        Self {
            kind,
            button,
            report,
        }
    }
}

/// The study that is on screen.
fn shown(state: &State) -> Option<Kind> {
    Kind::find(state.view.study.as_deref()?).filter(|_| state.view.tab == Tab::Studies)
}

fn follow(state: &State) {
    if state.view.tab != Tab::Studies {
        return;
    }
    let kind = shown(state);
    let unknown = state.view.study.as_ref().filter(|_| kind.is_none());
    let unknown =
        unknown.map(|name| format!("There is no study named “{name}”. Choose one of these."));
    dom::text("study-unknown", &unknown.unwrap_or_default());
    dom::flag(&dom::get("studies"), "data-chosen", kind.is_some());
    dom::text("study-problem", state.file.title());
    dom::text("study-title", kind.map_or("", |kind| kind.title()));
    dom::text("study-summary", kind.map_or("", |kind| kind.summary()));
    options::show(kind, state);

    let mut asked = None;
    STUDIES.with(|studies| {
        for study in studies {
            let current = Some(study.kind) == kind;
            dom::aria(&study.button, "aria-pressed", current);
            dom::flag(study.report.root(), "hidden", !current);
            if current {
                study.report.review(state);
                asked = Some(study.report.wanted(state));
            } else {
                study.report.cancel();
            }
        }
    });
    match (ASKED.replace(asked.clone()), asked) {
        (Some(before), Some(now)) if before == now => {}
        (Some(before), Some(now)) if before.task == now.task => {
            RESTART.with(|timer| timer.start(REST))
        }
        _ => run(state),
    }
}

/// Starts the study on screen, unless it already has what the link asks for.
fn run(state: &State) {
    RESTART.with(Timer::cancel);
    STUDIES.with(|studies| {
        match studies
            .iter()
            .find(|study| Some(study.kind) == shown(state))
        {
            Some(study) if !study.report.serves(state) => study.report.start(state),
            Some(_) => {}
            None => ASKED.set(None),
        }
    });
}
