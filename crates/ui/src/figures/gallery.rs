//! The strip of modes. Only the cards in view exist, so rank 1000 costs no more than rank 10.

use std::cell::RefCell;
use std::ops::Range;

use pgd_core::engine::grid::Axis;
use pgd_core::engine::solution::Mode;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, ResizeObserver};

use super::enlarged;
use crate::app::{self, Change, Run, State};
use crate::plot::{Field, Figure, Plot, number};
use crate::{dom, timer};

#[derive(Default)]
struct Gallery {
    /// In the order of their indices, as in the document.
    cards: Vec<Card>,
    /// The indices that have a place in view, whether or not there are so many modes.
    in_view: Range<usize>,
    /// The card that the Tab key reaches. The arrow keys go on from it.
    current: usize,
    /// Whether the terms of the lifting are shown in place of the modes.
    lifting: bool,
}

struct Card {
    index: usize,
    button: Element,
    space: Plot,
    time: Plot,
    /// The run, the recomputation, the list and the time axis that it was drawn from.
    drawn: Option<(u32, u32, bool, bool)>,
}

thread_local! {
    static GALLERY: RefCell<Gallery> = RefCell::new(Gallery { in_view: 0..1, ..Gallery::default() });
}

/// The terms of one list, and what one of them is called.
pub(super) fn list(run: &Run, lifting: bool) -> (&[Mode], &'static str) {
    match lifting {
        true => (&run.solution.lifting, "Lifting term"),
        false => (&run.solution.modes, "Mode"),
    }
}

pub(super) fn mount() {
    let frame = dom::get("gallery");
    dom::on(&frame, "scroll", |_| measure());
    if let Ok(observer) = ResizeObserver::new(&timer::callback(measure)) {
        observer.observe(&frame);
        observer.observe(&dom::get("gallery-strip"));
    }
    dom::on(&frame, "click", |event| {
        if let Some(index) = card_index(&event) {
            enlarged::open(GALLERY.with_borrow(|gallery| gallery.lifting), index);
        }
    });
    dom::on(&frame, "keydown", |event| _ = on_key(&event));
    for (id, direction) in [("earlier-modes", -0.75), ("later-modes", 0.75)] {
        let frame = frame.clone();
        dom::click(id, move || {
            frame.scroll_by_with_x_and_y(direction * f64::from(frame.client_width()), 0.0)
        });
    }
    dom::click("lifting", || {
        change(|gallery| gallery.lifting = !gallery.lifting)
    });

    let key = Plot::thumbnail(&dom::get("modes-colours"), "mode-colours");
    let axis = |end| Axis {
        start: 0.0,
        end,
        cells: 1,
    };
    key.show(
        Field::nodal(
            "Colour bar of the modes",
            axis(8.0),
            axis(1.0),
            [-1.0, 1.0, -1.0, 1.0],
        )
        .diverging(),
    );
    app::watch(Change::RUN | Change::CURSOR, move |state| {
        let _kept_alive = &key;
        GALLERY.with_borrow_mut(|gallery| gallery.draw(state));
    });
}

fn change(change: impl FnOnce(&mut Gallery)) {
    GALLERY.with_borrow_mut(|gallery| {
        change(gallery);
        app::read(|state| gallery.draw(state));
    });
}

/// Finds what is in view. This reads the layout, so it is done on scrolls and resizes only.
fn measure() {
    let frame = dom::get("gallery");
    let Some(card) = dom::find_all(&frame, ".card").pop() else {
        return;
    };
    let pitch = card.get_bounding_client_rect().width();
    if pitch > 0.0 {
        let (left, width) = (
            f64::from(frame.scroll_left()),
            f64::from(frame.client_width()),
        );
        change(|gallery| {
            gallery.in_view = (left / pitch) as usize..((left + width) / pitch).ceil() as usize
        });
    }
}

fn card_index(event: &Event) -> Option<usize> {
    dom::closest(event, ".card")?
        .get_attribute("data-index")?
        .parse()
        .ok()
}

fn on_key(event: &Event) -> Option<()> {
    let index = card_index(event)?;
    let target = match event.unchecked_ref::<KeyboardEvent>().key().as_str() {
        "ArrowLeft" => index.saturating_sub(1),
        "ArrowRight" => index + 1,
        "Home" => 0,
        "End" => usize::MAX,
        _ => return None,
    };
    event.prevent_default();
    change(|gallery| gallery.current = target);
    let card = dom::all(".card[tabindex='0']").pop()?;
    dom::focus(&card);
    Some(())
}

impl Gallery {
    fn draw(&mut self, state: &State) {
        let Some(run) = &state.run else { return };
        let has_lifting = !run.solution.lifting.is_empty();
        self.lifting &= has_lifting;
        let (modes, _) = list(run, self.lifting);
        let strip = dom::get("gallery-strip");
        dom::style(&strip, "--count", &modes.len().to_string());

        // The current card stays when it leaves the view, so that the keyboard keeps its place.
        self.current = self.current.min(modes.len().saturating_sub(1));
        let wanted = |index: &usize| {
            *index < modes.len() && (self.in_view.contains(index) || *index == self.current)
        };
        self.cards.retain(|card| wanted(&card.index));
        for (place, index) in (0..modes.len()).filter(wanted).enumerate() {
            if self.cards.get(place).is_none_or(|card| card.index != index) {
                self.cards
                    .insert(place, Card::new(&strip, index, self.cards.get(place)));
            }
            let card = &mut self.cards[place];
            card.draw(run, self.lifting, state.view.log_time);
            dom::attribute(
                &card.button,
                "tabindex",
                Some(if index == self.current { "0" } else { "-1" }),
            );
            dom::flag(
                &card.button,
                "data-left-out",
                !self.lifting && index >= state.shown_rank(),
            );
        }

        dom::show("no-modes", modes.is_empty());
        dom::text(
            "no-modes",
            if run.stop.is_some() {
                "No mode is needed."
            } else {
                "No mode yet."
            },
        );
        let plane = run.solution.mesh.y.is_some();
        dom::show("modes-key", plane);
        dom::flag(&dom::get("gallery"), "data-line", !plane);
        dom::show("lifting", has_lifting);
        dom::aria(&dom::get("lifting"), "aria-pressed", self.lifting);
    }
}

impl Card {
    fn new(strip: &Element, index: usize, next: Option<&Card>) -> Self {
        let button = dom::append_template(strip, "card-template");
        if let Some(next) = next {
            strip.insert_before(&button, Some(&next.button)).ok();
        }
        dom::attribute(&button, "data-index", Some(&index.to_string()));
        dom::attribute(&dom::find(&button, ".hint"), "data-term", Some("weight"));
        dom::style(&button, "--index", &index.to_string());
        Self {
            index,
            space: Plot::thumbnail(&dom::find(&button, ".card-space"), "space-mode"),
            time: Plot::thumbnail(&dom::find(&button, ".card-time"), "time-mode"),
            button,
            drawn: None,
        }
    }

    fn draw(&mut self, run: &Run, lifting: bool, log_time: bool) {
        let source = (run.revision, run.recomputations, lifting, log_time);
        if self.drawn.replace(source) == Some(source) {
            return;
        }
        let (modes, kind) = list(run, lifting);
        let (mode, mesh) = (&modes[self.index], &run.solution.mesh);
        let (count, weight) = (self.index + 1, number(mode.weight));
        let prefix = if lifting { "term " } else { "" };
        dom::write(
            &dom::find(&self.button, "strong"),
            &format!("{prefix}{count}"),
        );
        dom::attribute(
            &dom::find(&self.button, ".hint"),
            "data-weight",
            Some(&weight),
        );
        dom::attribute(
            &self.button,
            "aria-label",
            Some(&format!("{kind} {count}, weight {weight}")),
        );
        self.space.show(Figure::space(
            &format!("{kind} {count} in space"),
            mesh,
            &mode.space[..],
        ));
        self.time.show(Figure::time(
            &format!("{kind} {count} in time"),
            mesh,
            log_time,
            &mode.time[..],
        ));
    }
}

impl Drop for Card {
    fn drop(&mut self) {
        self.button.remove();
    }
}
