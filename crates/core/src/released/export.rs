//! Solutions and histories as files for other programs.

use super::problem::ProblemFile;
use super::solution::Solution;
use crate::engine::export as engine;
pub use crate::engine::export::{Error, FRAMES, history_csv};

/// The modes as a NumPy archive: the arrays `x`, `y` (in two dimensions), `t`, `weights`, `space`,
/// `time` and `link`, and the lifting's as `lifting_weights`, `lifting_space` and `lifting_time`.
pub fn npz(solution: &Solution, link: &str) -> Result<Vec<u8>, Error> {
    engine::npz(&solution.to_engine(), link)
}

/// The name and the content of `solution.pvd`, then of each frame, made as they are asked for.
/// The frames are evenly spaced from 0 to the end time, and no more than there are time nodes.
pub fn vtk_files<'a>(
    solution: &'a Solution,
    link: &'a str,
    frames: usize,
) -> Result<impl Iterator<Item = (String, Vec<u8>)> + 'a, Error> {
    engine::vtk_files(solution.to_engine(), link, frames)
}

/// The files of [`vtk_files`] in one zip archive.
pub fn vtk_zip(solution: &Solution, link: &str, frames: usize) -> Result<Vec<u8>, Error> {
    engine::vtk_zip(&solution.to_engine(), link, frames)
}

/// A file name without an extension, made from the title, that is safe on every system.
pub fn file_stem(problem: &ProblemFile) -> String {
    engine::file_stem(&problem.to_engine())
}
