//! The measured error in the headline, and the warning with its cure.

use pgd_core::engine::reports::{Cure, percent};

use crate::app::{self, Change, Measurement, State};
use crate::dom;

pub(super) fn mount() {
    dom::click("error", || {
        super::banners::reopen();
        // An embedded page hides a panel until it is open, and so could not scroll to it.
        let panel = dom::get("error-panel");
        dom::flag(&panel, "open", true);
        panel.scroll_into_view_with_bool(false);
        dom::focus(&dom::find(&panel, "summary"));
    });
    dom::click("cure", || {
        if let Some(file) = app::read(|state| cure(state)?.applied_to(&state.file)) {
            app::replace(file, None);
            dom::focus(&dom::get("pause"));
        }
    });
    app::watch(Change::MEASUREMENT | Change::PREPARATION, |state| {
        let (verdict, words) = headline(state).unzip();
        dom::show("error", verdict.is_some());
        dom::attribute(&dom::get("error"), "data-verdict", verdict);
        let share = state.measured_share.map(|share| (100.0 * share).floor());
        let progress = share.map(|share| format!("checking… {share}% done"));
        dom::text("error", &progress.or(words).unwrap_or_default());

        let warning = warning(state);
        dom::show("error-notice", warning.is_some());
        dom::text("error-message", &warning.unwrap_or_default());
        dom::show("cure", cure(state).is_some());
        dom::text("cure", cure(state).map_or("", |cure| &cure.label));
    });
}

/// What a screen reader hears of the error.
pub(super) fn spoken(state: &State) -> String {
    let words = warning(state).or_else(|| Some(headline(state)?.1));
    words.unwrap_or_default()
}

/// The name of the style, and the words.
fn headline(state: &State) -> Option<(&'static str, String)> {
    Some(match &state.measurement {
        Measurement::NotDue => return None,
        Measurement::Checking => ("checking", "checking the error…".to_owned()),
        Measurement::Skipped | Measurement::Failed(_) => {
            ("unchecked", "error not checked".to_owned())
        }
        Measurement::Known(accuracy, diagnosis) => (
            diagnosis.as_ref().map_or("small", |_| "large"),
            format!("error {}", percent(accuracy.total())),
        ),
    })
}

fn warning(state: &State) -> Option<String> {
    match &state.measurement {
        Measurement::Known(_, diagnosis) => Some(diagnosis.as_ref()?.message.clone()),
        Measurement::Failed(reason) => Some(format!(
            "The error was not checked: {}.",
            reason.trim_end_matches('.')
        )),
        _ => None,
    }
}

fn cure(state: &State) -> Option<&Cure> {
    match &state.measurement {
        Measurement::Known(_, diagnosis) => diagnosis.as_ref()?.cure.as_ref(),
        _ => None,
    }
}
