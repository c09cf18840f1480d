//! The switch for adaptive time cells, the plot of their lengths, and their ticks under the time's
//! slider.

use pgd_core::engine::mesh::TimeMesh;

use crate::app::{self, Change};
use crate::dom;
use crate::plot::{Chart, Plot, Scale, Series, TimeAxis};

/// The width of the strip's `viewBox`. Nodes within one unit share a tick.
const STRIP_WIDTH: f64 = 1000.0;

pub(super) fn mount() {
    dom::on(&dom::get("adapt"), "change", |_| {
        let adapt = dom::is_checked(&dom::get("adapt"));
        app::set("mesh.adapt", &adapt.to_string());
    });
    let plot = Plot::new(&dom::get("time-cells-plot"), "time-cells");
    let mut drawn = None;
    app::watch(
        Change::PROBLEM | Change::RUN | Change::PREPARATION,
        move |state| {
            dom::check(&dom::get("adapt"), state.adapts());
            let source = (state.adapted_cells().cloned()).map(|mesh| (mesh, state.view.log_time));
            dom::show("time-cells-figure", source.is_some());
            dom::show("time-strip", source.is_some());
            if let Some((mesh, log_time)) = source.as_ref().filter(|_| source != drawn) {
                let axis = TimeAxis::new(mesh, *log_time);
                plot.show(lengths(mesh, axis));
                dom::attribute(&dom::get("time-ticks"), "d", Some(&ticks(mesh, axis)));
                drawn = source;
            }
        },
    );
}

/// At each node, the length of the cell that ends there; at 0, that of the first.
fn lengths(mesh: &TimeMesh, axis: TimeAxis) -> Chart {
    let length = |node: usize| mesh.step(node.saturating_sub(1));
    let lengths: Vec<_> = (0..mesh.nodes()).map(length).collect();
    Chart::new("Time cells", axis.scale(), Scale::log("length"))
        .with(Series::over_time("", mesh, lengths))
}

/// An SVG path with a tick at each node.
fn ticks(mesh: &TimeMesh, axis: TimeAxis) -> String {
    let place = |time: &f64| (STRIP_WIDTH * axis.share(*time)).round();
    let mut places: Vec<_> = mesh.times().iter().map(place).collect();
    places.dedup();
    places.iter().map(|x| format!("M{x} 0v1")).collect()
}
