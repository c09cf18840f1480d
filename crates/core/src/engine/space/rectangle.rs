//! The fast case: the unknowns fill a rectangle of nodes, so that the matrices are tensor products.

use std::ops::Range;

use crate::engine::grid::{Axis, Grid};
use crate::engine::linalg::{Diagonals, Sparse, Tridiagonal};
use crate::engine::stencil::Stencil;

/// An axis with the range of its free nodes.
#[derive(Clone)]
pub(super) struct FreeAxis {
    pub axis: Axis,
    pub free: Range<usize>,
}

impl FreeAxis {
    fn new(axis: Axis, [first, last]: [bool; 2]) -> Self {
        let free = usize::from(first)..axis.nodes() - usize::from(last);
        Self { axis, free }
    }

    /// How many of the two ends have a prescribed value.
    pub(super) fn fixed_ends(&self) -> usize {
        self.axis.nodes() - self.free.len()
    }

    /// `stiffness` · (ψ′, ψ′) + `mass` · (ψ, ψ) on all the nodes.
    pub(super) fn matrix(&self, stiffness: f64, mass: f64) -> Tridiagonal {
        let steps = std::iter::repeat_n(self.axis.step(), self.axis.cells);
        Tridiagonal::on_cells(steps, stiffness, mass)
    }
}

/// A rectangle of free nodes. The unknowns are numbered across its shorter side first, which
/// makes bands narrow and transforms short whichever way the domain lies.
pub(super) struct Rectangle {
    /// The axis along which the numbers run fastest: the only one of an interval.
    pub fast: FreeAxis,
    pub slow: Option<FreeAxis>,
    /// Whether `fast` is the y axis.
    turned: bool,
    /// The weight of ‖v‖² in the norm of V.
    pub mass_in_norm: f64,
}

impl Rectangle {
    pub(super) fn new(grid: &Grid, fixed_ends: &[[bool; 2]], mass_in_norm: f64) -> Self {
        let mut fast = FreeAxis::new(grid.x, fixed_ends[0]);
        let mut slow = grid.y.map(|y| FreeAxis::new(y, fixed_ends[1]));
        let shorter = slow.as_mut().filter(|y| y.free.len() < fast.free.len());
        let turned = shorter.map(|y| std::mem::swap(y, &mut fast)).is_some();
        Self {
            fast,
            slow,
            turned,
            mass_in_norm,
        }
    }

    pub(super) fn axes(&self) -> impl Iterator<Item = &FreeAxis> {
        std::iter::once(&self.fast).chain(&self.slow)
    }

    /// N_h.
    pub(super) fn count(&self) -> usize {
        self.axes().map(|axis| axis.free.len()).product()
    }

    fn rows(&self) -> Range<usize> {
        self.slow.as_ref().map_or(0..1, |slow| slow.free.clone())
    }

    /// The node with the index i along the fast axis and j along the slow one.
    fn node(&self, i: usize, j: usize) -> usize {
        match &self.slow {
            Some(x) if self.turned => i * x.axis.nodes() + j,
            _ => j * self.fast.axis.nodes() + i,
        }
    }

    /// The node of each unknown.
    pub(super) fn nodes(&self) -> impl Iterator<Item = usize> {
        let row = move |j| self.fast.free.clone().map(move |i| self.node(i, j));
        self.rows().flat_map(row)
    }

    /// The matrix that couples node (i, j) to node (i + di, j + dj) by `entry(i, j, di, dj)`.
    fn matrix(&self, entry: &dyn Fn(usize, usize, isize, isize) -> f64) -> Sparse {
        let (columns, rows) = (self.fast.free.clone(), self.rows());
        let diagonal = |di: isize, dj: isize| {
            let mut values = Vec::with_capacity(self.count());
            for j in rows.clone() {
                values.extend(columns.clone().map(|i| {
                    let free = columns.contains(&i.wrapping_add_signed(di))
                        && rows.contains(&j.wrapping_add_signed(dj));
                    if free { entry(i, j, di, dj) } else { 0.0 }
                }));
            }
            (dj * columns.len() as isize + di, values)
        };
        let reach = isize::from(self.slow.is_some());
        let diagonals = (-reach..=reach).flat_map(|dj| [-1, 0, 1].map(|di| diagonal(di, dj)));
        Sparse::Diagonals(Diagonals::new(diagonals))
    }

    /// The rows and columns of the free nodes.
    pub(super) fn restrict(&self, stencil: &Stencil) -> Sparse {
        self.matrix(&|i, j, di, dj| {
            let (dx, dy) = if self.turned { (dj, di) } else { (di, dj) };
            stencil.bands[(3 * dy + dx + 4) as usize][self.node(i, j)]
        })
    }

    /// `stiffness` · (∇ψ, ∇ψ) + `mass` · (ψ, ψ).
    pub(super) fn uniform(&self, stiffness: f64, mass: f64) -> Sparse {
        let along_fast = self.fast.matrix(stiffness, mass);
        let Some(slow) = &self.slow else {
            return self.matrix(&|i, _, di, _| along_fast.entry(i, di));
        };
        let mass_fast = self.fast.matrix(0.0, 1.0);
        let mass_slow = slow.matrix(0.0, 1.0);
        let along_slow = slow.matrix(stiffness, 0.0);
        self.matrix(&|i, j, di, dj| {
            along_fast.entry(i, di) * mass_slow.entry(j, dj)
                + mass_fast.entry(i, di) * along_slow.entry(j, dj)
        })
    }
}
