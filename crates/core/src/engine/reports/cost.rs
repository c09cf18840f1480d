//! The report of the cost study.

use super::options::{Choice, Options};
use super::published::{self, Published};
use super::{Error, LiveReport, METHOD_NAMES, capped_note, method_series};
use crate::engine::problem::Problem;
use crate::engine::results::{Cell, Figure, Point, Results, Scale, Spacing, Table};
use crate::engine::study::cost::{self, Costs, Finding};

pub(super) fn options() -> Vec<Choice> {
    let help = "How many random starts each method gets. The paper takes the median of 21.";
    vec![Choice::number(["seeds", "Seeds", help], "21")]
}

fn outline(paper: Option<&Published>) -> Results {
    let against_seed = |texts, y| Figure::new(texts, Scale::integer("seed"), y, method_series(""));
    let figures = vec![
        against_seed(
            [
                "ranks",
                "Rank by seed",
                "Each mode starts from a random function of time, so the rank varies.",
            ],
            Scale::integer("last rank"),
        ),
        against_seed(
            [
                "seconds",
                "Run time by seed",
                "Assembly and solve. The methods take turns, so other load affects them alike.",
            ],
            Scale::new("seconds", Spacing::Linear),
        ),
    ];
    let mut table = Table::new(
        [
            "cost",
            "Medians over the seeds",
            "Implicit time stepping solves one system in space at every step.",
        ],
        &[
            "",
            "seconds",
            "time / Method 1",
            "rank",
            "range of ranks",
            "sweeps",
            "space solves, % of time steps",
        ],
        &METHOD_NAMES,
    );
    let mut notes = Vec::new();
    if let Some(paper) = paper {
        for (i, name) in METHOD_NAMES.into_iter().enumerate() {
            let texts = [
                "",
                paper.times[i],
                paper.ranks[i],
                "",
                paper.sweeps[i],
                paper.solves[i],
            ];
            table.rows.push(published::row(name, &texts));
        }
        notes.extend((!paper.remark.is_empty()).then(|| paper.remark.to_owned()));
    }
    Results {
        figures,
        tables: vec![table],
        notes,
        ..Results::default()
    }
}

pub(super) fn start(problem: Problem, options: &Options) -> Result<LiveReport, Error> {
    let seeds = options.count("seeds", 1, 1000)?;
    let mut outline = outline(Published::of(&problem));
    if problem.adapt {
        let note =
            "The times include placing the time cells, but the sweeps and space solves do not.";
        outline.notes.push(note.into());
    }
    Ok(LiveReport::new(outline, 3 * seeds, async move |writer| {
        cost::study(&writer.monitor, &problem, seeds, |seed, method, finding| {
            let index = method as usize;
            let Finding::Solved {
                seconds,
                rank,
                capped,
                costs,
            } = finding
            else {
                return writer.stage(format!("Seed {seed}, {}", METHOD_NAMES[index]));
            };
            if capped {
                writer.note(capped_note(method, &problem));
            }
            let results = &mut *writer.results();
            for (figure, y) in results.figures.iter_mut().zip([rank as f64, seconds]) {
                let point = Point::new(seed as f64, y, capped)
                    .with_setting("solver.method", method.name())
                    .with_setting("solver.seed", seed);
                figure.series[index].insert(point);
            }
            results.tables[0].rows[index].cells =
                row(&costs[index], &costs[0], problem.grid.t.cells);
        })
        .await
    }))
}

fn row(own: &Costs, method_1: &Costs, steps: usize) -> Vec<Cell> {
    let [lowest, highest] = own.ranks.range();
    vec![
        own.seconds.median().into(),
        (own.seconds.median() / method_1.seconds.median()).into(),
        own.ranks.median().into(),
        format!("{lowest} to {highest}").as_str().into(),
        own.sweeps.median().into(),
        (100.0 * own.space_solves.median() / steps as f64).into(),
    ]
}
