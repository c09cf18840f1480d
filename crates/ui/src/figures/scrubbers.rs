//! The sliders that choose what is shown of a result: the rank, and the time with its play button.

use std::cell::Cell;

use js_sys::Function;
use pgd_formula::write_number;

use crate::app::{self, Change, Run, State};
use crate::plot::number;
use crate::{dom, timer};

/// Milliseconds that playing takes from the start to the end time.
const PLAY_TIME: f64 = 10_000.0;
/// With reduced motion, playing shows this many stills.
const STILLS: f64 = 10.0;

thread_local! {
    /// While the time plays: the clock's reading when it would have been 0, and the frame asked for.
    static PLAYING: Cell<Option<(f64, i32)>> = const { Cell::new(None) };
    static ON_FRAME: Function = timer::callback(on_frame);
}

pub(super) fn mount() {
    let position = |id| dom::value(&dom::get(id)).parse::<f64>().unwrap_or_default();
    dom::on(&dom::get("shown-rank"), "input", move |_| {
        show_rank(position("shown-rank") as usize)
    });
    dom::on(&dom::get("time"), "input", move |_| {
        choose_time(position("time"))
    });
    dom::click("play", || match PLAYING.get() {
        Some(_) => stop_playing(),
        None => {
            let share = app::read(|state| state.shown_time() / state.end_time());
            play(Some(js_sys::Date::now() - share * PLAY_TIME));
        }
    });
    app::watch(Change::RUN | Change::CURSOR, |state| {
        let (shown, rank, slider) = (state.shown_rank(), rank(state), dom::get("shown-rank"));
        dom::place_slider(&slider, [0.0, rank as f64], shown as f64);
        let text = format!("{shown} of {rank}");
        dom::attribute(&slider, "aria-valuetext", Some(&text));
        dom::text("shown-rank-value", &text);
    });
    app::watch(Change::RUN | Change::TIME, |state| {
        let (time, slider) = (state.shown_time(), dom::get("time"));
        dom::place_slider(&slider, [0.0, state.end_time()], time);
        let text = format!("t = {}", number(time));
        dom::attribute(&slider, "aria-valuetext", Some(&text));
        dom::text("time-value", &text);
    });
    app::watch(Change::VIEW, |state| {
        if state.key("view") == Some("studies") {
            stop_playing();
        }
    });
}

fn rank(state: &State) -> usize {
    state.run.as_ref().map_or(0, Run::rank)
}

/// Shows the sum of the first `shown` modes. At the last, the view follows the run again.
pub(super) fn show_rank(shown: usize) {
    let fewer = shown < app::read(rank);
    app::set_key("rank", fewer.then(|| shown.to_string()).as_deref());
}

/// Shows more modes, or fewer.
pub(crate) fn scrub_rank(by: isize) {
    show_rank(app::read(State::shown_rank).saturating_add_signed(by));
}

/// Stops playing, and shows this time.
pub(super) fn choose_time(time: f64) {
    stop_playing();
    show_time(time);
}

fn show_time(time: f64) {
    let time = crate::controls::rounded(time, app::read(State::end_time) * 1e-5);
    app::set_key("time", Some(&write_number(time)));
}

fn stop_playing() {
    play(None);
}

fn play(origin: Option<f64>) {
    let window = dom::window();
    if let Some((_, frame)) = PLAYING.take() {
        window.cancel_animation_frame(frame).ok();
    }
    let request = |origin| {
        Some((
            origin,
            ON_FRAME
                .with(|call| window.request_animation_frame(call))
                .ok()?,
        ))
    };
    PLAYING.set(origin.and_then(request));
    let (label, icon) = match origin {
        Some(_) => ("Stop playing", "#icon-pause"),
        None => ("Play", "#icon-play"),
    };
    dom::attribute(&dom::get("play"), "aria-label", Some(label));
    dom::attribute(&dom::get("play-icon"), "href", Some(icon));
}

fn on_frame() {
    let Some((origin, _)) = PLAYING.get() else {
        return;
    };
    let mut share = ((js_sys::Date::now() - origin) / PLAY_TIME).rem_euclid(1.0);
    if dom::media("(prefers-reduced-motion: reduce)") {
        share = (share * STILLS).ceil() / STILLS;
    }
    show_time(share * app::read(State::end_time));
    play(Some(origin));
}
