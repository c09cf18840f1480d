//! The lifting: a separated function that takes the prescribed boundary values.
//!
//! Each boundary term is extended harmonically. Any extension gives the same discrete solution,
//! but this one leaves the modes no artificial layer to cancel, and is orthogonal to them in V.

use super::domain::Domain;
use super::linalg::{Columns, Sparse, axpy, dot, scale};
use super::solution::Mode;
use super::stencil::Stencil;
use super::system::Equation;

/// Builds the lifting g from its `boundary` terms, and moves what the equation makes of it to the
/// right-hand side. `matrices` are those of the equation's terms, on all the nodes.
pub(super) fn lift(
    equation: &mut Equation,
    domain: &Domain,
    matrices: &[&Stencil],
    boundary: Vec<Mode>,
) -> Vec<Mode> {
    let (space, time_mass) = (equation.space.clone(), equation.time_mass.clone());
    let (mass, stiffness) = (domain.mass().on_nodes(), domain.stiffness().on_nodes());
    let length = domain.grid.shortest_side();
    let extended = |mut mode: Mode| {
        let harmonic = space.riesz(&space.load(&stiffness.apply(&mode.space)));
        axpy(&mut mode.space, -1.0, &space.nodal(&harmonic));
        // The full norm of H¹, since the factor may be constant.
        let square = |matrix: &Sparse| dot(&mode.space, &matrix.apply(&mode.space));
        let in_space = (square(&stiffness) + square(&mass) / length.powi(2)).sqrt();
        let in_time = time_mass.square(&mode.time).sqrt();
        (in_space * in_time * mode.weight != 0.0).then(|| mode.rescaled(in_space, in_time))
    };
    let modes: Vec<Mode> = boundary.into_iter().filter_map(extended).collect();

    for (index, matrix) in matrices.iter().enumerate() {
        let matrix = matrix.on_nodes();
        for mode in &modes {
            let load = space.load(&matrix.apply(&mode.space));
            let mut factor = (equation.samples).apply(&equation.terms[index].time, &mode.time);
            scale(&mut factor, -mode.weight);
            equation.loads.append(1, &load);
            equation.source_factors.push(factor);
            if index == 0 {
                axpy(
                    &mut equation.initial_load,
                    -mode.weight * mode.time[0],
                    &load,
                );
            }
        }
    }
    for mode in &modes {
        let (in_l, in_v) = (mass.apply(&mode.space), stiffness.apply(&mode.space));
        let time = time_mass.apply(&mode.time);
        let grown = equation
            .grown(&mode.time)
            .map(|grown| time_mass.apply(&grown));
        for other in &modes {
            let weight = mode.weight * other.weight * dot(&time, &other.time);
            let square = dot(&in_v, &other.space);
            let level = dot(&in_l, &other.space) / length.powi(2);
            equation.lifting.square += weight * square;
            equation.lifting.level += weight * level;
            if let Some((grown, other_grown)) = grown.as_ref().zip(equation.grown(&other.time)) {
                let weight = mode.weight * other.weight * dot(grown, &other_grown);
                axpy(&mut equation.lifting.grown, weight, &[square, level]);
            }
        }
    }
    equation.lifting.square = equation.lifting.square.max(0.0);
    modes
}
