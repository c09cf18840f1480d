//! Pinned runs, each named by what sets it apart.

use pgd_core::engine::problem::Document;
use pgd_formula::{excerpt, read_number};

use crate::app::{self, Change, State};
use crate::dom;
use crate::plot::number;

/// The most differences that a label spells out.
const MOST_DIFFERENCES: usize = 2;

pub(super) fn mount() {
    dom::click("pin", app::pin);
    let list = dom::get("pins");
    dom::on(&list, "click", |event| {
        let button = dom::closest(&event, "button");
        let buttons = dom::all("#pins button");
        if let Some(index) = buttons
            .iter()
            .position(|other| Some(other) == button.as_ref())
        {
            app::unpin(index);
            dom::focus(&dom::get("pin"));
        }
    });
    let mut shown = Vec::new();
    app::watch(Change::PINS | Change::RUN, move |state| {
        dom::flag(&dom::get("pin"), "disabled", state.run.is_none());
        let labels = labels(state);
        if labels == shown {
            return;
        }
        list.set_text_content(None);
        for label in labels.iter().skip(1) {
            let button = dom::find(&dom::append_template(&list, "pin-template"), "button");
            dom::write(&dom::find(&button, "span"), label);
            dom::attribute(&button, "aria-label", Some(&format!("Unpin {label}")));
        }
        shown = labels;
    });
}

/// The label of the run on screen, then one for each pin. None without pins.
pub(super) fn labels(state: &State) -> Vec<String> {
    let Some(run) = state.run.as_ref().filter(|_| !state.pins.is_empty()) else {
        return Vec::new();
    };
    let mut files = vec![&run.file];
    files.extend(state.pins.iter().map(|pin| &pin.file));
    let mut labels = differences(&files);
    for (index, label) in labels.iter_mut().enumerate() {
        if label.is_empty() {
            *label = (if index == 0 { "this run" } else { "pinned" }).to_owned();
        }
    }
    labels
}

/// For each problem, its values of the settings on which the problems of its title disagree; and
/// before those its title, if the titles differ.
fn differences(files: &[&Document]) -> Vec<String> {
    let entries: Vec<_> = files.iter().map(|file| file.entries()).collect();
    let label = |(file, own): (&&Document, &Vec<(String, String)>)| {
        let kin =
            || (files.iter().zip(&entries)).filter(|(other, _)| other.title() == file.title());
        let mut parts = Vec::new();
        if kin().count() < files.len() {
            parts.push(excerpt(file.title()));
        }
        // A slider's range, under `parameters`, does not change the result.
        let differing = own.iter().filter(|entry| {
            !entry.0.starts_with("parameters.") && kin().any(|(_, other)| !other.contains(entry))
        });
        parts.extend(differing.map(|(key, value)| describe(key, value)));
        if parts.len() > MOST_DIFFERENCES {
            parts.truncate(MOST_DIFFERENCES);
            parts.push("…".to_owned());
        }
        parts.join(", ")
    };
    files.iter().zip(&entries).map(label).collect()
}

fn describe(key: &str, value: &str) -> String {
    let value = read_number(value).map_or_else(|_| excerpt(value), number);
    match key
        .trim_start_matches("solver.")
        .trim_start_matches("equation.")
    {
        "strategy" | "method" => value,
        key => format!("{key} = {value}"),
    }
}

#[cfg(test)]
mod tests {
    use pgd_core::engine::presets;

    use super::*;

    fn rotating(settings: &[(&str, &str)]) -> Document {
        let mut file = presets::find("rotating").unwrap();
        for (key, value) in settings {
            file.set(key, value).unwrap();
        }
        file
    }

    #[test]
    fn labels_name_only_what_differs() {
        let (plain, heat) = (rotating(&[]), presets::find("heat").unwrap());
        let fast = rotating(&[("Pe", "100"), ("solver.strategy", "subspace")]);
        let wide = rotating(&[("parameters.Pe.max", "1e4")]);
        assert_eq!(
            differences(&[&plain, &fast]),
            ["Pe = 31.4, greedy", "Pe = 100, subspace"]
        );
        assert_eq!(differences(&[&plain, &wide]), ["", ""]);
        assert_eq!(differences(&[&plain, &heat]), [plain.title(), heat.title()]);
    }
}
