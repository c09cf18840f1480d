//! Errors per rank in both norms.

use pgd_formula::Formula;

use super::with_method;
use crate::Error;
use crate::engine::analysis::{
    Distance, ErrorTracker, Iterates, Measure, Monitor, RankErrors, errors_per_rank, time_cells,
};
use crate::engine::problem::{Method, Problem};
use crate::engine::task::pause;

pub(crate) enum Finding {
    /// Why only the interpolant can serve as a reference.
    NotIntegrable(Error),
    Solving(Method),
    AgainstInterpolant(Method, RankErrors),
    AgainstExact(Method, RankErrors),
}

pub(crate) async fn against_exact(
    monitor: &Monitor,
    problem: &Problem,
    exact: &Formula,
    mut found: impl FnMut(Finding),
) -> Result<(), Error> {
    let time = time_cells(problem).await?;
    pause().await;
    let mut references = vec![Distance::from_interpolant(problem, exact, &time)?];
    pause().await;
    match Distance::from_exact(problem, exact, &time) {
        Ok(distance) => references.push(distance),
        Err(error) => found(Finding::NotIntegrable(error)),
    }
    for method in Method::ALL {
        found(Finding::Solving(method));
        let findings = [Finding::AgainstInterpolant, Finding::AgainstExact];
        let measured = |reference: usize, errors| found(findings[reference](method, errors));
        let iterates = Iterates::start(monitor, &with_method(problem, method), Some(&time)).await?;
        errors_per_rank(iterates, &references, measured).await?;
    }
    Ok(())
}

/// Yields the distance from Method 1 to each other method at equal ranks, where a method that has
/// stopped keeps its last iterate. Returns the three solves.
pub(crate) async fn between_methods<'a>(
    monitor: &'a Monitor,
    problem: &Problem,
    mut found: impl FnMut(Method, RankErrors),
) -> Result<Vec<Iterates<'a>>, Error> {
    let time = time_cells(problem).await?;
    let mut solves = Vec::new();
    for method in Method::ALL {
        solves.push(Iterates::start(monitor, &with_method(problem, method), Some(&time)).await?);
    }
    let zero = Distance::from_zero(problem, Measure::Both)?;
    let [mut size, mut differences @ ..] = [(); 3].map(|()| ErrorTracker::new(&zero));
    let mut rank = 0;
    while (solves.iter()).any(|solve| solve.solver.stop().is_none() || solve.rank() > rank) {
        for solve in &mut solves {
            while solve.rank() <= rank && solve.advance().await? {}
        }
        // Where strategies add several modes at once, the least advanced sets the rank.
        let ranks = solves.iter().map(Iterates::rank);
        rank = ranks.filter(|&own| own > rank).min().unwrap_or(rank);
        let sizes = size.measure(&[&solves[0]], rank)?.absolute();
        for (other, tracker) in (1..).zip(&mut differences) {
            let pair = [&solves[0], &solves[other]];
            if pair.iter().any(|solve| solve.rank() >= rank) {
                let errors = RankErrors {
                    rank,
                    errors: tracker.measure(&pair, rank)?.relative_to(sizes),
                    capped: (pair.iter()).any(|solve| solve.is_capped() && solve.rank() == rank),
                };
                found(Method::ALL[other], errors);
            }
        }
    }
    Ok(solves)
}
