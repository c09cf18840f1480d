//! How much solutions can grow.
//!
//! The paper assumes a coercive operator. Without that, the minimiser of the residual trades the
//! whole growth for a small early residual. So the solver seeks w = u·exp(−K(t)), where K follows
//! the growth. An error in w then matters as much at one time as at any other, and K = 0 where
//! nothing can grow.

use super::data::{Data, OperatorTerm, Terms};
use super::discretisation::Discretisation;
use super::linalg::{dot, peak, scale};
use super::mesh::TimeMesh;
use super::stepping::Sdirk;
use super::task::{Activity, Reporter};
use crate::Error;

/// Growth by less than this factor is left alone. It amplifies errors little, and the elements'
/// overshoot can feign as much.
const HARMLESS: f64 = 2.0;

/// The relative error of a step. An error of 1 in K would still do no harm.
const TOLERANCE: f64 = 0.01;

/// The multiplications allowed: some seconds' worth.
const BUDGET: f64 = 2e10;

/// The largest K that is allowed: exp K is then 10²⁸⁰.
const LARGEST_EXPONENT: f64 = 645.0;

/// The largest value or norm that a solution may be expected to reach. It leaves room for sums of modes.
const LARGEST_SIZE: f64 = 1e300;

/// K at some times, from 0 to T.
pub(crate) struct Growth {
    times: TimeMesh,
    exponents: Vec<f64>,
    /// For each cell of `times`, what each term of the operator takes from the rate of growth, for
    /// a factor μₚ of 1. Empty if the operator is steady.
    quotients: Vec<Vec<f64>>,
}

impl Growth {
    /// `None` if nothing can grow.
    ///
    /// The equation preserves sign, so no solution outgrows the one that starts from u = 1 with
    /// zero data. That is stepped with its present rate divided out, so that steps stay long.
    pub async fn measure(
        discretisation: &Discretisation,
        reporter: &Reporter,
    ) -> Result<Option<Self>, Error> {
        let data = &discretisation.data;
        if data.growth_bound <= HARMLESS.ln() {
            return Ok(None);
        }
        reporter.begin(Activity::Growth).await;
        let mut stepper = Sdirk::new(discretisation, 0.0)?;
        let owners = data.domain.owners.iter();
        stepper.values = owners.map(|owner| f64::from(owner.is_some())).collect();
        // The logarithm of the solution's peak, at each of `times`.
        let (mut times, mut levels) = (vec![0.0], vec![0.0]);
        let mut quotients = Vec::new();
        while !stepper.is_done() {
            if stepper.exceeds(BUDGET) {
                return Err(Error::Unmeasured);
            }
            let stride = stepper
                .advance(|stride, error| peak(error) / (TOLERANCE * peak(&stride.vectors[1])))
                .map_err(|_| Error::Unmeasured)?;
            if let Some(stride) = stride {
                let (level, length) = (levels[levels.len() - 1], stride.span[1] - stride.span[0]);
                for place in [0.25, 0.5, 0.75, 1.0] {
                    if stride.time(place) > times[times.len() - 1] {
                        let profile = stride.at(place);
                        times.push(stride.time(place));
                        levels.push(level + stepper.damping * length * place + peak(&profile).ln());
                        if !data.is_steady() {
                            quotients.push(stepper.quotients(&profile));
                        }
                    }
                }
                let size = peak(&stepper.values);
                scale(&mut stepper.values, 1.0 / size);
                stepper.damping += size.ln() / length;
            }
            reporter.advance(stepper.progress()).await;
        }
        Ok(exponents(&levels).map(|exponents| Self {
            times: TimeMesh::new(times),
            exponents,
            quotients,
        }))
    }

    /// The same cells, with K.
    pub fn on(&self, data: &Data, time: &TimeMesh) -> TimeMesh {
        let exponent = |t: &f64| self.times.interpolate(&self.exponents, *t);
        let straight = time.with_growth(time.times().iter().map(exponent).collect());
        if self.quotients.is_empty() {
            return straight;
        }
        let (finer, bends) = self.bends(data, time);
        straight.with_bends(finer, bends)
    }

    /// What K must add to straight lines for K′ to follow the operator within each cell.
    ///
    /// Any part of the rate that K′ missed would be a residual in proportion to w, which the
    /// minimiser would lower by shrinking w. Each point of the rule gets a stretch as long as its
    /// weight, with the slope at that point, so the rule sees the rate exactly.
    fn bends(&self, data: &Data, time: &TimeMesh) -> (TimeMesh, Vec<f64>) {
        let rule = data.rule(time);
        let (mut knots, mut bends) = (vec![0.0], vec![0.0]);
        for (ends, points) in time.times().windows(2).zip(rule.cells()) {
            let quotients = &self.quotients[self.times.locate(0.5 * (ends[0] + ends[1])).0];
            let rate = |t: &f64| {
                let (cell, _) = self.times.locate(*t);
                match self.exponents[cell] == self.exponents[cell + 1] {
                    true => 0.0,
                    false => -dot(quotients, &data.factors_at(*t)),
                }
            };
            let rates: Vec<f64> = rule.points[points.clone()].iter().map(rate).collect();
            let weights = &rule.weights[points];
            let mean = dot(weights, &rates) / weights.iter().sum::<f64>();
            let (mut knot, mut bend) = (ends[0], 0.0);
            for (weight, rate) in weights.iter().zip(&rates).take(rates.len().max(1) - 1) {
                knot += weight;
                bend += weight * (rate - mean);
                if knots[knots.len() - 1] < knot && knot < ends[1] {
                    knots.push(knot);
                    bends.push(bend);
                }
            }
            knots.push(ends[1]);
            bends.push(0.0);
        }
        (TimeMesh::new(knots), bends)
    }
}

/// K, for a solution whose size has these logarithms in turn. `None` if it hardly ever grows.
///
/// K follows all growth, and any decay that is later made good. It also follows other decay, whose
/// residual would drain w at all earlier times, but only by as much as the greatest growth. Any
/// further, and late data would outweigh that which grew.
fn exponents(levels: &[f64]) -> Option<Vec<f64>> {
    let mut highest = f64::NEG_INFINITY;
    let mut to_come = vec![0.0; levels.len()];
    for (rise, level) in to_come.iter_mut().zip(levels).rev() {
        highest = highest.max(*level);
        *rise = highest - level;
    }
    let greatest = peak(&to_come);
    let exponent = |(level, rise): (&f64, f64)| (level - highest).max(-greatest - rise);
    (greatest > HARMLESS.ln()).then(|| levels.iter().zip(to_come).map(exponent).collect())
}

/// Turns the data for u into that for w = u·exp(−K), if `time` carries growth. K is first shifted
/// so that the data keeps its size, and the mesh is returned with that K.
pub(super) fn divide_out(
    time: &TimeMesh,
    terms: &mut Terms,
    initial: &mut [f64],
    data: &Data,
) -> Result<TimeMesh, Error> {
    let Some(exponents) = time.exponents() else {
        return Ok(time.clone());
    };
    let Terms {
        rule,
        operator,
        source,
        boundary,
        ..
    } = terms;
    let grid = &data.domain.grid;
    let stored = peak(&data.capacity.on_nodes().apply(&vec![1.0; initial.len()]));
    // Each datum is a size in the units of u, times values at some times.
    let mut sizes: Vec<(f64, &mut [f64], &[f64])> = Vec::new();
    let mut at_start = [1.0];
    sizes.push((peak(initial) / stored, &mut at_start, &[0.0]));
    for term in source {
        let size = peak(&term.load) * time.end() / stored;
        sizes.push((size, &mut term.time, &rule.points));
    }
    for mode in boundary {
        sizes.push((
            mode.weight.abs() * peak(&mode.space),
            &mut mode.time,
            time.times(),
        ));
    }
    let (mut plain, mut amplified) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
    for (size, values, times) in &sizes {
        for (value, t) in values.iter().zip(*times) {
            let level = (size * value.abs()).ln();
            plain = plain.max(level);
            amplified = amplified.max(level - time.exponent(*t));
        }
    }
    if !plain.is_finite() {
        // All the data is zero, and so is the solution.
        return Ok(time.clone());
    }
    let shift = amplified - plain;
    let time = time.with_growth(exponents.iter().map(|exponent| exponent + shift).collect());
    // A mode's weight is a norm in L²(I;V), which may exceed its values by this much.
    let step = grid
        .y
        .map_or(grid.x.step(), |y| y.step().min(grid.x.step()));
    let norm = time.end().sqrt().max(1.0) * (data.domain.volume().sqrt() / step).max(1.0);
    if time.largest_exponent() > LARGEST_EXPONENT.min((LARGEST_SIZE / norm).ln() - plain) {
        let decades = time.largest_exponent() / std::f64::consts::LN_10;
        return Err(Error::Growth { decades });
    }
    for (_, values, times) in sizes.into_iter().filter(|datum| datum.0 > 0.0) {
        for (value, t) in values.iter_mut().zip(times) {
            *value = time.without_growth(*value, *t);
        }
    }
    scale(initial, at_start[0]);

    operator.push(OperatorTerm {
        matrix: data.capacity.clone(),
        time: rule.points.iter().map(|t| time.rate(*t)).collect(),
    });
    rule.mesh = time.clone();
    Ok(time)
}
