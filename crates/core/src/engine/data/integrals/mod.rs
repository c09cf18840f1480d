//! Integrals of a formula over space at one time: a load vector, or a finite element matrix.

mod cut_cell;
mod detail;
mod plane;

pub(crate) use detail::{Detail, Grain};

use pgd_formula::{Block, Point, Products, Program, Var};

use super::quadrature::{Accuracy, Line, Rule, Tested};
use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::axpy;
use crate::engine::stencil::{Form, Stencil};

/// The domain or one of its sides, as the x and y axes that extend along it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region(pub [Option<Axis>; 2]);

impl Region {
    pub fn domain(grid: &Grid) -> Self {
        Region([Some(grid.x), grid.y])
    }

    /// The region over the stretch of time from 0 to `end`.
    pub fn block(&self, end: f64) -> Block {
        let [x, y] = self
            .0
            .map(|axis| axis.map_or([0.0; 2], |axis| [axis.start, axis.end]));
        [x, y, [0.0, end]]
    }

    /// The positions of the nodes along x and along y.
    pub fn nodes(&self) -> [Vec<f64>; 2] {
        let nodes = |axis: Axis| (0..axis.nodes()).map(|index| axis.node(index)).collect();
        self.0.map(|axis| axis.map_or(vec![0.0], nodes))
    }
}

/// What a formula is integrated into.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    /// The integrals against the shape function of each node of a region.
    Load(Region),
    /// The three moments of each cell along each axis of a region, x running fastest.
    Moments(Region),
    /// The entries of a matrix, band after band.
    Matrix(Grid, Form),
}

impl Target {
    pub fn region(&self) -> Region {
        match self {
            Target::Load(region) | Target::Moments(region) => *region,
            Target::Matrix(grid, _) => Region::domain(grid),
        }
    }
}

/// The result of an integration.
pub(crate) struct Integrals {
    pub values: Vec<f64>,
    pub grain: Grain,
    /// The relative error left because the budget ran out.
    pub doubt: f64,
    pub work: f64,
}

/// A formula made ready to be integrated at any time.
pub(crate) struct Integrand {
    /// Products of a function of x and a function of y need only rules in one dimension.
    products: Products,
    target: Target,
}

impl Integrand {
    /// For times from 0 to `end`.
    pub fn new(program: &Program, target: Target, end: f64) -> Self {
        let products = program.products(&[Var::X], Var::Y, &target.region().block(end));
        Integrand { products, target }
    }

    /// The integrals at `time`, or a point where the formula is not finite.
    pub fn integrate(&self, time: f64, tolerance: f64, effort: f64) -> Result<Integrals, Point> {
        let is_load = matches!(self.target, Target::Load(_));
        let accuracy = Accuracy {
            tolerance,
            effort,
            tested: if is_load { Tested::Once } else { Tested::Twice },
        };
        let [x, y] = self.target.region().0;
        let count = |axis: Option<Axis>| match axis {
            Some(axis) if is_load => axis.nodes(),
            Some(axis) => 3 * axis.cells,
            None => 1,
        };
        let mut sum = Integrals {
            values: vec![0.0; count(x) * count(y)],
            grain: Grain::default(),
            doubt: 0.0,
            work: 0.0,
        };
        for (left, right) in &self.products.terms {
            let left = factor(left, Var::X, x, time, accuracy)?;
            let right = factor(right, Var::Y, y, time, accuracy)?;
            for (row, &weight) in sum.values.chunks_exact_mut(count(x)).zip(&right.values) {
                axpy(row, weight, &left.values);
            }
            sum.grain = sum.grain.plus(left.grain.times(right.grain));
            sum.doubt = sum.doubt.max(left.doubt).max(right.doubt);
            sum.work += left.work + right.work + sum.values.len() as f64;
        }
        if let (Some(rest), Some(x), Some(y)) = (&self.products.rest, x, y) {
            let mut rest = plane::integrate(rest, [x, y], time, accuracy)?;
            if is_load {
                let rows = rest.values.chunks_exact(3 * x.cells);
                let rows: Vec<f64> = rows.flat_map(|row| against_hats(row, 1)).collect();
                rest.values = against_hats(&rows, x.nodes());
            }
            axpy(&mut sum.values, 1.0, &rest.values);
            sum.grain = sum.grain.plus(rest.grain);
            sum.doubt = sum.doubt.max(rest.doubt);
            sum.work += rest.work;
        }
        if let Target::Matrix(grid, form) = &self.target {
            sum.work += 10.0 * sum.values.len() as f64;
            sum.values = Stencil::assemble(grid, *form, &sum.values).bands.concat();
        }
        Ok(sum)
    }
}

/// The integrals of a factor along its axis, or its value if the region has no such axis.
fn factor(
    program: &Program,
    var: Var,
    axis: Option<Axis>,
    time: f64,
    accuracy: Accuracy,
) -> Result<Integrals, Point> {
    let at = [f64::NAN, f64::NAN, time];
    let line = Line { program, var, at };
    let Some(axis) = axis else {
        let values = line.values(&[0.0])?;
        let grain = Grain::smooth(values[0].abs());
        return Ok(Integrals {
            values,
            grain,
            doubt: 0.0,
            work: 0.0,
        });
    };
    let partition = line.partition(axis, accuracy)?;
    let rule = Rule::new(axis, axis.start, &partition.pieces, 2);
    let moments = rule.moments(&line.values(&rule.points)?);
    let grain = Detail::along(axis, &moments).grain();
    let mut values = match accuracy.tested {
        Tested::Once => against_hats(&moments.values, 1),
        _ => moments.values,
    };
    // Products of a Gaussian's far tails would be subnormal numbers, which are very slow.
    let negligible = 1e-40 * grain.size * axis.step();
    (values.iter_mut().filter(|value| value.abs() < negligible)).for_each(|value| *value = 0.0);
    Ok(Integrals {
        values,
        grain,
        doubt: partition.doubt,
        work: partition.work + (rule.points.len() * (4 + program.size())) as f64,
    })
}

/// Integrals against hat functions from moments, for `width` interleaved functions.
fn against_hats(moments: &[f64], width: usize) -> Vec<f64> {
    let mut hats = vec![0.0; moments.len() / 3 + width];
    for (cell, moments) in moments.chunks_exact(3 * width).enumerate() {
        for index in 0..width {
            let middle = moments[width + index];
            hats[cell * width + index] += moments[index] + middle;
            hats[(cell + 1) * width + index] += middle + moments[2 * width + index];
        }
    }
    hats
}
