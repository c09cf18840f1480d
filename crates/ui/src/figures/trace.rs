//! u over time at the marked point.

use std::rc::Rc;

use super::{plot, scrubbers};
use crate::app::{self, Change};
use crate::dom;
use crate::plot::{Chart, Scale, Series, TimeAxis, number};

pub(super) fn mount() {
    let plot = plot("trace");
    plot.on_click(|pick| scrubbers::choose_time(pick.x));
    // From the modes shown and, if those are fewer, from all. They are kept while the time plays.
    let mut traces: Vec<Rc<[f64]>> = Vec::new();
    let mut made_from = None;
    app::watch(Change::RUN | Change::TIME | Change::CURSOR, move |state| {
        let Some(run) = &state.run else { return };
        let (mesh, [x, y], rank) = (&run.solution.mesh, state.probe(), state.shown_rank());
        let source = (run.stamp(), rank, x, y);
        if made_from.replace(source) != Some(source) {
            traces = vec![run.solution.trace(x, y, rank).into()];
            if rank < run.rank() {
                traces.push(run.solution.trace(x, y, run.rank()).into());
            }
        }

        let point = match mesh.y {
            Some(_) => format!("({}, {})", number(x), number(y)),
            None => format!("x = {}", number(x)),
        };
        let value = number(mesh.t.interpolate(&traces[0], state.shown_time()));
        let axis = TimeAxis::new(&mesh.t, state.view.log_time);
        let title = format!("Solution at {point}");
        let chart = Chart::new(&title, axis.scale(), Scale::linear("$u$"));
        dom::text("trace-title", &format!("At {point}"));
        if !mesh.contains(x, y) {
            dom::text("trace-hint", "Click a point in the shape.");
            return plot.show(chart.note("Outside the shape"));
        }
        let mut chart = chart.with(Series::over_time("", &mesh.t, traces[0].clone()));
        let mut hint = format!("u over time; now {value}.");
        if let Some(whole) = traces.get(1) {
            chart = chart.with(Series::over_time("", &mesh.t, whole.clone()).muted());
            hint = format!("Now {value}; pale, all modes.");
        }
        dom::text("trace-hint", &hint);
        plot.show(chart.cursor(state.shown_time().max(axis.start)));
    });
}
