//! Pinned runs, each named by what sets it apart.

use pgd_core::engine::problem::Document;
use pgd_formula::excerpt;

use crate::app::{self, Change, PinStage, State, setting_name, setting_words};
use crate::dom;

/// The most differences that a label spells out.
const MOST_DIFFERENCES: usize = 2;

/// A formula of more characters gets a letter instead: two such would fill a legend's row.
const LONGEST_FORMULA: usize = 16;

pub(super) fn mount() {
    dom::click("pin", app::pin);
    dom::click("pin-fault-action", || {
        app::forget_faulty_pins();
        dom::focus(&dom::get("pin"));
    });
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
    app::watch(Change::PINS | Change::RUN, move |state| {
        dom::flag(&dom::get("pin"), "disabled", state.run.is_none());
        let labels = labels(state);
        // A button that stays keeps the focus while its words change.
        if dom::find_all(&list, "button").len() != state.pins.len() {
            list.set_text_content(None);
            (state.pins.iter()).for_each(|_| drop(dom::append_template(&list, "pin-template")));
        }
        let in_full = differences(&files(state));
        for (button, index) in dom::find_all(&list, "button").iter().zip(1..) {
            let label = &labels[index];
            dom::write(&dom::find(button, "span"), label);
            dom::attribute(button, "aria-label", Some(&format!("Unpin {label}")));
            let words: Vec<_> = in_full[index].iter().map(|part| &*part.in_full).collect();
            let title = format!("Remove this pinned run\n{}", words.join("\n"));
            dom::attribute(button, "title", Some(title.trim_end()));
        }
        let faults = faults(state, &labels);
        dom::show("pin-fault", !faults.is_empty());
        dom::text("pin-fault-text", &faults);
    });
}

fn faults(state: &State, labels: &[String]) -> String {
    let mut sentences = Vec::new();
    // One is enough to act on, and a link may hold hundreds.
    if let Some(pin) = state.unreadable_pins.first() {
        let (number, cause) = (pin.number, pin.cause.trim_end_matches('.'));
        sentences.push(format!(
            "Pinned run {number} of the link cannot be opened: {cause}."
        ));
    }
    if let more @ 2.. = state.unreadable_pins.len() {
        sentences.push(format!("Nor can {} more.", more - 1));
    }
    for (pin, label) in state.pins.iter().zip(labels.iter().skip(1)) {
        if let PinStage::Failed(cause) = &pin.stage {
            let cause = cause.trim_end_matches('.');
            sentences.push(format!(
                "The pinned run “{label}” cannot be solved: {cause}."
            ));
        }
    }
    sentences.join(" ")
}

/// The problem on screen, then those of the pins. None without pins.
fn files(state: &State) -> Vec<&Document> {
    let shown = state.run.as_ref().map_or(&state.file, |run| &run.file);
    let shown = (!state.pins.is_empty()).then_some(shown);
    let pinned = state.pins.iter().map(|pin| &pin.file);
    shown.into_iter().chain(pinned).collect()
}

/// The label of the run on screen, then one for each pin. None without pins.
pub(super) fn labels(state: &State) -> Vec<String> {
    let mut labels = distinct_labels(&files(state));
    for (label, pin) in labels.iter_mut().skip(1).zip(&state.pins) {
        if pin.is_awaited(state) {
            *label += " (solving…)";
        }
    }
    labels
}

fn distinct_labels(files: &[&Document]) -> Vec<String> {
    let summaries: Vec<_> = differences(files)
        .iter()
        .map(|parts| summary(parts))
        .collect();
    let label = |(index, summary): (usize, &String)| {
        let is_shared = summaries.iter().filter(|other| *other == summary).count() > 1;
        let which = match index {
            0 => "this run".to_owned(),
            _ if files.len() == 2 => "pinned".to_owned(),
            _ => format!("pin {index}"),
        };
        match summary.is_empty() {
            true => which,
            false if is_shared && index > 0 => format!("{summary} ({which})"),
            false => summary.clone(),
        }
    };
    summaries.iter().enumerate().map(label).collect()
}

fn summary(parts: &[Difference]) -> String {
    let named = parts.iter().take(MOST_DIFFERENCES);
    let named = named
        .map(|part| &*part.short)
        .collect::<Vec<_>>()
        .join(", ");
    match parts.len().saturating_sub(MOST_DIFFERENCES) {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}

/// One thing that sets a problem apart, in words.
struct Difference {
    short: String,
    in_full: String,
}

/// What decides the result of a problem, with the two meshes of a plane as one.
fn settings(file: &Document) -> Vec<(String, String)> {
    let mut entries = file.entries();
    entries.retain(|(key, _)| {
        let is_range = key.starts_with("parameters.");
        !is_range && !["title", "mesh.y", "mesh.adapt"].contains(&key.as_str())
    });
    if let Some(y) = file.grid().y {
        for entry in entries.iter_mut().filter(|entry| entry.0 == "mesh.x") {
            *entry = ("mesh".to_owned(), format!("{} × {}", entry.1, y.cells));
        }
    }
    let adapts = file.flag("mesh.adapt");
    entries.push(("mesh.adapt".to_owned(), adapts.to_string()));
    entries
}

/// For each problem, its values of the settings on which the problems of its title disagree; and
/// before those its title, if the titles differ.
fn differences(files: &[&Document]) -> Vec<Vec<Difference>> {
    let settings: Vec<_> = files.iter().map(|file| settings(file)).collect();
    let describe = |(file, own): (&&Document, &Vec<(String, String)>)| {
        let kin =
            || (files.iter().zip(&settings)).filter(|(other, _)| other.title() == file.title());
        let mut parts = Vec::new();
        if kin().count() < files.len() && !file.title().is_empty() {
            let (short, in_full) = (excerpt(file.title()), file.title().to_owned());
            parts.push(Difference { short, in_full });
        }
        for entry in own
            .iter()
            .filter(|entry| kin().any(|(_, other)| !other.contains(entry)))
        {
            let (key, value) = entry;
            let in_full = setting_words(key, value);
            let is_formula = || file.formulas().iter().any(|formula| formula.0 == *key);
            let short = match value.chars().count() > LONGEST_FORMULA && is_formula() {
                true => format!("{} {}", setting_name(key), letter(entry, &settings)),
                false => in_full.clone(),
            };
            parts.push(Difference { short, in_full });
        }
        parts
    };
    files.iter().zip(&settings).map(describe).collect()
}

/// The letter of a formula: that of the first pin that has it, or else the one after the pins'. So
/// a pin keeps its letter while the problem on screen changes.
fn letter(entry: &(String, String), settings: &[Vec<(String, String)>]) -> char {
    let pins = &settings[1..];
    let first = pins.iter().position(|pin| pin.contains(entry));
    char::from(b'A' + first.unwrap_or(pins.len()) as u8)
}

#[cfg(test)]
mod tests {
    use pgd_core::engine::link::Link;

    use super::*;

    fn labels_of(links: &[&str]) -> Vec<String> {
        let read = |link| Link::read(&format!("#preset={link}")).unwrap().problem;
        let files: Vec<_> = links.iter().map(read).collect();
        distinct_labels(&files.iter().collect::<Vec<_>>())
    }

    #[test]
    fn labels_name_only_what_differs_in_the_pages_words() {
        for (changes, labels) in [
            (
                "Pe=100&solver.strategy=subspace",
                ["Pe = 31.4, greedy", "Pe = 100, subspace"],
            ),
            ("parameters.Pe.max=1e4", ["this run", "pinned"]),
            (
                "solver.method=euclidean&mesh.t=64",
                ["1024 time cells, Method 1", "64 time cells, Method 3"],
            ),
            ("mesh.x=8&mesh.y=6", ["32 × 32 cells", "8 × 6 cells"]),
            (
                "mesh.adapt=true",
                ["equal time cells", "adapted time cells"],
            ),
            (
                "equation.initial=exp(-(x^2 + y^2)/0.3^2)",
                ["initial state B", "initial state A"],
            ),
            (
                "equation.diffusion=2/Pe",
                ["diffusion = pi/Pe", "diffusion = 2/Pe"],
            ),
        ] {
            assert_eq!(
                labels_of(&["rotating", &format!("rotating&{changes}")]),
                labels
            );
        }
        assert_eq!(
            labels_of(&["rotating", "heat&title=A rod"]),
            ["Rotating Gaussian", "A rod"]
        );
    }

    #[test]
    fn no_two_runs_share_a_label() {
        let pin = |seed| format!("rotating&Pe=3&mesh.t=8&solver.seed={seed}");
        assert_eq!(
            labels_of(&["rotating", &pin(1), &pin(2)])[1..],
            [
                "Pe = 3, 8 time cells and 1 more (pin 1)",
                "Pe = 3, 8 time cells and 1 more (pin 2)"
            ]
        );
    }
}
