//! The separated data as functions of continuous time, with no time mesh.

use pgd_formula::Var;

use super::extremes::sample;
use super::quadrature::{breaks, merge, resolution, sort, spans_between};
use super::separation::Separated;
use super::{Data, EFFORT, Error, boundary};
use crate::engine::linalg::axpy;
use crate::engine::stencil::Stencil;

impl Data {
    /// The matrices Aₚ of the operator.
    pub fn matrices(&self) -> Vec<Stencil> {
        let vectors = self.coefficients.iter().flat_map(Separated::vectors);
        let grid = &self.domain.grid;
        vectors
            .map(|(entries, uniform)| Stencil::from_entries(grid, entries, uniform))
            .collect()
    }

    /// Their factors μₚ at `time`.
    pub fn factors_at(&self, time: f64) -> Vec<f64> {
        let coefficients = self.coefficients.iter();
        coefficients.flat_map(|one| one.factors_at(time)).collect()
    }

    /// Whether those factors are constant.
    pub fn is_steady(&self) -> bool {
        (self.coefficients.iter()).all(|one| !one.field.program.depends_on(Var::T))
    }

    /// The nodal vector of the source and the fluxes at `time`.
    pub fn load_at(&self, time: f64) -> Vec<f64> {
        let grid = &self.domain.grid;
        let mut load = vec![0.0; grid.space_nodes()];
        for separated in &self.loads {
            for ((vector, _), factor) in separated.vectors().zip(separated.factors_at(time)) {
                axpy(&mut load, factor, vector);
            }
        }
        load
    }

    /// The number of vectors that [`Self::load_at`] sums.
    pub fn load_count(&self) -> usize {
        self.loads.iter().map(Separated::count).sum()
    }

    /// The nodal vector with the values prescribed at `time`, and zero at all other nodes.
    pub fn values_at(&self, time: f64) -> Vec<f64> {
        let grid = &self.domain.grid;
        let mut values = vec![0.0; grid.space_nodes()];
        for (field, nodes) in self.held() {
            for &(node, share) in nodes {
                let [x, y] = self.domain.position(node);
                values[node] += share * field.value([x, y, time]);
            }
        }
        values
    }

    /// The stretches of time within each of which all the data is smooth and hides nothing.
    pub fn stretches(&self) -> Result<Vec<[f64; 2]>, Error> {
        let all = self.coefficients.iter().chain(&self.loads);
        let pieces = all.fold(boundary::pieces(self)?, |pieces, next| {
            merge(&pieces, &next.pieces)
        });
        let ends = pieces.iter().map(|piece| piece.end).collect();
        Ok(spans_between(self.domain.grid.t, ends))
    }

    /// The distance within which a jump in time is located.
    pub fn time_resolution(&self) -> f64 {
        4.0 * resolution(self.domain.grid.t)
    }

    /// The times at which a formula jumps or has a kink, in order.
    pub fn switches(&self) -> Vec<f64> {
        let axis = self.domain.grid.t;
        let separated = self.coefficients.iter().chain(&self.loads);
        let fields = separated
            .map(|one| &one.field)
            .chain(self.held().map(|(field, _)| field));
        let mut times = Vec::new();
        for field in fields.filter(|field| field.program.depends_on(Var::T)) {
            let line = field.over_time(sample(&field.blocks[0]));
            times.extend(breaks(&line, field.block[2], resolution(axis), EFFORT).0);
        }
        sort(&mut times);
        times
    }
}
