//! The rank needed for one accuracy as a parameter changes.

use pgd_formula::write_number;

use crate::Error;
use crate::engine::analysis::{Monitor, Optimum, RankNeeded};
use crate::engine::problem::{Document, Strategy};

/// What is asked at each value of a parameter.
pub(crate) struct Plan {
    pub file: Document,
    /// A parameter's name, or the dotted key of a number in the file.
    pub key: String,
    /// The relative error in L²(H¹) to reach.
    pub accuracy: f64,
    /// The rank at which a strategy is given up.
    pub cap: usize,
    pub strategies: Vec<Strategy>,
}

pub(crate) enum Finding {
    /// The best possible rank. It comes first, from a converged solution.
    Best(RankNeeded),
    Solving(Strategy),
    Needed(Strategy, RankNeeded),
}

impl Plan {
    /// Yields the ranks at one value of the parameter. Values may be taken in any order.
    pub async fn ranks_at(
        &self,
        monitor: &Monitor,
        value: f64,
        mut found: impl FnMut(Finding),
    ) -> Result<(), Error> {
        let mut file = self.file.clone();
        file.set(&self.key, &write_number(value))?;
        let mut problem = file.check()?;
        let optimum = Optimum::new(monitor, &problem, self.accuracy).await?;
        found(Finding::Best(optimum.best_rank(self.accuracy)));
        problem.settings.max_rank = self.cap;
        for &strategy in &self.strategies {
            found(Finding::Solving(strategy));
            problem.settings.strategy = strategy;
            let needed = optimum.rank_needed(monitor, &problem, self.accuracy);
            found(Finding::Needed(strategy, needed.await?));
        }
        Ok(())
    }

    /// At most `points` values of the parameter, equally spaced or, with `log`, in equal ratios.
    pub fn values(&self, [from, to]: [f64; 2], log: bool, points: usize) -> Vec<f64> {
        let value = |index: usize| {
            let share = index as f64 / (points - 1) as f64;
            let (value, span) = if log {
                let value = from * (to / from).powf(share);
                (value, value * (to / from).ln())
            } else {
                (from + share * (to - from), to - from)
            };
            // Round numbers read better in a link, as long as they stay apart.
            let gap = span.abs() / points as f64;
            let digits = (2.0 - gap.log10().floor()).clamp(-100.0, 100.0) as i32;
            match index {
                _ if self.key.starts_with("mesh.") => value.round(),
                0 => from,
                _ if index == points - 1 => to,
                _ => format!("{}e{}", (value * 10f64.powi(digits)).round(), -digits)
                    .parse()
                    .unwrap_or(value),
            }
        };
        let mut values: Vec<f64> = (0..points).map(value).collect();
        values.dedup();
        values
    }
}
