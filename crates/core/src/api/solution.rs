//! Reading the result.

use super::{Accuracy, Problem, Unchecked};
use crate::engine::accuracy::measure;
use crate::engine::grid::Axis;
use crate::engine::solution as engine;
use crate::engine::solver::{Record, Solver, Stop};

/// The approximation u = lifting + Σ modes, and how it was reached.
///
/// A nodal vector has one value for each node in space. That of `x_nodes()[i]` and `y_nodes()[j]`
/// is at the index `j * x_nodes().len() + i`.
#[derive(Clone, Debug)]
pub struct Solution {
    problem: Problem,
    terms: engine::Solution,
    history: Vec<Iterate>,
    stop: Option<Stop>,
    warnings: Vec<String>,
}

/// One term of a [`Solution`]: `weight · space(x, y) · time(t)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mode<'a> {
    /// The size of the term.
    pub weight: f64,
    /// The space mode, as a nodal vector.
    pub space: &'a [f64],
    /// The time mode, at [`Solution::time_nodes`].
    pub time: &'a [f64],
}

/// The figures of one approximation on the way to a [`Solution`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iterate {
    /// Its number of modes.
    pub rank: usize,
    /// The sweeps of the alternating minimisation up to it.
    pub sweeps: usize,
    /// The relative residual of the method's linear system.
    pub residual: f64,
    /// The energy that the method minimises.
    pub energy: f64,
}

impl Solution {
    pub(super) fn of(problem: &Problem, solver: &Solver) -> Self {
        let iterate = |record: &Record| Iterate {
            rank: record.rank,
            sweeps: record.sweeps,
            residual: record.residual,
            energy: record.energy,
        };
        let warnings = solver.report().warnings.iter();
        Self {
            problem: problem.clone(),
            terms: solver.solution(),
            history: solver.history().iter().map(iterate).collect(),
            stop: solver.stop(),
            warnings: warnings.map(|warning| warning.message.clone()).collect(),
        }
    }

    /// u(x, y, t), or `None` outside the domain or the time interval. One dimension ignores `y`.
    pub fn value(&self, x: f64, y: f64, t: f64) -> Option<f64> {
        let mesh = &self.terms.mesh;
        let holds = |axis: Axis, at| (axis.start..=axis.end).contains(&at);
        let is_inside =
            holds(mesh.x, x) && mesh.y.is_none_or(|axis| holds(axis, y)) && mesh.contains(x, y);
        (is_inside && self.covers(t)).then(|| self.terms.value(x, y, t))
    }

    /// The nodal vector of u(·, t), or `None` outside the time interval.
    pub fn field(&self, t: f64) -> Option<Vec<f64>> {
        self.covers(t).then(|| self.terms.field(t, self.rank()))
    }

    fn covers(&self, t: f64) -> bool {
        (0.0..=self.terms.mesh.t.end()).contains(&t)
    }

    /// The number of modes.
    pub fn rank(&self) -> usize {
        self.terms.modes.len()
    }

    /// The computed modes, which vanish where a value is prescribed.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = Mode<'_>> {
        self.terms.modes.iter().map(mode)
    }

    /// The terms that carry the prescribed boundary values. They do not count toward the rank.
    pub fn lifting(&self) -> impl ExactSizeIterator<Item = Mode<'_>> {
        self.terms.lifting.iter().map(mode)
    }

    /// The nodes along x.
    pub fn x_nodes(&self) -> Vec<f64> {
        nodes(self.terms.mesh.x)
    }

    /// The nodes along y; none in one dimension.
    pub fn y_nodes(&self) -> Vec<f64> {
        self.terms.mesh.y.map(nodes).unwrap_or_default()
    }

    /// Whether each node belongs to the shape. A nodal vector is 0 at the others.
    pub fn inside(&self) -> Vec<bool> {
        self.terms.mesh.nodes_inside()
    }

    /// The nodes in time, which need not be evenly spaced.
    pub fn time_nodes(&self) -> &[f64] {
        self.terms.mesh.t.times()
    }

    /// One entry for each approximation so far.
    pub fn history(&self) -> &[Iterate] {
        &self.history
    }

    /// Whether the solver has met its stopping test, rather than the rank cap. This says nothing
    /// of the error: see [`Self::measure_error`].
    pub fn is_converged(&self) -> bool {
        self.stop == Some(Stop::Converged)
    }

    /// Measures the error by independent time stepping, on this mesh and on another. That may take
    /// longer than the solve, and is given up after about half a minute's work.
    pub fn measure_error(&self) -> Result<Accuracy, Unchecked> {
        let outcome = measure(&self.problem.checked, self.terms.clone()).finish();
        (outcome.map(Accuracy::of)).map_err(|reason| Unchecked(reason.to_string()))
    }

    /// Sentences on data that the mesh may not resolve.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn mode(mode: &engine::Mode) -> Mode<'_> {
    Mode {
        weight: mode.weight,
        space: &mode.space,
        time: &mode.time,
    }
}

fn nodes(axis: Axis) -> Vec<f64> {
    (0..axis.nodes()).map(|index| axis.node(index)).collect()
}
