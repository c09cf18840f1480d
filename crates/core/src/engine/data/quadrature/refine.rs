//! Adaptive subdivision within a budget, for stretches of an axis and for patches of the plane.

use pgd_formula::Point;

use super::Tested;
use crate::engine::task::finish;

/// How well to integrate, and how hard to try.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    /// The relative error allowed in the integral over each cell.
    pub tolerance: f64,
    /// The work allowed, in operations of a formula: about a nanosecond each.
    pub effort: f64,
    pub tested: Tested,
}

/// What inspecting one part of the domain showed.
pub(crate) struct Look<S> {
    /// How far the function may be from what was sampled.
    pub error: f64,
    /// The function's mean size there; 0 if it was not sampled.
    pub size: f64,
    /// The part's measure, in cells.
    pub cells: f64,
    pub work: f64,
    pub samples: S,
}

/// The parts into which a domain was cut, in no order.
pub(crate) struct Refined<P, S> {
    pub leaves: Vec<(P, Look<S>)>,
    /// The function's mean size over the domain.
    pub mean: f64,
    /// The relative error that the integrals may have. It is about the tolerance, unless the
    /// function has endless detail.
    pub doubt: f64,
    pub work: f64,
}

impl<S> Look<S> {
    /// What errors here are relative to. They matter less in a part that is smaller than a cell.
    pub fn scale(&self, mean: f64) -> f64 {
        self.size.max(mean / self.cells.min(1.0))
    }
}

/// Splits `parts`, which cover `cells` cells, level by level until each is accurate or the budget
/// is spent. `split` gives nothing for a part too small to split. An error is a point at which the
/// function is not finite.
pub(crate) fn refine<P, S>(
    parts: Vec<P>,
    cells: usize,
    accuracy: Accuracy,
    inspect: &mut dyn FnMut(&P) -> Result<Look<S>, Point>,
    split: &dyn Fn(&P) -> Vec<P>,
) -> Result<Refined<P, S>, Point> {
    let mut inspect = async |part: &P| inspect(part);
    finish(refine_by_steps(parts, cells, accuracy, &mut inspect, split))
}

/// [`refine`], for an inspection that is long enough to pause.
pub(crate) async fn refine_by_steps<P, S>(
    mut parts: Vec<P>,
    cells: usize,
    accuracy: Accuracy,
    inspect: &mut impl AsyncFnMut(&P) -> Result<Look<S>, Point>,
    split: &dyn Fn(&P) -> Vec<P>,
) -> Result<Refined<P, S>, Point> {
    let mass = |look: &Look<S>| look.size * look.cells / cells as f64;
    let (mut leaves, mut settled, mut work) = (Vec::new(), 0.0, 0.0);
    let (mut worst, mut spread) = (0.0_f64, 0.0);
    while !parts.is_empty() {
        let mut looks = Vec::with_capacity(parts.len());
        for part in &parts {
            looks.push(inspect(part).await?);
        }
        let mean = settled + looks.iter().map(mass).sum::<f64>();
        let (mut next, mut next_work) = (Vec::new(), 0.0);
        let mut is_split = Vec::with_capacity(parts.len());
        for (part, look) in parts.iter().zip(&looks) {
            let accurate = look.error <= accuracy.tolerance * look.scale(mean);
            let children = if accurate { Vec::new() } else { split(part) };
            work += look.work;
            next_work += look.work * children.len() as f64;
            is_split.push(!children.is_empty());
            next.extend(children);
        }
        if work + next_work > accuracy.effort {
            next.clear();
        }
        for ((part, look), is_split) in parts.into_iter().zip(looks).zip(is_split) {
            if is_split && !next.is_empty() {
                continue;
            }
            if is_split {
                worst = worst.max(look.error * look.cells.min(1.0));
            }
            if look.error.is_finite() {
                spread += look.error * look.cells / cells as f64;
            }
            settled += mass(&look);
            leaves.push((part, look));
        }
        parts = next;
    }
    // Errors that each pass because their part is tiny add up where there are very many of them.
    let error = worst.max(spread);
    Ok(Refined {
        leaves,
        mean: settled,
        doubt: if error > 0.0 {
            (error / settled).min(1.0)
        } else {
            0.0
        },
        work,
    })
}
