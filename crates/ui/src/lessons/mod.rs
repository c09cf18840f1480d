//! The guided lessons. Their text is in `www/lessons`, where these attributes make it act:
//!
//! - `data-lesson="3"` on a button opens that lesson, and any other value the contents.
//! - `data-run="Pe=30&rank=2"` makes a button a step, which solves the lesson's problem with those
//!   changes. Its `data-figures` are for the [`stage`], and its `data-reads` for its [`outcome`].
//! - The element `#lesson-settings` is told what the lesson changes in its preset.

mod course;
mod outcome;
mod settings;
mod stage;
#[cfg(test)]
mod tests;
mod text;

use pgd_core::engine::link::{self, Link};
use web_sys::Element;

use course::Lesson;
pub(crate) use course::named_alone;
use outcome::Outcome;

use crate::app::{self, Change, Fault, State, Tab};
use crate::dom;

pub(crate) fn mount() {
    dom::on(&dom::get("lessons"), "click", |event| {
        if let Some(button) = dom::closest(&event, "[data-lesson]") {
            go_to(Lesson::named(&data(&button, "lesson")));
        } else if let Some(button) = dom::closest(&event, "[data-run]") {
            run_step(&button);
        }
    });
    dom::click("reload-lesson", || {
        text::forget();
        text::show(app::read(current));
    });
    dom::on(&dom::get("all-figures"), "change", |_| app::read(show_step));
    // This button scrolls to a panel, which must be back by then.
    dom::click("error", || {
        if app::read(current).is_some() {
            dom::check(&dom::get("all-figures"), true);
            app::read(show_step);
        }
    });
    app::watch(Change::VIEW, show_lesson);
    app::watch(Change::VIEW | Change::OWN, show_step);
    app::watch(
        Change::VIEW
            | Change::STATUS
            | Change::MEASUREMENT
            | Change::CURSOR
            | Change::CURVE
            | Change::OWN,
        |state| _ = show_outcome(state),
    );
}

/// The lesson on screen.
fn current(state: &State) -> Option<Lesson> {
    Lesson::new(state.view.lesson?).filter(|_| state.view.tab == Tab::Lessons)
}

fn steps() -> Vec<Element> {
    dom::all("#lesson [data-run]")
}

/// The button of the step that was tried last, once the text has come.
fn current_step(state: &State) -> Option<Element> {
    steps().into_iter().nth(state.view.step?.checked_sub(1)?)
}

fn data(element: &Element, name: &str) -> String {
    (element.get_attribute(&format!("data-{name}"))).unwrap_or_default()
}

fn open(link: Result<Link, link::Error>) {
    dom::check(&dom::get("all-figures"), false);
    match link {
        Ok(link) => app::open(link),
        Err(error) => app::fail(Fault::refusal(None, error.to_string())),
    }
}

/// Opens a lesson with no pinned runs, or the contents with the problem left as it is.
fn go_to(lesson: Option<Lesson>) {
    match lesson {
        Some(lesson) => {
            (0..app::read(|state| state.pins.len()))
                .rev()
                .for_each(app::unpin);
            open(lesson.opening());
        }
        None => app::change_view(|view| (view.lesson, view.step) = (None, None)),
    }
    dom::focus(&dom::get("lesson"));
    dom::window().scroll_to_with_x_and_y(0.0, 0.0);
    dom::all("aside.controls")
        .iter()
        .for_each(|side| side.set_scroll_top(0));
}

fn run_step(button: &Element) {
    let place = steps().iter().position(|step| step == button);
    if let Some((lesson, index)) = app::read(current).zip(place) {
        open(lesson.step(&format!("{}&page.step={}", data(button, "run"), index + 1)));
    }
}

fn show_lesson(state: &State) {
    if state.view.tab != Tab::Lessons {
        return;
    }
    let lesson = current(state);
    text::show(lesson);
    dom::show("lesson-bar", lesson.is_some());
    dom::show("all-figures-label", lesson.is_some());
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

fn show_step(state: &State) {
    let step = current_step(state);
    for button in steps() {
        let is_current = Some(&button) == step.as_ref();
        dom::attribute(&button, "aria-current", is_current.then_some("step"));
    }
    let lesson = current(state).filter(|_| !dom::is_checked(&dom::get("all-figures")));
    stage::show(lesson.map(|lesson| {
        let figures = step.map_or(lesson.figures().to_owned(), |step| data(&step, "figures"));
        match state.view.is_open("algorithm") && !figures.contains("algorithm") {
            true => "algorithm / gallery".to_owned(),
            false => figures,
        }
    }));
}

/// Earlier steps keep their outcomes, for comparison. So does this one if the problem is edited.
fn show_outcome(state: &State) -> Option<()> {
    let (lesson, step) = current(state).zip(current_step(state))?;
    let outcome = Outcome::of(state)?;
    let is_own = lesson.step(&data(&step, "run")).ok()?.problem == state.file;
    let place = step.next_element_sibling()?.last_element_child()?;
    is_own.then(|| dom::write(&place, &outcome.read(&data(&step, "reads"))))
}
