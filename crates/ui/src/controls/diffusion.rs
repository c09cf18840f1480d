//! The plot of μ(t), from the points at which the solver integrates it.

use crate::app::{self, Change};
use crate::dom;
use crate::plot::{Chart, Plot, Scale, Series};

pub(super) fn mount() {
    let plot = Plot::new(&dom::get("diffusion-plot"), "diffusion");
    let mut drawn = None;
    app::watch(Change::RUN, move |state| {
        dom::show("diffusion-figure", state.run.is_some());
        let Some((run, axis)) = state.run.as_ref().zip(state.time_axis()) else {
            return;
        };
        if drawn.replace((run.revision, axis)) == Some((run.revision, axis)) {
            return;
        }
        let curve = &run.report.diffusion;
        // The last point before a logarithmic axis begins is drawn at its start.
        let first = (curve.times.partition_point(|time| *time <= axis.start)).saturating_sub(1);
        let times = curve.times[first..].iter().map(|time| time.max(axis.start));
        let mut series = Series::points("", times.collect(), &curve.high[first..]);
        let along = match run.problem.diffusion.len() {
            1 => "",
            _ => " along x",
        };
        let mut shading = "";
        if curve.low != curve.high {
            series = series.band(&curve.low[first..]);
            shading = "; shaded, its range";
        }
        let hint = format!("μ(t){along} as the solver sees it{shading}.");
        dom::text("diffusion-hint", &hint);
        let peak = curve.high.iter().copied().fold(0.0, f64::max);
        let value = Scale::linear("$μ$").including(0.0).including(1.25 * peak);
        plot.show(Chart::new("Diffusion over time", axis.scale(), value).with(series));
    });
}
