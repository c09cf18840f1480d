//! The options of `pgd solve` that write data files.

use std::fs;
use std::path::{Path, PathBuf};

use pgd_core::engine::export;
use pgd_core::engine::solution::Solution;
use pgd_core::engine::solver::Record;

use crate::error::Error;

#[derive(clap::Args)]
#[command(next_help_heading = "Data files")]
pub struct Exports {
    /// Write the history as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the modes as a NumPy archive
    #[arg(long, value_name = "FILE")]
    npz: Option<PathBuf>,
    /// Write the solution as a VTK time series, into a folder or a .zip file
    #[arg(long, value_name = "PATH")]
    vtk: Option<PathBuf>,
    /// The number of frames in the time series
    #[arg(long, value_name = "N", requires = "vtk", default_value_t = export::FRAMES as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(2..=10_000))]
    frames: u16,
}

impl Exports {
    fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.csv, &self.npz, &self.vtk].into_iter().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.paths().next().is_none()
    }

    /// Refuses, before the solve, a path in a folder that is not there, and one that would
    /// overwrite the problem file or another export.
    pub fn check(&self, problem: &Path) -> Result<(), Error> {
        let mut taken: Vec<PathBuf> = fs::canonicalize(problem).into_iter().collect();
        for path in self.paths() {
            let folder = path
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty());
            let folder = fs::canonicalize(folder.unwrap_or(Path::new(".")))
                .map_err(Error::file("write", path))?;
            let target =
                fs::canonicalize(path).unwrap_or(folder.join(path.file_name().unwrap_or_default()));
            if taken.contains(&target) {
                let path = path.display();
                return Err(Error::Usage(format!(
                    "{path} is named twice; writing it would lose what it holds"
                )));
            }
            taken.push(target);
        }
        Ok(())
    }

    pub fn write(&self, history: &[Record], solution: &Solution, link: &str) -> Result<(), Error> {
        if let Some(path) = &self.csv {
            save(path, export::history_csv(history, link).as_bytes())?;
        }
        if let Some(path) = &self.npz {
            save(path, &export::npz(solution, link)?)?;
        }
        let Some(path) = &self.vtk else { return Ok(()) };
        let frames = usize::from(self.frames);
        if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
        {
            return save(path, &export::vtk_zip(solution, link, frames)?);
        }
        fs::create_dir_all(path).map_err(Error::file("make the folder", path))?;
        export::vtk_files(solution, link, frames)?
            .try_for_each(|(name, content)| save(&path.join(name), &content))
    }
}

fn save(path: &Path, content: &[u8]) -> Result<(), Error> {
    fs::write(path, content).map_err(Error::file("write", path))
}
