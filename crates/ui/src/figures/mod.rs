//! The solver's view: what each figure shows of the state. Drawing is left to [`crate::plot`].

mod algorithm;
mod enlarged;
mod error;
mod gallery;
mod history;
mod pins;
mod rank_curve;
mod scrubbers;
mod solution;
mod statement;
mod trace;
mod value_range;

pub(crate) use scrubbers::scrub_rank;

use crate::dom;
use crate::plot::Plot;

pub(crate) fn mount() {
    statement::mount();
    algorithm::mount();
    history::mount();
    error::mount();
    pins::mount();
    rank_curve::mount();
    solution::mount();
    trace::mount();
    scrubbers::mount();
    gallery::mount();
    enlarged::mount();
}

/// The plot called `name`, in the frame with the id `NAME-plot`.
fn plot(name: &str) -> Plot {
    Plot::new(&dom::get(&format!("{name}-plot")), name)
}
