//! The full-order reference: Crank–Nicolson time stepping on the same mesh.

use super::problem::Problem;
use crate::Error;
use crate::engine::stepping as engine;

/// A time-stepping solve in progress. It holds the present step only.
pub struct TimeStepper(engine::TimeStepper);

impl TimeStepper {
    /// Assembles the problem, and starts from the projection of its initial value.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        engine::TimeStepper::new(&problem.to_engine()).map(Self)
    }

    /// Takes one step, unless the end is reached. Returns whether there are more to take.
    pub fn step(&mut self) -> Result<bool, Error> {
        self.0.step()
    }

    /// The number of steps taken, which is the index of the present time node.
    pub fn index(&self) -> usize {
        self.0.index()
    }

    /// The present time.
    pub fn time(&self) -> f64 {
        self.0.time()
    }

    /// The nodal vector of the solution at the present time.
    pub fn field(&self) -> Vec<f64> {
        self.0.field()
    }

    /// The bytes of the present step and of the factorisation that leads to the next.
    pub fn stored_bytes(&self) -> usize {
        self.0.stored_bytes()
    }
}
