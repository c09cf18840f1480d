//! Coordinates in which the norms of V, V_h′ and L²(I) are Euclidean.
//!
//! A function is given by its coefficients on the orthonormal Legendre polynomials of each cell.
//! A distance is then the Frobenius norm of a low-rank matrix, which keeps its digits however close
//! the two functions are.

use pgd_formula::Var;

use crate::engine::domain::Domain;
use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::scale;
use crate::engine::mesh::Mesh;
use crate::engine::problem::Problem;
use crate::engine::space::Norms;

/// What is taken of a piecewise linear function along an axis.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    /// Its derivative: one coordinate a cell.
    Slope = 1,
    /// Itself: two coordinates a cell.
    Value = 2,
}

impl Part {
    /// The coordinates, from the length of each cell and the values at the nodes.
    pub fn of_nodal(self, step: impl Fn(usize) -> f64, values: &[f64]) -> Vec<f64> {
        let roots = (0..).map(|cell| step(cell).sqrt());
        let cells = values.windows(2).zip(roots);
        let legendre = |(v, root): (&[f64], f64)| {
            [
                0.5 * root * (v[0] + v[1]),
                root / 12f64.sqrt() * (v[1] - v[0]),
            ]
        };
        match self {
            Part::Slope => cells.map(|(v, root)| (v[1] - v[0]) / root).collect(),
            Part::Value => cells.flat_map(legendre).collect(),
        }
    }
}

/// The first `count` coordinates on each cell, from the moments against (1−ξ)², ξ(1−ξ) and ξ².
pub(super) fn of_moments(step: impl Fn(usize) -> f64, moments: &[f64], count: usize) -> Vec<f64> {
    let legendre = |(cell, m): (usize, &[f64])| {
        let [first, second, third] = [1.0, 3.0, 5.0].map(|square| (square / step(cell)).sqrt());
        let all = [
            first * (m[0] + 2.0 * m[1] + m[2]),
            second * (m[2] - m[0]),
            third * (m[0] - 4.0 * m[1] + m[2]),
        ];
        all.into_iter().take(count)
    };
    (moments.chunks_exact(3).enumerate().flat_map(legendre)).collect()
}

/// A map of one line of an array, which is told the number of its axis and the axis.
type LineMap<'a> = &'a dyn Fn(usize, Axis, &[f64]) -> Vec<f64>;

/// Applies `map` along each axis of `grid` to an array with rows of `width` values.
pub(super) fn along_axes(grid: &Grid, values: &[f64], width: usize, map: LineMap) -> Vec<f64> {
    let Some(y) = grid.y else {
        return map(0, grid.x, values);
    };
    let transposed = |lines: Vec<Vec<f64>>| -> Vec<f64> {
        let mut all = vec![0.0; lines.len() * lines[0].len()];
        for (index, line) in lines.iter().enumerate() {
            (all[index..].iter_mut().step_by(lines.len()).zip(line))
                .for_each(|(to, from)| *to = *from);
        }
        all
    };
    let columns = transposed(
        values
            .chunks(width)
            .map(|row| map(0, grid.x, row))
            .collect(),
    );
    transposed(
        columns
            .chunks(values.len() / width)
            .map(|column| map(1, y, column))
            .collect(),
    )
}

/// The values at the nodes of `fine`, of the function with `values` at those of `coarse`.
fn prolong(coarse: Axis, values: &[f64], fine: Axis) -> Vec<f64> {
    if coarse == fine {
        return values.to_vec();
    }
    (0..fine.nodes())
        .map(|index| coarse.interpolate(values, fine.node(index)))
        .collect()
}

/// A nodal vector continued for two cells beyond its shape, where a finer mesh may cut the shape.
/// Each new value is the mean of its known neighbours.
fn continued(mesh: &Mesh, nodal: &[f64]) -> Vec<f64> {
    let (mut values, mut known) = (nodal.to_vec(), mesh.nodes_inside());
    let (width, rows) = (mesh.x.nodes(), mesh.grid().rows());
    let near = |index: usize, count: usize| index.saturating_sub(1)..count.min(index + 2);
    for _ in 0..2 {
        let before = known.clone();
        for node in (0..values.len()).filter(|node| !before[*node]) {
            let row = |j: usize| near(node % width, width).map(move |i| j * width + i);
            let others = near(node / width, rows)
                .flat_map(row)
                .filter(|other| before[*other]);
            let others: Vec<f64> = others.map(|other| values[other]).collect();
            if !others.is_empty() {
                values[node] = others.iter().sum::<f64>() / others.len() as f64;
                known[node] = true;
            }
        }
    }
    values
}

/// One of the functions whose L² norms make up the norm of V.
#[derive(Clone, Copy)]
pub(super) struct Component {
    /// The coordinate of its derivative; `None` for the function itself.
    pub derivative: Option<Var>,
    pub weight: f64,
}

impl Component {
    pub fn part(self, axis: usize) -> Part {
        match self.derivative {
            Some(var) if var as usize == axis => Part::Slope,
            _ => Part::Value,
        }
    }
}

/// The coordinates of functions on one mesh.
pub(super) struct Embedding {
    pub grid: Grid,
    pub components: Vec<Component>,
    pub domain: Domain,
    norms: Norms,
}

impl Embedding {
    pub fn new(problem: &Problem) -> Result<Self, crate::Error> {
        let (grid, domain) = (problem.grid, Domain::new(problem)?);
        let slopes = [Var::X, Var::Y].into_iter().take(problem.velocity.len());
        let mut components: Vec<Component> = slopes
            .map(|var| Component {
                derivative: Some(var),
                weight: 1.0,
            })
            .collect();
        if domain.mass_in_norm > 0.0 {
            components.push(Component {
                derivative: None,
                weight: grid.shortest_side().recip(),
            });
        }
        Ok(Embedding {
            grid,
            components,
            norms: Norms::new(problem)?,
            domain,
        })
    }

    /// The nodal vector on this mesh of a function on a mesh that this one refines.
    pub fn prolong(&self, mesh: &Mesh, nodal: &[f64]) -> Vec<f64> {
        let (coarse, fine) = (&mesh.grid(), [Some(self.grid.x), self.grid.y]);
        if [Some(coarse.x), coarse.y] == fine {
            return nodal.to_vec();
        }
        let nodal = &continued(mesh, nodal);
        let map =
            |index: usize, axis, line: &[f64]| prolong(axis, line, fine[index].unwrap_or(axis));
        along_axes(coarse, nodal, coarse.x.nodes(), &map)
    }

    /// The number of coordinates of a component.
    pub fn length(&self, component: Component) -> usize {
        let axes = [Some(self.grid.x), self.grid.y]
            .into_iter()
            .flatten()
            .enumerate();
        axes.map(|(index, axis)| component.part(index) as usize * axis.cells)
            .product()
    }

    /// Multiplies coordinates, of which a cell has `count` along each axis, by `weight` and by the
    /// root of the measure's density: 0 outside a shape, and that at the cell's centre within it.
    pub fn weigh(&self, coordinates: &mut [f64], weight: f64, count: &dyn Fn(usize) -> usize) {
        let Domain { cells, inside, .. } = &self.domain;
        if cells.is_whole() {
            return scale(coordinates, weight);
        }
        for (row, values) in coordinates
            .chunks_mut(count(0) * self.grid.x.cells)
            .enumerate()
        {
            for (column, values) in values.chunks_mut(count(0)).enumerate() {
                let cell = row / count(1) * self.grid.x.cells + column;
                let is_inside = inside.as_ref().is_none_or(|inside| inside[cell]);
                let density = f64::from(is_inside) * cells.density(self.domain.centre(cell)[0]);
                scale(values, weight * density.sqrt());
            }
        }
    }

    /// The coordinates in V of a nodal vector: those of each component in turn.
    pub fn primal(&self, nodal: &[f64]) -> Vec<f64> {
        let coordinates = |component: &Component| {
            let map = |index, axis: Axis, line: &[f64]| {
                component.part(index).of_nodal(|_| axis.step(), line)
            };
            let mut coordinates = along_axes(&self.grid, nodal, self.grid.x.nodes(), &map);
            self.weigh(&mut coordinates, component.weight, &|axis| {
                component.part(axis) as usize
            });
            coordinates
        };
        self.components
            .iter()
            .map(coordinates)
            .collect::<Vec<_>>()
            .concat()
    }

    /// The coordinates in V_h′ of a load vector.
    pub fn dual_of_load(&self, load: &[f64]) -> Vec<f64> {
        self.primal(&self.norms.riesz(load))
    }

    /// The coordinates in V_h′ of a nodal vector.
    pub fn dual(&self, nodal: &[f64]) -> Vec<f64> {
        self.dual_of_load(&self.norms.mass(nodal))
    }
}
