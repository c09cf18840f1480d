//! The nodes of adapted time cells, as ticks under the time's slider.

use crate::app::{self, Change};
use crate::dom;
use crate::plot::TimeAxis;

/// The width of the strip's `viewBox`. Nodes within one unit share a tick.
const WIDTH: f64 = 1000.0;

pub(super) fn mount() {
    let mut drawn = None;
    app::watch(
        Change::PROBLEM | Change::RUN | Change::PREPARATION,
        move |state| {
            let source = (state.adapted_cells().cloned()).map(|mesh| (mesh, state.view.log_time));
            dom::show("time-strip", source.is_some());
            let Some((mesh, log_time)) = source.as_ref().filter(|_| source != drawn) else {
                return;
            };
            let axis = TimeAxis::new(mesh, *log_time);
            let place = |time: &f64| (WIDTH * axis.share(*time)).round();
            let mut places: Vec<_> = mesh.times().iter().map(place).collect();
            places.dedup();
            let ticks: String = places.iter().map(|x| format!("M{x} 0v1")).collect();
            dom::attribute(&dom::get("time-ticks"), "d", Some(&ticks));
            drawn = source;
        },
    );
}
