//! Problem files, links, presets and exports.

mod exports;
mod files;
mod fixtures;
mod keys;
mod limits;
mod links;
mod posing;
mod presets;
mod random;
mod unknown;

use pgd_core::problem::ProblemFile;

/// A preset with these changes.
fn edited(preset: &str, settings: &[(&str, &str)]) -> ProblemFile {
    let mut file = pgd_core::presets::find(preset).unwrap();
    for (key, value) in settings {
        file.set(key, value)
            .unwrap_or_else(|error| panic!("{key}: {error}"));
    }
    file
}

#[track_caller]
fn assert_says(error: &dyn std::fmt::Display, words: &str) {
    assert!(
        error.to_string().contains(words),
        "“{error}” lacks “{words}”"
    );
}
