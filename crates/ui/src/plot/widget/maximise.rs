//! One figure over the whole main view. It stays the same element, and so stays live.

use std::cell::RefCell;

use web_sys::{Element, ResizeObserver};

use crate::{dom, timer};

/// A maximised figure, and the button that made it so.
struct Maximised {
    figure: Element,
    button: Element,
    /// How far the page was scrolled. Without the figure it may be too short for that.
    scrolled: f64,
}

thread_local! {
    static MAXIMISED: RefCell<Option<Maximised>> = const { RefCell::new(None) };
    static SIZES: ResizeObserver = watch();
}

pub(super) fn add_button(parent: &Element) {
    let button = dom::append(parent, "button", "maximise");
    dom::attribute(&button, "type", Some("button"));
    dom::attribute(&button, "title", Some("Maximise"));
    show_state(&button, false);
}

fn show_state(button: &Element, pressed: bool) {
    let icon = if pressed { "close" } else { "maximise" };
    dom::aria(button, "aria-pressed", pressed);
    let picture =
        format!(r##"<svg class="icon" aria-hidden="true"><use href="#icon-{icon}"/></svg>"##);
    dom::markup(button, &picture);
}

/// Maximises the figure around `button`, or puts it back.
pub(super) fn toggle(button: Element) {
    if restore().as_ref() == Some(&button) {
        return dom::focus(&button);
    }
    let Ok(Some(figure)) = button.closest("figure") else {
        return;
    };
    let scrolled = dom::window().scroll_y().unwrap_or_default();
    dom::flag(&figure, "data-maximised", true);
    show_state(&button, true);
    dom::focus(&button);
    SIZES.with(|sizes| {
        sizes.observe(&figure);
        dom::all("main").iter().for_each(|main| sizes.observe(main));
    });
    MAXIMISED.set(Some(Maximised {
        figure,
        button,
        scrolled,
    }));
    place();
}

/// Puts the maximised figure back, and returns its button.
fn restore() -> Option<Element> {
    let Maximised {
        figure,
        button,
        scrolled,
    } = MAXIMISED.take()?;
    SIZES.with(ResizeObserver::disconnect);
    dom::flag(&figure, "data-maximised", false);
    show_state(&button, false);
    dom::window().scroll_to_with_x_and_y(0.0, scrolled);
    Some(button)
}

/// Called once, when a figure is first maximised.
fn watch() -> ResizeObserver {
    // The body hears a key before the document does, where Escape would end a presentation.
    dom::on(&dom::body(), "keydown", |event| {
        if let Some(button) = dom::is_escape(&event).then(restore).flatten() {
            event.prevent_default();
            dom::focus(&button);
        }
    });
    ResizeObserver::new(&timer::callback(place)).unwrap()
}

/// Lays the figure over the main view, or gives up one that has been hidden or removed meanwhile.
fn place() {
    let Some(figure) = MAXIMISED.with_borrow(|open| Some(open.as_ref()?.figure.clone())) else {
        return;
    };
    if figure.client_width() == 0 {
        return drop(restore());
    }
    let bounds = |selector| dom::find(&dom::body(), selector).get_bounding_client_rect();
    let (main, header) = (bounds("main:not([hidden])"), bounds(".top"));
    let corner = match figure.matches("dialog *") {
        Ok(true) => [0.0; 2],
        _ => [main.left(), main.top().max(header.bottom()).max(0.0)],
    };
    for (name, place) in ["--view-left", "--view-top"].into_iter().zip(corner) {
        dom::style(&figure, name, &format!("{place}px"));
    }
}
