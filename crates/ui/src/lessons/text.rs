//! Fetches the text of a lesson, or the contents, when it is first wanted.

use std::cell::RefCell;

use web_sys::XmlHttpRequest;

use super::course::Lesson;
use crate::app::{self, Change};
use crate::{dom, host, timer};

thread_local! {
    /// The text that was asked for last (`None` is the contents), and the request for it.
    static WANTED: RefCell<Option<(Option<Lesson>, XmlHttpRequest)>> = RefCell::default();
    static ON_ARRIVAL: js_sys::Function = timer::callback(arrive);
}

/// Has `#lesson` show this text, unless it already does or soon will.
pub(super) fn show(lesson: Option<Lesson>) {
    if WANTED.with_borrow(|wanted| wanted.as_ref().is_some_and(|wanted| wanted.0 == lesson)) {
        return;
    }
    forget();
    let name = lesson.map_or("contents".to_owned(), |lesson| lesson.number().to_string());
    let sent = XmlHttpRequest::new().and_then(|request| {
        request.open("GET", &host::asset_url(&format!("lessons/{name}.html")))?;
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
    dom::get("lesson").set_inner_html(&html.unwrap_or_default());
    app::mark(Change::OWN);
}
