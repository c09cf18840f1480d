//! The report of the PGD against time stepping.

use super::{LiveReport, conclusion};
use crate::engine::analysis::comparison::{difference, low_rank, stepping};
use crate::engine::problem::Problem;
use crate::engine::results::{Cell, Results, Table};
use crate::engine::text::number;

fn outline() -> Results {
    let table = Table::new(
        [
            "cost",
            "Time and storage",
            "Times include assembly. Time stepping can forget its past steps, but then cannot show them.",
        ],
        &["", "seconds", "MB to keep all times", "MB to keep one step"],
        &["PGD", "Crank–Nicolson"],
    );
    Results {
        tables: vec![table],
        ..Results::default()
    }
}

/// Solves a problem both ways: a table of run times and storage, notes that end with which way wins,
/// and at the end [`LiveReport::difference`].
pub fn comparison(problem: Problem) -> LiveReport {
    LiveReport::new(outline(), 3, async move |writer| {
        let monitor = &writer.monitor;
        let megabytes = |bytes: f64| Cell::from(1e-6 * bytes);

        writer.stage("PGD");
        let (solution, pgd, capped) = low_rank(monitor, &problem).await?;
        writer.results().tables[0].rows[0].label = format!("PGD, rank {}", solution.modes.len());
        writer.results().tables[0].rows[0].cells =
            vec![pgd.seconds.into(), megabytes(pgd.bytes), Cell::default()];

        writer.stage("Time stepping");
        let (full, one_step) = stepping(monitor, &problem, &solution.mesh.t).await?;
        writer.results().tables[0].rows[1].cells = vec![
            full.seconds.into(),
            megabytes(full.bytes),
            megabytes(one_step as f64),
        ];

        writer.stage("Difference");
        let found = difference(monitor, &problem, &solution).await?;
        writer.note(format!(
            "The two solutions differ by {} in L²(H¹), relative to their size.",
            number(found.relative)
        ));
        if capped {
            writer.note("The PGD hit its rank cap, so it had not converged.");
        }
        if problem.adapt {
            writer.note("The PGD's time includes placing the time cells. Time stepping is given the same cells for free.");
        }
        writer.difference.get_or_init(|| found);
        Ok(())
    })
    .concluding(conclusion::comparison)
}
