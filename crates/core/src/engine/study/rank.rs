//! The rank needed for one accuracy as a parameter changes.

use std::rc::Rc;

use pgd_formula::write_number;

use super::options::{Choice, Options, refuse};
use crate::Error;
use crate::engine::analysis::{Desk, Follower, Optimum, Run, strategy_series};
use crate::engine::problem::{Document, MAX_RANK, Problem, Strategy};
use crate::engine::results::{Figure, Point, Results, Scale, Spacing};
use crate::engine::text::number;

/// What can be swept besides the parameters, so that every problem has something.
const BUILT_IN: [&str; 3] = ["domain.t_end", "mesh.x", "mesh.t"];

/// Parameters that govern the rank, and so are swept by default where a problem has one.
const TELLING: [&str; 4] = ["Pe", "speed", "frequency", "turns"];

/// Runs get a tolerance this far below the accuracy, so that they reach it before they stop.
const TIGHTER: f64 = 1e-3;

/// The default cap. The cost of `update` grows with about the fourth power of its cap.
const USUAL_CAP: usize = 80;

pub(super) fn options(file: &Document) -> Vec<Choice> {
    let parameters = file
        .parameters
        .iter()
        .map(|parameter| parameter.name.as_str());
    let keys: Vec<&str> = parameters.chain(BUILT_IN).collect();
    let mut swept = Choice::among(
        [
            "parameter",
            "Sweep",
            "A parameter, the end time or a number of cells.",
        ],
        &keys,
    );
    if let Some(telling) = TELLING.into_iter().find(|name| keys.contains(name)) {
        swept.default = telling.into();
    }
    let strategies = [&["all"], &Strategy::ALL.map(Strategy::name)[..]].concat();
    vec![
        swept,
        Choice::number(
            [
                "from",
                "From",
                "The first value; by default the start of the parameter's slider.",
            ],
            "",
        ),
        Choice::number(
            [
                "to",
                "To",
                "The last value; by default the end of the parameter's slider.",
            ],
            "",
        ),
        Choice::number(
            [
                "points",
                "Points",
                "How many values, spaced as on the parameter's slider.",
            ],
            "7",
        ),
        Choice::number(
            [
                "accuracy",
                "Accuracy",
                "The relative error in L²(H¹) to reach, against a converged solution.",
            ],
            "1e-3",
        ),
        Choice::number(
            [
                "cap",
                "Rank cap",
                "A run that has not reached the accuracy by this rank is marked as capped.",
            ],
            &file.solver.max_rank.min(USUAL_CAP).to_string(),
        ),
        Choice::among(
            [
                "strategy",
                "Strategy",
                "Which strategies to draw over the best possible rank.",
            ],
            &strategies,
        ),
    ]
}

pub(super) struct Plan {
    file: Document,
    key: String,
    values: Vec<f64>,
    spacing: Spacing,
    accuracy: f64,
    cap: usize,
    strategies: Vec<usize>,
}

impl Plan {
    pub fn new(file: &Document, options: &Options) -> Result<Self, super::Error> {
        let key = options.text("parameter");
        let cells = |cells: usize| [(cells / 8).max(2) as f64, cells.max(8) as f64];
        let (mut range, log) = match (file.parameter(key), key) {
            (Some(parameter), _) => (parameter.slider_range(), parameter.log),
            (None, "mesh.x") => (cells(file.mesh.x), true),
            (None, "mesh.t") => (cells(file.mesh.t), true),
            _ => ([file.domain.t_end / 8.0, file.domain.t_end], true),
        };
        for (end, key) in range.iter_mut().zip(["from", "to"]) {
            if !options.text(key).is_empty() {
                *end = options.within(key, -1e100, 1e100)?;
            }
        }
        let [from, to] = range;
        if from == to {
            return Err(refuse(
                "to",
                format!("the sweep starts and ends at {}", number(to)),
            ));
        }
        let (log, points) = (log && from.min(to) > 0.0, options.count("points", 2, 100)?);
        let value = |index: usize| {
            let share = index as f64 / (points - 1) as f64;
            let value = if log {
                from * (to / from).powf(share)
            } else {
                from + share * (to - from)
            };
            // Round numbers read better in a link, as long as they stay apart.
            let gap = if log {
                value * (to / from).ln()
            } else {
                to - from
            }
            .abs()
                / points as f64;
            let digits = (2.0 - gap.log10().floor()).clamp(-100.0, 100.0) as i32;
            match index {
                _ if key.starts_with("mesh.") => value.round(),
                0 => from,
                _ if index == points - 1 => to,
                _ => format!("{}e{}", (value * 10f64.powi(digits)).round(), -digits)
                    .parse()
                    .unwrap_or(value),
            }
        };
        let mut values: Vec<f64> = (0..points).map(value).collect();
        values.dedup();
        let chosen = |&index: &usize| {
            ["all", Strategy::ALL[index].name()].contains(&options.text("strategy"))
        };
        Ok(Plan {
            file: file.clone(),
            key: key.to_owned(),
            values,
            spacing: if log { Spacing::Log } else { Spacing::Linear },
            cap: options.count("cap", 1, MAX_RANK as u32)?,
            accuracy: options.within("accuracy", 1e-7, 0.5)?,
            strategies: (0..Strategy::ALL.len()).filter(chosen).collect(),
        })
    }

    fn outline(&self) -> Results {
        let mut series = strategy_series();
        series.retain(|series| series.dashed || self.strategies.contains(&series.color));
        let title = format!("Rank for an error of {}", number(self.accuracy));
        let caption =
            "A capped run stopped at that rank without reaching the accuracy, so it needs more.";
        let x = Scale::new(&self.key, self.spacing);
        Results {
            figures: vec![Figure::new(
                ["rank", &title, caption],
                x,
                Scale::integer("rank"),
                series,
            )],
            ..Results::default()
        }
    }
}

pub(super) async fn study(desk: Rc<Desk>, plan: Plan) -> Result<(), Error> {
    desk.begin(
        plan.outline(),
        plan.values.len() * (1 + plan.strategies.len()),
    )
    .await;
    let mut failures = Vec::new();
    for &value in &plan.values {
        if let Err(error) = measure(&desk, &plan, value).await {
            desk.note(format!("At {} = {}: {error}.", plan.key, number(value)));
            failures.push(error);
        }
    }
    match failures.len() == plan.values.len() {
        true => Err(failures.remove(0)),
        false => Ok(()),
    }
}

/// Plots the ranks at one value of the parameter.
async fn measure(desk: &Desk, plan: &Plan, value: f64) -> Result<(), Error> {
    let place = format!("{} = {}", plan.key, number(value));
    desk.stage(&format!("{place}, converged solution")).await;
    let mut file = plan.file.clone();
    file.set(&plan.key, &write_number(value))?;
    let mut problem = file.check()?;
    let plot = |series: usize, strategy: Strategy, (rank, capped): (usize, bool)| {
        let settings = vec![
            (plan.key.clone(), write_number(value)),
            ("solver.strategy".into(), strategy.name().into()),
        ];
        let point = Point {
            x: value,
            y: rank as f64,
            capped,
            settings,
        };
        desk.results().figures[0].series[series].insert(point);
    };
    let optimum = Optimum::new(desk, &problem, plan.accuracy).await?;
    let best = optimum.rank_for(plan.accuracy);
    plot(
        plan.strategies.len(),
        Strategy::Subspace,
        (best.unwrap_or(optimum.errors.len()), best.is_none()),
    );
    problem.settings.max_rank = plan.cap;
    problem.settings.greedy_tolerance = TIGHTER * plan.accuracy;
    for (series, &index) in plan.strategies.iter().enumerate() {
        problem.settings.strategy = Strategy::ALL[index];
        desk.stage(&format!("{place}, {}", Strategy::ALL[index].name()))
            .await;
        plot(
            series,
            Strategy::ALL[index],
            rank_needed(desk, &problem, &optimum, plan.accuracy).await?,
        );
    }
    Ok(())
}

/// The first rank within `accuracy`; or else the last rank, marked as capped.
async fn rank_needed(
    desk: &Desk,
    problem: &Problem,
    optimum: &Optimum,
    accuracy: f64,
) -> Result<(usize, bool), Error> {
    let (mut run, mut follower) = (Run::new(problem)?, Follower::new(&optimum.distance));
    let mut untried = 0;
    loop {
        // An iterate that added several modes may be accurate enough without its smallest.
        for rank in untried.min(run.solver.rank())..=run.solver.rank() {
            if follower.measure(&[&run], rank)?.relative()[0] <= accuracy {
                return Ok((rank, false));
            }
        }
        untried = run.solver.rank() + 1;
        if !run.next_iterate(desk).await? {
            return Ok((run.solver.rank(), true));
        }
    }
}
