//! The switch for adaptive time cells, and the plot of their lengths.

use pgd_core::engine::mesh::TimeMesh;

use crate::app::{self, Change};
use crate::dom;
use crate::plot::{Chart, Plot, Scale, Series, TimeAxis};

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
            if let Some((mesh, log_time)) = source.as_ref().filter(|_| source != drawn) {
                plot.show(lengths(mesh, *log_time));
                drawn = source;
            }
        },
    );
}

/// At each node, the length of the cell that ends there; at 0, that of the first.
fn lengths(mesh: &TimeMesh, log_time: bool) -> Chart {
    let length = |node: usize| mesh.step(node.saturating_sub(1));
    let lengths: Vec<_> = (0..mesh.nodes()).map(length).collect();
    let time = TimeAxis::new(mesh, log_time).scale();
    Chart::new("Time cells", time, Scale::log("length")).with(Series::over_time("", mesh, lengths))
}
