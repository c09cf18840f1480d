//! The Share dialog: a QR code for the room, and an `<iframe>` for slides and course pages.

use web_sys::{HtmlDialogElement, HtmlTextAreaElement};

use super::qr;
use crate::app::{Change, State};
use crate::{dom, toast};

pub(super) fn mount() {
    super::mount_dialog(
        "open-share",
        "share-dialog",
        Change::PROBLEM | Change::VIEW | Change::PINS,
        fill,
    );
    let snippet = || dom::get_as::<HtmlTextAreaElement>("snippet");
    dom::on(&snippet(), "focus", move |_| snippet().select());
    dom::click("copy-snippet", move || {
        // The confirmation would lie behind the dialog.
        dom::get_as::<HtmlDialogElement>("share-dialog").close();
        toast::copy(snippet().value(), "Embed code copied");
    });
}

fn fill(state: &State) {
    let link = super::plain_link(state);
    let picture = qr::picture(&link);
    dom::show("qr", picture.is_some());
    dom::show("qr-too-long", picture.is_none());
    if let Some(qr::Picture { view_box, path }) = &picture {
        dom::attribute(&dom::get("qr"), "viewBox", Some(view_box));
        dom::attribute(&dom::get("qr-path"), "d", Some(path));
    }
    let host = dom::window().location().hostname().unwrap();
    dom::show(
        "share-local",
        matches!(&*host, "localhost" | "127.0.0.1" | "[::1]"),
    );
    dom::text("snippet", &snippet(&link, state.file.title()));
}

/// The markup that embeds `link`. The browser writes it, so the title stays text.
fn snippet(link: &str, title: &str) -> String {
    let frame = dom::document().create_element("iframe").unwrap();
    for (name, value) in [
        (
            "title",
            format!("PGD Lab: {title}").trim_end_matches([':', ' ']),
        ),
        ("style", "width: 100%; height: 720px; border: 0"),
        ("loading", "lazy"),
        ("src", &format!("{link}&embed=1")),
    ] {
        dom::attribute(&frame, name, Some(value));
    }
    frame.outer_html()
}
