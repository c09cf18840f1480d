//! The measured error of a solution, in three parts: rank, time cells and space mesh.
//!
//! Let u be the true solution, u_h the one that is discrete in space only, and ‖·‖ the norm of L
//! in space. Errors are relative to S, the largest ‖u_h(t) − ū‖, where ū is the mean of u_h over
//! space and time. So kelvins and degrees give the same figure.

mod control;
mod exact;
mod rank_and_time;
mod refinement;
mod trajectory;

use serde::{Deserialize, Serialize};

use super::discretisation::Discretisation;
use super::linalg::peak;
use super::problem::Problem;
use super::solution::{Mode, Solution};
use super::task::{Activity, Reporter, Task};
use crate::Error;
use trajectory::Trajectory;

/// The multiplications allowed to the time stepping on both meshes together: about half a minute's worth.
const BUDGET: f64 = 4e10;

/// What is wrong with a solution, as shares of S.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Accuracy {
    /// The part of max ‖uᵐ(t) − u_h(t)‖ that more modes would remove.
    pub rank: f64,
    /// The rest of it, which is due to the time cells.
    pub time: f64,
    /// The root mean square over t of ‖u_h(t) − u(t)‖.
    pub space: f64,
    /// `rank` + `time` for the lifting and the first 0, 1, 2, … modes.
    pub by_rank: Vec<f64>,
    /// Pairs of t and ‖uᵐ(t) − u_h(t)‖, by increasing t.
    pub over_time: Vec<[f64; 2]>,
    /// Pairs of t and the distance from the problem's `exact`; empty if it has none.
    pub against_exact: Vec<[f64; 2]>,
}

impl Accuracy {
    /// The sum of the three parts.
    pub fn total(&self) -> f64 {
        self.rank + self.time + self.space
    }
}

/// Why an error could not be measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unchecked {
    /// The work allowed was not enough.
    #[error("time stepping to compare with would take too long on this mesh")]
    TooLong,
    /// The solution is too large to be squared.
    #[error("the solution is too large to measure")]
    Overflow,
    /// Time stepping failed.
    #[error(transparent)]
    Failed(#[from] Error),
}

/// Measures the error of `solution`, which is an iterate of `problem`.
pub fn measure(problem: &Problem, solution: Solution) -> Task<Result<Accuracy, Unchecked>> {
    let problem = problem.clone();
    Task::new(async move |reporter| compare(&problem, solution, reporter).await)
}

async fn compare(
    problem: &Problem,
    mut solution: Solution,
    reporter: &Reporter,
) -> Result<Accuracy, Unchecked> {
    let discretisation = Discretisation::new(problem, reporter).await?;
    let gain = gain(&solution);
    for mode in solution.lifting.iter_mut().chain(&mut solution.modes) {
        mode.weight *= gain;
    }
    reporter.begin(Activity::Stepping).await;
    let truth = Trajectory::new(&discretisation, &solution, gain, reporter).await?;
    let method = problem.settings.method;
    let mut accuracy =
        rank_and_time::errors(&discretisation, method, &solution, &truth, gain).await?;
    if let Some(formula) = &problem.exact {
        let domain = &discretisation.data.domain;
        accuracy.against_exact = exact::errors(formula, domain, &solution, gain, truth.scale).await;
    }
    let is_plain = discretisation.data.is_uniform();
    drop(discretisation);
    accuracy.space =
        refinement::error(problem, is_plain, &truth, &solution.mesh.t, gain, reporter).await?;
    let sum = accuracy.total() + accuracy.by_rank.iter().sum::<f64>() + truth.scale;
    sum.is_finite()
        .then_some(accuracy)
        .ok_or(Unchecked::Overflow)
}

/// A factor that puts 1 halfway through any growth, so that both its ends can be squared.
fn gain(solution: &Solution) -> f64 {
    let time = &solution.mesh.t;
    let size = |mode: &Mode| mode.weight * peak(&mode.space) * peak(&mode.time);
    let largest = solution.terms(usize::MAX).map(size).fold(0.0, f64::max);
    match time.exponents() {
        Some(_) if largest > 0.0 => (0.5 * time.largest_exponent()).exp() / largest,
        _ => 1.0,
    }
}
