//! The paper's alternating minimisation, which finds one greedy mode: the pair (v, s) that
//! minimises the energy of uᵐ⁻¹ + v ⊗ s.
//!
//! The earlier modes enter only through the residual R = g − B uᵐ⁻¹, an N_h × N_k matrix in factors.

use super::x_norm::XImage;
use crate::engine::linalg::{Matrix, norm};
use crate::engine::system::{Images, Residual, SpaceSolver, System};

/// The candidate v ⊗ s after a sweep.
pub(super) struct Candidate {
    /// v, of Euclidean norm 1.
    pub space: Images,
    /// s.
    pub time: Vec<f64>,
    /// ‖v ⊗ s‖²_X.
    pub square: f64,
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
    /// Step 1: choose s⁰ at random. It is a random walk, which stays a function of the same kind
    /// as the mesh is refined, whereas independent values turn into noise.
    pub(super) fn new(time_nodes: usize, random: &mut fastrand::Rng) -> Self {
        let mut draw = || 2.0 * random.f64() - 1.0;
        let (first, step) = (draw(), (time_nodes as f64).sqrt().recip());
        let walk = std::iter::successors(Some(first), |value| Some(value + step * draw()));
        let start = walk.take(time_nodes).collect();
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
        residual: &dyn Residual,
        solver: &mut SpaceSolver,
    ) -> f64 {
        self.sweeps += 1;
        let previous = self.candidate.take();
        let s = previous.as_ref().map_or(&self.start, |pair| &pair.time);

        // The best v for this s solves (I ⊗ s)ᵀ B (I ⊗ s) v = R s.
        let guess = previous.as_ref().map(|pair| &pair.space);
        let right_side = residual.times(&Matrix::from_column_slice(s.len(), 1, s));
        let mut space = solver.solve(system, s, right_side.data.into(), guess);
        let size = norm(&space.v);
        if size == 0.0 {
            // Nothing is left to add.
            let (time, square) = (vec![0.0; s.len()], 0.0);
            self.candidate = Some(Candidate {
                space,
                time,
                square,
            });
            return 0.0;
        }
        space.scale(1.0 / size);
        let v = &space.v[..];

        // The best s for that v solves (v ⊗ I)ᵀ B (v ⊗ I) s = Rᵀ v.
        let mut time = residual.transposed_times(v);
        system.time_matrix(&space).solve(&mut time);

        // How far the pair has moved.
        let in_x = XImage::new(&system.equation, v, &time, space.dual(system));
        let square = in_x.inner(v, &time);
        let moved = previous.map_or(square, |old| {
            square - 2.0 * in_x.inner(&old.space.v, &old.time) + old.square
        });
        self.candidate = Some(Candidate {
            space,
            time,
            square,
        });
        if square == 0.0 {
            0.0
        } else {
            (moved.max(0.0) / square).sqrt()
        }
    }
}
