//! Keeps the worker solving the problem as it stands, and takes in what it finds.

use pgd_worker::message::{News, Pace, Request};
use pgd_worker::wire::Envelope;

use super::{
    Change, Fault, Run, State, Status, change_view, client, following, mark, measuring, read, write,
};
use crate::host;

/// What the user can tell the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Wait after the current step.
    Pause,
    /// Go on, in slow motion if the view asks for it. A finished run starts over.
    Resume,
    /// Do one step, then wait.
    StepSweep,
    /// Go on to the next rank, then wait.
    StepRank,
    /// Start over: paused if the algorithm's steps are shown, unless in slow motion.
    Restart,
}

pub(super) fn connect() {
    client::connect(receive, worker_died);
}

fn chosen_pace(state: &State) -> Pace {
    state.view.pace.unwrap_or(Pace::Full)
}

/// `pace=step` holds a link's run before its first sweep, until the user goes on or edits.
pub(super) fn stop_holding() {
    if read(chosen_pace) == Pace::Paused {
        change_view(|view| {
            view.set_panel("algorithm", true);
            view.pace = None;
        });
    }
}

/// Solves the file as it stands. Unless `restart`, a problem that is already posed is left to run,
/// so that a new title or slider range costs nothing.
pub(super) fn pose(restart: bool) {
    let problem = match read(|state| state.file.check()) {
        Ok(problem) => problem,
        Err(error) => return fail(error.into()),
    };
    let unchanged = write(|state| {
        let unchanged = !restart && state.posed.as_ref() == Some(&problem);
        state.posed = Some(problem);
        let run = state.run.as_mut();
        if let Some(run) = run.filter(|run| unchanged && run.revision == state.revision) {
            run.file = state.file.clone();
        }
        unchanged
    });
    if !unchanged {
        begin(read(chosen_pace), false);
    }
}

/// Sends the posed problem as a new revision.
fn begin(pace: Pace, worker_replaced: bool) {
    measuring::cancel();
    let request = write(|state| {
        state.revision += 1;
        (state.status, state.fault) = (Status::Solving, None);
        state.worker_replaced = worker_replaced;
        state.preparation = None;
        Request {
            revision: state.revision,
            problem: Some(state.file.to_json()),
            pace,
        }
    });
    mark(Change::STATUS);
    following::solve(request);
}

fn steer(pace: Pace) {
    following::stop();
    client::send(Request {
        revision: read(|state| state.revision),
        problem: None,
        pace,
    });
}

/// Stops solving and shows a fault. The last result stays on screen, out of date.
pub fn fail(fault: Fault) {
    measuring::cancel();
    steer(Pace::Paused);
    write(|state| {
        state.revision += 1;
        (state.status, state.fault, state.posed) = (Status::Error, Some(fault), None);
        state.worker_replaced = false;
        state.preparation = None;
    });
    mark(Change::STATUS);
}

/// Pauses, steps or restarts the solver.
pub fn command(command: Command) {
    if command == Command::Resume {
        stop_holding();
    }
    let (status, chosen, watching) = read(|state| {
        (
            state.status,
            chosen_pace(state),
            state.view.is_open("algorithm"),
        )
    });
    let pace = match command {
        Command::Pause => Pace::Paused,
        Command::StepSweep => Pace::Sweep,
        Command::StepRank => Pace::Rank,
        Command::Restart if watching && chosen == Pace::Full => Pace::Paused,
        Command::Restart | Command::Resume => chosen,
    };
    match (status, command) {
        (Status::Loading | Status::Error, _) => {}
        (Status::Done | Status::Paused, Command::Pause) => {}
        (Status::Done, _) | (_, Command::Restart) => begin(pace, false),
        _ => {
            write(|state| state.status = Status::Solving);
            mark(Change::STATUS);
            steer(pace);
        }
    }
}

/// Takes in a reply, unless a later revision has overtaken it.
fn receive(envelope: Envelope) {
    let revision = envelope.reply.revision;
    if following::hides(revision) {
        following::receive(envelope.open());
    } else if read(|state| revision == state.revision) {
        take_in(envelope.open());
    }
}

/// Takes in news of the posed problem.
pub(super) fn take_in(news: News) {
    let mut progress = match news {
        News::Started => return,
        News::Preparing(status) => {
            write(|state| state.preparation = Some(status));
            return mark(Change::PREPARATION);
        }
        News::Failed { field, message } => return fail(Fault::new(field, message)),
        News::Progress(progress) => *progress,
    };
    write(|state| {
        if let Some((setup, problem)) = progress.setup.take().zip(state.posed.as_ref()) {
            let (file, problem) = (state.file.clone(), problem.clone());
            state.preparation = None;
            state.run = Some(Run::new(state.revision, file, problem, setup));
        }
        state.status = match progress.stop {
            Some(_) => Status::Done,
            None if progress.paused => Status::Paused,
            None => Status::Solving,
        };
        let Some(run) = &mut state.run else { return };
        run.advance(progress);
        state.pins.iter_mut().for_each(|pin| pin.follow(run));
    });
    mark(Change::RUN | Change::STATUS);
    if read(|state| state.status == Status::Done) {
        measuring::schedule();
    }
}

/// Gives the problem to a new worker, but only once: a second death is the problem's doing.
fn worker_died(cause: Option<String>) {
    write(|state| state.worker_failure.clone_from(&cause));
    match read(|state| (state.status, state.worker_replaced)) {
        (Status::Solving | Status::Paused, true) => {
            let guess = ". If it ran out of memory, a coarser mesh or a lower rank cap will help";
            let cause = host::bracketed_or_guessed(cause, guess);
            let message = format!("the solver stopped unexpectedly, twice{cause}");
            fail(Fault::new(None, message));
        }
        (Status::Solving, false) => begin(read(chosen_pace), true),
        (Status::Paused, false) => begin(Pace::Paused, true),
        _ => {}
    }
}
