//! Run times, ranks and space solves of the three methods over many seeds.

use std::rc::Rc;

use super::options::{Choice, Options};
use super::published::{self, Published};
use super::{METHOD_NAMES, capped_note, method_series, with_method};
use crate::Error;
use crate::engine::analysis::{Desk, Run};
use crate::engine::problem::Problem;
use crate::engine::results::{Cell, Figure, Point, Results, Scale, Spacing, Table};

pub(super) fn options() -> Vec<Choice> {
    let help = "How many random starts each method gets. The paper takes the median of 21.";
    vec![Choice::number(["seeds", "Seeds", help], "21")]
}

pub(super) fn seeds(options: &Options) -> Result<usize, super::Error> {
    options.count("seeds", 1, 1000)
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
        table
            .rows
            .extend(METHOD_NAMES.into_iter().enumerate().map(|(i, name)| {
                published::row(
                    name,
                    &[
                        "",
                        paper.times[i],
                        paper.ranks[i],
                        "",
                        paper.sweeps[i],
                        paper.solves[i],
                    ],
                )
            }));
        notes.extend((!paper.remark.is_empty()).then(|| paper.remark.to_owned()));
    }
    Results {
        figures,
        tables: vec![table],
        notes,
        ..Results::default()
    }
}

/// Values in increasing order.
#[derive(Default)]
struct Sample(Vec<f64>);

impl Sample {
    fn add(&mut self, value: f64) {
        self.0
            .insert(self.0.partition_point(|&old| old < value), value);
    }

    fn median(&self) -> f64 {
        0.5 * (self.0[(self.0.len() - 1) / 2] + self.0[self.0.len() / 2])
    }
}

pub(super) async fn study(desk: Rc<Desk>, problem: Problem, seeds: usize) -> Result<(), Error> {
    desk.begin(outline(Published::of(&problem)), 3 * seeds)
        .await;
    // For each method: seconds, ranks, sweeps and space solves.
    let mut samples: [[Sample; 4]; 3] = Default::default();
    for seed in 0..seeds {
        for (index, name) in METHOD_NAMES.into_iter().enumerate() {
            desk.stage(&format!("Seed {seed}, {name}")).await;
            let mut problem = with_method(&problem, index);
            problem.settings.seed = seed as u64;
            let start = desk.seconds().await;
            let run = Run::solve(&desk, &problem).await?;
            let seconds = desk.seconds().await - start;

            let last = run.solver.history().last();
            let counts = last.map_or([0; 3], |record| {
                [record.rank, record.sweeps, record.space_solves]
            });
            let values = [seconds]
                .into_iter()
                .chain(counts.map(|count| count as f64));
            samples[index]
                .iter_mut()
                .zip(values)
                .for_each(|(sample, value)| sample.add(value));
            if run.is_capped() {
                desk.note(capped_note(name, &problem));
            }
            let results = &mut *desk.results();
            for (figure, y) in results.figures.iter_mut().zip([counts[0] as f64, seconds]) {
                let settings = vec![
                    (
                        "solver.method".into(),
                        problem.settings.method.name().into(),
                    ),
                    ("solver.seed".into(), seed.to_string()),
                ];
                figure.series[index].insert(Point {
                    x: seed as f64,
                    y,
                    capped: run.is_capped(),
                    settings,
                });
            }
            results.tables[0].rows[index].cells =
                row(&samples[index], &samples[0][0], problem.grid.t.cells);
        }
    }
    Ok(())
}

fn row(samples: &[Sample; 4], first_seconds: &Sample, steps: usize) -> Vec<Cell> {
    let [seconds, rank, sweeps, solves] = samples.each_ref().map(Sample::median);
    let ranks = &samples[1].0;
    vec![
        seconds.into(),
        (seconds / first_seconds.median()).into(),
        rank.into(),
        format!("{} to {}", ranks[0], ranks[ranks.len() - 1])
            .as_str()
            .into(),
        sweeps.into(),
        (100.0 * solves / steps as f64).into(),
    ]
}
