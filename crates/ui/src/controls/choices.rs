//! The solver's choices between a few options: its strategy and its method.

use pgd_core::engine::problem::Method;
use web_sys::Event;

use crate::app::{self, Change, State};
use crate::dom;

pub(super) fn mount() {
    dom::on(&super::sidebar(), "change", |event| _ = on_change(&event));
    app::watch(Change::PROBLEM, refresh);
}

fn on_change(event: &Event) -> Option<()> {
    let choice = dom::value(&dom::closest(event, "[type=radio]")?);
    let key = dom::closest(event, "[data-choice]")?.get_attribute("data-choice")?;
    app::set(&key, &choice);
    Some(())
}

fn refresh(state: &State) {
    let file = &state.file;
    for group in dom::all("[data-choice]") {
        let key = group.get_attribute("data-choice").unwrap_or_default();
        dom::choose(&group, &file.get(&key).unwrap_or_default());
    }
    dom::show(
        "refinement",
        file.settings().method == Method::PetrovGalerkin,
    );
}
