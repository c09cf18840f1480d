//! The list of presets, by theme.

use pgd_core::engine::presets;
use pgd_core::engine::problem::Document;

use crate::app::{self, Change};
use crate::dom;

pub(super) fn mount() {
    let select = dom::get("preset");
    // The first option stands for any problem that is not exactly a preset.
    let own = dom::append(&select, "option", "");
    dom::attribute(&own, "value", Some(""));
    let files: Vec<Document> = presets::all().iter().map(|preset| preset.file()).collect();
    let listed: Vec<_> = presets::all().iter().zip(&files).collect();
    for theme in listed.chunk_by(|a, b| a.0.theme == b.0.theme) {
        let group = dom::append(&select, "optgroup", "");
        dom::attribute(&group, "label", Some(theme[0].0.theme));
        for (preset, file) in theme {
            let option = dom::append(&group, "option", "");
            dom::attribute(&option, "value", Some(preset.name));
            dom::write(&option, file.title());
        }
    }

    dom::on(&select, "change", |_| {
        if let Some(file) = presets::find(&dom::value(&dom::get("preset"))) {
            app::open_problem(file);
        }
    });

    app::watch(Change::PROBLEM, move |state| {
        let title = state.file.title();
        let mut presets = presets::all().iter().zip(&files);
        let origin = presets.find(|(_, file)| file.title() == title);
        let exact = origin.filter(|(_, file)| **file == state.file);
        let name = match origin {
            Some(_) => format!("{title} (edited)"),
            None if title.is_empty() => "Your own problem".to_owned(),
            None => title.to_owned(),
        };
        dom::write(&own, &name);
        dom::flag(&own, "hidden", exact.is_some());
        dom::flag(&own, "disabled", exact.is_some());
        dom::set_value(&select, exact.map_or("", |(preset, _)| preset.name));
        let own_hint = "Edit any part of it below. The link holds all of it.";
        let hint = origin.map_or(own_hint, |(preset, _)| preset.teaches);
        dom::text("preset-hint", hint);
        let page = [title, "PGD Lab"].join(" · ");
        dom::document().set_title(page.trim_start_matches(" · "));
    });
}
