//! The document → the checked problem. Nothing here allocates more than the formulas' trees.

use pgd_formula::Formula;

use super::{
    Document, Error, FILE_LIMIT, Geometry, MEMORY_LIMIT, Problem, SIDES, Settings, Strategy, keys,
};
use crate::engine::grid::Grid;

impl Document {
    /// The problem that this file poses, or the first fault in it.
    pub fn check(&self) -> Result<Problem, Error> {
        self.check_limits()?;
        self.check_geometry()?;
        let missing = |key: &str| Error::Missing { field: key.into() };
        let formula =
            |key| -> Result<Formula, Error> { self.bound(key)?.pop().ok_or_else(|| missing(key)) };
        let sides = SIDES[..2 * self.dimension()].iter();
        let problem = Problem {
            grid: self.grid(),
            adapt: self.flag("mesh.adapt"),
            geometry: self.geometry(),
            periodic: self.periodic(),
            inside: self.condition("domain.inside")?,
            capacity: formula("equation.capacity")?,
            diffusion: self.bound("equation.diffusion")?,
            velocity: self.bound("equation.velocity")?,
            conservative: self.text("equation.advection") == Some("conservative"),
            reaction: formula("equation.reaction")?,
            source: (self.linear("equation.source")?).ok_or_else(|| missing("equation.source"))?,
            initial: formula("equation.initial")?.bind(&[("t", 0.0)]),
            exact: self.bound("equation.exact")?.pop(),
            boundary: sides
                .map(|name| self.side(name))
                .collect::<Result<_, _>>()?,
            edge: self.side("edge")?,
            settings: self.settings(),
        };
        // Long tables could make a problem whose own file and link do not open.
        if self.to_json().len() > FILE_LIMIT {
            return Err(Error::TooLarge);
        }
        Ok(problem)
    }

    fn check_geometry(&self) -> Result<(), Error> {
        let (field, message) = match self.geometry() {
            Geometry::Cartesian => return Ok(()),
            Geometry::Spherical if self.dimension() == 2 => (
                "domain.geometry",
                "a sphere has only its radius x; remove domain.y, or choose cylindrical",
            ),
            _ if self.grid().x.start < 0.0 => (
                "domain.x",
                "x is the radius of a cylinder or a sphere, so it cannot be negative",
            ),
            _ if self.periodic()[0] => (
                "domain.periodic",
                "x is the radius of a cylinder or a sphere, so it cannot be periodic",
            ),
            _ => return Ok(()),
        };
        Err(Error::invalid(field, message))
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
