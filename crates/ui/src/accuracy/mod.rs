//! The accuracy panel: the PGD against time stepping, and against the best possible rank.
//!
//! Both take much longer than a solve, so they run only on request.

mod difference;

use pgd_worker::jobs::Task;

use crate::app::{self, Change};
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
    app::watch(Change::PROBLEM, move |state| {
        reports.iter().for_each(|report| report.review(state));
    });
}
