//! Pausing and stepping, with the algorithm's steps and the pair that it is working on.

use pgd_core::engine::solver::Phase;
use pgd_worker::message::Pace;

use super::plot;
use crate::app::{self, Change, Command, Run, State, Status};
use crate::dom;
use crate::plot::{Chart, Figure, Scale, Series, TimeAxis, number};

pub(super) fn mount() {
    mount_buttons();
    app::watch(Change::STATUS | Change::VIEW, show_buttons);
    let (space, time) = (plot("candidate-space"), plot("candidate-time"));
    // The candidate's time mode as drawn last and the one before, while one pair is settling.
    let mut courses: [Option<Vec<f64>>; 2] = [None, None];
    app::watch(Change::RUN | Change::VIEW, move |state| {
        let Some(run) = state
            .run
            .as_ref()
            .filter(|_| state.view.is_open("algorithm"))
        else {
            return;
        };
        show_steps(run);
        let latest = run.candidate.as_ref().map(|pair| pair.time.clone());
        if latest != courses[1] {
            let before = std::mem::replace(&mut courses[1], latest);
            courses[0] =
                before.filter(|_| run.candidate.is_some() && run.position.changes.len() > 1);
        }
        let name = if run.candidate.is_some() || run.rank() == 0 {
            "Candidate"
        } else {
            "Last mode"
        };
        dom::all(".pair-name")
            .iter()
            .for_each(|label| dom::write(label, name));

        let hint = if courses[0].is_some() {
            "In time; pale, a sweep ago."
        } else {
            "In time."
        };
        dom::text("candidate-hint", hint);

        let mesh = &run.solution.mesh;
        let axis = TimeAxis::new(&mesh.t, state.view.log_time);
        let chart = |title: &str, x, y| Chart::new(title, x, Scale::linear(y).including(0.0));
        let (space_title, time_title) = (format!("{name} in space"), format!("{name} in time"));
        let mut course = chart(&time_title, axis.scale(), "$s(t)$");
        let Some(pair) = run.candidate.as_ref().or(run.solution.modes.last()) else {
            space.show(chart(&space_title, Scale::linear("$x$"), "$v$").note("No sweep yet"));
            return time.show(course.note("No sweep yet"));
        };
        if let Some(before) = &courses[0] {
            let before = signed_like(before, &pair.time);
            course = course.with(Series::over_time("", &mesh.t, before).color(1).muted());
        }
        space.show(Figure::space(&space_title, mesh, &pair.space[..]));
        time.show(course.with(Series::over_time("", &mesh.t, &pair.time[..]).color(1)));
    });
}

/// `course` or its negative, whichever is nearer to `model`. A pair's factors can swap signs
/// between two sweeps, which is no change of the pair.
fn signed_like(course: &[f64], model: &[f64]) -> Vec<f64> {
    let overlap: f64 = course.iter().zip(model).map(|(a, b)| a * b).sum();
    course
        .iter()
        .map(|value| overlap.signum() * value)
        .collect()
}

fn mount_buttons() {
    dom::click("pause", || match app::read(|state| state.status) {
        Status::Solving => app::command(Command::Pause),
        _ => app::command(Command::Resume),
    });
    dom::click("restart", || app::command(Command::Restart));
    for (id, step) in [
        ("step-sweep", Command::StepSweep),
        ("step-rank", Command::StepRank),
    ] {
        dom::click(id, move || {
            show_algorithm(true);
            app::command(step);
        });
    }
    dom::click("slow", || {
        let slow = app::read(|state| state.view.pace != Some(Pace::Slow));
        show_algorithm(true);
        set_pace(slow.then_some(Pace::Slow));
    });
    dom::click("watch", || {
        let open = app::read(|state| !state.view.is_open("algorithm"));
        if !open {
            set_pace(None);
        }
        show_algorithm(open);
    });
}

fn show_algorithm(open: bool) {
    app::change_view(|view| view.set_panel("algorithm", open));
}

/// Slow motion sets the solver going; leaving it only changes the pace of a run under way.
fn set_pace(pace: Option<Pace>) {
    app::change_view(|view| view.pace = pace);
    if pace.is_some() || app::read(|state| state.status == Status::Solving) {
        app::command(Command::Resume);
    }
}

fn show_buttons(state: &State) {
    let (label, icon) = match state.status {
        Status::Loading | Status::Solving => ("Pause", "#icon-pause"),
        Status::Paused => ("Resume", "#icon-play"),
        Status::Done | Status::Error => ("Solve again", "#icon-restart"),
    };
    dom::text("pause-label", label);
    dom::attribute(&dom::get("pause-icon"), "href", Some(icon));
    for id in ["pause", "step-sweep", "step-rank", "slow", "restart"] {
        dom::flag(&dom::get(id), "disabled", state.status == Status::Error);
    }
    let open = state.view.is_open("algorithm");
    dom::show("algorithm", open);
    dom::aria(&dom::get("watch"), "aria-expanded", open);
    dom::aria(
        &dom::get("slow"),
        "aria-pressed",
        state.view.pace == Some(Pace::Slow),
    );
}

/// Lights the step that made what is on screen.
fn show_steps(run: &Run) {
    let (list, strategy) = (dom::get("steps"), run.file.settings().strategy);
    dom::choose(&list, strategy.name());
    let lit = match run.position.last {
        _ if run.stop.is_some() => "stop",
        None => "start",
        Some(Phase::Sweep) => "sweep",
        Some(Phase::Accept) => "accept",
        Some(Phase::Update) => "update",
        Some(Phase::Propose) => "propose",
        Some(Phase::Truncate) => "truncate",
    };
    for step in dom::find_all(&list, "li") {
        let current = step.get_attribute("data-step").as_deref() == Some(lit)
            && !step.has_attribute("hidden");
        dom::attribute(&step, "aria-current", current.then_some("step"));
    }
    let tolerance = number(run.file.settings().alternating_tolerance);
    let changes = match run.position.changes[..] {
        [] => String::new(),
        [_] => "Sweep 1 gave a first pair.".to_owned(),
        [.., change] => {
            let (sweep, change) = (run.position.changes.len(), number(change));
            format!("Sweep {sweep} changed it by {change}; the tolerance is {tolerance}.")
        }
    };
    dom::text("changes", &changes);
}
