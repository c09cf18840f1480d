//! Lets `subspace` follow a slider that is being dragged.
//!
//! A hand moves a slider every frame. If each move ended the solve, only first modes would ever
//! show. This strategy's whole solve is often quick, so under a drag it runs to its end out of
//! sight, replaces the result at once, and the slider's latest place is solved next.

use std::cell::{Cell, RefCell};

use pgd_core::engine::problem::{Document, Problem, Strategy};
use pgd_worker::message::{News, Pace, Progress, Request};

use super::{Change, Run, client, mark, read, solving, write};
use crate::dom;
use crate::timer::Timer;

/// Milliseconds after which a solve shows what it has: the picture still changes thrice a second.
const LONGEST: i32 = 330;

/// A solve that runs out of sight.
struct Hidden {
    revision: u32,
    file: Document,
    problem: Problem,
    progress: Vec<Progress>,
    /// The request for the slider's latest place, if that has moved on.
    next: Option<Request>,
}

thread_local! {
    static HELD: Cell<bool> = const { Cell::new(false) };
    static HIDDEN: RefCell<Option<Hidden>> = const { RefCell::new(None) };
    static LIMIT: Timer = Timer::new(go_on);
}

/// Begins or ends a drag.
pub(super) fn hold(held: bool) {
    HELD.set(held);
    if !held {
        stop();
    }
}

/// Has the worker solve the posed problem: now, or under a drag once it is free.
pub(super) fn solve(request: Request) {
    let follows = |problem: &Problem| {
        HELD.get() && request.pace == Pace::Full && problem.settings.strategy == Strategy::Subspace
    };
    match (
        read(|state| state.posed.clone().filter(follows)),
        HIDDEN.take(),
    ) {
        (Some(_), Some(hidden)) => {
            let next = Some(request);
            return HIDDEN.set(Some(Hidden { next, ..hidden }));
        }
        (Some(problem), None) => {
            HIDDEN.set(Some(Hidden {
                revision: request.revision,
                file: read(|state| state.file.clone()),
                problem,
                progress: Vec::new(),
                next: None,
            }));
            LIMIT.with(|limit| limit.start(LONGEST));
        }
        (None, _) => show_following(false),
    }
    client::send(request);
}

/// Whether the solve of this revision runs out of sight.
pub(super) fn hides(revision: u32) -> bool {
    HIDDEN.with_borrow(|hidden| {
        hidden
            .as_ref()
            .is_some_and(|hidden| hidden.revision == revision)
    })
}

/// Takes in news of the solve that runs out of sight.
pub(super) fn receive(news: News) {
    match news {
        News::Progress(progress) => {
            let has_ended = progress.stop.is_some();
            HIDDEN.with_borrow_mut(|hidden| {
                if let Some(hidden) = hidden {
                    hidden.progress.push(*progress);
                }
            });
            if has_ended {
                go_on();
            }
        }
        News::Failed { .. } => match reveal() {
            Some(next) => solve(next),
            None => solving::take_in(news),
        },
        News::Preparing(_) => solving::take_in(news),
        News::Started => {}
    }
}

fn go_on() {
    if let Some(next) = reveal() {
        solve(next);
    }
}

/// Brings the worker and the screen up to date with the posed problem.
pub(super) fn stop() {
    if let Some(next) = reveal() {
        client::send(next);
    }
    show_following(false);
}

/// Shows what the hidden solve has found, and returns the request that waits for it.
fn reveal() -> Option<Request> {
    let mut hidden = HIDDEN.take()?;
    show_following(
        hidden
            .progress
            .last()
            .is_some_and(|last| last.stop.is_some()),
    );
    if hidden.next.is_none() {
        for progress in hidden.progress {
            solving::take_in(News::Progress(Box::new(progress)));
        }
    } else if let Some(setup) = hidden
        .progress
        .first_mut()
        .and_then(|first| first.setup.take())
    {
        let mut run = Run::new(hidden.revision, hidden.file, hidden.problem, setup);
        (hidden.progress.into_iter()).for_each(|progress| run.advance(progress));
        write(|state| (state.run, state.preparation) = (Some(run), None));
        mark(Change::RUN | Change::STATUS);
    }
    hidden.next
}

/// Tells the styles that the result on screen is whole and only a moment behind the slider.
fn show_following(following: bool) {
    dom::flag(&dom::body(), "data-following", following);
}
