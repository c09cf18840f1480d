//! How much solutions can grow.
//!
//! The paper assumes a coercive operator. Without that, the minimiser of the residual trades the
//! whole growth for a small early residual. So the solver seeks w = u·exp(−K(t)), where exp(−K(t))
//! is the largest factor by which what is present at time t can still grow. An error in w then
//! matters as much at one time as at any other, and K = 0 where nothing can grow.

use super::data::{OperatorTerm, Terms};
use super::discretisation::Discretisation;
use super::linalg::{peak, scale};
use super::mesh::TimeMesh;
use super::stencil::Stencil;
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

/// The largest K that is allowed: exp K is then 10²⁸⁰, which leaves room for the data's own size.
const LARGEST_EXPONENT: f64 = 645.0;

/// K at some times, from 0 to T.
pub(crate) struct Growth {
    times: TimeMesh,
    exponents: Vec<f64>,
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
        while !stepper.is_done() {
            if stepper.work() > BUDGET {
                return Err(Error::Unmeasured);
            }
            let stride = stepper
                .advance(|stride, error| peak(error) / (TOLERANCE * peak(&stride.vectors[1])))?;
            if let Some(stride) = stride {
                let (level, length) = (levels[levels.len() - 1], stride.span[1] - stride.span[0]);
                for place in [0.25, 0.5, 0.75, 1.0] {
                    if stride.time(place) > times[times.len() - 1] {
                        times.push(stride.time(place));
                        levels.push(
                            level + stepper.damping * length * place + peak(&stride.at(place)).ln(),
                        );
                    }
                }
                let size = peak(&stepper.values);
                scale(&mut stepper.values, 1.0 / size);
                stepper.damping += size.ln() / length;
            }
            reporter.advance(stepper.progress()).await;
        }
        let mut highest = f64::NEG_INFINITY;
        for level in levels.iter_mut().rev() {
            highest = highest.max(*level);
            *level -= highest;
        }
        Ok((peak(&levels) > HARMLESS.ln()).then(|| Self {
            times: TimeMesh::new(times),
            exponents: levels,
        }))
    }

    /// The same cells, with K at their nodes.
    pub fn on(&self, time: &TimeMesh) -> TimeMesh {
        let exponent = |t: &f64| self.times.interpolate(&self.exponents, *t);
        time.with_growth(time.times().iter().map(exponent).collect())
    }
}

/// Turns the data for u into that for w = u·exp(−K), if `time` carries growth. K is first shifted
/// so that the data keeps its size, and the mesh is returned with that K.
pub(super) fn divide_out(
    time: &TimeMesh,
    terms: &mut Terms,
    initial: &mut [f64],
    capacity: &Stencil,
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
    // Each datum is a size in space times values at some times.
    let mut data: Vec<(f64, &mut [f64], &[f64])> = Vec::new();
    let mut at_start = [1.0];
    data.push((peak(initial), &mut at_start, &[0.0]));
    for term in source {
        data.push((peak(&term.load), &mut term.time, &rule.points));
    }
    for mode in boundary {
        data.push((
            mode.weight.abs() * peak(&mode.space),
            &mut mode.time,
            time.times(),
        ));
    }
    let (mut plain, mut amplified) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
    for (size, values, times) in &data {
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
    if time.largest_exponent() + plain.max(0.0) > LARGEST_EXPONENT {
        let decades = time.largest_exponent() / std::f64::consts::LN_10;
        return Err(Error::Growth { decades });
    }
    for (_, values, times) in data.into_iter().filter(|datum| datum.0 > 0.0) {
        for (value, t) in values.iter_mut().zip(times) {
            *value = time.without_growth(*value, *t);
        }
    }
    scale(initial, at_start[0]);

    let mut rate = Vec::with_capacity(rule.points.len());
    for (cell, points) in rule.cells().enumerate() {
        rate.resize(
            points.end,
            (exponents[cell + 1] - exponents[cell]) / time.step(cell),
        );
    }
    operator.push(OperatorTerm {
        matrix: capacity.clone(),
        time: rate,
    });
    rule.mesh = time.clone();
    Ok(time)
}
