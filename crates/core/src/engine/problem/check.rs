//! The document → the checked problem. Nothing here allocates more than the formulas' trees.

use pgd_formula::Formula;

use super::{
    Condition, Document, Error, Geometry, MEMORY_LIMIT, Problem, Settings, Side, Strategy, keys,
};
use crate::engine::grid::Grid;

impl Document {
    /// The problem that this file poses, or the first fault in it.
    pub fn check(&self) -> Result<Problem, Error> {
        self.check_limits()?;
        let boundary = self
            .sides()
            .into_iter()
            .enumerate()
            .map(|(side, (condition, _))| {
                let formula = self.formula(&condition.key(side))?;
                Ok(match condition {
                    Condition::Value => Side::held(formula),
                    Condition::Flux => Side::with_flux(formula),
                })
            });
        Ok(Problem {
            grid: self.grid(),
            adapt: self.flag("mesh.adapt"),
            geometry: Geometry::Cartesian,
            periodic: [false; 2],
            inside: None,
            capacity: 1.0.into(),
            conservative: false,
            edge: Side::held(0.0.into()),
            diffusion: self.bound("equation.diffusion")?,
            velocity: self.bound("equation.velocity")?,
            reaction: self.formula("equation.reaction")?,
            source: self.formula("equation.source")?.into(),
            initial: self.formula("equation.initial")?.bind(&[("t", 0.0)]),
            exact: self.bound("equation.exact")?.pop(),
            boundary: boundary.collect::<Result<_, _>>()?,
            settings: self.settings(),
        })
    }

    /// The formulas of one key, with their parameters bound; none if it is not set.
    fn bound(&self, key: &str) -> Result<Vec<Formula>, Error> {
        let values: Vec<_> = (self.parameters.iter())
            .map(|parameter| (parameter.name.as_str(), parameter.value))
            .collect();
        let bind = |(field, text)| match self.parse(text) {
            Ok(formula) => Ok(formula.bind(&values)),
            Err(error) => Err(Error::Formula {
                field,
                error: Box::new(error),
            }),
        };
        self.formulas_at(key).into_iter().map(bind).collect()
    }

    fn formula(&self, key: &str) -> Result<Formula, Error> {
        self.bound(key)?
            .pop()
            .ok_or_else(|| Error::Missing { field: key.into() })
    }

    fn check_limits(&self) -> Result<(), Error> {
        (keys::all().iter()).try_for_each(|key| key.kind.check(&key.path, self))?;
        let grid = self.grid();
        check_resolution(&grid)?;
        check_memory(&grid, &self.settings())
    }
}

impl Problem {
    /// Checks the grid and the settings again, after they were changed.
    pub fn check_limits(&self) -> Result<(), Error> {
        let mut document = Document::default();
        document.put_grid(self.grid);
        document.put_settings(self.settings);
        document.check_limits()
    }
}

/// The differences of neighbouring nodes keep at least six of double precision's sixteen digits.
fn check_resolution(grid: &Grid) -> Result<(), Error> {
    for (field, axis) in [("domain.x", Some(grid.x)), ("domain.y", grid.y)] {
        if axis.is_some_and(|axis| axis.step() < 1e-10 * axis.start.abs().max(axis.end.abs())) {
            let message =
                "its cells are too small for their distance from 0; move the origin nearer";
            return Err(Error::invalid(field, message));
        }
    }
    Ok(())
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
