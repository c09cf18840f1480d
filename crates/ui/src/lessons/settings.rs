//! What a lesson and each of its steps change. It is computed from their links, so it cannot drift.

use pgd_core::engine::link::Link;
use pgd_core::engine::presets;
use pgd_core::engine::problem::Document;

use super::course::{Lesson, preset_of};
use crate::app;

/// What a lesson changes in its preset, as markup.
pub(super) fn of_lesson(lesson: Lesson) -> Option<String> {
    against_preset(lesson.problem())
}

/// What a step changes in its lesson's problem, as markup.
pub(super) fn of_step(lesson: Lesson, changes: &str) -> Option<String> {
    if preset_of(changes).is_some() {
        return against_preset(changes);
    }
    let (own, step) = (lesson.opening().ok()?, lesson.step(changes).ok()?);
    let changes = differences(&own.problem, &step.problem);
    Some(match changes.is_empty() {
        true => "No setting changed.".to_owned(),
        false => format!("Sets {changes}."),
    })
}

fn against_preset(link: &str) -> Option<String> {
    let preset = presets::find(preset_of(link)?)?;
    let changes = differences(&preset, &Link::read(link).ok()?.problem);
    Some(match changes.is_empty() {
        true => format!(
            "The problem is “{}”, with no setting changed.",
            preset.title()
        ),
        false => format!("The problem is “{}”, with {changes}.", preset.title()),
    })
}

/// Each setting of `new` that differs from `old`, and what it replaces.
fn differences(old: &Document, new: &Document) -> String {
    let before = old.entries();
    let mut changes = Vec::new();
    for (key, value) in new.entries() {
        let replaced = before
            .iter()
            .find(|entry| entry.0 == key)
            .map(|entry| &entry.1);
        if key == "title" || replaced == Some(&value) {
            continue;
        }
        let words = app::setting_words(&key, &value);
        let formula = new
            .parse(&value)
            .ok()
            .filter(|_| key.starts_with("equation."));
        changes.push(match (formula, replaced) {
            (Some(formula), _) => {
                let name = app::setting_name(&key);
                format!("<b>{name}</b> <math>{}</math>", formula.mathml())
            }
            (_, Some(replaced)) => {
                let replaced = app::setting_words(&key, replaced);
                format!("<b>{words}</b> (not {})", without_shared(&replaced, &words))
            }
            _ => format!("<b>{words}</b>"),
        });
    }
    changes.join(", ")
}

/// The words of `phrase` that are not in `other`: of "50 cells in x" beside "800 cells in x", "50".
fn without_shared(phrase: &str, other: &str) -> String {
    let is_own = |word: &&str| !other.split(' ').any(|shared| shared == *word);
    let own: Vec<&str> = phrase.split(' ').filter(is_own).collect();
    own.join(" ")
}
