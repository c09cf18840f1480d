//! The plot of μ(t), from the points at which the solver integrates it.

use crate::app::{self, Change};
use crate::dom;
use crate::plot::{Chart, Plot, Scale, Series};

pub(super) fn mount() {
    let plot = Plot::new(&dom::get("diffusion-plot"), "diffusion");
    let mut drawn = None;
    app::watch(Change::RUN, move |state| {
        dom::show("diffusion-figure", state.run.is_some());
        let Some(run) = state.run.as_ref().filter(|run| drawn != Some(run.revision)) else {
            return;
        };
        drawn = Some(run.revision);
        let curve = &run.report.diffusion;
        let mut series = Series::points("", curve.times.clone(), &curve.high[..]);
        let mut hint = "μ(t) as the solver sees it.";
        if curve.low != curve.high {
            series = series.band(&curve.low[..]);
            hint = "μ(t) as the solver sees it; shaded, its range.";
        }
        dom::text("diffusion-hint", hint);
        let time = Scale::linear("$t$").range(0.0, run.solution.mesh.grid().t.end);
        let peak = curve.high.iter().copied().fold(0.0, f64::max);
        let value = Scale::linear("$μ$").including(0.0).including(1.25 * peak);
        plot.show(Chart::new("Diffusion over time", time, value).with(series));
    });
}
