//! The field of the PGD's solution minus the time stepper's.

use std::cell::RefCell;

use pgd_core::engine::analysis::Difference;
use pgd_core::engine::mesh::TimeMesh;
use pgd_core::engine::problem::Document;
use web_sys::{Element, HtmlInputElement};

use crate::app::{self, Change};
use crate::plot::{Field, Mask, Plot, TimeAxis, number};
use crate::{dom, reports};

const TITLE: &str = "PGD minus Crank–Nicolson";

thread_local! {
    static DIFFERENCE: RefCell<Option<Difference>> = const { RefCell::new(None) };
    static MASK: RefCell<Option<Mask>> = const { RefCell::new(None) };
    static PLOT: Plot = Plot::new(&dom::get("difference-plot"), "difference");
}

pub(super) fn mount(parent: &Element) {
    dom::append_template(parent, "difference-template");
    dom::on(&slider(), "input", |_| draw());
    app::watch(Change::VIEW, |_| draw());
}

fn slider() -> HtmlInputElement {
    dom::get_as("difference-time")
}

/// Shows a new difference at the time when it is largest, or hides the old one.
pub(super) fn show(difference: Option<Difference>, file: &Document, link: &str) {
    dom::show("difference", difference.is_some());
    if let Some(Difference { frames, grid, .. }) = &difference {
        let peak = |frame: &Vec<f64>| {
            frame
                .iter()
                .fold(0.0, |peak: f64, value| peak.max(value.abs()))
        };
        let peaks = frames.iter().map(peak).enumerate();
        let largest = peaks
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
            .0;
        slider().set_max(&frames.len().saturating_sub(1).to_string());
        slider().set_value(&largest.to_string());
        dom::show("difference-when", grid.y.is_some());
        MASK.set(Mask::of(&reports::mesh(file, *grid)));
        PLOT.with(|plot| plot.identify("difference", link));
    }
    DIFFERENCE.set(difference);
    draw();
}

fn draw() {
    DIFFERENCE.with_borrow(|difference| {
        let Difference {
            grid,
            times,
            frames,
            ..
        } = difference.as_ref()?;
        let field = match grid.y {
            Some(y) => {
                let index = slider().value_as_number() as usize;
                let time = number(*times.get(index)?);
                let filled = format!("{}%", 100 * index / (times.len() - 1).max(1));
                dom::text("difference-at", &time);
                dom::attribute(&slider(), "aria-valuetext", Some(&time));
                dom::style(&slider(), "--filled", &filled);
                Field::nodal(
                    &format!("{TITLE} at $t$ = {time}"),
                    grid.x,
                    y,
                    &**frames.get(index)?,
                )
                .within(MASK.with_borrow(Clone::clone))
            }
            None => {
                let times = TimeMesh::new(times.clone());
                let axis = TimeAxis::new(&times, app::read(|state| state.view.log_time));
                Field::frames(TITLE, grid.x, &times, axis, frames)
            }
        };
        PLOT.with(|plot| plot.show(field.diverging().label("difference")));
        Some(())
    });
}
