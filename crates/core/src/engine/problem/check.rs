//! The document → the checked problem. Nothing here allocates more than the formulas' trees.

use pgd_formula::{Formula, same_name, write_number};

use super::assign::check_parameter;
use super::{
    Condition, Document, Error, MAX_CELLS_1D, MAX_CELLS_2D, MAX_RANK, MAX_TIME_CELLS, MEMORY_LIMIT,
    Method, Parameter, Problem, Settings, Side, Strategy, VELOCITY_KEYS,
};
use crate::engine::grid::{Axis, Grid};

const MAX_TITLE_LENGTH: usize = 200;
const MAX_TEST_REFINEMENT: usize = 64;
const MAX_TEST_CELLS: usize = 1 << 20;

/// Lengths, times and α lie in this range, so that the products of
/// their powers in the energy stay within double precision.
const SCALES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

impl Document {
    /// The problem that this file poses, or the first fault in it.
    pub fn check(&self) -> Result<Problem, Error> {
        if self.title.chars().count() > MAX_TITLE_LENGTH {
            let message = format!("a title has at most {MAX_TITLE_LENGTH} characters");
            return Err(Error::invalid("title", message));
        }
        self.check_parameters()?;
        let grid = self.grid()?;
        check_limits(&grid, &self.solver)?;
        let (equation, dimension) = (&self.equation, self.dimension());
        velocity_count(equation.velocity.len(), dimension)?;
        if self.boundary.len() != 2 * dimension {
            return Err(Error::invalid(
                "boundary",
                "there are two sides per dimension",
            ));
        }
        let velocity = VELOCITY_KEYS.iter().zip(&equation.velocity);
        let boundary = self.boundary.iter().enumerate().map(|(side, boundary)| {
            let formula = self.bound(&boundary.condition.key(side), &boundary.formula)?;
            Ok(match boundary.condition {
                Condition::Value => Side::Value(formula),
                Condition::Flux => Side::Flux(formula),
            })
        });
        Ok(Problem {
            grid,
            adapt: self.mesh.adapt,
            diffusion: self.bound("equation.diffusion", &equation.diffusion)?,
            velocity: velocity
                .map(|(key, text)| self.bound(key, text))
                .collect::<Result<_, _>>()?,
            reaction: self.bound("equation.reaction", &equation.reaction)?,
            source: self.bound("equation.source", &equation.source)?,
            initial: self
                .bound("equation.initial", &equation.initial)?
                .bind(&[("t", 0.0)]),
            exact: equation
                .exact
                .as_ref()
                .map(|text| self.bound("equation.exact", text))
                .transpose()?,
            boundary: boundary.collect::<Result<_, _>>()?,
            settings: self.solver,
        })
    }

    fn bound(&self, field: &str, text: &str) -> Result<Formula, Error> {
        let formula = self.parse(text).map_err(|error| Error::Formula {
            field: field.to_owned(),
            error: Box::new(error),
        })?;
        let values = self
            .parameters
            .iter()
            .map(|parameter| (parameter.name.as_str(), parameter.value));
        Ok(formula.bind(&values.collect::<Vec<_>>()))
    }

    fn check_parameters(&self) -> Result<(), Error> {
        for (index, parameter) in self.parameters.iter().enumerate() {
            check_parameter(&parameter.name, index)?;
            let field = format!("parameters.{}", parameter.name);
            if self.parameters[..index]
                .iter()
                .any(|other| same_name(&other.name, &parameter.name))
            {
                return Err(Error::Duplicate { field });
            }
            if let Some((key, message)) = slider_fault(parameter) {
                return Err(Error::invalid(&format!("{field}.{key}"), message));
            }
        }
        Ok(())
    }

    fn grid(&self) -> Result<Grid, Error> {
        let axis = |[start, end]: [f64; 2], cells| Axis { start, end, cells };
        let y = match (self.domain.y, self.mesh.y) {
            (Some(ends), Some(cells)) => Some(axis(ends, cells)),
            (None, None) => None,
            (Some(_), None) => {
                return Err(Error::Missing {
                    field: "mesh.y".into(),
                });
            }
            (None, Some(_)) => {
                return Err(Error::Missing {
                    field: "domain.y".into(),
                });
            }
        };
        let (x, t) = (
            axis(self.domain.x, self.mesh.x),
            axis([0.0, self.domain.t_end], self.mesh.t),
        );
        Ok(Grid { x, y, t })
    }
}

impl Problem {
    /// Checks the grid and the settings again, after they were changed.
    pub fn check_limits(&self) -> Result<(), Error> {
        check_limits(&self.grid, &self.settings)
    }
}

fn slider_fault(parameter: &Parameter) -> Option<(&'static str, &'static str)> {
    let numbers = [
        ("value", Some(parameter.value)),
        ("min", parameter.min),
        ("max", parameter.max),
    ];
    for (key, number) in numbers {
        match number {
            Some(number) if !number.is_finite() => {
                return Some((key, "it must be a finite number"));
            }
            Some(..=0.0) if parameter.log && key != "value" => {
                return Some((key, "the ends of a logarithmic slider must be positive"));
            }
            _ => {}
        }
    }
    (parameter.min? >= parameter.max?).then_some(("max", "it must be above min"))
}

pub(super) fn velocity_count(count: usize, dimension: usize) -> Result<(), Error> {
    let needed = [
        "one entry in one dimension",
        "two entries in two dimensions",
    ][dimension - 1];
    if count == dimension {
        return Ok(());
    }
    Err(Error::invalid(
        "equation.velocity",
        format!("it has {needed}, not {count}"),
    ))
}

fn check_limits(grid: &Grid, settings: &Settings) -> Result<(), Error> {
    let most = if grid.y.is_some() {
        MAX_CELLS_2D
    } else {
        MAX_CELLS_1D
    };
    for (name, axis) in [("x", Some(grid.x)), ("y", grid.y)] {
        let Some(axis) = axis else { continue };
        within(&format!("mesh.{name}"), axis.cells, 2, most)?;
        check_interval(&format!("domain.{name}"), &axis)?;
    }
    within("mesh.t", grid.t.cells, 1, MAX_TIME_CELLS)?;
    check_scale("domain.t_end", "it", grid.t.end)?;
    within("solver.max_rank", settings.max_rank, 1, MAX_RANK)?;
    let refinement = match settings.method {
        Method::PetrovGalerkin => MAX_TEST_REFINEMENT.min(MAX_TEST_CELLS / grid.t.cells),
        _ => MAX_TEST_REFINEMENT,
    };
    within(
        "solver.test_refinement",
        settings.test_refinement,
        1,
        refinement,
    )?;
    if let Some(alpha) = settings.alpha {
        check_scale("solver.alpha", "it", alpha)?;
    }
    check_tolerance("solver.greedy_tolerance", settings.greedy_tolerance)?;
    check_tolerance(
        "solver.alternating_tolerance",
        settings.alternating_tolerance,
    )?;
    check_memory(grid, settings)
}

fn within(field: &str, count: usize, least: usize, most: usize) -> Result<(), Error> {
    if (least..=most).contains(&count) {
        return Ok(());
    }
    let limit = if count < least {
        format!("at least {least}")
    } else {
        format!("at most {most}")
    };
    Err(Error::invalid(
        field,
        format!("it must be {limit}, not {count}"),
    ))
}

fn check_interval(field: &str, axis: &Axis) -> Result<(), Error> {
    if axis.start >= axis.end {
        let (start, end) = (write_number(axis.start), write_number(axis.end));
        let message = format!("the interval must run upward, not from {start} to {end}");
        return Err(Error::invalid(field, message));
    }
    check_scale(field, "its length", axis.length())?;
    if axis.step() < 1e-10 * axis.start.abs().max(axis.end.abs()) {
        let message = "its cells are too small for their distance from 0; move the origin nearer";
        return Err(Error::invalid(field, message));
    }
    Ok(())
}

fn check_scale(field: &str, subject: &str, value: f64) -> Result<(), Error> {
    if SCALES.contains(&value) {
        return Ok(());
    }
    let needed = if value > 0.0 {
        "between 1e-30 and 1e30"
    } else {
        "positive"
    };
    let message = format!("{subject} must be {needed}, not {}", write_number(value));
    Err(Error::invalid(field, message))
}

fn check_tolerance(field: &str, value: f64) -> Result<(), Error> {
    if value > 0.0 && value <= 1.0 {
        return Ok(());
    }
    let message = format!(
        "it must be above 0 and at most 1, not {}",
        write_number(value)
    );
    Err(Error::invalid(field, message))
}

/// The solver keeps about five vectors per mode in space and in time, and sixty more to work in.
fn check_memory(grid: &Grid, settings: &Settings) -> Result<(), Error> {
    let (space, time) = (grid.space_nodes(), grid.t.nodes());
    let rank = match settings.strategy {
        Strategy::Greedy => settings.max_rank,
        _ => settings.max_rank.min(space).min(time),
    };
    let vector = 8.0 * (space + time) as f64;
    let bytes = vector * (5.0 * rank as f64 + 60.0);
    if bytes <= MEMORY_LIMIT {
        return Ok(());
    }
    Err(Error::Memory {
        field: if space > time { "mesh.x" } else { "mesh.t" },
        bytes,
        rank: ((MEMORY_LIMIT / vector - 60.0) / 5.0) as usize,
    })
}
