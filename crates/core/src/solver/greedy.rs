//! The paper's alternating minimisation, which finds one greedy mode: the pair (v, s) that
//! minimises the energy of uᵐ⁻¹ + v ⊗ s.
//!
//! The earlier modes enter only through the residual R = g − B uᵐ⁻¹, an N_h × N_k matrix in factors.

use super::x_norm::XImage;
use crate::linalg::{LowRankSum, Matrix, norm, scale};
use crate::system::{Images, SpaceSolver, System};

/// The candidate v ⊗ s after a sweep.
pub(super) struct Candidate {
    /// v, of Euclidean norm 1.
    pub space: Vec<f64>,
    /// s.
    pub time: Vec<f64>,
    /// ‖v ⊗ s‖²_X.
    pub square: f64,
    images: Images,
}

impl Candidate {
    /// v, as a matrix of one column.
    pub(super) fn direction(&self) -> Matrix {
        Matrix::from_column_slice(self.space.len(), 1, &self.space)
    }
}

/// The alternation in search of one mode.
pub(super) struct Alternation {
    start: Vec<f64>,
    /// The latest pair; `None` before the first sweep.
    pub candidate: Option<Candidate>,
    /// p, the sweeps made.
    pub sweeps: usize,
}

impl Alternation {
    /// Step 1: choose s⁰ at random.
    pub(super) fn new(time_nodes: usize, random: &mut fastrand::Rng) -> Self {
        let start = (0..time_nodes).map(|_| 2.0 * random.f64() - 1.0).collect();
        Self {
            start,
            candidate: None,
            sweeps: 0,
        }
    }

    /// Steps 2 and 3: one sweep. Returns ‖vᵖ ⊗ sᵖ − vᵖ⁻¹ ⊗ sᵖ⁻¹‖_X / ‖vᵖ ⊗ sᵖ‖_X.
    pub(super) fn sweep(
        &mut self,
        system: &System,
        residual: &LowRankSum,
        solver: &mut SpaceSolver,
    ) -> f64 {
        let previous = self.candidate.take();
        let s = previous.as_ref().map_or(&self.start, |pair| &pair.time);

        // The best v for this s solves (I ⊗ s)ᵀ B (I ⊗ s) v = R s.
        let guess = previous
            .as_ref()
            .map(|pair| (&pair.space[..], &pair.images));
        let mut v = solver.solve(system, s, residual.times(&s[..]).data.into(), guess);
        let length = norm(&v);
        scale(&mut v, 1.0 / length);

        // The best s for that v solves (v ⊗ I)ᵀ B (v ⊗ I) s = Rᵀ v.
        let images = system.images(&v);
        let mut s: Vec<f64> = residual.transposed_times(&v[..]).data.into();
        system.time_matrix(&v, &images).solve(&mut s);

        // How far the pair has moved.
        let in_x = XImage::new(&system.equation, &v, &s);
        let square = in_x.inner(&v, &s);
        let moved = previous.map_or(square, |old| {
            square - 2.0 * in_x.inner(&old.space, &old.time) + old.square
        });
        self.candidate = Some(Candidate {
            space: v,
            time: s,
            square,
            images,
        });
        self.sweeps += 1;
        (moved.max(0.0) / square).sqrt()
    }
}
