//! Turns the numbers of `analysis` and `study` into [`Results`](super::results::Results), as they
//! come. All their titles, captions, colours, notes and options are here.

mod best_rank;
mod build;
mod comparison;
mod conclusion;
mod convergence;
mod cost;
mod diagnosis;
mod errors;
mod live;
mod methods;
mod options;
mod published;
pub mod rank;
mod stability;
mod studies;
#[cfg(test)]
mod tests;

pub use best_rank::best_rank;
pub use comparison::comparison;
pub use diagnosis::{Cure, Diagnosis, RESOLUTION, diagnose, percent};
pub use live::LiveReport;
use live::ReportWriter;
pub use options::Choice;
pub use studies::{Error, Kind, study};

use crate::engine::grid::Grid;
use crate::engine::problem::{Method, Problem};
use crate::engine::results::Series;

/// The methods as the paper numbers them, in the order of [`Method::ALL`].
const METHOD_NAMES: [&str; 3] = ["Method 1", "Method 2", "Method 3"];

/// The two norms in the order of their errors, each with its figures' name.
const NORMS: [(&str, &str); 2] = [("l2-h1", "L²(H¹)"), ("h1-dual", "H¹(H⁻¹)")];

/// An empty series for each method, with `suffix` after its name.
fn method_series(suffix: &str) -> Vec<Series> {
    let series = |(color, name)| Series::new(&format!("{name}{suffix}"), color);
    METHOD_NAMES.into_iter().enumerate().map(series).collect()
}

/// The remark on a run that stopped at its cap.
fn capped_note(method: Method, problem: &Problem) -> String {
    format!(
        "{} hit the cap of rank {} before it converged.",
        METHOD_NAMES[method as usize], problem.settings.max_rank
    )
}

fn describe_space(grid: &Grid) -> String {
    let y = grid.y.map_or(String::new(), |y| format!(" × {}", y.cells));
    format!("{}{y} cells", grid.x.cells)
}
