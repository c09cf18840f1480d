//! What the solver is doing: on `<body>` for scripts, in words, and aloud.

use pgd_core::engine::accuracy::Accuracy;
use pgd_core::engine::problem::{Settings, Strategy};
use pgd_core::engine::solver::Stop;

use super::{error, preparation};
use crate::app::{self, Change, Fault, Measurement, Run, State, Status, Tab};
use crate::controls::field_name;
use crate::plot::number;
use crate::toast::toast;
use crate::{dom, host};

pub(super) fn mount() {
    dom::click("fault-action", app::recover);
    dom::click("use-subspace", || {
        app::edit(|file| {
            file.put_settings(Settings {
                strategy: Strategy::Subspace,
                ..file.settings()
            })
        });
        dom::focus(&dom::get("pause"));
    });
    app::watch(Change::PREPARATION, describe);
    let mut warned = Vec::new();
    app::watch(
        Change::STATUS | Change::RUN | Change::MEASUREMENT,
        move |state| {
            describe(state);
            show_fault(state);
            show_cap(state);
            dom::show("replaced", state.worker_replaced);
            dom::text(
                "replaced-cause",
                &host::bracketed(state.worker_failure.clone()),
            );
            let warnings = state.warnings();
            if !warnings.iter().copied().eq(&warned) {
                warned = warnings.iter().copied().cloned().collect();
                let list = dom::get("warnings");
                list.set_text_content(None);
                for warning in warnings {
                    let notice = dom::append(&list, "div", "notice warning");
                    dom::write(&dom::append(&notice, "p", ""), &warning.message);
                }
            }
            publish(state);
        },
    );
}

/// The attributes that tests and embedding pages read. `data-state` is set last.
fn publish(state: &State) {
    let body = dom::body();
    let done = state.current_run().filter(|run| run.stop.is_some());
    for (name, value) in [
        ("data-rank", state.run.as_ref().map(|run| run.rank() as f64)),
        ("data-seconds", done.map(|run| run.seconds)),
        ("data-error", state.accuracy().map(Accuracy::total)),
        ("data-sweeps", done.map(|run| sweeps(run) as f64)),
    ] {
        dom::attribute(&body, name, value.map(|value| value.to_string()).as_deref());
    }
    dom::flag(
        &body,
        "data-outdated",
        state.run.is_some() && !state.is_current(),
    );
    dom::attribute(&body, "data-state", Some(state.status.name()));
}

fn sweeps(run: &Run) -> usize {
    run.history.last().map_or(0, |record| record.sweeps)
}

/// How far the rank on screen can be trusted: the name of its style, and the words after "rank".
fn standing(state: &State) -> (&'static str, &'static str) {
    match state.current_run().map(|run| run.stop) {
        None if state.run.is_some() => ("stale", "before"),
        Some(Some(Stop::Converged)) => ("converged", ""),
        Some(Some(Stop::MaxRank)) => ("capped", "capped"),
        _ if state.status == Status::Paused => ("paused", "so far"),
        _ => ("running", "so far"),
    }
}

fn describe(state: &State) {
    let run = state.current_run();
    let activity = match (
        state.status,
        run.and_then(|run| Some((run.stop?, run.seconds))),
    ) {
        (Status::Error, _) => "Out of date".to_owned(),
        (Status::Paused, _) => "Paused".to_owned(),
        (_, Some((Stop::Converged, seconds))) => format!("Converged in {}", duration(seconds)),
        (_, Some((Stop::MaxRank, seconds))) => format!("Hit the cap after {}", duration(seconds)),
        (_, None) => "Solving…".to_owned(),
    };
    let last = state.run.as_ref().and_then(|run| run.history.last());
    let residual = last.map_or(String::new(), |record| {
        format!("residual {}", number(record.residual))
    });
    let rank = state.run.as_ref().map_or(0, Run::rank);
    dom::text("rank", &rank.to_string());
    let (standing, note) = standing(state);
    dom::attribute(&dom::get("score"), "data-standing", Some(standing));
    dom::text("rank-note", note);
    let count = state.run.as_ref().map_or(0, sweeps);
    let plural = if count == 1 { "" } else { "s" };
    dom::text("sweep-count", &format!("{count} sweep{plural}"));
    // Once the run has ended, its error takes the residual's place.
    let lines = preparation::words(state).unwrap_or_else(|| match state.status {
        Status::Done => activity.clone(),
        _ => format!("{activity}\n{residual}"),
    });
    dom::text("status", &lines);
    // A screen reader hears of a run when it starts and when it stops, not at every rank.
    let mut spoken = match state.status {
        Status::Done => format!("{activity}, at rank {rank}. {}", error::spoken(state)),
        Status::Paused => format!("{activity}, at rank {rank}. {residual}"),
        Status::Solving => activity,
        Status::Loading | Status::Error => String::new(),
    };
    if state.status == Status::Done {
        for warning in state.warnings() {
            spoken = format!("{}. {}", spoken.trim_end_matches('.'), warning.message);
        }
    }
    dom::text("announcement", &spoken);
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..0.9995 => format!("{} ms", (seconds * 1e3).round().max(1.0)),
        _ => format!("{} s", (seconds * 10.0).round() / 10.0),
    }
}

fn show_fault(state: &State) {
    dom::show("fault", state.fault.is_some());
    let Some(Fault { message, field, .. }) = &state.fault else {
        return dom::text("fault-text", "");
    };
    let mut text = message.trim_end_matches('.').to_owned();
    if let Some((key, cause)) = text
        .split_once(": ")
        .filter(|(key, _)| Some(*key) == field.as_deref())
    {
        text = format!("In the {}: {cause}", field_name(key));
    }
    // A key or a file's name keeps its case.
    let begins_with_word = !text.split(' ').next().unwrap_or_default().contains('.');
    if let Some(initial) = text.get_mut(..1).filter(|_| begins_with_word) {
        initial.make_ascii_uppercase();
    }
    let (note, action) = match state.run {
        Some(_) => (
            ". The result below is out of date.",
            "Back to the last good problem",
        ),
        None => (".", "Open the default problem"),
    };
    // The studies hide this notice. A fault in a field is still seen there, in the sidebar.
    if field.is_none() && state.view.tab == Tab::Studies {
        toast(&text);
    }
    dom::text("fault-text", &(text + note));
    dom::text("fault-action", action);
}

fn show_cap(state: &State) {
    let capped = (state.current_run()).filter(|run| run.stop == Some(Stop::MaxRank));
    // A warning on the error has the better advice.
    let diagnosed = matches!(state.measurement, Measurement::Known(_, Some(_)));
    dom::show("cap", capped.is_some() && !diagnosed);
    if let Some(run) = capped {
        let strategy = run.file.settings().strategy;
        dom::choose(&dom::get("cap"), strategy.name());
        dom::show("use-subspace", strategy != Strategy::Subspace);
    }
}
