//! The linear system B u = g of each method:
//!
//! ```text
//! B = Σ_ab (A_aᵀ W A_b) ⊗ T_ab + α M_h ⊗ O_k          T_ab[l, m] = (Π L_a φ_l, Π L_b φ_m)
//! g = Σ_aq (A_aᵀ W f_q) ⊗ (Π L_a φ_l, Π λ_q) + α u0_h ⊗ i_k
//! ```
//!
//! | method | W | Π |
//! |---|---|---|
//! | 1, `minres` | D_h⁻¹ | identity |
//! | 2, `petrov-galerkin` | D_h⁻¹ | mean over each test cell |
//! | 3, `euclidean` | identity | identity |
//!
//! As in the paper, terms (a, b) and (b, a) are taken together, as a symmetric and a skew part.

mod cell_residuals;
mod equation;
mod images;
mod preconditioners;
mod samples;
mod space_problem;
mod span;
mod time_problem;

use std::borrow::Cow;
use std::rc::Rc;

pub(crate) use equation::{Equation, LiftingSize, Term};
pub(crate) use images::Images;
pub(crate) use preconditioners::ShiftedOperator;
use samples::cell_means;
pub(crate) use samples::{Samples, TimeMatrix, TimeOperator};
pub(crate) use space_problem::SpaceSolver;
pub(crate) use span::Span;

use crate::engine::linalg::{
    Columns, LowRankSum, Matrix, View, axpy, dot, from_columns, transposed_product,
};
use crate::engine::problem::Method;

/// The terms (a, b) and (b, a) of B, for a ≤ b.
struct Pair {
    a: usize,
    b: usize,
    /// T_ab.
    time: TimeMatrix,
    /// Whether neither T_ab nor A_aᵀ W A_b is symmetric. Otherwise the skew parts cancel.
    skew: bool,
}

impl Pair {
    /// (a, b), and (b, a) if that is another term, each with the sign of its skew part.
    fn orders(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let both = [(self.a, self.b, 1.0), (self.b, self.a, -1.0)];
        both.into_iter().take(1 + usize::from(self.a != self.b))
    }
}

/// The residual R = g − B u, an N_h × N_k matrix that is never formed.
pub(crate) trait Residual {
    /// R times some time modes.
    fn times(&self, tests: &Matrix) -> Matrix;
    /// Rᵀ v.
    fn transposed_times(&self, v: &[f64]) -> Vec<f64>;
}

impl Residual for LowRankSum {
    fn times(&self, tests: &Matrix) -> Matrix {
        LowRankSum::times(self, tests)
    }

    fn transposed_times(&self, v: &[f64]) -> Vec<f64> {
        LowRankSum::transposed_times(self, v).data.into()
    }
}

/// Σⱼ `space`ⱼ ⊗ `time`ⱼ, over the columns of the two matrices.
#[derive(Clone)]
pub(crate) struct Separated {
    pub space: Matrix,
    pub time: Matrix,
}

impl Separated {
    /// The sum of no terms.
    pub(crate) fn zero(equation: &Equation) -> Self {
        Self {
            space: Matrix::zeros(equation.space.size(), 0),
            time: Matrix::zeros(equation.time().nodes(), 0),
        }
    }

    /// The number of terms.
    pub(crate) fn rank(&self) -> usize {
        self.space.ncols()
    }

    /// Some of the terms.
    pub(crate) fn terms(&self, range: std::ops::Range<usize>) -> Self {
        let part = |matrix: &Matrix| View::from(matrix).columns(range.clone()).to_matrix();
        Self {
            space: part(&self.space),
            time: part(&self.time),
        }
    }

    /// Adds a term.
    pub(crate) fn push(&mut self, space: &[f64], time: &[f64]) {
        self.space.append(1, space);
        self.time.append(1, time);
    }

    /// Adds all the terms of another sum.
    pub(crate) fn extend(&mut self, other: &Self) {
        self.space.append(other.rank(), other.space.as_slice());
        self.time.append(other.rank(), other.time.as_slice());
    }
}

/// B and g of one method, in separated form.
pub(crate) struct System {
    pub equation: Rc<Equation>,
    pub method: Method,
    pairs: Vec<Pair>,
    /// The part of g that comes from the source.
    pub source: LowRankSum,
    /// ‖f‖², in the norm in which the method measures the equation's residual.
    pub source_square: f64,
}

impl System {
    pub(crate) fn new(equation: Rc<Equation>, method: Method) -> Self {
        let rule = &equation.rule;
        let projected = method == Method::PetrovGalerkin;
        let test_cells = projected.then(|| Samples::test_cells(rule));
        let samples = test_cells.as_ref().unwrap_or(&equation.samples);
        let operators: Vec<Cow<TimeOperator>> = (equation.terms.iter())
            .map(|term| match projected {
                true => Cow::Owned(term.time.projected(rule)),
                false => Cow::Borrowed(&term.time),
            })
            .collect();
        let factors: Vec<Cow<[f64]>> = (equation.source_factors.iter())
            .map(|factor| match projected {
                true => cell_means(rule, factor).into(),
                false => factor.into(),
            })
            .collect();

        let mut pairs = Vec::new();
        for b in 0..operators.len() {
            for a in 0..=b {
                let skew = a < b && (a == 0 || projected) && !equation.space.is_diagonal();
                pairs.push(Pair {
                    a,
                    b,
                    time: samples.matrix(&operators[a], &operators[b]),
                    skew,
                });
            }
        }
        let source = LowRankSum::new(equation.space.size(), equation.time().nodes());
        let mut system = Self {
            equation: equation.clone(),
            method,
            pairs,
            source,
            source_square: 0.0,
        };

        let weighted_loads = equation.loads.map_columns(|load| system.weigh(load));
        for (term, operator) in equation.terms.iter().zip(&operators) {
            let moments = factors
                .iter()
                .map(|factor| samples.moments(operator, factor));
            let time = Matrix::from_vec(
                equation.time().nodes(),
                factors.len(),
                moments.collect::<Vec<_>>().concat(),
            );
            system.source.add(
                1.0,
                &weighted_loads.map_columns(|load| term.transpose.apply(load)),
                &time,
            );
        }
        let in_space = transposed_product(&equation.loads, &weighted_loads);
        for (q, factor) in factors.iter().enumerate() {
            let weighted = samples.weighted(factor);
            for (r, other) in factors[..=q].iter().enumerate() {
                system.source_square +=
                    in_space[(q, r)] * dot(&weighted, other) * if q == r { 1.0 } else { 2.0 };
            }
        }
        system
    }

    /// W `load`.
    fn weigh(&self, load: &[f64]) -> Vec<f64> {
        match self.method {
            Method::Minres | Method::PetrovGalerkin => self.equation.space.riesz(load),
            Method::Euclidean => load.to_vec(),
        }
    }

    /// W⁻¹ `function`.
    pub(crate) fn unweigh(&self, function: &[f64]) -> Vec<f64> {
        match self.method {
            Method::Minres | Method::PetrovGalerkin => {
                self.equation.space.stiffness.apply(function)
            }
            Method::Euclidean => function.to_vec(),
        }
    }

    /// The equation's part of B (v ⊗ s).
    pub(crate) fn apply_equation(&self, images: &Images, s: &[f64]) -> Separated {
        let image =
            |a: usize, b: usize| self.equation.terms[a].transpose.apply(&images.weighted[b]);
        let (mut spaces, mut times) = (Vec::new(), Vec::new());
        for &Pair {
            a,
            b,
            ref time,
            skew,
        } in &self.pairs
        {
            let mut space = image(a, b);
            if a != b {
                let mirror = image(b, a);
                if skew {
                    spaces.push(space.iter().zip(&mirror).map(|(x, y)| x - y).collect());
                    times.push(time.apply_skew(s));
                }
                axpy(&mut space, 1.0, &mirror);
            }
            spaces.push(space);
            times.push(time.symmetric.apply(s));
        }
        Separated {
            space: from_columns(spaces),
            time: from_columns(times),
        }
    }

    /// α `load` ⊗ i_k: the initial condition's part of g for u0_h, and of B u for M_h u(0).
    pub(crate) fn initial_term(&self, load: &[f64]) -> Separated {
        let (mut term, mut time) = (
            Separated::zero(&self.equation),
            vec![0.0; self.equation.time().nodes()],
        );
        time[0] = self.equation.alpha;
        term.push(load, &time);
        term
    }
}
