//! The lifting: a separated function that takes the prescribed boundary values.
//!
//! Each boundary term is extended harmonically. Any extension gives the same discrete solution,
//! but this one leaves the modes no artificial layer to cancel, and is orthogonal to them in V.

use super::equation::Equation;
use crate::engine::data::Data;
use crate::engine::grid::Grid;
use crate::engine::linalg::{Columns, Tridiagonal, axpy, dot, scale};
use crate::engine::problem::Problem;
use crate::engine::solution::Mode;
use crate::engine::space::Norms;

/// The lifting's terms and sizes.
#[derive(Default)]
pub(crate) struct Lifting {
    pub modes: Vec<Mode>,
    /// The squared norm in L²(I;V).
    pub square: f64,
    /// The squared norm in L²(I;L) over ℓ², which unlike the former sees a constant.
    pub level: f64,
}

impl Equation {
    /// Builds the lifting g, and moves ∂g/∂t + A g and g(0) to the right-hand sides.
    pub(super) fn lift(&mut self, problem: &Problem, data: &Data) {
        let norms = Norms::new(problem);
        let extended = |mode: &Mode| {
            let mut space = mode.space.clone();
            axpy(
                &mut space,
                -1.0,
                &norms.riesz(&norms.stiffness(&mode.space)),
            );
            normalised(
                &self.grid,
                &norms,
                Mode {
                    space,
                    ..mode.clone()
                },
            )
        };
        let modes: Vec<Mode> = data.boundary.iter().filter_map(extended).collect();
        let matrices: Vec<_> = data
            .operator
            .iter()
            .map(|term| norms.matrix(&term.matrix))
            .collect();
        let time_mass = time_mass(&self.grid);
        for mode in &modes {
            let (mass, stiffness) = (norms.mass(&mode.space), norms.stiffness(&mode.space));
            axpy(
                &mut self.initial_load,
                -mode.weight * mode.time[0],
                &self.space.load(&mass),
            );
            let images = std::iter::once(mass.clone())
                .chain(matrices.iter().map(|matrix| matrix.apply(&mode.space)));
            for (image, operator) in images.zip(&self.time_operators) {
                let mut factor = self.samples.apply(operator, &mode.time);
                scale(&mut factor, -mode.weight);
                self.loads.append(1, &self.space.load(&image));
                self.source_factors.push(factor);
            }
            let time = time_mass.apply(&mode.time);
            for other in &modes {
                let weight = mode.weight * other.weight * dot(&time, &other.time);
                self.lifting.square += weight * dot(&stiffness, &other.space);
                self.lifting.level +=
                    weight * dot(&mass, &other.space) / self.grid.shortest_side().powi(2);
            }
        }
        self.lifting.square = self.lifting.square.max(0.0);
        self.lifting.modes = modes;
    }
}

/// M_k.
pub(crate) fn time_mass(grid: &Grid) -> Tridiagonal {
    Tridiagonal::on_cells(grid.t.cells, grid.t.step(), 0.0, 1.0)
}

/// Scales the factors to norm 1, the space one in the full H¹ norm since it may be constant.
fn normalised(grid: &Grid, norms: &Norms, mode: Mode) -> Option<Mode> {
    let level = dot(&mode.space, &norms.mass(&mode.space)) / grid.shortest_side().powi(2);
    let space = (dot(&mode.space, &norms.stiffness(&mode.space)) + level).sqrt();
    let time = time_mass(grid).square(&mode.time).sqrt();
    (space * time * mode.weight != 0.0).then(|| mode.rescaled(space, time))
}
