//! μ(t): its plot, from the points at which the solver integrates it, and its shape.

mod drawing;
mod handles;
mod profile;

use pgd_formula::{Program, Var};

use drawing::{Axes, Drawing};
use profile::{DIFFUSION, Factor};

use crate::app::{self, Change, Run, State};
use crate::dom;
use crate::plot::{Chart, Plot, Scale, Series, TimeAxis};

/// The plot reaches this many times the highest point, so that it can be dragged higher.
const HEADROOM: f64 = 1.25;

/// The least factor at the top of the plot. The axis then stays put through all the shapes.
const LEAST_TOP: f64 = 2.0;

pub(super) fn mount() {
    let plot = Plot::new(&dom::get("diffusion-plot"), "diffusion");
    handles::mount(plot.layer());
    // A click and not a change, so that choosing a shape again fits it to a new end time.
    dom::on(&dom::get("diffusion-shapes"), "click", |event| {
        dom::closest(&event, "[type=radio]").inspect(|radio| choose(&dom::value(radio)));
    });
    app::watch(Change::PROBLEM, refresh_shapes);

    let mut drawn = None;
    let mut measured = None;
    let parts = Change::PROBLEM | Change::RUN | Change::STATUS | Change::OWN;
    app::watch(parts, move |state| {
        // Its room is kept while the first run is awaited, so that nothing moves when it comes.
        dom::show(
            "diffusion-figure",
            state.run.is_some() || state.fault.is_none(),
        );
        let Some((run, time)) = state.run.as_ref().zip(state.time_axis()) else {
            return;
        };
        measured.take_if(|(revision, _)| *revision != run.revision);
        let (_, unit) = *measured.get_or_insert_with(|| (run.revision, unit(run)));
        let file = &state.file;
        let factor = profile::dragged(file);
        let axes = handles::held_axes().unwrap_or_else(|| {
            let least = profile::lone_table(file).map_or(LEAST_TOP, |_| 0.0);
            let peak = highest(&Program::new(&factor.formula()), [0.0, time.end]);
            let top = least.max(HEADROOM * peak);
            Axes { time, unit, top }
        });
        let is_open = profile::is_open(file) && file.grid().t.end == time.end;
        let points = factor.points(time.end).filter(|_| is_open);
        dom::text("diffusion-hint", &hint(run, points.is_some()));
        handles::show(points.map(|points| Drawing { axes, points }));
        if drawn.replace((run.revision, axes)) != Some((run.revision, axes)) {
            plot.show(chart(run, time, axes.unit * axes.top));
        }
    });
}

fn choose(shape: &str) {
    super::fields::finish_typing();
    super::aside::switch(|file, _| {
        let factor = Factor::shape(shape, file.grid().t.end);
        profile::multiply(file, &factor)
    });
}

fn refresh_shapes(state: &State) {
    let (file, shapes) = (&state.file, dom::get("diffusion-shapes"));
    let (typed, factor) = profile::split(file.texts(DIFFUSION)[0]);
    dom::choose(&shapes, factor.name());
    dom::flag(&shapes, "disabled", !profile::is_open(file));
    let varies = file
        .parse(typed)
        .is_ok_and(|typed| typed.depends_on(Var::T));
    dom::text("unshaped", if varies { "as typed" } else { "constant" });
}

fn highest(factor: &Program, times: [f64; 2]) -> f64 {
    factor.range(&[[0.0; 2], [0.0; 2], times]).high
}

/// The peak of the run's diffusion without its factor.
fn unit(run: &Run) -> f64 {
    if profile::lone_table(&run.file).is_some() {
        return 1.0;
    }
    let factor = Program::new(&profile::factor(&run.file).formula());
    let curve = &run.report.diffusion;
    // An entry of the curve is the peak over a stretch that lies between its neighbours.
    let time = |index: usize| curve.times[index.min(curve.times.len() - 1)];
    let unshaped = |(index, high): (usize, &f64)| {
        high / highest(&factor, [time(index.saturating_sub(1)), time(index + 1)])
    };
    curve
        .high
        .iter()
        .enumerate()
        .map(unshaped)
        .fold(0.0, f64::max)
}

fn chart(run: &Run, axis: TimeAxis, top: f64) -> Chart {
    let curve = &run.report.diffusion;
    // The last point before a logarithmic axis begins is drawn at its start.
    let first = (curve.times.partition_point(|time| *time <= axis.start)).saturating_sub(1);
    let times = curve.times[first..].iter().map(|time| time.max(axis.start));
    let mut series = Series::points("", times.collect(), &curve.high[first..]);
    if curve.low != curve.high {
        series = series.band(&curve.low[first..]);
    }
    let value = Scale::linear("$μ$").range(0.0, top);
    Chart::new("Diffusion over time", axis.scale(), value).with(series)
}

fn hint(run: &Run, has_points: bool) -> String {
    let curve = &run.report.diffusion;
    let sentences = [
        (has_points, "Drag a point, or double-click to add one."),
        (
            run.problem.diffusion.len() > 1,
            "This is μ along x; a shape acts on both axes.",
        ),
        (curve.low != curve.high, "Its range is shaded."),
    ];
    let due = sentences.iter().filter(|sentence| sentence.0);
    due.map(|sentence| sentence.1).collect::<Vec<_>>().join(" ")
}
