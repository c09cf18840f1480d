//! The report of the three methods side by side.

use super::published::{self, Published};
use super::{LiveReport, METHOD_NAMES, ReportWriter, capped_note, method_series};
use crate::engine::problem::{Method, Problem};
use crate::engine::results::{Figure, Gallery, Results, Scale, Series, Table};
use crate::engine::solver::Solver;
use crate::engine::study::methods::{self, Finding};

const GALLERY_MODES: usize = 6;

/// Unequal time cells are drawn at this many equal steps or more: about a thumbnail's pixels.
const GALLERY_STEPS: usize = 512;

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

pub(super) fn start(problem: Problem) -> LiveReport {
    LiveReport::new(outline(Published::of(&problem)), 3, async move |writer| {
        methods::study(&writer.monitor, &problem, |method, finding| {
            show(writer, &problem, method, finding)
        })
        .await
    })
}

fn show(writer: &ReportWriter, problem: &Problem, method: Method, finding: Finding) {
    let index = method as usize;
    match finding {
        Finding::Solving => writer.stage(METHOD_NAMES[index]),
        Finding::Iterate {
            record,
            common,
            equation,
            initial,
        } => {
            let [rank, sweeps] = [record.rank, record.sweeps].map(|count| count as f64);
            let results = &mut *writer.results();
            let values = [record.residual, sweeps, common, equation];
            for (figure, value) in results.figures.iter_mut().zip(values) {
                figure.series[index].add(rank, value);
            }
            results.figures[3].series[3 + index].add(rank, initial);
            results.tables[0].rows[index].cells = [rank, sweeps, record.residual, common]
                .map(Into::into)
                .into();
        }
        Finding::Solved(iterates) if iterates.rank() == 0 => {
            writer.note("The solution needs no modes, so there is nothing to compare.");
        }
        Finding::Solved(iterates) => {
            if iterates.is_capped() {
                writer.note(capped_note(method, problem));
            }
            for figure in &mut writer.results().figures {
                figure.series[index].cap(iterates.is_capped());
            }
            add_gallery(writer, METHOD_NAMES[index], &iterates.solver);
        }
    }
}

fn add_gallery(writer: &ReportWriter, name: &str, solver: &Solver) {
    let mesh = solver.mesh();
    let modes = (0..solver.rank().min(GALLERY_MODES)).map(|index| solver.mode(index));
    let mut gallery = Gallery {
        title: format!("First modes of {name}"),
        grid: mesh.grid(),
        modes: modes.collect(),
    };
    if !mesh.t.is_uniform() {
        let steps = &mut gallery.grid.t;
        steps.cells = steps.cells.max(GALLERY_STEPS);
        for mode in &mut gallery.modes {
            let sample = |index| mesh.t.interpolate(&mode.time, steps.node(index));
            mode.time = (0..steps.nodes()).map(sample).collect();
        }
        writer.note(format!(
            "The time cells are unequal, so the time modes are shown at {} equal steps, which can miss faster changes.",
            steps.cells
        ));
    }
    writer.results().galleries.push(gallery);
}
