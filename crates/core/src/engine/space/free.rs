//! The nodes that carry an unknown: all but those on a side with a prescribed value.

use std::ops::Range;

use crate::engine::grid::Axis;
use crate::engine::linalg::{Diagonals, Tridiagonal};
use crate::engine::problem::{Problem, Side};
use crate::engine::stencil::Stencil;

/// An axis with the range of its free nodes.
#[derive(Clone)]
pub(super) struct FreeAxis {
    pub axis: Axis,
    pub free: Range<usize>,
}

impl FreeAxis {
    fn new(axis: Axis, sides: &[Side]) -> Self {
        let fixed = |side: &Side| usize::from(matches!(side, Side::Value(_)));
        Self {
            axis,
            free: fixed(&sides[0])..axis.nodes() - fixed(&sides[1]),
        }
    }

    /// How many of the two ends have a prescribed value.
    pub(super) fn fixed_ends(&self) -> usize {
        self.axis.nodes() - self.free.len()
    }

    /// `stiffness` · (ψ′, ψ′) + `mass` · (ψ, ψ) on all the nodes.
    pub(super) fn matrix(&self, stiffness: f64, mass: f64) -> Tridiagonal {
        Tridiagonal::on_cells(self.axis.cells, self.axis.step(), stiffness, mass)
    }
}

/// A rectangle of nodes, numbered with x running fastest.
#[derive(Clone)]
pub(super) struct FreeNodes {
    pub x: FreeAxis,
    pub y: Option<FreeAxis>,
}

impl FreeNodes {
    pub(super) fn new(problem: &Problem) -> Self {
        let y = problem
            .grid
            .y
            .map(|y| FreeAxis::new(y, &problem.boundary[2..]));
        Self {
            x: FreeAxis::new(problem.grid.x, &problem.boundary),
            y,
        }
    }

    /// The same mesh with every node free.
    pub(super) fn all(&self) -> Self {
        let all = |old: &FreeAxis| FreeAxis {
            axis: old.axis,
            free: 0..old.axis.nodes(),
        };
        Self {
            x: all(&self.x),
            y: self.y.as_ref().map(all),
        }
    }

    /// The axes, x first.
    pub(super) fn axes(&self) -> impl Iterator<Item = &FreeAxis> {
        std::iter::once(&self.x).chain(&self.y)
    }

    /// N_h.
    pub(super) fn count(&self) -> usize {
        self.axes().map(|axis| axis.free.len()).product()
    }

    /// The weight of ‖v‖² in the norm of V: 1/ℓ² where no side has a prescribed value, else 0.
    pub(super) fn mass_in_norm(&self) -> f64 {
        if self.axes().any(|axis| axis.fixed_ends() > 0) {
            return 0.0;
        }
        self.axes()
            .map(|side| side.axis.length().powi(-2))
            .fold(0.0, f64::max)
    }

    fn rows(&self) -> Range<usize> {
        self.y.as_ref().map_or(0..1, |y| y.free.clone())
    }

    /// The entries of a nodal vector at the free nodes.
    pub(super) fn gather(&self, nodal: &[f64]) -> Vec<f64> {
        let row = |j: usize| &nodal[j * self.x.axis.nodes()..][self.x.free.clone()];
        self.rows().map(row).collect::<Vec<_>>().concat()
    }

    /// The nodal vector with these entries at the free nodes, and zero elsewhere.
    pub(super) fn scatter(&self, values: &[f64]) -> Vec<f64> {
        let mut nodal = vec![0.0; self.all().count()];
        for (j, row) in self
            .rows()
            .zip(values.chunks_exact(self.x.free.len().max(1)))
        {
            nodal[j * self.x.axis.nodes()..][self.x.free.clone()].copy_from_slice(row);
        }
        nodal
    }

    /// The matrix that couples node (i, j) to node (i + dx, j + dy) by `entry(i, j, dx, dy)`.
    fn matrix(&self, entry: &dyn Fn(usize, usize, isize, isize) -> f64) -> Diagonals {
        let (columns, rows) = (self.x.free.clone(), self.rows());
        let diagonal = |dx: isize, dy: isize| {
            let mut values = Vec::with_capacity(self.count());
            for j in rows.clone() {
                values.extend(columns.clone().map(|i| {
                    let free = columns.contains(&i.wrapping_add_signed(dx))
                        && rows.contains(&j.wrapping_add_signed(dy));
                    if free { entry(i, j, dx, dy) } else { 0.0 }
                }));
            }
            (dy * columns.len() as isize + dx, values)
        };
        let reach = isize::from(self.y.is_some());
        Diagonals(
            (-reach..=reach)
                .flat_map(|dy| [-1, 0, 1].map(|dx| diagonal(dx, dy)))
                .collect(),
        )
    }

    /// The rows and columns of the free nodes.
    pub(super) fn restrict(&self, stencil: &Stencil) -> Diagonals {
        self.matrix(&|i, j, dx, dy| {
            stencil.bands[(3 * dy + dx + 4) as usize][j * stencil.width + i]
        })
    }

    /// `stiffness` · (∇ψ, ∇ψ) + `mass` · (ψ, ψ).
    pub(super) fn uniform(&self, stiffness: f64, mass: f64) -> Diagonals {
        let along_x = self.x.matrix(stiffness, mass);
        let Some(y) = &self.y else {
            return self.matrix(&|i, _, dx, _| along_x.entry(i, dx));
        };
        let (mass_x, mass_y, along_y) = (
            self.x.matrix(0.0, 1.0),
            y.matrix(0.0, 1.0),
            y.matrix(stiffness, 0.0),
        );
        self.matrix(&|i, j, dx, dy| {
            along_x.entry(i, dx) * mass_y.entry(j, dy) + mass_x.entry(i, dx) * along_y.entry(j, dy)
        })
    }
}
