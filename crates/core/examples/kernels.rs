//! The solver's hot loops and the library routines they replace, as a wasm module that
//! `cargo xtask bench kernels` times. `bench/kernels.js` names them in the same order.

#[allow(dead_code, unused_imports)]
#[path = "../src/engine/linalg/mod.rs"]
mod linalg;

use std::hint::black_box;

use linalg::{Complex, Diagonals, LuPlan, Matrix, Sparse, product, transposed_product};
use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::{CooMatrix, CscMatrix, CsrMatrix};
use wide::f64x2;

/// The free nodes along a side of the rotating case.
const SIDE: usize = 31;
const NODES: usize = SIDE * SIDE;

fn filled(rows: usize, columns: usize) -> Matrix {
    Matrix::from_fn(rows, columns, |i, j| 1.0 / (1 + i + 2 * j) as f64)
}

/// A positive definite nine-point matrix, by diagonals and by entries.
fn stencil() -> (Sparse, CooMatrix<f64>) {
    let mut entries = CooMatrix::new(NODES, NODES);
    let diagonal = |index: isize| {
        let offset = (index / 3 - 1) * SIDE as isize + index % 3 - 1;
        let value = |row: usize| match row
            .checked_add_signed(offset)
            .filter(|column| *column < NODES)
        {
            None => 0.0,
            Some(column) => {
                let value = if offset == 0 { 9.0 } else { -1.0 };
                entries.push(row, column, value);
                value
            }
        };
        (offset, (0..NODES).map(value).collect::<Vec<_>>())
    };
    (
        Sparse::Diagonals(Diagonals::new((0..9).map(diagonal))),
        entries,
    )
}

/// Multiplications and additions on registers alone, with enough independent chains to fill the units.
fn peak(rounds: usize) {
    let (factor, term) = (black_box(f64x2::splat(1.0)), black_box(f64x2::splat(1e-9)));
    let (mut products, mut sums) = (black_box([factor; 6]), black_box([term; 6]));
    for _ in 0..rounds {
        products = products.map(|product| product * factor);
        sums = sums.map(|sum| sum + term);
    }
    black_box((products, sums));
}

/// Runs a kernel `repeats` times, ours or the library's, and returns the operations of one run.
#[unsafe(no_mangle)]
pub extern "C" fn run(kernel: usize, library: bool, repeats: usize) -> f64 {
    let repeat = |work: &dyn Fn()| (0..repeats).for_each(|_| work());
    let multiply = |rows: usize, depth: usize, columns: usize| {
        let (a, b) = (filled(rows, depth), filled(depth, columns));
        repeat(&|| {
            drop(black_box(if library {
                black_box(&a) * &b
            } else {
                product(black_box(&a), &b)
            }))
        });
        2 * rows * depth * columns
    };
    let operations = match kernel {
        0 => {
            repeat(&|| peak(black_box(1000)));
            24_000
        }
        1 => multiply(SIDE, SIDE, SIDE),
        2 => multiply(NODES, 50, 50),
        3 => multiply(NODES, 80, 1),
        4 => {
            let (a, x) = (filled(NODES, 80), filled(NODES, 1));
            repeat(&|| {
                drop(black_box(if library {
                    a.tr_mul(black_box(&x))
                } else {
                    transposed_product(&a, black_box(&x))
                }))
            });
            2 * NODES * 80
        }
        5 => {
            let ((ours, entries), x) = (stencil(), filled(NODES, 1));
            let theirs = CsrMatrix::from(&entries);
            repeat(&|| match library {
                true => drop(black_box(&theirs * black_box(&x))),
                false => drop(black_box(ours.apply(black_box(x.as_slice())))),
            });
            2 * NODES * 9
        }
        6 => {
            let (ours, entries) = stencil();
            let theirs = CscMatrix::from(&entries);
            repeat(&|| match library {
                true => drop(black_box(CscCholesky::factor(&theirs))),
                false => drop(black_box(LuPlan::new(&ours).factorise(&ours, 1.0, &ours))),
            });
            2 * NODES * (SIDE + 1).pow(2)
        }
        _ => {
            let (ours, _) = stencil();
            repeat(&|| {
                drop(black_box(LuPlan::new(&ours).factorise(
                    &ours,
                    Complex::new(1.0, 1.0),
                    &ours,
                )))
            });
            8 * NODES * (SIDE + 1).pow(2)
        }
    };
    operations as f64
}
