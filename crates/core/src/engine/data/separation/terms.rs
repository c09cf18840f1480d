//! Separated terms, and merging them into as few as possible.

use crate::engine::linalg::{axpy, dot, norm, scale};
use crate::engine::solution::Mode;

/// Factors that differ by less than this share are the same but for rounding.
const ROUNDING: f64 = 1e-12;

/// A term is not spread over others with weights above this, which would lose digits.
const LARGEST_WEIGHT: f64 = 1e3;

/// The product of a vector over space and a function of time.
pub(crate) struct Term {
    pub space: Vec<f64>,
    /// Its largest value is exactly 1, so a constant is all ones.
    pub time: Vec<f64>,
    /// `[μ, σ]` if `space` is the matrix of μ (∇u, ∇v) + σ (u, v).
    pub uniform: Option<[f64; 2]>,
}

/// The index of the value that is largest in size.
fn peak(values: &[f64]) -> usize {
    let (mut peak, mut largest) = (0, 0.0);
    for (index, value) in values.iter().enumerate() {
        if value.abs() > largest {
            (peak, largest) = (index, value.abs());
        }
    }
    peak
}

impl Term {
    /// The term, and the size that `time` had.
    pub fn new(mut space: Vec<f64>, mut time: Vec<f64>, uniform: Option<[f64; 2]>) -> (Self, f64) {
        let largest = time[peak(&time)];
        if largest != 1.0 && largest != 0.0 {
            time.iter_mut().for_each(|value| *value /= largest);
        }
        scale(&mut space, largest);
        let uniform = uniform.map(|pair| pair.map(|value| value * largest));
        (
            Term {
                space,
                time,
                uniform,
            },
            largest.abs(),
        )
    }

    fn add_space(&mut self, factor: f64, other: &Term) {
        axpy(&mut self.space, factor, &other.space);
        let both = self.uniform.zip(other.uniform);
        self.uniform = both.map(|(a, b)| [a[0] + factor * b[0], a[1] + factor * b[1]]);
    }
}

impl From<Term> for Mode {
    fn from(Term { space, time, .. }: Term) -> Self {
        let weight = 1.0;
        Mode {
            weight,
            space,
            time,
        }
    }
}

/// A vector with the index of its peak.
type Peaked<'a> = (&'a [f64], usize);

/// The number that turns `a` into `b`, if there is one. `floor` is the share of the peak below
/// which differences are ignored.
fn ratio((a, a_peak): Peaked, (b, b_peak): Peaked, floor: f64) -> Option<f64> {
    let (ratio, floor) = (b[a_peak] / a[a_peak], floor * b[b_peak].abs());
    let agree = |(a, b): (&f64, &f64)| (ratio * a - b).abs() <= floor.max(ROUNDING * b.abs());
    (agree((&a[b_peak], &b[b_peak])) && a.iter().zip(b).all(agree)).then_some(ratio)
}

/// Drops zero terms, and joins those whose time factors or space factors are proportional.
pub(in crate::engine::data) fn merge_proportional(terms: Vec<Term>) -> Vec<Term> {
    if terms.len() == 1 && terms[0].space.iter().any(|&value| value != 0.0) {
        return terms;
    }
    let mut by_time: Vec<(Term, usize)> = Vec::new();
    for term in terms {
        let at = peak(&term.time);
        let like =
            |(other, peak): &(Term, usize)| ratio((&other.time, *peak), (&term.time, at), ROUNDING);
        match by_time
            .iter()
            .enumerate()
            .find_map(|(index, other)| Some((index, like(other)?)))
        {
            Some((index, factor)) => by_time[index].0.add_space(factor, &term),
            None => by_time.push((term, at)),
        }
    }
    let mut by_space: Vec<(Term, usize)> = Vec::new();
    for (term, _) in by_time {
        let at = peak(&term.space);
        let like =
            |(other, peak): &(Term, usize)| ratio((&other.space, *peak), (&term.space, at), 1e-15);
        match by_space
            .iter()
            .enumerate()
            .find_map(|(index, other)| Some((index, like(other)?)))
        {
            _ if term.space[at] == 0.0 => {}
            Some((index, factor)) => {
                let (mut other, peak) = by_space.remove(index);
                axpy(&mut other.time, factor, &term.time);
                let merged = Term::new(other.space, other.time, other.uniform).0;
                by_space.insert(index, (merged, peak));
            }
            None => by_space.push((term, at)),
        }
    }
    let nonzero = by_space
        .into_iter()
        .filter(|(term, peak)| term.space[*peak] != 0.0);
    nonzero.map(|(term, _)| term).collect()
}

/// Spreads each term whose time factor is a combination of earlier ones over those terms.
pub(in crate::engine::data) fn merge_dependent(terms: Vec<Term>) -> Vec<Term> {
    if terms.len() < 3 {
        return terms;
    }
    let mut kept: Vec<Term> = Vec::new();
    // Orthonormal vectors, each with its weights on the kept time factors.
    let mut basis: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    for term in terms {
        let (mut rest, mut weights) = (term.time.clone(), vec![0.0; kept.len()]);
        for (vector, recipe) in basis.iter().chain(&basis) {
            let along = dot(vector, &rest);
            axpy(&mut rest, -along, vector);
            axpy(&mut weights[..recipe.len()], along, recipe);
        }
        let size = norm(&rest);
        if size > ROUNDING * norm(&term.time) {
            weights.push(-1.0);
            scale(&mut weights, -1.0 / size);
            scale(&mut rest, 1.0 / size);
            basis.push((rest, weights));
            kept.push(term);
        } else if norm(&weights) > LARGEST_WEIGHT {
            kept.push(term);
        } else {
            let spread = kept
                .iter_mut()
                .zip(weights)
                .filter(|pair| pair.1.abs() > ROUNDING);
            spread.for_each(|(other, weight)| other.add_space(weight, &term));
        }
    }
    kept
}
