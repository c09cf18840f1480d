//! Data files of a run, as bytes. Each carries `link`, the URL or fragment that made it.

mod csv;
mod npz;
mod vtk;
mod zip;

pub use csv::{for_spreadsheets, history_csv};
pub use npz::npz;
pub use vtk::{FRAMES, vtk_files, vtk_zip};

use crate::engine::problem::Document;
use crate::engine::text::number;

/// Why a file cannot be written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The file would be too large.
    #[error(
        "this export would take {} GB and the limit is 1 GB; lower {lower}",
        number((bytes / 1e6).ceil() / 1e3)
    )]
    TooLarge {
        /// Its size.
        bytes: f64,
        /// What makes it smaller.
        lower: &'static str,
    },
    /// The number of frames of a time series is out of range.
    #[error("a time series has from 2 to 10000 frames, not {0}")]
    Frames(usize),
}

/// A file name without an extension, made from the title, that is safe on every system.
pub fn file_stem(problem: &Document) -> String {
    let title: String = problem.title().chars().take(48).collect();
    let words = title.split(|character: char| !character.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    if words.is_empty() {
        return "problem".to_owned();
    }
    words.join("-").to_ascii_lowercase()
}
