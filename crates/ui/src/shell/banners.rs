//! The banners share one place of a fixed size, so that none ever moves a figure.
//!
//! Other modules fill the notices in `#notices`, and hide them. Of those that are left and not
//! closed, the first is on show, until the user asks for all.

use std::cell::RefCell;

use web_sys::{Element, MutationObserver, MutationObserverInit, ResizeObserver};

use crate::app::{self, Change};
use crate::{dom, timer};

/// A banner that the user has closed.
struct Closed {
    gist: String,
    /// Whether it told of one solve only, as a fault does. Advice stays closed for the problem.
    passing: bool,
}

thread_local! {
    static CLOSED: RefCell<Vec<Closed>> = RefCell::default();
}

pub(super) fn mount() {
    let (list, on_change) = (dom::get("notices"), timer::callback(arrange));
    let changes = MutationObserverInit::new();
    changes.set_subtree(true);
    changes.set_child_list(true);
    changes.set_attribute_filter(&js_sys::Array::of1(&"hidden".into()));
    let observer = MutationObserver::new(&on_change).unwrap();
    observer.observe_with_options(&list, &changes).unwrap();
    (ResizeObserver::new(&on_change).unwrap()).observe(&dom::get("banners"));

    dom::click("all-banners", || {
        dom::aria(&dom::get("all-banners"), "aria-expanded", !is_unfolded());
        arrange();
    });
    dom::click("close-banner", close);

    let mut seen = (0, 0);
    app::watch(Change::PROBLEM | Change::STATUS, move |state| {
        let now = (state.openings, state.revision());
        let before = std::mem::replace(&mut seen, now);
        if before != now && CLOSED.with_borrow(|closed| !closed.is_empty()) {
            let stays = |banner: &Closed| before.0 == now.0 && !banner.passing;
            CLOSED.with_borrow_mut(|closed| closed.retain(stays));
            arrange();
        }
    });
}

/// Brings back the banners that were closed.
pub(super) fn reopen() {
    CLOSED.take();
    arrange();
}

/// Closes the banners on show.
fn close() {
    for notice in dom::all("#notices [data-shown]") {
        let banner = Closed {
            gist: gist(&notice),
            passing: matches!(notice.id().as_str(), "fault" | "replaced"),
        };
        CLOSED.with_borrow_mut(|closed| closed.push(banner));
    }
    arrange();
    if dom::get("close-banner").has_attribute("hidden") {
        dom::focus(&dom::get("watch"));
    }
}

/// A notice's words without its figures, which change with every move of a slider.
fn gist(notice: &Element) -> String {
    let text = notice.text_content().unwrap_or_default();
    text.chars().filter(char::is_ascii_alphabetic).collect()
}

fn is_unfolded() -> bool {
    dom::get("all-banners")
        .get_attribute("aria-expanded")
        .as_deref()
        == Some("true")
}

fn arrange() {
    let unfolded = is_unfolded();
    let mut count = 0;
    for notice in dom::all("#notices .notice") {
        let words = gist(&notice);
        let closed = CLOSED.with_borrow(|closed| closed.iter().any(|banner| banner.gist == words));
        let open = !closed && !notice.has_attribute("hidden");
        dom::flag(&notice, "data-shown", open && (unfolded || count == 0));
        count += usize::from(open);
    }
    let (button, unfolded) = (dom::get("all-banners"), unfolded && count > 0);
    dom::show("close-banner", count > 0);
    dom::aria(&button, "aria-expanded", unfolded);
    let words = match count {
        _ if unfolded => "less".to_owned(),
        0 | 1 => "more".to_owned(),
        _ => format!("{} more", count - 1),
    };
    dom::write(&button, &words);
    let is_cut_short = |text: &Element| text.scroll_height() > text.client_height() + 1;
    let has_more = count > 1
        || dom::all("#notices [data-shown] > p")
            .iter()
            .any(is_cut_short);
    dom::show("all-banners", unfolded || has_more);
}
