//! Separates a formula that is no sum of products, from snapshots of its integrals.
//!
//! The vector of integrals F(t) is interpolated in time by polynomials on adaptive stretches, and
//! its snapshots are reduced to the few that span the rest. Working on F and not on the formula
//! makes the rank that of the discrete problem, which is finite even for a moving jump.

use pgd_formula::{Point, Program};

use super::schedule::schedule;
use super::visibility::unseen;
use super::{Compressor, Failure, Request};
use crate::engine::data::integrals::{Grain, Integrals, Integrand};
use crate::engine::data::quadrature::{
    Accuracy, Chebyshev, Look, Piece, Span, along, halves, inside, needed_order, polynomials,
    refine_by_steps, resolution,
};
use crate::engine::data::{EFFORT, Field};
use crate::engine::linalg::{Columns, Matrix, View, axpy, norm, product, times};
use crate::engine::order::sort_by_number;
use crate::engine::task::{Reporter, pause};

/// The work allowed for all the snapshots, and for each integral within one.
const TOTAL_EFFORT: f64 = 60.0 * EFFORT;
const SNAPSHOT_EFFORT: f64 = 0.02 * EFFORT;

/// How many numbers of snapshots are kept between choosing the stretches and compressing them.
/// Any others are computed again.
const MOST_KEPT: usize = 3_000_000;

/// How many stretches are checked against a fresh snapshot.
const MOST_CHECKS: usize = 48;

/// An error above this is a failure, whatever the tolerance.
const USELESS: f64 = 0.02;

/// Σ vectors ⊗ piecewise polynomials.
pub(super) struct Sampled {
    /// Orthonormal columns.
    basis: Matrix,
    /// Each stretch in order, with the Chebyshev coefficients of each time factor in a column.
    stretches: Vec<(Span, Matrix)>,
    /// What the time factors need of the time rule.
    pub pieces: Vec<Piece>,
    /// The largest error found, relative to the size of F then, or to its mean size if larger.
    pub error: f64,
    /// The grain in space, over all the time.
    pub grain: Grain,
    /// The relative error of the snapshots' own integrals, where their budget ran out.
    pub doubt: f64,
}

/// Takes snapshots, and remembers what they showed.
struct Sampler {
    integrand: Integrand,
    tolerance: f64,
    /// The grain of the largest snapshot on the stretch in hand, and the largest size of all.
    grain: Grain,
    largest: f64,
    /// The largest absolute error of a snapshot's integrals.
    doubt: f64,
    work: f64,
}

impl Sampler {
    fn snapshot(&mut self, time: f64) -> Result<Vec<f64>, Point> {
        let Integrals {
            values,
            grain,
            doubt,
            work,
        } = self
            .integrand
            .integrate(time, self.tolerance, SNAPSHOT_EFFORT)?;
        if grain.size > self.grain.size {
            self.grain = grain;
        }
        self.largest = self.largest.max(grain.size);
        self.doubt = self.doubt.max(doubt * grain.size);
        self.work += work + 10.0 * values.len() as f64;
        Ok(values)
    }

    async fn snapshots(&mut self, times: &[f64], length: usize) -> Result<Matrix, Point> {
        let mut all = Vec::with_capacity(length * times.len());
        for &time in times {
            all.extend(self.snapshot(time)?);
            pause().await;
        }
        Ok(Matrix::from_vec(length, times.len(), all))
    }
}

impl Sampled {
    pub async fn new(
        field: &Field,
        request: Request,
        limit: usize,
        reporter: &Reporter,
    ) -> Result<Self, Failure> {
        let Request {
            target,
            axis,
            tolerance,
            ..
        } = request;
        let (program, region) = (&field.program, &field.region);
        let mut sampler = Sampler {
            integrand: Integrand::new(program, region, target, axis.end),
            tolerance: request.quadrature_tolerance(),
            grain: Grain::default(),
            largest: 0.0,
            doubt: 0.0,
            work: 0.0,
        };
        let unit =
            Integrand::new(&Program::from(1.0), region, target, 0.0).integrate(0.0, 1.0, EFFORT)?;
        let (length, unit) = (unit.values.len(), norm(&unit.values));
        sampler.snapshot(0.618_034 * axis.end)?;
        let (spans, count) = schedule(field, &request, TOTAL_EFFORT / sampler.work);
        if (spans.len() * count) as f64 * sampler.work > 2.0 * TOTAL_EFFORT {
            return Err(Failure::TooManyTerms);
        }
        let chebyshev = Chebyshev::with(count);

        let mut kept = 0;
        let mut inspect = async |&span: &Span| {
            let (times, before) = (chebyshev.points(span), sampler.work);
            sampler.grain = Grain::default();
            let snapshots = sampler.snapshots(&times, length).await?;
            reporter.advance(0.5 * sampler.work / TOTAL_EFFORT).await;
            let last = View::from(&chebyshev.transform).columns(count - 2..count);
            let tail = norm(product(&snapshots, last).as_slice());
            let mut block = field.block;
            block[2] = inside(span, 1e-7 * (span[1] - span[0]) + 4.0 * resolution(axis));
            let size = (0..count).map(|j| norm(snapshots.col(j))).sum::<f64>() / count as f64;
            let keep = tail <= 100.0 * tolerance * size && kept + snapshots.len() <= MOST_KEPT;
            kept += if keep { snapshots.len() } else { 0 };
            Ok(Look {
                error: tail.max(unit * unseen(program, &block, &times)),
                size,
                cells: (span[1] - span[0]) / axis.step(),
                work: sampler.work - before,
                samples: (keep.then_some(snapshots), sampler.grain),
            })
        };
        let accuracy = Accuracy {
            tolerance,
            effort: TOTAL_EFFORT,
            ..request.in_time()
        };
        let mut refined = refine_by_steps(spans, axis.cells, accuracy, &mut inspect, &|&span| {
            halves(axis, span)
        })
        .await?;
        if refined.doubt > USELESS.max(tolerance) * 10.0 {
            return Err(Failure::TooManyTerms);
        }

        let mut compressor = Compressor::new(length, limit);
        let leaves = refined.leaves.len() as f64;
        for (index, (span, look)) in refined.leaves.iter_mut().enumerate() {
            reporter.advance(0.5 + 0.5 * index as f64 / leaves).await;
            let snapshots = match look.samples.0.take() {
                Some(snapshots) => snapshots,
                None => sampler.snapshots(&chebyshev.points(*span), length).await?,
            };
            compressor.add(&snapshots, tolerance * look.scale(refined.mean))?;
        }
        let (basis, values, truncation) = compressor.finish();
        if truncation > 1.0 && truncation * tolerance > request.loosest {
            return Err(Failure::TooManyTerms);
        }

        let (mut stretches, mut pieces) = (Vec::new(), Vec::new());
        let mut error = truncation * tolerance;
        let stride = refined.leaves.len().div_ceil(MOST_CHECKS);
        for (index, (span, look)) in refined.leaves.iter().enumerate() {
            let values = View::from(&values).columns(index * count..(index + 1) * count);
            let coefficients = product(values, &chebyshev.transform);
            let scale = look.scale(refined.mean);
            if scale > 0.0 && (index.is_multiple_of(stride) || look.error > tolerance * scale) {
                let time = along(*span, 0.414_214);
                let weights: Vec<f64> = polynomials(*span, time, count).collect();
                let mut difference = times(&basis, &times(&coefficients, &weights));
                axpy(&mut difference, -1.0, &sampler.snapshot(time)?);
                error = error.max(norm(&difference) / scale);
                pause().await;
            }
            let coefficients = View::from(&coefficients).t().to_matrix();
            let (ratio, in_time) = (look.cells.recip().min(1.0), request.in_time());
            let order =
                |j| needed_order(coefficients.col(j), ratio, scale, tolerance, in_time.tested);
            let order = (0..basis.ncols()).map(order).max().unwrap_or(2);
            pieces.push(Piece {
                end: span[1],
                order,
            });
            stretches.push((*span, coefficients));
        }
        if error > USELESS.max(10.0 * tolerance) {
            return Err(Failure::TooManyTerms);
        }
        Piece::sort(&mut pieces);
        sort_by_number(&mut stretches, |(span, _): &(Span, _)| span[0]);
        Ok(Sampled {
            basis,
            stretches,
            pieces,
            error,
            grain: Grain::mean(
                refined
                    .leaves
                    .iter()
                    .map(|(_, look)| (look.samples.1, look.cells)),
            ),
            doubt: if sampler.doubt > 0.0 {
                sampler.doubt / sampler.largest
            } else {
                0.0
            },
        })
    }

    /// The number of terms.
    pub fn count(&self) -> usize {
        self.basis.ncols()
    }

    /// Each term's vector.
    pub fn vectors(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.count()).map(|j| self.basis.col(j))
    }

    /// Each term's time factor at `time`.
    pub fn factors_at(&self, time: f64) -> Vec<f64> {
        let index = self.stretches.partition_point(|(span, _)| span[1] < time);
        let (span, coefficients) = &self.stretches[index.min(self.stretches.len() - 1)];
        let weights: Vec<f64> = polynomials(*span, time, coefficients.nrows()).collect();
        times(View::from(coefficients).t(), &weights)
    }

    /// Each term's vector, and its time factor at `times`, which increase.
    pub fn factors(&self, times: &[f64]) -> Vec<(Vec<f64>, Vec<f64>)> {
        let factor = |j| (self.basis.col(j).to_vec(), vec![0.0; times.len()]);
        let mut factors: Vec<_> = (0..self.count()).map(factor).collect();
        for (span, coefficients) in &self.stretches {
            let [first, last] = span.map(|end| times.partition_point(|&time| time < end));
            let count = coefficients.nrows();
            for (chunk, times) in times[first..last].chunks(512).enumerate() {
                let table = times
                    .iter()
                    .flat_map(|&time| polynomials(*span, time, count));
                let table = Matrix::from_vec(count, times.len(), table.collect());
                let values = product(View::from(&table).t(), coefficients);
                for (j, factor) in factors.iter_mut().enumerate() {
                    factor.1[first + 512 * chunk..][..times.len()].copy_from_slice(values.col(j));
                }
            }
        }
        factors
    }
}
