//! A space mode with its images, from which everything that B does to it starts.

use super::System;
use crate::engine::linalg::{axpy, scale};
use crate::engine::problem::Method;

/// v, with A_a v and W A_a v for every a. Sums of these spare applying the operators again.
pub(crate) struct Images {
    pub v: Vec<f64>,
    pub(super) plain: Vec<Vec<f64>>,
    pub(super) weighted: Vec<Vec<f64>>,
}

impl Images {
    pub(crate) fn new(system: &System, v: Vec<f64>) -> Self {
        let plain: Vec<_> = system
            .equation
            .terms
            .iter()
            .map(|term| term.matrix.apply(&v))
            .collect();
        Self {
            weighted: plain.iter().map(|image| system.weigh(image)).collect(),
            plain,
            v,
        }
    }

    /// The images of v = 0.
    pub(super) fn zero(system: &System) -> Self {
        let v = vec![0.0; system.equation.space.size()];
        let plain = vec![v.clone(); system.equation.terms.len()];
        Self {
            v,
            weighted: plain.clone(),
            plain,
        }
    }

    /// D_h⁻¹ A₀ v, if that is among the images.
    pub(crate) fn dual(&self, system: &System) -> Option<&[f64]> {
        (system.method != Method::Euclidean).then(|| &self.weighted[0][..])
    }

    fn vectors(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        self.plain
            .iter_mut()
            .chain(&mut self.weighted)
            .chain([&mut self.v])
    }

    /// v ← factor · v.
    pub(crate) fn scale(&mut self, factor: f64) {
        self.vectors().for_each(|vector| scale(vector, factor));
    }

    /// v ← v + factor · `other`.
    pub(super) fn add(&mut self, factor: f64, other: &Self) {
        let others = other.plain.iter().chain(&other.weighted).chain([&other.v]);
        self.vectors()
            .zip(others)
            .for_each(|(vector, other)| axpy(vector, factor, other));
    }
}
