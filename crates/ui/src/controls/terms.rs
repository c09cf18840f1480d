//! The parts of the equation that wait until they are asked for: a diffusion for each axis,
//! conservative advection, and a capacity.

use pgd_core::engine::problem::{Document, Error};
use pgd_formula::read_number;

use super::aside::{self, Aside};
use crate::app::{self, Change, State};
use crate::dom;

const DIFFUSION: &str = "equation.diffusion";
const ALONG_Y: &str = "equation.diffusion.y";
const CAPACITY: &str = "equation.capacity";

type Switch = fn(&mut Document, &mut Aside, bool) -> Result<(), Error>;

pub(super) fn mount() {
    let switches: [(&str, Switch); 3] = [
        ("per-axis", set_per_axis),
        ("conservative", set_conservative),
        ("capacity", set_capacity),
    ];
    for (id, set) in switches {
        dom::on(&dom::get(id), "change", move |_| {
            aside::switch(|file, aside| set(file, aside, dom::is_checked(&dom::get(id))));
        });
    }
    let mut opening = 0;
    app::watch(Change::PROBLEM, move |state| {
        if std::mem::replace(&mut opening, state.openings) != state.openings {
            dom::check(&dom::get("capacity"), false);
        }
        refresh(state);
    });
}

fn set_per_axis(file: &mut Document, aside: &mut Aside, per_axis: bool) -> Result<(), Error> {
    let before = file.clone();
    let texts = before.texts(DIFFUSION);
    if per_axis {
        let kept = aside.take(ALONG_Y, "per axis");
        return file.set(ALONG_Y, kept.as_deref().unwrap_or(texts[0]));
    }
    file.set(DIFFUSION, texts[0])?;
    if texts.first() != texts.last() {
        aside.keep(&before, ALONG_Y, "per axis");
        aside.announce(&before, file);
    }
    Ok(())
}

fn set_conservative(file: &mut Document, _: &mut Aside, conservative: bool) -> Result<(), Error> {
    let form = if conservative {
        "conservative"
    } else {
        "advective"
    };
    file.set("equation.advection", form)
}

fn set_capacity(file: &mut Document, aside: &mut Aside, wanted: bool) -> Result<(), Error> {
    let kept = aside.take(CAPACITY, "capacity").filter(|_| wanted);
    aside.keep(file, CAPACITY, "capacity");
    file.set(CAPACITY, kept.as_deref().unwrap_or("1"))
}

fn refresh(state: &State) {
    let file = &state.file;
    let per_axis = file.texts(DIFFUSION).len() == 2;
    dom::check(&dom::get("per-axis"), per_axis);
    dom::choose(
        &dom::get("diffusion-fields"),
        if per_axis { "each" } else { "all" },
    );

    let conservative = file.text("equation.advection") == Some("conservative");
    let is_still =
        (file.texts("equation.velocity").iter()).all(|text| read_number(text) == Ok(0.0));
    dom::check(&dom::get("conservative"), conservative);
    dom::show("conservative-field", conservative || !is_still);

    // A capacity of 1 is none, but its box stays once it has been asked for.
    let has_capacity = file.text(CAPACITY) != Some("1");
    let asked = has_capacity || dom::is_checked(&dom::get("capacity"));
    dom::check(&dom::get("capacity"), asked);
    dom::show("capacity-field", asked);

    let in_force = [
        (has_capacity, "capacity"),
        (conservative, "conservative form"),
    ];
    let mut summary: Vec<_> = in_force
        .iter()
        .filter(|part| part.0)
        .map(|part| part.1)
        .collect();
    summary.push("initial state, source, velocity");
    dom::text("equation-summary", &summary.join(", "));
}
