//! Finite element matrices on the uniform mesh, stored by their nine bands.

use crate::engine::domain::Patch;
use crate::engine::grid::Grid;
use crate::engine::linalg::{Diagonals, Sparse, axpy};

/// A matrix on all the nodes of a `width × height` array, with x running fastest.
///
/// `bands[3(dy + 1) + (dx + 1)][i]` is the entry in row `i` and column `i + dy·width + dx`, and is
/// zero where that neighbour does not exist. In one dimension `height` is 1 and the six bands with
/// `dy ≠ 0` are empty. Rows belong to test functions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stencil {
    pub width: usize,
    pub height: usize,
    pub bands: [Vec<f64>; 9],
    /// `[μ, σ]` if the matrix is known to be μ (∇u, ∇v) + σ (u, v).
    pub uniform: Option<[f64; 2]>,
}

/// A bilinear form with one coefficient g.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// ∫ g ∇u·∇v
    Diffusion,
    /// ∫ g ∂ᵢu ∂ᵢv, along the axis i
    DiffusionAlong(usize),
    /// ∫ g (∂ᵢu) v
    Advection(usize),
    /// −∫ g u ∂ᵢv, which is conservative advection
    Transport(usize),
    /// ∫ g u v
    Reaction,
}

/// What a form does along one axis of a cell: `[test][trial]` is the product of the two shape
/// functions or their slopes, in the basis (1−ξ)², ξ(1−ξ), ξ².
type Products = [[[f64; 3]; 2]; 2];

/// u v
const VALUES: Products = [
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
    [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
];
/// u′ v
const TRIAL_SLOPE: Products = [
    [[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]],
    [[0.0, -1.0, -1.0], [0.0, 1.0, 1.0]],
];
/// −u v′
const TEST_SLOPE: Products = [
    [[1.0, 1.0, 0.0], [0.0, 1.0, 1.0]],
    [[-1.0, -1.0, 0.0], [0.0, -1.0, -1.0]],
];
/// u′ v′
const SLOPES: Products = [
    [[1.0, 2.0, 1.0], [-1.0, -2.0, -1.0]],
    [[-1.0, -2.0, -1.0], [1.0, 2.0, 1.0]],
];

impl Form {
    /// The form as a sum of (factor, products along x, products along y).
    fn parts(self, grid: &Grid) -> Vec<(f64, Products, Products)> {
        let per_step = [1.0 / grid.x.step(), grid.y.map_or(0.0, |y| 1.0 / y.step())];
        let along = |axis: usize, derivatives: i32, products: Products| match axis {
            0 => (per_step[0].powi(derivatives), products, VALUES),
            _ => (per_step[1].powi(derivatives), VALUES, products),
        };
        match self {
            Form::Diffusion => vec![along(0, 2, SLOPES), along(1, 2, SLOPES)],
            Form::DiffusionAlong(axis) => vec![along(axis, 2, SLOPES)],
            Form::Advection(axis) => vec![along(axis, 1, TRIAL_SLOPE)],
            Form::Transport(axis) => vec![along(axis, 1, TEST_SLOPE)],
            Form::Reaction => vec![(1.0, VALUES, VALUES)],
        }
    }
}

impl Stencil {
    /// The zero matrix on the nodes of `grid`.
    pub fn zero(grid: &Grid) -> Self {
        let length = |band: usize| match grid.y {
            None if band / 3 != 1 => 0,
            _ => grid.space_nodes(),
        };
        Stencil {
            width: grid.x.nodes(),
            height: grid.rows(),
            bands: std::array::from_fn(|band| vec![0.0; length(band)]),
            uniform: None,
        }
    }

    /// The matrix whose bands, one after another, are `entries`.
    pub fn from_entries(grid: &Grid, mut entries: &[f64], uniform: Option<[f64; 2]>) -> Self {
        let mut matrix = Stencil {
            uniform,
            ..Stencil::zero(grid)
        };
        for band in &mut matrix.bands {
            let (own, others) = entries.split_at(band.len());
            band.copy_from_slice(own);
            entries = others;
        }
        matrix
    }

    /// Adds a multiple of another matrix.
    pub fn add(&mut self, factor: f64, other: &Stencil) {
        for (band, other) in self.bands.iter_mut().zip(&other.bands) {
            axpy(band, factor, other);
        }
        self.uniform = None;
    }

    /// Adds a multiple of the matrix of a patch, which was assembled on a mesh of its own: an
    /// interval if the patch has one extent.
    pub fn add_patch(&mut self, patch: &Patch, factor: f64, own: &Stencil) {
        let [x, y] = &patch.cells;
        let turned = x.is_empty() && !y.is_empty();
        for ([dx, dy], band) in own.neighbours() {
            let target =
                &mut self.bands[if turned { 3 * dx + 4 } else { 3 * dy + dx + 4 } as usize];
            let width = x.len() + 1;
            for (row, values) in band.chunks(width).enumerate() {
                axpy(
                    &mut target[(y.start + row) * self.width + x.start..][..width],
                    factor,
                    values,
                );
            }
        }
    }

    /// The bands that exist, each with its dx and dy.
    fn neighbours(&self) -> impl Iterator<Item = ([isize; 2], &Vec<f64>)> {
        let steps = (0..9).map(|band| [band % 3 - 1, band / 3 - 1]);
        steps.zip(&self.bands).filter(|(_, band)| !band.is_empty())
    }

    /// The row, column and value for each pair of neighbouring nodes.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.neighbours().flat_map(move |([dx, dy], band)| {
            band.iter().enumerate().filter_map(move |(row, value)| {
                let i = (row % self.width).wrapping_add_signed(dx);
                let j = (row / self.width).wrapping_add_signed(dy);
                (i < self.width && j < self.height).then(|| (row, j * self.width + i, *value))
            })
        })
    }

    /// The same matrix, ready to multiply nodal vectors.
    pub fn on_nodes(&self) -> Sparse {
        let width = self.width as isize;
        let diagonals = self
            .neighbours()
            .map(|([dx, dy], band)| (dy * width + dx, band));
        Sparse::Diagonals(Diagonals::new(diagonals))
    }

    /// The matrix of `form`, from the moments of its coefficient.
    ///
    /// The moments are the integrals over each cell against (1−ξ)², ξ(1−ξ) and ξ² along each axis:
    /// an array with three entries per cell and axis, x running fastest.
    pub fn assemble(grid: &Grid, form: Form, moments: &[f64]) -> Self {
        let mut matrix = Stencil::zero(grid);
        let length = 3 * grid.x.cells;
        let mut line = vec![0.0; length];
        for (factor, along_x, along_y) in form.parts(grid) {
            if factor == 0.0 {
                continue;
            }
            if grid.y.is_none() {
                matrix.add_line(0, 1, factor, &along_x, moments);
                continue;
            }
            for (row, cells) in moments.chunks_exact(3 * length).enumerate() {
                for (test, trial) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let [a, b, c] = along_y[test][trial];
                    for (i, sum) in line.iter_mut().enumerate() {
                        *sum = a * cells[i] + b * cells[length + i] + c * cells[2 * length + i];
                    }
                    matrix.add_line(row + test, 1 + trial - test, factor, &along_x, &line);
                }
            }
        }
        matrix
    }

    /// Adds a one-dimensional matrix to the three bands with `dy + 1 = level`, in one row of nodes.
    fn add_line(&mut self, row: usize, level: usize, factor: f64, along: &Products, line: &[f64]) {
        for (test, trial) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let [a, b, c] = along[test][trial];
            let band = &mut self.bands[3 * level + 1 + trial - test][row * self.width + test..];
            for (entry, cell) in band.iter_mut().zip(line.chunks_exact(3)) {
                *entry += factor * (a * cell[0] + b * cell[1] + c * cell[2]);
            }
        }
    }
}
