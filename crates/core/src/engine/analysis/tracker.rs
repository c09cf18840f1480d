//! The errors of the iterates of a solve, as they come.

use super::{Distance, Iterates};
use crate::Error;
use crate::engine::solution::Mode;

/// Measures the successive iterates of a solve, or the difference of several solves.
pub(crate) struct ErrorTracker {
    start: Distance,
    now: Distance,
    /// How many modes of each solve `now` holds, after its lifting.
    taken: Vec<usize>,
}

impl ErrorTracker {
    pub fn new(start: &Distance) -> Self {
        ErrorTracker {
            start: start.clone(),
            now: start.clone(),
            taken: Vec::new(),
        }
    }

    /// The reference less the first solve plus the others, each cut to at most `rank` modes.
    pub fn measure(&mut self, solves: &[&Iterates], rank: usize) -> Result<&Distance, Error> {
        if !solves.iter().all(|solve| solve.only_appends()) {
            self.now = self.start.clone();
            self.taken.clear();
        }
        for (index, Iterates { solver, .. }) in solves.iter().enumerate() {
            let sign = if index == 0 { 1.0 } else { -1.0 };
            if index == self.taken.len() {
                self.now.add(sign, &solver.mesh(), &solver.lifting())?;
                self.taken.push(0);
            }
            let fresh = self.taken[index]..rank.min(solver.rank());
            self.taken[index] = fresh.end;
            let modes: Vec<Mode> = fresh.map(|index| solver.mode(index)).collect();
            self.now.add(sign, &solver.mesh(), &modes)?;
        }
        Ok(&self.now)
    }
}

/// The relative errors of one iterate.
#[derive(Clone, Copy)]
pub(crate) struct RankErrors {
    pub rank: usize,
    /// In L²(H¹) and in H¹(H⁻¹).
    pub errors: [f64; 2],
    /// Whether the rank cap ended the solve here.
    pub capped: bool,
}

/// Solves to the end, and yields the errors of each iterate with the index of each reference.
/// A solve that needs no modes is measured at rank 0.
pub(crate) async fn errors_per_rank(
    mut iterates: Iterates<'_>,
    references: &[Distance],
    mut found: impl FnMut(usize, RankErrors),
) -> Result<(), Error> {
    let mut trackers: Vec<_> = references.iter().map(ErrorTracker::new).collect();
    while iterates.advance().await? || iterates.rank() == 0 {
        let rank = iterates.rank();
        for (index, tracker) in trackers.iter_mut().enumerate() {
            let errors = RankErrors {
                rank,
                errors: tracker.measure(&[&iterates], rank)?.relative(),
                capped: iterates.is_capped(),
            };
            found(index, errors);
        }
        if iterates.solver.stop().is_some() {
            break;
        }
    }
    Ok(())
}
