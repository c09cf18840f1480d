//! The accuracy panel: the PGD against time stepping, and against the best possible rank.
//!
//! Both take much longer than a solve, so they run only on request, or when a lesson shows them.

mod difference;

use pgd_worker::jobs::Task;

use crate::app::{self, Change, State, Status};
use crate::dom;
use crate::reports::{Report, Subject};

pub(crate) fn mount() {
    let stepping = Subject {
        name: "time-stepping",
        title: "Comparison with time stepping",
        task: Box::new(|_| Task::Comparison),
        on_difference: difference::show,
    };
    let best = Subject {
        name: "best-rank",
        title: "Best possible rank",
        task: Box::new(|_| Task::BestRank),
        on_difference: |_, _, _| {},
    };
    let reports = [stepping, best].map(|subject| Report::mount(&dom::get(subject.name), subject));
    difference::mount(&dom::find(reports[0].root(), ".report-figures"));
    let parts = Change::PROBLEM | Change::STATUS | Change::OWN;
    app::watch(parts, move |state| {
        for report in &reports {
            report.review(state);
            if matches!(report.root().closest("#lesson-stage"), Ok(Some(_))) {
                follow(report, state);
            }
        }
    });
}

/// Keeps a report on the present problem. It waits for the solve, which would slow the runs that
/// it times.
fn follow(report: &Report, state: &State) {
    if report.order() == Some(report.wanted(state)) {
        return;
    }
    match state.status {
        Status::Done => report.start(state),
        _ => report.withdraw(),
    }
}
