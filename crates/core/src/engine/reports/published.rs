//! The figures printed in the paper (arXiv:1712.07256, sections 6 and 7), to show beside ours.

use pgd_formula::read_number;

use crate::engine::presets;
use crate::engine::problem::{Problem, Settings};
use crate::engine::results::{Cell, Row, Series};

/// What the paper says of one test case, in its own precision. Triples are for Methods 1, 2, 3.
pub(super) struct Published {
    preset: &'static str,
    pub ranks: [&'static str; 3],
    pub sweeps: [&'static str; 3],
    /// rᵢ at convergence.
    pub residuals: [&'static str; 3],
    /// Run times over Method 1's.
    pub times: [&'static str; 3],
    /// Space solves per time step, in percent.
    pub solves: [&'static str; 3],
    /// What the errors are of, and their sizes in the two norms.
    pub errors: (&'static str, [&'static str; 2]),
    /// Where the share of solves does not follow from the counts; else empty.
    pub remark: &'static str,
    /// What is known of why our ranks and sweeps differ, and our orders; may be empty.
    pub on_counts: &'static str,
    pub on_orders: &'static str,
}

/// The orders in space, then in time, each in the two norms. The paper gives them for all cases.
pub(super) const ORDERS: [[f64; 2]; 2] = [[1.0, 2.0], [2.0, 1.0]];

const RANDOM_START: &str =
    "The counts depend on how the random start is drawn, which the paper does not say.";

const CASES: [Published; 3] = [
    Published {
        preset: "heat",
        ranks: ["13", "15", "17"],
        sweeps: ["about 50", "about 50", "about 90"],
        residuals: ["4e-5", "4e-4", "1e-4"],
        times: ["1", "0.92", "1.17"],
        solves: ["0.25", "0.25", ""],
        errors: ("All methods", ["2e-4", "5e-4"]),
        remark: "The published share of 0.25% is of about 50 solves and 8192 steps, which makes 0.6%.",
        on_counts: RANDOM_START,
        on_orders: "The solution holds sin(1000πt), which the time meshes of the fit do not resolve; finer ones give the published order.",
    },
    Published {
        preset: "oscillating",
        ranks: ["16 to 21"; 3],
        sweeps: ["about 80", "about 80", "about 120"],
        residuals: ["9e-5", "1e-4", "2e-4"],
        times: ["1", "1.01", "0.82"],
        solves: ["0.5", "0.5", ""],
        errors: ("Method 1 against the others", ["about 5e-5", "about 5e-4"]),
        remark: "The published share of 0.5% is of about 80 solves and 8192 steps, which makes 1%.",
        on_counts: RANDOM_START,
        on_orders: "",
    },
    Published {
        preset: "rotating",
        ranks: ["94", "97", "49"],
        sweeps: ["about 750"; 3],
        residuals: ["2e-5", "7e-5", "3e-3"],
        times: ["1", "1.02", "0.38"],
        solves: ["73"; 3],
        errors: ("Method 1 − Method 3", ["100 × that of Method 2"; 2]),
        remark: "",
        on_counts: "At the paper's rank of 94, Method 1 has the paper's residual: the curves agree, but the stopping test fires later here, and we do not know why.",
        on_orders: "The Gaussian is about one cell wide on the meshes of the fit; finer ones come nearer to the published orders.",
    },
];

impl Published {
    /// The test case that `problem` is, whatever its method and seed.
    pub fn of(problem: &Problem) -> Option<&'static Published> {
        CASES.iter().find(|case| {
            let preset = presets::find(case.preset).and_then(|file| file.check().ok());
            preset.is_some_and(|mut preset| {
                let Settings { method, seed, .. } = problem.settings;
                preset.settings = Settings {
                    method,
                    seed,
                    ..preset.settings
                };
                preset == *problem
            })
        })
    }
}

fn value(text: &str) -> Option<f64> {
    read_number(text.trim_start_matches("about ")).ok()
}

/// The least and the greatest number that a quoted figure stands for.
pub(super) fn range(text: &str) -> Option<[f64; 2]> {
    let (low, high) = text.split_once(" to ").unwrap_or((text, text));
    Some([value(low)?, value(high)?])
}

/// A table row of quoted figures.
pub(super) fn row(label: &str, texts: &[&str]) -> Row {
    let cell = |&text: &&str| Cell {
        value: value(text),
        ..text.into()
    };
    Row {
        published: true,
        ..Row::new(
            &format!("{label} (published)"),
            texts.iter().map(cell).collect(),
        )
    }
}

/// A series of one quoted point, if both its coordinates are numbers.
pub(super) fn point(label: &str, color: usize, x: &str, y: &str) -> Option<Series> {
    let mut series = Series::new(&format!("{label} (published)"), color);
    series.published = true;
    series.add(value(x)?, value(y)?);
    Some(series)
}
