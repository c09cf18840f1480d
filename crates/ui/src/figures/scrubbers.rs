//! The sliders that choose what is shown of a result: the rank, and the time with its play button.

use std::cell::Cell;

use js_sys::Function;

use crate::app::{self, Change, Run, State, Tab};
use crate::plot::{TimeAxis, number};
use crate::{dom, timer};

/// Milliseconds that playing takes from the start to the end time.
const PLAY_TIME: f64 = 10_000.0;
/// A chosen time keeps the digits down to this share of the axis, finer than any pixel.
const GRAIN: f64 = 1e-5;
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
        let Some(axis) = app::read(State::time_axis) else {
            return;
        };
        let ([start, end], position) = (track(axis), position("time"));
        choose_time(time_at(axis, (position - start) / (end - start)));
    });
    dom::on(&dom::get("log-time"), "change", |_| {
        app::change_view(|view| view.log_time = dom::is_checked(&dom::get("log-time")));
    });
    dom::click("play", || match PLAYING.get() {
        Some(_) => stop_playing(),
        None => {
            let share = app::read(|state| Some(state.time_axis()?.share(state.shown_time())));
            play(Some(js_sys::Date::now() - share.unwrap_or(0.0) * PLAY_TIME));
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
        if let Some(axis) = state.time_axis() {
            let [start, end] = track(axis);
            dom::place_slider(
                &slider,
                [start, end],
                start + axis.share(time) * (end - start),
            );
        }
        dom::check(&dom::get("log-time"), state.view.log_time);
        let text = format!("t = {}", number(time));
        dom::attribute(&slider, "aria-valuetext", Some(&text));
        dom::text("time-value", &text);
    });
    app::watch(Change::VIEW, |state| {
        if state.view.tab == Tab::Studies {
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
    app::change_view(|view| view.rank = fewer.then_some(shown));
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
    let Some(axis) = app::read(State::time_axis) else {
        return;
    };
    let scale = if axis.is_logarithmic() {
        time.max(axis.start)
    } else {
        axis.end
    };
    let time = crate::controls::rounded(time, GRAIN * scale);
    app::change_view(|view| view.time = Some(time));
}

/// The ends of the time's slider. Like a parameter's, a logarithmic one holds the decimal logarithm.
fn track(axis: TimeAxis) -> [f64; 2] {
    let ends = [axis.start, axis.end];
    if axis.is_logarithmic() {
        ends.map(f64::log10)
    } else {
        ends
    }
}

/// The time at a share of the slider. Its left end is the initial state on any axis.
fn time_at(axis: TimeAxis, share: f64) -> f64 {
    if share < GRAIN { 0.0 } else { axis.time(share) }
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
    if let Some(axis) = app::read(State::time_axis) {
        show_time(time_at(axis, share));
    }
    play(Some(origin));
}
