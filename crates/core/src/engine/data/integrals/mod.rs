//! Integrals of a formula over space at one time: a load vector, or a finite element matrix.

mod cut_cell;
mod detail;
mod plane;

pub(crate) use detail::{Detail, Grain};

use std::borrow::Cow;

use pgd_formula::{Point, Products, Program, Var};

use super::quadrature::{Accuracy, Line, Rule, Tested};
use crate::engine::domain::{Patch, Region};
use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::axpy;
use crate::engine::stencil::{Form, Stencil};

/// What a formula is integrated into.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    /// The nodal vector of the integrals against the shape functions.
    Load,
    /// The three moments of each cell along each axis, x running fastest.
    Moments,
    /// The entries of a matrix, band after band.
    Matrix(Form),
}

/// The result of an integration.
pub(crate) struct Integrals {
    pub values: Vec<f64>,
    pub grain: Grain,
    /// The relative error left because the budget ran out.
    pub doubt: f64,
    pub work: f64,
}

/// A formula made ready to be integrated over a region at any time.
pub(crate) struct Integrand {
    /// Its form on each patch. Products of a function of x and one of y need only rules on lines.
    products: Vec<Products>,
    region: Region,
    target: Target,
}

impl Integrand {
    /// For times from 0 to `end`.
    pub fn new(program: &Program, region: &Region, target: Target, end: f64) -> Self {
        let program = region.weighted(program);
        let on_patch = |patch: &Patch| {
            let block = patch.block(&region.grid, end);
            let mut program = Cow::Borrowed(&program);
            for (var, [low, high]) in [Var::X, Var::Y].into_iter().zip(block) {
                if low == high && program.depends_on(var) {
                    program = Cow::Owned(program.fix(var, low));
                }
            }
            program.products(&[Var::X], Var::Y, &block)
        };
        Integrand {
            products: region.patches.iter().map(on_patch).collect(),
            region: region.clone(),
            target,
        }
    }

    /// The integrals at `time`, or a point where the formula is not finite.
    pub fn integrate(&self, time: f64, tolerance: f64, effort: f64) -> Result<Integrals, Point> {
        let Region { grid, patches, .. } = &self.region;
        let accuracy = Accuracy {
            tolerance,
            effort: effort * (4.0 / patches.len() as f64).min(1.0),
            tested: match self.target {
                Target::Load => Tested::Once,
                _ => Tested::Twice,
            },
        };
        let mut parts = Vec::with_capacity(patches.len());
        let (mut grain, mut error, mut work) = (Grain::default(), 0.0_f64, 0.0);
        for (patch, products) in patches.iter().zip(&self.products) {
            let axes = patch.axes(grid);
            let mut part = on_patch(products, axes, time, accuracy)?;
            // A sliver has too few cells to tell detail from the function's trend.
            part.grain.too_fine &=
                patches.len() == 1 || axes.iter().flatten().all(|axis| axis.cells >= 4);
            grain = grain.plus(part.grain);
            error = error.max(part.doubt * part.grain.size.max(f64::MIN_POSITIVE));
            work += part.work;
            if let Target::Matrix(_) = self.target {
                work += 10.0 * part.values.len() as f64;
            }
            parts.push(part.values);
        }
        Ok(Integrals {
            values: self.gathered(parts),
            grain,
            doubt: error / grain.size.max(f64::MIN_POSITIVE),
            work,
        })
    }

    /// The integrals over the region, from those over its patches.
    fn gathered(&self, parts: Vec<Vec<f64>>) -> Vec<f64> {
        let Region { grid, patches, .. } = &self.region;
        let parts = patches.iter().zip(parts);
        match self.target {
            Target::Load => {
                let mut load = vec![0.0; grid.space_nodes()];
                for (patch, part) in parts {
                    (patch.nodes(grid).zip(part))
                        .for_each(|(node, value)| load[node] += patch.weight * value);
                }
                load
            }
            Target::Moments => {
                let width = 3 * grid.x.cells;
                let mut moments = vec![0.0; width * grid.y.map_or(1, |y| 3 * y.cells)];
                for (Patch { cells: [x, y], .. }, part) in parts {
                    for (row, values) in part.chunks(3 * x.len()).enumerate() {
                        moments[(3 * y.start + row) * width + 3 * x.start..][..values.len()]
                            .copy_from_slice(values);
                    }
                }
                moments
            }
            Target::Matrix(form) => {
                let mut matrix = Stencil::zero(grid);
                for (patch, part) in parts {
                    let mut axes = patch.axes(grid).into_iter().flatten();
                    match axes.next() {
                        Some(x) => {
                            let own = Grid {
                                x,
                                y: axes.next(),
                                ..*grid
                            };
                            matrix.add_patch(
                                patch,
                                patch.weight,
                                &Stencil::assemble(&own, form, &part),
                            );
                        }
                        // An end of an interval.
                        None => matrix.bands[4][patch.cells[0].start] += part[0],
                    }
                }
                matrix.bands.concat()
            }
        }
    }
}

/// The integrals over one patch: against its nodes' shape functions if they are tested once, and
/// else the moments of its cells.
fn on_patch(
    products: &Products,
    [x, y]: [Option<Axis>; 2],
    time: f64,
    accuracy: Accuracy,
) -> Result<Integrals, Point> {
    let is_load = matches!(accuracy.tested, Tested::Once);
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
    for (left, right) in &products.terms {
        let left = factor(left, Var::X, x, time, accuracy)?;
        let right = factor(right, Var::Y, y, time, accuracy)?;
        for (row, &weight) in sum.values.chunks_exact_mut(count(x)).zip(&right.values) {
            axpy(row, weight, &left.values);
        }
        sum.grain = sum.grain.plus(left.grain.times(right.grain));
        sum.doubt = sum.doubt.max(left.doubt).max(right.doubt);
        sum.work += left.work + right.work + sum.values.len() as f64;
    }
    if let (Some(rest), Some(x), Some(y)) = (&products.rest, x, y) {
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
    Ok(sum)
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
