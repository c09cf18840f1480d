//! The choices between a few options: strategy, method, dimension, and each side's condition.

use pgd_core::engine::problem::{Condition, Document, MAX_CELLS_2D, Method, SIDES};
use web_sys::Event;

use crate::app::{self, Change, State};
use crate::dom;

/// The cells a side of a rectangle that was an interval with too many for two dimensions.
const PLANE_CELLS: usize = 64;

pub(super) fn mount() {
    dom::on(&super::sidebar(), "change", |event| _ = on_change(&event));
    app::watch(Change::PROBLEM, refresh);
}

fn on_change(event: &Event) -> Option<()> {
    let input = dom::closest(event, "[type=radio], select")?;
    let choice = dom::value(&input);
    if let Some(side) = input.get_attribute("data-side") {
        let index = SIDES.iter().position(|name| *name == side)?;
        let condition = if choice == "flux" {
            Condition::Flux
        } else {
            Condition::Value
        };
        let mut file = app::read(|state| state.file.clone());
        let formula = file.sides().get(index)?.1.to_owned();
        file.set(&condition.key(index), &formula).ok()?;
        app::replace(file, None);
    } else if dom::closest(event, "#dimensions").is_some() {
        let mut file = app::read(|state| state.file.clone());
        set_dimension(&mut file, choice == "2")?;
        app::replace(file, None);
    } else {
        let key = dom::closest(event, "[data-choice]")?.get_attribute("data-choice")?;
        app::set(&key, &choice);
    }
    Some(())
}

/// Makes an interval a square, or a rectangle its x interval.
fn set_dimension(file: &mut Document, plane: bool) -> Option<()> {
    if plane && file.grid().x.cells >= MAX_CELLS_2D / 2 {
        file.set("mesh.x", &PLANE_CELLS.to_string()).ok()?;
    }
    let ends = file.get("domain.x")?;
    file.set("domain.y", if plane { &ends } else { "" }).ok()
}

fn refresh(state: &State) {
    let file = &state.file;
    for group in dom::all("[data-choice]") {
        let key = group.get_attribute("data-choice").unwrap_or_default();
        dom::choose(&group, &file.get(&key).unwrap_or_default());
    }
    dom::choose(&dom::get("dimensions"), &file.dimension().to_string());
    for part in dom::all("[data-plane]") {
        dom::flag(&part, "hidden", file.dimension() == 1);
    }
    dom::show(
        "refinement",
        file.settings().method == Method::PetrovGalerkin,
    );
    for (index, (field, (condition, _))) in dom::all(".side").iter().zip(file.sides()).enumerate() {
        dom::set_value(&dom::find(field, "select"), condition.name());
        dom::attribute(field, "data-formula", Some(&condition.key(index)));
    }
}
