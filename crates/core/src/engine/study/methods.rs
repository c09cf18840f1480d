//! The three methods side by side.

use std::rc::Rc;

use super::published::{self, Published};
use super::{METHOD_NAMES, capped_note, method_series, with_method};
use crate::Error;
use crate::engine::analysis::{Desk, Run};
use crate::engine::problem::Problem;
use crate::engine::results::{Figure, Gallery, Results, Scale, Series, Table};
use crate::engine::solver::Meter;

const GALLERY_MODES: usize = 6;

fn outline(paper: Option<&Published>) -> Results {
    let against_rank = |texts, y, series| Figure::new(texts, Scale::rank(), y, series);
    let initial = method_series(", initial condition")
        .into_iter()
        .map(Series::dashed);
    let mut figures = vec![
        against_rank(
            [
                "residual",
                "Residual",
                "Each method in its own system, so the curves are not comparable in height.",
            ],
            Scale::log("relative ℓ² residual"),
            method_series(""),
        ),
        against_rank(
            [
                "sweeps",
                "Cumulated sweeps",
                "Each sweep solves one system in space and one in time.",
            ],
            Scale::integer("sweeps"),
            method_series(""),
        ),
        against_rank(
            [
                "common-residual",
                "Residual in Method 1's system",
                "The paper's rᵢ: one yardstick for the iterates of all three methods.",
            ],
            Scale::log("rᵢ"),
            method_series(""),
        ),
        against_rank(
            [
                "parts",
                "Parts of the residual",
                "The two parts can each exceed the whole, since they partly cancel.",
            ],
            Scale::log("relative ℓ² residual"),
            method_series(", equation")
                .into_iter()
                .chain(initial)
                .collect(),
        ),
    ];
    let mut table = Table::new(
        [
            "final",
            "At the last rank",
            "Ranks and sweeps vary a little with the seed; the cost study shows how much.",
        ],
        &["", "rank", "sweeps", "own residual", "rᵢ"],
        &METHOD_NAMES,
    );
    for (index, name) in METHOD_NAMES.into_iter().enumerate() {
        let Some(paper) = paper else { break };
        let [rank, sweeps, residual] =
            [paper.ranks, paper.sweeps, paper.residuals].map(|all| all[index]);
        table
            .rows
            .push(published::row(name, &[rank, sweeps, "", residual]));
        figures[1]
            .series
            .extend(published::point(name, index, rank, sweeps));
        figures[2]
            .series
            .extend(published::point(name, index, rank, residual));
    }
    Results {
        figures,
        tables: vec![table],
        ..Results::default()
    }
}

pub(super) async fn study(desk: Rc<Desk>, problem: Problem) -> Result<(), Error> {
    desk.begin(outline(Published::of(&problem)), 3).await;
    let first = Run::new(&with_method(&problem, 0))?;
    for (index, name) in METHOD_NAMES.into_iter().enumerate() {
        desk.stage(name).await;
        let mut run = Run::new(&with_method(&problem, index))?;
        let (mut own, mut common) = (Meter::new(&run.solver), Meter::new(&first.solver));
        while run.next_iterate(&desk).await? {
            let (parts, common) = (
                own.measure(&run.solver)?,
                common.measure(&run.solver)?.total,
            );
            let Some(record) = run.solver.history().last() else {
                continue;
            };
            let (results, rank) = (&mut *desk.results(), record.rank as f64);
            let values = [
                record.residual,
                record.sweeps as f64,
                common,
                parts.equation,
            ];
            for (figure, value) in results.figures.iter_mut().zip(values) {
                figure.series[index].add(rank, value);
            }
            results.figures[3].series[3 + index].add(rank, parts.initial);
            results.tables[0].rows[index].cells =
                [rank, values[1], values[0], common].map(Into::into).into();
        }
        if run.is_capped() {
            desk.note(capped_note(name, &problem));
        }
        if run.solver.rank() == 0 {
            desk.note("The solution needs no modes, so there is nothing to compare.".into());
            continue;
        }
        let results = &mut *desk.results();
        (results.figures.iter_mut()).for_each(|figure| figure.series[index].cap(run.is_capped()));
        let modes = (0..run.solver.rank().min(GALLERY_MODES)).map(|index| run.solver.mode(index));
        results.galleries.push(Gallery {
            title: format!("First modes of {name}"),
            grid: problem.grid,
            modes: modes.collect(),
        });
    }
    Ok(())
}
