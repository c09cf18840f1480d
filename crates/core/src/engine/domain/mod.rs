//! The geometry of a problem: its cells, its named boundaries, which nodes carry unknowns, and how
//! space is measured. The solver needs none of it.

mod region;
mod shape;

use std::sync::Arc;

use pgd_formula::Program;

pub(crate) use region::{Patch, Region};
use shape::Shape;

use super::data::gauss;
use super::grid::{Axis, Grid};
use super::mesh::{Mesh, TimeMesh};
use super::problem::{Error, Geometry, Problem, SIDES, Side};
use super::stencil::{Form, Stencil};

/// The index of the shape's own edge among the boundaries, after the four sides.
pub(crate) const EDGE: usize = 4;

/// The part of a mesh on which the equation holds.
#[derive(Clone)]
pub(crate) struct Domain {
    pub grid: Grid,
    /// Whether each cell belongs to it, if not all do.
    pub inside: Option<Arc<[bool]>>,
    pub cells: Region,
    /// The sides, then the edge. Those that the domain does not have are empty.
    pub boundaries: [Boundary; 5],
    /// For each node, the node whose unknown it takes: itself, its twin across a periodic side, or
    /// `None` if it has a prescribed value or lies outside.
    pub owners: Vec<Option<usize>>,
    /// If the matrices are tensor products: for each axis, whether each end has a prescribed value.
    pub fixed_ends: Option<Vec<[bool; 2]>>,
    /// The weight of ‖v‖² in the norm of V: 1/ℓ² if some piece has no prescribed value, else 0.
    pub mass_in_norm: f64,
}

/// A named set of facets.
#[derive(Clone)]
pub(crate) struct Boundary {
    /// The dotted path of its condition.
    pub key: String,
    pub facets: Region,
    /// The nodes at which its value holds, each with its share: less than 1 where two meet.
    pub held: Vec<(usize, f64)>,
    /// Whether those are all its nodes.
    pub all_held: bool,
}

impl Problem {
    /// The condition on the boundary with this index.
    pub(crate) fn condition(&self, boundary: usize) -> Option<&Side> {
        self.boundary
            .get(boundary)
            .or((boundary == EDGE).then_some(&self.edge))
    }

    /// The mesh with equal time cells, which knows the cells of the shape.
    pub fn mesh(&self) -> Result<Mesh, Error> {
        Ok(Domain::new(self)?.mesh(TimeMesh::uniform(self.grid.t)))
    }
}

impl Domain {
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (grid, shape) = (problem.grid, Shape::new(problem)?);
        let region = |patches: Vec<Patch>| Region {
            grid,
            patches: patches.into(),
            power: problem.geometry as i32,
        };
        let cells = region(shape.rectangles()?);
        let twins = twins(&grid, problem.periodic);

        let mut names = SIDES.into_iter().chain(["edge"]);
        let mut boundaries = shape.boundaries().map(|patches| Boundary {
            key: format!("boundary.{}", names.next().unwrap_or_default()),
            facets: region(patches),
            held: Vec::new(),
            all_held: false,
        });
        let mut counts = vec![0_u8; twins.len()];
        for (index, boundary) in boundaries.iter_mut().enumerate() {
            boundary.hold(problem.condition(index), &twins)?;
            boundary
                .held
                .iter()
                .for_each(|(node, _)| counts[*node] += 1);
        }
        for (node, share) in boundaries
            .iter_mut()
            .flat_map(|boundary| &mut boundary.held)
        {
            *share = 1.0 / f64::from(counts[*node]);
        }

        let pieces = pieces(&cells, &twins);
        let mut anchored = vec![false; twins.len()];
        let mut owners = vec![None; twins.len()];
        for (node, &twin) in twins.iter().enumerate() {
            match pieces[twin] {
                Some(piece) if counts[node] > 0 => anchored[piece] = true,
                Some(_) => owners[node] = Some(twin),
                None => {}
            }
        }
        let floating = pieces.iter().flatten().any(|piece| !anchored[*piece]);

        let tensor = cells.is_whole()
            && problem.geometry == Geometry::Cartesian
            && problem.periodic == [false; 2]
            && boundaries[EDGE].facets.patches.is_empty()
            && boundaries
                .iter()
                .all(|side| side.all_held || side.held.is_empty());
        let ends = boundaries[..problem.boundary.len()].chunks(2);
        Ok(Self {
            grid,
            fixed_ends: tensor.then(|| {
                ends.map(|ends| [ends[0].all_held, ends[1].all_held])
                    .collect()
            }),
            inside: shape.cells.contains(&false).then(|| shape.cells.into()),
            cells,
            boundaries,
            owners,
            mass_in_norm: if floating {
                grid.shortest_side().powi(-2)
            } else {
                0.0
            },
        })
    }

    /// The mesh of a solution on these time cells.
    pub fn mesh(&self, time: TimeMesh) -> Mesh {
        Mesh {
            inside: self.inside.clone(),
            ..Mesh::new(&self.grid, time)
        }
    }

    /// The x and y of a node.
    pub fn position(&self, node: usize) -> [f64; 2] {
        position(&self.grid, node)
    }

    /// The x and y of the centre of a cell.
    pub fn centre(&self, cell: usize) -> [f64; 2] {
        let Grid { x, y, .. } = self.grid;
        let along = |axis: Axis, index: usize| axis.node(index) + 0.5 * axis.step();
        [
            along(x, cell % x.cells),
            y.map_or(0.0, |y| along(y, cell / x.cells)),
        ]
    }

    /// The integral of 1.
    pub fn volume(&self) -> f64 {
        self.mass().bands.iter().flatten().sum()
    }

    /// The moments of the constant 1 on the cells that `keep` accepts, as [`Stencil::assemble`]
    /// takes them.
    fn moments(&self, keep: &dyn Fn(usize) -> bool) -> Vec<f64> {
        let along = |axis: Axis, density: &dyn Fn(f64) -> f64| -> Vec<f64> {
            let mut moments = vec![0.0; 3 * axis.cells];
            for (cell, moments) in moments.chunks_exact_mut(3).enumerate() {
                for &(place, weight) in gauss(3) {
                    let weight =
                        weight * axis.step() * density(axis.node(cell) + place * axis.step());
                    let rest = 1.0 - place;
                    super::linalg::axpy(
                        moments,
                        weight,
                        &[rest * rest, place * rest, place * place],
                    );
                }
            }
            moments
        };
        let x = along(self.grid.x, &|x| self.cells.density(x));
        let y = self.grid.y.map_or(vec![1.0], |y| along(y, &|_| 1.0));
        let mut moments = Vec::with_capacity(x.len() * y.len());
        for (row, y) in y.iter().enumerate() {
            moments.extend(x.iter().enumerate().map(|(column, x)| {
                let cell = row / 3 * self.grid.x.cells + column / 3;
                let inside = self.inside.as_ref().is_none_or(|inside| inside[cell]);
                if inside && keep(cell) { x * y } else { 0.0 }
            }));
        }
        moments
    }

    /// The inner product of L, on all the nodes.
    pub fn mass(&self) -> Stencil {
        self.mass_on(&|_| true)
    }

    /// The same over the cells that `keep` accepts.
    pub fn mass_on(&self, keep: &dyn Fn(usize) -> bool) -> Stencil {
        Stencil::assemble(&self.grid, Form::Reaction, &self.moments(keep))
    }

    /// The inner product of V, on all the nodes.
    pub fn stiffness(&self) -> Stencil {
        let mut matrix = Stencil::assemble(&self.grid, Form::Diffusion, &self.moments(&|_| true));
        if self.mass_in_norm > 0.0 {
            matrix.add(self.mass_in_norm, &self.mass());
        }
        matrix
    }
}

impl Boundary {
    /// Finds the nodes at which the value of `condition` holds. Twins are held together.
    fn hold(&mut self, condition: Option<&Side>, twins: &[usize]) -> Result<(), Error> {
        let Some(condition) = condition.filter(|condition| condition.value.is_some()) else {
            return Ok(());
        };
        let (grid, test) = (
            self.facets.grid,
            condition.held_where.as_ref().map(Program::new),
        );
        let mut held = vec![false; twins.len()];
        let nodes = || {
            self.facets
                .patches
                .iter()
                .flat_map(|patch| patch.nodes(&grid))
        };
        for node in nodes() {
            let value = test.as_ref().map_or(1.0, |test| {
                let [x, y] = position(&grid, node);
                test.eval(&[tidy(grid.x, x), grid.y.map_or(y, |axis| tidy(axis, y)), 0.0])
            });
            if value.is_nan() {
                let key = format!("{}.where", self.key);
                return Err(Error::invalid(&key, "it has no value at some of the nodes"));
            }
            held[twins[node]] |= value != 0.0;
        }
        self.all_held = nodes().all(|node| held[twins[node]]);
        let nodes = (0..twins.len()).filter(|node| held[twins[*node]]);
        self.held = nodes.map(|node| (node, 1.0)).collect();
        Ok(())
    }
}

fn position(grid: &Grid, node: usize) -> [f64; 2] {
    let width = grid.x.nodes();
    [
        grid.x.node(node % width),
        grid.y.map_or(0.0, |y| y.node(node / width)),
    ]
}

/// A position without its rounding error, so that the node at 0.3 meets `x <= 0.3`.
fn tidy(axis: Axis, position: f64) -> f64 {
    let largest = axis.start.abs().max(axis.end.abs());
    let decimals = 13 - largest.log10().ceil() as i32;
    let digits = (position * 10_f64.powi(decimals)).round();
    format!("{digits}e{}", -decimals)
        .parse()
        .unwrap_or(position)
}

/// For each node, the first of those that periodic sides make the same.
fn twins(grid: &Grid, periodic: [bool; 2]) -> Vec<usize> {
    let wrapped = |axis: usize, index: usize, last: usize| match periodic[axis] && index == last {
        true => 0,
        false => index,
    };
    let row = |j: usize| {
        let first = wrapped(1, j, grid.rows() - 1) * grid.x.nodes();
        (0..grid.x.nodes()).map(move |i| first + wrapped(0, i, grid.x.cells))
    };
    (0..grid.rows()).flat_map(row).collect()
}

/// For each node that is its own twin, a number that those of one connected piece share; `None`
/// if no cell touches it.
fn pieces(cells: &Region, twins: &[usize]) -> Vec<Option<usize>> {
    // Patches that share a node are joined. Each points toward the first of its piece.
    let mut leaders: Vec<usize> = (0..cells.patches.len()).collect();
    let leader = |leaders: &mut [usize], mut patch: usize| {
        while leaders[patch] != patch {
            leaders[patch] = leaders[leaders[patch]];
            patch = leaders[patch];
        }
        patch
    };
    let mut pieces = vec![None; twins.len()];
    for (index, patch) in cells.patches.iter().enumerate() {
        for node in patch.nodes(&cells.grid) {
            if let Some(other) = pieces[twins[node]].replace(index) {
                let [own, other] = [index, other].map(|patch| leader(&mut leaders, patch));
                leaders[own.max(other)] = own.min(other);
            }
        }
    }
    let piece = |patch: Option<usize>| Some(leader(&mut leaders, patch?));
    pieces.into_iter().map(piece).collect()
}
