//! What a choice takes out of the problem, kept so that switching back brings it back.

use std::cell::RefCell;
use std::collections::BTreeMap;

use pgd_core::engine::problem::{Document, Error};

use super::boundary::BOUNDARIES;
use super::field_name;
use crate::app::{self, Change, Fault};
use crate::toast::toast;

/// The parts of the open problem that are not in force.
#[derive(Default)]
pub(super) struct Aside {
    /// Values as [`Document::set`] takes them, each under its key and the choice that had it.
    values: BTreeMap<(String, &'static str), String>,
    /// The problem as it last stood in two dimensions.
    pub plane: Option<Document>,
    /// The names of what the latest choice took out, unless that was plain to see.
    taken: Vec<String>,
    /// Sentences on what else the latest choice did.
    pub remarks: Vec<String>,
}

thread_local! {
    /// With the opening that it belongs to.
    static ASIDE: RefCell<(u32, Aside)> = RefCell::default();
}

/// Makes a choice, as one step to undo, and says what it set aside.
pub(super) fn switch(change: impl FnOnce(&mut Document, &mut Aside) -> Result<(), Error>) {
    let (mut file, opening) = app::read(|state| (state.file.clone(), state.openings));
    let (owner, mut aside) = ASIDE.take();
    if owner != opening {
        aside = Aside::default();
    }
    let outcome = change(&mut file, &mut aside);
    let taken = std::mem::take(&mut aside.taken).join(", ");
    let mut remarks = std::mem::take(&mut aside.remarks);
    ASIDE.set((opening, aside));
    if let Err(error) = outcome {
        app::mark(Change::PROBLEM);
        return app::fail(Fault::refusal(None, error.to_string()));
    }
    if !taken.is_empty() {
        remarks.push(format!("Set aside until you switch back: {taken}."));
    }
    if !remarks.is_empty() {
        toast(&remarks.join(" "));
    }
    app::replace(file, None);
}

impl Aside {
    /// Keeps the value of `key`, for a return to `choice`.
    pub fn keep(&mut self, file: &Document, key: &str, choice: &'static str) {
        let place = (key.to_owned(), choice);
        match file.get(key) {
            Some(value) => self.values.insert(place, value),
            None => self.values.remove(&place),
        };
    }

    /// The value that `key` had when `choice` was left.
    pub fn take(&mut self, key: &str, choice: &'static str) -> Option<String> {
        self.values.remove(&(key.to_owned(), choice))
    }

    /// Tells the user of the formulas that `after` lacks, unless they were zero.
    pub fn announce(&mut self, before: &Document, after: &Document) {
        let remaining = after.formulas();
        for (key, text) in before.formulas() {
            // The diffusion along x goes on as the diffusion.
            let remains = key.ends_with(".x") || remaining.iter().any(|other| other.0 == key);
            let is_default = text == "0" && !key.ends_with(".flux");
            if !remains && !is_default {
                self.mention(field_name(&key));
            }
        }
    }

    /// Adds to the list of what the user is told was set aside.
    pub fn mention(&mut self, name: String) {
        if !self.taken.contains(&name) {
            self.taken.push(name);
        }
    }

    /// Sets a key that decides which boundaries take a condition. Those that stop taking one give
    /// it up, and those that start again get it back.
    pub fn decide(&mut self, file: &mut Document, key: &str, value: &str) -> Result<(), Error> {
        let before = file.clone();
        file.set(key, value)?;
        let decided = file.clone();
        for name in BOUNDARIES {
            let key = format!("boundary.{name}");
            match (before.exemption(name), decided.exemption(name)) {
                (None, Some(_)) => {
                    self.keep(&before, &key, "exempt");
                    file.set(&key, "")?;
                }
                (Some(_), None) if before.get(&key).is_none() => {
                    if let Some(condition) = self.take(&key, "exempt") {
                        file.set(&key, &condition)?;
                    }
                }
                _ => {}
            }
        }
        self.announce(&decided, file);
        Ok(())
    }
}
