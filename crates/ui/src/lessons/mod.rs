//! The guided lessons. Their text is in `www/lessons`, where these attributes make it act:
//!
//! - `data-lesson="3"` on a button opens that lesson, and any other value the contents.
//! - `data-run="Pe=30&rank=2"` on a button solves the lesson's problem with those changes. With it,
//!   `data-pin` first pins the run on screen, and `data-look` names the element to bring into view.
//! - `class="outcome"` on the element after such a button has it show what that run gave.

mod course;
#[cfg(test)]
mod tests;
mod text;

use pgd_core::engine::link::{self, Link};
use pgd_core::engine::solver::Stop;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};

use course::Lesson;
pub(crate) use course::named_alone;

use crate::app::{self, Change, Fault, State, Tab};
use crate::dom;

pub(crate) fn mount() {
    dom::on(&dom::get("lessons"), "click", |event| {
        if let Some(button) = dom::closest(&event, "[data-lesson]") {
            go_to(
                button
                    .get_attribute("data-lesson")
                    .and_then(|name| Lesson::named(&name)),
            );
        } else if let Some(button) = dom::closest(&event, "[data-run]") {
            run_step(&button);
        }
    });
    dom::click("reload-lesson", || {
        text::forget();
        text::show(app::read(current));
    });
    dom::click("back-to-lesson", || {
        dom::show("back-to-lesson", false);
        for button in dom::all("#lesson [aria-current]") {
            reveal(&button, ScrollLogicalPosition::Center);
            dom::focus(&button);
        }
    });
    app::watch(Change::VIEW, show_lesson);
    app::watch(Change::STATUS | Change::OWN, show_outcomes);
}

fn current(state: &State) -> Option<Lesson> {
    Lesson::new(state.view.lesson?)
}

fn open(link: Result<Link, link::Error>) {
    match link {
        Ok(link) => app::open(link),
        Err(error) => app::fail(Fault::refusal(None, error.to_string())),
    }
}

fn reveal(element: &Element, place: ScrollLogicalPosition) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(place);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}

/// Opens a lesson with a clear residual plot, or the contents with the problem left as it is.
fn go_to(lesson: Option<Lesson>) {
    match lesson {
        Some(lesson) => {
            (0..app::read(|state| state.pins.len()))
                .rev()
                .for_each(app::unpin);
            open(lesson.opening());
        }
        None => app::change_view(|view| view.lesson = None),
    }
    dom::show("back-to-lesson", false);
    dom::focus(&dom::get("lesson"));
    dom::window().scroll_to_with_x_and_y(0.0, 0.0);
    dom::all("aside.controls")
        .iter()
        .for_each(|side| side.set_scroll_top(0));
}

fn step_of(button: &Element, lesson: Lesson) -> Result<Link, link::Error> {
    lesson.step(&button.get_attribute("data-run").unwrap_or_default())
}

fn run_step(button: &Element) {
    let Some(lesson) = app::read(current) else {
        return;
    };
    let link = step_of(button, lesson);
    let is_another = app::read(|state| link.as_ref().is_ok_and(|link| link.problem != state.file));
    if is_another && button.has_attribute("data-pin") {
        app::pin();
    }
    open(link);
    for other in dom::all("#lesson [data-run]") {
        dom::attribute(&other, "aria-current", (other == *button).then_some("step"));
    }
    let target = dom::get(
        &button
            .get_attribute("data-look")
            .unwrap_or("residual-figure".into()),
    );
    // The state opens a panel only after this event, too late to scroll to it.
    if target.has_attribute("hidden") || target.tag_name() == "DETAILS" {
        dom::flag(&target, "hidden", false);
        dom::flag(&target, "open", true);
    }
    reveal(&target, ScrollLogicalPosition::Nearest);
    dom::show("back-to-lesson", true);
}

fn show_lesson(state: &State) {
    if state.view.tab != Tab::Lessons {
        return;
    }
    let lesson = current(state);
    text::show(lesson);
    dom::show("lesson-bar", lesson.is_some());
    let Some(number) = lesson.map(Lesson::number) else {
        return;
    };
    dom::text(
        "lesson-place",
        &format!("Lesson {number} of {}", Lesson::COUNT),
    );
    for (id, neighbour) in [("previous-lesson", number - 1), ("next-lesson", number + 1)] {
        let button = dom::get(id);
        dom::attribute(&button, "data-lesson", Some(&neighbour.to_string()));
        dom::flag(&button, "disabled", Lesson::new(neighbour).is_none());
    }
}

/// Writes the end of a finished run beside each step that asks for exactly that run.
fn show_outcomes(state: &State) {
    let lesson = current(state).filter(|_| state.view.tab == Tab::Lessons);
    let Some((lesson, run)) = lesson.zip(state.current_run()) else {
        return;
    };
    let Some((stop, last)) = run.stop.zip(run.history.last()) else {
        return;
    };
    let capped = if stop == Stop::MaxRank {
        " (the cap)"
    } else {
        ""
    };
    for outcome in dom::all("#lesson [data-run] + .outcome:empty") {
        let step = outcome
            .previous_element_sibling()
            .map(|button| step_of(&button, lesson));
        if matches!(step, Some(Ok(link)) if link.problem == run.file) {
            dom::write(
                &outcome,
                &format!("rank {}{capped}, {} sweeps", last.rank, last.sweeps),
            );
        }
    }
}
