//! Fetches the text of a lesson, or the contents, when it is first wanted.

use std::cell::RefCell;

use web_sys::XmlHttpRequest;

use super::course::Lesson;
use super::settings;
use crate::app::{self, Change};
use crate::{dom, host, timer};

thread_local! {
    /// The text that was asked for last (`None` is the contents), and the request for it.
    static WANTED: RefCell<Option<(Option<Lesson>, XmlHttpRequest)>> = RefCell::default();
    static ON_ARRIVAL: js_sys::Function = timer::callback(arrive);
}

fn path(lesson: Option<Lesson>) -> String {
    let name = lesson.map_or("contents".to_owned(), |lesson| lesson.number().to_string());
    format!("lessons/{name}.html")
}

/// Has `#lesson` show this text, unless it already does or soon will.
pub(super) fn show(lesson: Option<Lesson>) {
    if WANTED.with_borrow(|wanted| wanted.as_ref().is_some_and(|wanted| wanted.0 == lesson)) {
        return;
    }
    forget();
    let sent = XmlHttpRequest::new().and_then(|request| {
        request.open("GET", &host::asset_url(&path(lesson)))?;
        ON_ARRIVAL.with(|listener| request.set_onloadend(Some(listener)));
        request.send().map(|()| request)
    });
    dom::show("lesson-failure", sent.is_err());
    WANTED.set(sent.ok().map(|request| (lesson, request)));
}

/// Clears the text, so that no step of one lesson can be run as a step of another.
pub(super) fn forget() {
    if let Some((_, request)) = WANTED.take() {
        request.set_onloadend(None);
    }
    dom::get("lesson").set_inner_html("");
}

fn arrive() {
    let html = WANTED.with_borrow(|wanted| {
        let request = &wanted.as_ref()?.1;
        let html = request.response_text().ok().flatten();
        // A static host may answer a missing file with the whole page, and the status 200.
        html.filter(|html| request.status() == Ok(200) && html.starts_with("<h2"))
    });
    dom::show("lesson-failure", html.is_none());
    let lesson = WANTED.with_borrow(|wanted| wanted.as_ref()?.0);
    let Some(html) = html else {
        return host::say_why_missing(&path(lesson), &dom::get("lesson-failure-cause"));
    };
    dom::get("lesson").set_inner_html(&html);
    lesson.into_iter().for_each(annotate);
    app::mark(Change::OWN);
}

/// Writes in what the lesson and its steps change, and gives each step a place for its outcome.
fn annotate(lesson: Lesson) {
    for place in dom::all("#lesson-settings") {
        place.set_inner_html(&settings::of_lesson(lesson).unwrap_or_default());
    }
    for step in super::steps() {
        let changes = settings::of_step(lesson, &super::data(&step, "run")).unwrap_or_default();
        _ = step.insert_adjacent_html(
            "afterend",
            &format!(
                r#"<div class="notes"><p class="settings">{changes}</p><output></output></div>"#
            ),
        );
    }
}
