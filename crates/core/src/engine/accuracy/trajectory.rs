//! u_h at all times, by controlled time stepping, kept in a small basis.

use super::control::Control;
use super::{BUDGET, Unchecked};
use crate::engine::discretisation::Discretisation;
use crate::engine::linalg::{
    Columns, Matrix, View, axpy, cholesky, dot, extend_basis, norm, product, times,
    transposed_product,
};
use crate::engine::solution::{Mode, Solution};
use crate::engine::stepping::{Sdirk, Stride};
use crate::engine::task::Reporter;

/// The error allowed in a step, over S. Errors below 10⁻⁴ need not be told apart.
const TOLERANCE: f64 = 3e-5;

/// What the basis may lose of a step, over that.
const LOSS: f64 = 0.03;

/// A solution that varies by less than this share of its size is constant. Its size is then its S.
const CONSTANT: f64 = 1e-8;

/// The most numbers in the basis and the steps: 800 MB.
const MOST_NUMBERS: usize = 100_000_000;

/// Functions are given by coordinates in which the norm of L is Euclidean.
pub(super) struct Trajectory {
    /// Nodal vectors, orthonormal in ℓ².
    basis: Matrix,
    /// L and L⁻ᵀ, where L Lᵀ is the basis's matrix of inner products.
    lower: Matrix,
    inverse: Matrix,
    strides: Vec<Stride>,
    /// S.
    pub scale: f64,
    /// The times at which u_h jumps.
    pub jumps: Vec<f64>,
    /// The multiplications that the stepping took.
    pub work: f64,
}

impl Trajectory {
    /// u_h times `gain`. The basis spans `solution` too, which also gives a first guess at S.
    pub async fn new(
        discretisation: &Discretisation,
        solution: &Solution,
        gain: f64,
        reporter: &Reporter,
    ) -> Result<Self, Unchecked> {
        let mass = discretisation.data.domain.mass().on_nodes();
        let mut control = Control::new(mass, &solution.mesh.t, TOLERANCE, BUDGET);
        let nodes = solution.mesh.t.times();
        let snapshots = nodes
            .iter()
            .rev()
            .step_by(nodes.len().div_ceil(16))
            .chain(&[0.0]);
        let snapshots: Vec<_> = snapshots.map(|t| solution.field(*t, usize::MAX)).collect();
        let mut mean = vec![0.0; solution.mesh.space_nodes()];
        for snapshot in &snapshots {
            axpy(&mut mean, 1.0 / snapshots.len() as f64, snapshot);
        }
        for mut snapshot in snapshots {
            axpy(&mut snapshot, -1.0, &mean);
            control.scale = control.scale.max(control.norm(&snapshot));
        }
        let guess = control.scale;
        let first = Self::stepped(discretisation, solution, gain, &mut control, reporter).await?;
        if guess < 4.0 * first.scale {
            return Ok(first);
        }
        control.scale = first.scale;
        control.budget -= first.work;
        Self::stepped(discretisation, solution, gain, &mut control, reporter).await
    }

    async fn stepped(
        discretisation: &Discretisation,
        solution: &Solution,
        gain: f64,
        control: &mut Control<'_>,
        reporter: &Reporter,
    ) -> Result<Self, Unchecked> {
        let size = solution.mesh.space_nodes();
        let ones = vec![1.0; size];
        let weights = control.mass.apply(&ones);
        let volume = dot(&ones, &weights);
        let mut basis = Matrix::zeros(size, 0);
        let mut known = Matrix::from_vec(size, 1, ones.clone());
        solution
            .terms(usize::MAX)
            .for_each(|mode| known.append(1, &mode.space));
        extend_basis(&mut basis, &known, &vec![0.0; known.ncols()]);

        let mut stepper = Sdirk::new(discretisation, gain)?;
        let (mut strides, mut compression) = (Vec::new(), 0.0);
        while !stepper.is_done() {
            if let Some(mut stride) = control.advance(&mut stepper)? {
                // S is at least what u_h varies in space, and half what its mean moves in a step.
                let [before, after] =
                    [0, 1].map(|end| dot(&weights, &stride.vectors[end]) / volume);
                let varying: Vec<f64> = stride.vectors[1].iter().map(|u| u - after).collect();
                control.scale = (control.scale.max(control.norm(&varying)))
                    .max(0.5 * (after - before).abs() * volume.sqrt());

                let lost = LOSS * control.allowed(&stride) * (size as f64 / volume).sqrt();
                let vectors = Matrix::from_vec(size, 4, stride.vectors.concat());
                let coefficients = extend_basis(&mut basis, &vectors, &[lost; 4]);
                stride.vectors = std::array::from_fn(|j| coefficients.col(j).to_vec());
                strides.push(stride);
                compression += 4.0 * basis.len() as f64;
                let numbers = basis.len() + 4 * strides.len() * basis.ncols();
                if stepper.exceeds(control.budget - compression) || numbers > MOST_NUMBERS {
                    return Err(Unchecked::TooLong);
                }
            }
            reporter.advance(stepper.progress()).await;
        }

        // Nodes that no cell touches have no weight, which a trace of ℓ² makes up for.
        let mut gram = transposed_product(&basis, &basis.map_columns(|v| control.mass.apply(v)));
        (0..gram.ncols()).for_each(|j| gram[(j, j)] += 1e-13 * volume / size as f64);
        let (lower, inverse) = cholesky(&gram).ok_or(Unchecked::Overflow)?;
        for vector in strides.iter_mut().flat_map(|stride| &mut stride.vectors) {
            vector.resize(basis.ncols(), 0.0);
            *vector = transposed_product(&lower, &vector[..]).data.into();
        }
        let mut trajectory = Self {
            basis,
            lower,
            inverse,
            strides,
            scale: 0.0,
            work: stepper.work(),
            jumps: stepper.jumps,
        };
        trajectory.scale = trajectory.variation(trajectory.of_nodal(ones[..].into()).col(0));
        Ok(trajectory)
    }

    /// S, given the coordinates of the constant 1.
    fn variation(&self, one: &[f64]) -> f64 {
        let mut integral = 0.0;
        for stride in &self.strides {
            // Simpson's rule is exact for a cubic.
            let simpson = [(0.0, 1.0), (0.5, 4.0), (1.0, 1.0)]
                .map(|(place, weight)| weight / 6.0 * dot(&stride.at(place), one));
            integral += (stride.span[1] - stride.span[0]) * simpson.iter().sum::<f64>();
        }
        let end = self.strides.last().map_or(1.0, |stride| stride.span[1]);
        let mean = integral / (end * dot(one, one));
        let (mut size, mut variation) = (0.0_f64, 0.0_f64);
        for stride in &self.strides {
            for mut value in [0.0, 0.5, 1.0].map(|place| stride.at(place)) {
                size = size.max(norm(&value));
                axpy(&mut value, -mean, one);
                variation = variation.max(norm(&value));
            }
        }
        match variation > CONSTANT * size {
            true => variation,
            false if size > 0.0 => size,
            false => 1.0,
        }
    }

    /// The start and end of each step.
    pub fn spans(&self) -> impl Iterator<Item = [f64; 2]> {
        self.strides.iter().map(|stride| stride.span)
    }

    /// The coordinates of u_h(t).
    pub fn at(&self, t: f64) -> Vec<f64> {
        let index = self.strides.partition_point(|stride| stride.span[1] < t);
        let stride = &self.strides[index.min(self.strides.len() - 1)];
        stride.at((t - stride.span[0]) / (stride.span[1] - stride.span[0]))
    }

    /// The nodal vector of u_h(t).
    pub fn field(&self, t: f64) -> Vec<f64> {
        times(&self.basis, &times(&self.inverse, &self.at(t)))
    }

    /// The nodal vectors that have these coordinates.
    pub fn nodal(&self, coordinates: &Matrix) -> Matrix {
        product(&self.basis, &product(&self.inverse, coordinates))
    }

    fn of_nodal(&self, nodal: View) -> Matrix {
        transposed_product(&self.lower, &transposed_product(&self.basis, nodal))
    }

    /// The coordinates of the space factors of some modes within the basis's span.
    pub fn coordinates(&self, modes: &[Mode]) -> Matrix {
        let mut nodal = Matrix::zeros(self.basis.nrows(), 0);
        modes.iter().for_each(|mode| nodal.append(1, &mode.space));
        self.of_nodal((&nodal).into())
    }
}
