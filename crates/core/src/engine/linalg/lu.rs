//! LU factorisation of the sparse matrices A + ωM, for a real or a complex ω: banded where some
//! order gives a narrow band, and multifrontal otherwise.
//!
//! faer's sparse LU is as fast as this one natively. In WebAssembly it takes four times as long to
//! factorise and twice as long to solve, and adds 126 KB to the page, gzipped.

use std::sync::Arc;

use wide::f64x4;

use super::Sparse;
use super::banded::BandedLu;
use super::dissection::{Graph, places};
use super::multifrontal::{FrontalLu, Fronts};
use super::scalar::{Entry, Scalar};

/// The widest band that is factorised as a band. On a square mesh of 48 cells a side the two
/// methods measure about the same; at 128 the multifrontal one is two to three times as fast.
const NARROW: usize = 48;
/// The same after reordering. Levels that start at a corner are twice as long as a strip is wide.
const NARROW_REORDERED: usize = NARROW / 2;

/// How to factorise the matrices of one pattern.
pub(crate) struct LuPlan {
    size: usize,
    method: Method,
}

enum Method {
    Banded { band: usize },
    Reordered { band: usize, places: Arc<[usize]> },
    Frontal(Arc<Fronts>),
}

/// The factors of one matrix.
pub(crate) struct Lu<T>(Factors<T>);

enum Factors<T> {
    Banded(BandedLu<T>),
    Reordered(BandedLu<T>, Arc<[usize]>),
    Frontal(FrontalLu<T>),
}

fn bandwidth(pattern: &Sparse, place: impl Fn(usize) -> usize) -> usize {
    let mut band = 1;
    pattern.for_each_entry(|row, column, _| band = band.max(place(row).abs_diff(place(column))));
    band
}

impl Method {
    fn choose(pattern: &Sparse) -> Self {
        let band = bandwidth(pattern, |i| i);
        if band <= NARROW {
            return Self::Banded { band };
        }
        let mut graph = Graph::new(pattern);
        let places: Arc<[usize]> = places(&graph.band_order()).into();
        match bandwidth(pattern, |i| places[i]) {
            band @ ..=NARROW_REORDERED => Self::Reordered { band, places },
            _ => Self::Frontal(Arc::new(Fronts::new(pattern, &mut graph))),
        }
    }
}

impl LuPlan {
    /// The plan for matrices that are stored like this one, and are zero wherever it is.
    pub(crate) fn new(pattern: &Sparse) -> Self {
        Self {
            size: pattern.size(),
            method: Method::choose(pattern),
        }
    }

    /// The sum over the pivots of a function of the number of entries below each.
    fn total(&self, count: impl Fn(f64) -> f64) -> f64 {
        match &self.method {
            Method::Banded { band } | Method::Reordered { band, .. } => {
                self.size as f64 * count(*band as f64)
            }
            Method::Frontal(fronts) => fronts.heights().map(|height| count(height as f64)).sum(),
        }
    }

    /// The multiplications of one real factorisation.
    pub(crate) fn cost(&self) -> f64 {
        self.total(|height| height * height)
    }

    /// The numbers in the factors, which is also the multiplications of one solve.
    pub(crate) fn entries(&self) -> f64 {
        self.total(|height| 2.0 * height + 1.0)
    }

    /// Whether a factorisation costs no more than a few solves, as on an interval.
    pub(crate) fn is_cheap(&self) -> bool {
        self.cost() <= 4.0 * self.entries()
    }

    /// Factorises `matrix` + `shift` · `mass`. `None` if a pivot vanishes.
    pub(crate) fn factorise<T: Scalar>(
        &self,
        matrix: &Sparse,
        shift: T,
        mass: &Sparse,
    ) -> Option<Lu<T>> {
        Some(Lu(match &self.method {
            Method::Banded { band } => {
                Factors::Banded(BandedLu::new(*band, |i| i, matrix, shift, mass)?)
            }
            Method::Reordered { band, places } => {
                let lu = BandedLu::new(*band, |i| places[i], matrix, shift, mass)?;
                Factors::Reordered(lu, places.clone())
            }
            Method::Frontal(fronts) => {
                Factors::Frontal(FrontalLu::new(fronts, matrix, shift, mass)?)
            }
        }))
    }
}

impl<T: Scalar> Lu<T> {
    /// Overwrites x with the solution of the system, or of its transpose.
    pub(crate) fn solve<E: Entry<T>>(&self, x: &mut [E], transposed: bool) {
        let banded = [BandedLu::solve, BandedLu::solve_transposed][usize::from(transposed)];
        match &self.0 {
            Factors::Banded(lu) => banded(lu, x),
            Factors::Reordered(lu, places) => {
                let mut y = x.to_vec();
                (x.iter().zip(&**places)).for_each(|(x, place)| y[*place] = *x);
                banded(lu, &mut y);
                (x.iter_mut().zip(&**places)).for_each(|(x, place)| *x = y[*place]);
            }
            Factors::Frontal(lu) => lu.solve(x, transposed),
        }
    }
}

impl Lu<f64> {
    /// The same for right sides of length `size`, given one after another.
    pub(crate) fn solve_many(&self, columns: &mut [f64], size: usize, transposed: bool) {
        for block in columns.chunks_mut(4 * size) {
            if block.len() == size {
                return self.solve(block, transposed);
            }
            let lanes =
                |i: usize| std::array::from_fn(|j| *block.get(j * size + i).unwrap_or(&0.0));
            let mut rows: Vec<f64x4> = (0..size).map(|i| f64x4::from_array(lanes(i))).collect();
            self.solve(&mut rows, transposed);
            for (j, column) in block.chunks_exact_mut(size).enumerate() {
                (column.iter_mut().zip(&rows)).for_each(|(x, row)| *x = row.as_array()[j]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra_sparse::{CooMatrix, CsrMatrix};

    use super::*;
    use crate::engine::linalg::{Columns, Complex, random_matrix};

    /// A random nine-point matrix on the nodes (i, j) that are kept, with a dominant diagonal.
    fn grid(
        [width, height]: [usize; 2],
        periodic: bool,
        keep: fn(usize, usize) -> bool,
        seed: u64,
    ) -> Sparse {
        let mut random = fastrand::Rng::with_seed(seed);
        let all = (0..width * height).map(|n| (n % width, n / width));
        let nodes: Vec<_> = all.filter(|(i, j)| keep(*i, *j)).collect();
        let near = |a: usize, b: usize, length: usize| {
            a.abs_diff(b) <= 1 || periodic && a.abs_diff(b) == length - 1
        };
        let mut entries = CooMatrix::new(nodes.len(), nodes.len());
        for (row, a) in nodes.iter().enumerate() {
            entries.push(row, row, 5.0);
            for (column, b) in nodes.iter().enumerate() {
                if near(a.0, b.0, width) && near(a.1, b.1, height) {
                    entries.push(row, column, random.f64() - 0.5);
                }
            }
        }
        Sparse::Rows(CsrMatrix::from(&entries))
    }

    /// Multiplies a known vector by the matrix and by its transpose, and solves for it again.
    fn check<T: Scalar + Into<Complex>>(plan: &LuPlan, matrix: &Sparse, shift: T, mass: &Sparse) {
        let lu = plan.factorise(matrix, shift, mass).unwrap();
        let exact: Vec<T> = (0..matrix.size())
            .map(|i| shift + T::from((i as f64).sin()))
            .collect();
        let mut x = vec![T::from(0.0); exact.len()];
        let mut transposed = x.clone();
        for (factor, part) in [(T::from(1.0), matrix), (shift, mass)] {
            part.for_each_entry(|i, j, value| {
                x[i] = x[i] + factor * T::from(value) * exact[j];
                transposed[j] = transposed[j] + factor * T::from(value) * exact[i];
            });
        }
        lu.solve(&mut x, false);
        lu.solve(&mut transposed, true);
        for (found, exact) in x.iter().zip(&exact).chain(transposed.iter().zip(&exact)) {
            assert!((*found + -*exact).into().norm_sqr() < 1e-24);
        }
    }

    /// Solving right sides together gives what solving them one by one does.
    fn check_many(lu: &Lu<f64>, size: usize) {
        for (count, transposed) in [(2, true), (5, false), (7, true)] {
            let mut together = random_matrix(size, count, 3);
            let mut alone = together.clone();
            lu.solve_many(together.as_mut_slice(), size, transposed);
            (0..count).for_each(|j| lu.solve(alone.col_mut(j), transposed));
            assert!((together - alone).norm() < 1e-12);
        }
    }

    #[test]
    fn every_method_solves_every_shape_and_refuses_bad_values() {
        let shapes: [fn(usize, usize) -> bool; 5] = [
            |_, _| true,
            |i, j| i.abs_diff(20).pow(2) + j.abs_diff(18).pow(2) > 50,
            |i, j| i < 20 || j < 15,
            |i, j| i != 9 && j != 30,
            |i, j| (i * i + 7 * j + i * j) % 5 < 2,
        ];
        for sides in [[1, 1], [2, 1], [90, 1], [7, 5], [80, 6], [41, 38]] {
            for (keep, periodic) in shapes
                .into_iter()
                .flat_map(|keep| [(keep, false), (keep, true)])
            {
                let [matrix, mass] = [1, 2].map(|seed| grid(sides, periodic, keep, seed));
                let symmetric = Sparse::combination([(1.0, &mass), (1.0, &mass.transposed())]);
                assert!(symmetric.is_symmetric());
                let fronts = Fronts::new(&mass, &mut Graph::new(&mass));
                let frontal = LuPlan {
                    size: mass.size(),
                    method: Method::Frontal(Arc::new(fronts)),
                };
                for plan in [LuPlan::new(&mass), frontal] {
                    check(&plan, &matrix, 0.3, &mass);
                    check(&plan, &matrix, Complex::new(0.2, 1.5), &mass);
                    check(&plan, &symmetric, 0.0, &symmetric);
                    check_many(&plan.factorise(&matrix, 0.3, &mass).unwrap(), mass.size());
                    for shift in [-1.0, f64::NAN, f64::INFINITY] {
                        assert!(plan.factorise(&mass, shift, &mass).is_none());
                    }
                }
            }
        }
    }

    #[test]
    fn the_order_keeps_the_factors_small() {
        fn shareable<T: Send + Sync + std::panic::RefUnwindSafe>() {}
        shareable::<(LuPlan, Lu<Complex>)>();
        let entries =
            |sides, periodic| LuPlan::new(&grid(sides, periodic, |_, _| true, 1)).entries();
        assert_eq!(entries([500, 1], true), 500.0 * 5.0);
        // The bands of these two, as numbered, hold 129 and 385 numbers a row.
        assert!(entries([63, 63], false) < 63.0 * 63.0 * 80.0);
        assert!(entries([191, 23], false) < 191.0 * 23.0 * 60.0);
    }
}
