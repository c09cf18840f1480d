//! The conditions on the four sides and on a shape's edge: a choice each, and the boxes it needs.

mod choice;
mod cooling;
mod outline;
mod sketch;

use pgd_core::engine::problem::{Document, Exemption, Geometry};
use web_sys::{Element, Event};

use choice::Choice;
pub(super) use cooling::Cooling;

use super::{aside, domain, field_name, fields};
use crate::app::{self, Change};
use crate::dom;

/// The boundaries by their names in a file: the sides in their usual order, then the edge.
pub(crate) const BOUNDARIES: [&str; 5] = ["left", "right", "bottom", "top", "edge"];

pub(super) fn mount() {
    let list = dom::get("sides");
    let groups = BOUNDARIES.map(|name| build(&list, name));
    dom::on(&list, "change", |event| _ = on_change(&event));
    app::watch(Change::PROBLEM, move |state| {
        for (group, name) in groups.iter().zip(BOUNDARIES) {
            refresh(group, name, &state.file);
        }
    });
    sketch::mount();
}

fn build(list: &Element, name: &str) -> Element {
    let (group, key) = (
        dom::append_template(list, "side-template"),
        format!("boundary.{name}"),
    );
    let mut title = field_name(&key);
    let (select, id) = (dom::find(&group, "select"), format!("side-{name}"));
    select.set_id(&id);
    dom::attribute(&select, "data-side", Some(name));
    dom::attribute(
        &select,
        "aria-label",
        Some(&format!("Kind of condition on the {title}")),
    );
    title[..1].make_ascii_uppercase();
    let label = dom::find(&group, "label");
    dom::write(&label, &title);
    dom::attribute(&label, "for", Some(&id));
    dom::attribute(&group, "aria-label", Some(&title));
    dom::attribute(&group, "data-mistake", Some(&key));
    for field in dom::find_all(&group, fields::FIELD) {
        let own = format!("{key}.{}", fields::key(&field));
        dom::attribute(&field, "data-formula", Some(&own));
    }
    group
}

/// The choice whose boxes are on show.
fn shown(group: &Element) -> Option<Choice> {
    Choice::named(&group.get_attribute("data-shown")?)
}

fn on_change(event: &Event) -> Option<()> {
    let select = dom::closest(event, "[data-side]")?;
    let name = select.get_attribute("data-side")?;
    let choices = [
        shown(&select.parent_element()?)?,
        Choice::named(&dom::value(&select))?,
    ];
    aside::switch(|file, aside| choice::change(file, aside, &name, choices));
    Some(())
}

fn refresh(group: &Element, name: &str, file: &Document) {
    let select = dom::find(group, "select");
    let choice = match Choice::of(file, name) {
        Choice::Insulated | Choice::Cooled if stays_flux(group, name, file) => Choice::Flux,
        choice => choice,
    };
    dom::attribute(group, "data-shown", Some(choice.name()));
    dom::choose(group, choice.name());

    let across_x = matches!(name, "left" | "right");
    let is_radial = across_x && file.geometry() != Geometry::Cartesian;
    for (option, offered) in [
        (Choice::Cooled, file.parameter("u").is_none()),
        (Choice::Partial, file.dimension() == 2),
        (Choice::Periodic, name != "edge" && !is_radial),
        (Choice::Axis, false),
    ] {
        let element = dom::find(&select, &format!("[value={}]", option.name()));
        for attribute in ["hidden", "disabled"] {
            dom::flag(&element, attribute, !offered && option != choice);
        }
    }
    let axis = match file.geometry() {
        Geometry::Spherical => "the centre",
        _ => "the axis",
    };
    dom::write(&dom::find(&select, "[value=axis]"), axis);
    dom::set_value(&select, choice.name());
    dom::flag(&select, "disabled", choice == Choice::Axis);

    // The condition on the edge of no shape is a contradiction, and must be seen to be mended.
    let exists = match file.exemption(name) {
        Some(Exemption::NoShape) => file.get("boundary.edge").is_some(),
        // A disc only touches the sides. A condition that was given to one shows until it is removed.
        None if name != "edge" && domain::is_disc(file) => {
            let is_in_use = !dom::find_all(group, ":focus").is_empty();
            is_in_use
                || choice != Choice::Value
                || file.text(&format!("boundary.{name}.value")) != Some("0")
        }
        _ => across_x || file.dimension() == 2,
    };
    dom::flag(group, "hidden", !exists);
}

/// Whether the user has just chosen a flux, or typed the one in force. Its box must not give way
/// to another choice because it now reads `0` or `2*(20 - u)`.
fn stays_flux(group: &Element, name: &str, file: &Document) -> bool {
    let typed = dom::value(&dom::find(group, "[data-formula$='.flux'] > .entry"));
    let is_typed = file.text(&format!("boundary.{name}.flux")) == Some(&typed);
    let is_selected = dom::value(&dom::find(group, "select")) == Choice::Flux.name();
    is_selected && (is_typed || shown(group) != Some(Choice::Flux))
}
