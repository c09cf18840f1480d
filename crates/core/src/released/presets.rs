//! The built-in problems that a [`ProblemFile`] can hold.

use std::sync::LazyLock;

use super::problem::ProblemFile;
use crate::engine::presets as engine;

/// A built-in problem.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    /// Its name on the command line and in a typed link.
    pub name: &'static str,
    /// One sentence on what it teaches.
    pub teaches: &'static str,
    file: &'static ProblemFile,
}

impl Preset {
    /// The problem.
    pub fn file(&self) -> ProblemFile {
        self.file.clone()
    }
}

/// The presets, the paper's three test cases first.
pub fn all() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> =
        LazyLock::new(|| engine::all().iter().filter_map(released).collect());
    &PRESETS
}

fn released(preset: &engine::Preset) -> Option<Preset> {
    let file = ProblemFile::from_engine(&preset.file()).ok()?;
    // A formula may be newer too, which only checking shows.
    file.check().ok()?;
    Some(Preset {
        name: preset.name,
        teaches: preset.teaches,
        file: Box::leak(Box::new(file)),
    })
}

/// The problem of the preset with this name, in any case.
pub fn find(name: &str) -> Option<ProblemFile> {
    let name = engine::named(name)?.name;
    all()
        .iter()
        .find(|preset| preset.name == name)
        .map(Preset::file)
}

/// The name of the preset that `name` is closest to.
pub fn nearest(name: &str) -> &'static str {
    engine::nearest_of(name, all().iter().map(|preset| preset.name))
}
