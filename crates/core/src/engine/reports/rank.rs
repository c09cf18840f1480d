//! The report of the rank study.

mod curve;

use pgd_formula::write_number;

pub use curve::curve;

use super::best_rank::{UPDATE_CAP, strategy_series};
use super::options::{Choice, Options, refuse};
use super::{Error, LiveReport, ReportWriter};
use crate::engine::analysis::RankNeeded;
use crate::engine::problem::{Document, MAX_RANK, Parameter, Strategy};
use crate::engine::results::{Figure, Point, Results, Scale, Spacing};
use crate::engine::study::rank::{Finding, Plan};
use crate::engine::text::number;

/// What can be swept besides the parameters, so that every problem has something: keys and names.
const BUILT_IN: [(&str, &str); 3] = [
    ("domain.t_end", "end time"),
    ("mesh.x", "cells in x"),
    ("mesh.t", "time cells"),
];

/// Parameters that govern the rank, and so are swept by default where a problem has one.
const TELLING: [&str; 4] = ["Pe", "speed", "frequency", "turns"];

/// The parameter that is swept unless another is chosen.
pub fn main_parameter(file: &Document) -> Option<&Parameter> {
    let telling = TELLING.into_iter().find_map(|name| file.parameter(name));
    telling.or(file.parameters.first())
}

pub(super) fn options(file: &Document) -> Vec<Choice> {
    let parameters = file
        .parameters
        .iter()
        .map(|parameter| parameter.name.as_str());
    let keys: Vec<&str> = parameters.chain(BUILT_IN.map(|(key, _)| key)).collect();
    let mut swept = Choice::among(
        [
            "parameter",
            "Sweep",
            "A parameter, the end time or a number of cells.",
        ],
        &keys,
    );
    if let Some(main) = main_parameter(file) {
        swept.default.clone_from(&main.name);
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
            &file.settings().max_rank.min(UPDATE_CAP).to_string(),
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

/// The ends of the sweep, and whether it is logarithmic.
fn range(file: &Document, options: &Options) -> Result<([f64; 2], bool), Error> {
    let key = options.text("parameter");
    let cells = |cells: usize| [(cells / 8).max(2) as f64, cells.max(8) as f64];
    let (mut range, log) = match (file.parameter(key), key) {
        (Some(parameter), _) => (parameter.slider_range(), parameter.log),
        (None, "mesh.x") => (cells(file.grid().x.cells), true),
        (None, "mesh.t") => (cells(file.grid().t.cells), true),
        _ => ([file.grid().t.end / 8.0, file.grid().t.end], true),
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
    Ok((range, log && from.min(to) > 0.0))
}

/// What is swept, in the page's words.
fn swept_name(plan: &Plan) -> &str {
    let built_in = BUILT_IN.into_iter().find(|(key, _)| *key == plan.key);
    built_in.map_or(&plan.key, |(_, name)| name)
}

fn place(plan: &Plan, value: f64) -> String {
    format!("{} = {}", swept_name(plan), number(value))
}

fn outline(plan: &Plan, spacing: Spacing) -> Results {
    let mut series = strategy_series();
    series.retain(|series| series.dashed || plan.strategies.contains(&Strategy::ALL[series.color]));
    let title = format!("Rank for an error of {}", number(plan.accuracy));
    let caption =
        "A capped run stopped at that rank without reaching the accuracy, so it needs more.";
    let x = Scale::new(swept_name(plan), spacing);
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

/// What the options ask for, at which values, and how those are spaced.
fn plan(file: &Document, options: &Options) -> Result<(Plan, Vec<f64>, Spacing), Error> {
    let (range, log) = range(file, options)?;
    let points = options.count("points", 2, 100)?;
    let plan = Plan {
        file: file.clone(),
        key: options.text("parameter").to_owned(),
        cap: options.count("cap", 1, MAX_RANK as u32)?,
        accuracy: options.within("accuracy", 1e-7, 0.5)?,
        strategies: options.chosen("strategy", Strategy::ALL, Strategy::name),
    };
    let values = plan.values(range, log, points);
    let spacing = if log { Spacing::Log } else { Spacing::Linear };
    Ok((plan, values, spacing))
}

pub(super) fn start(file: &Document, options: &Options) -> Result<LiveReport, Error> {
    let (plan, values, spacing) = plan(file, options)?;
    let outline = outline(&plan, spacing);
    let stages = values.len() * (1 + plan.strategies.len());
    Ok(LiveReport::new(outline, stages, async move |writer| {
        let mut failures = Vec::new();
        for &value in &values {
            if let Err(error) = plot_ranks(writer, &plan, value).await {
                writer.note(format!("At {}: {error}.", place(&plan, value)));
                failures.push(error);
            }
        }
        match failures.len() == values.len() {
            true => Err(failures.remove(0)),
            false => Ok(()),
        }
    }))
}

async fn plot_ranks(writer: &ReportWriter, plan: &Plan, value: f64) -> Result<(), crate::Error> {
    let place = place(plan, value);
    let plot = |series: usize, strategy: Strategy, needed: RankNeeded| {
        let point = Point::new(value, needed.rank as f64, needed.capped)
            .with_setting(&plan.key, write_number(value))
            .with_setting("solver.strategy", strategy.name());
        writer.results().figures[0].series[series].insert(point);
    };
    writer.stage(format!("{place}, converged solution"));
    let show = |finding| match finding {
        Finding::Best(needed) => plot(plan.strategies.len(), Strategy::Subspace, needed),
        Finding::Solving(strategy) => writer.stage(format!("{place}, {}", strategy.name())),
        Finding::Needed(strategy, needed) => {
            let earlier = plan
                .strategies
                .iter()
                .take_while(|&&other| other != strategy);
            plot(earlier.count(), strategy, needed);
        }
    };
    plan.ranks_at(&writer.monitor, value, show).await
}
