//! `pgd study`.

use std::time::Instant;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use pgd_core::engine::link::Link;
use pgd_core::engine::reports::{self, Choice, Kind, LiveReport};
use pgd_core::engine::results::{Figure, Results, Series};
use pgd_formula::{excerpt, write_number};

use crate::error::Error;
use crate::output::{Output, printable};
use crate::progress::ProgressLine;
use crate::source::Source;

/// A figure is printed as a table if that takes no more rows than this.
const MOST_ROWS: usize = 100;

#[derive(clap::Args)]
pub struct Options {
    /// The study to run
    #[arg(value_parser = kinds())]
    study: Kind,
    #[command(flatten)]
    source: Source,
    /// Change an option of the study, as in seeds=5; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    option: Vec<String>,
    /// List the study's options for this problem instead of running it
    #[arg(long, group = "format")]
    list_options: bool,
    /// Print every point and table cell as CSV
    #[arg(long, group = "format")]
    csv: bool,
    /// Print one JSON object, modes included
    #[arg(long, group = "format")]
    json: bool,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    let values = Kind::ALL.map(|kind| PossibleValue::new(kind.name()).help(kind.summary()));
    PossibleValuesParser::new(values).try_map(|name| Kind::find(&name).ok_or("no such study"))
}

pub fn run(options: &Options, output: &mut Output) -> Result<(), Error> {
    let (link, _) = options.source.load()?;
    let known = options.study.choices(&link.problem);
    if options.list_options {
        return output.line(&describe(&known));
    }
    let chosen = chosen_options(options, &link, &known)?;
    let mut study = reports::study(options.study, &link.problem, &chosen)?;
    finish(&mut study)?;

    let mut link = Link::new(link.problem);
    link.view.insert("view".into(), "studies".into());
    link.view
        .insert("study".into(), options.study.name().into());
    (link.view).extend(
        chosen
            .into_iter()
            .map(|(key, value)| (format!("study.{key}"), value)),
    );
    let text = match study.results() {
        results if options.csv => results.csv(&link.fragment()),
        results if options.json => results.json(&link.fragment()),
        results => printable(&summary(results)),
    };
    output.line(text.trim_end())
}

/// The options that the link holds for this study, then those of the command line.
fn chosen_options(
    options: &Options,
    link: &Link,
    known: &[Choice],
) -> Result<Vec<(String, String)>, Error> {
    let linked = |choice: &Choice| {
        let value = link.view.get(&format!("study.{}", choice.key))?;
        Some((choice.key.to_owned(), value.clone()))
    };
    let mut chosen: Vec<(String, String)> = known.iter().filter_map(linked).collect();
    for option in &options.option {
        let usage = || Error::Usage(format!("--option takes KEY=VALUE, not {}", excerpt(option)));
        let (key, value) = option.split_once('=').ok_or_else(usage)?;
        chosen.retain(|(other, _)| other != key.trim());
        chosen.push((key.trim().to_owned(), value.to_owned()));
    }
    Ok(chosen)
}

/// Runs the study to its end, showing its progress if standard error is a terminal.
fn finish(study: &mut LiveReport) -> Result<(), Error> {
    let (start, mut line) = (Instant::now(), ProgressLine::new());
    while study.step(&|| start.elapsed().as_secs_f64())? {
        line.update(|| {
            let progress = study.progress();
            format!("{:3.0}% {}", 100.0 * progress.fraction, progress.text)
        });
    }
    Ok(())
}

fn describe(known: &[Choice]) -> String {
    let describe = |choice: &Choice| {
        let values = match choice.choices.is_empty() {
            true => "NUMBER".to_owned(),
            false => choice.choices.join("|"),
        };
        let default = match choice.default.as_str() {
            "" => String::new(),
            default => format!(" Default: {default}."),
        };
        format!("{}={values}\n    {}{default}", choice.key, choice.help)
    };
    match known {
        [] => "This study has no options.".to_owned(),
        _ => known.iter().map(describe).collect::<Vec<_>>().join("\n"),
    }
}

/// The tables, or the figures as tables if there are none, and the notes; in Markdown.
fn summary(results: &Results) -> String {
    let mut blocks = Vec::new();
    for table in &results.tables {
        let rows = table.rows.iter().map(|row| {
            let cells = row.cells.iter().map(|cell| cell.text.clone());
            [row.label.clone()].into_iter().chain(cells).collect()
        });
        let rows: Vec<Vec<String>> = [table.columns.clone()].into_iter().chain(rows).collect();
        blocks.push(format!("{}\n\n{}", table.title, aligned(&rows)));
    }
    if results.tables.is_empty() {
        blocks.extend(results.figures.iter().filter_map(tabulate));
    }
    blocks.extend(results.notes.iter().cloned());
    blocks.join("\n\n")
}

fn tabulate(figure: &Figure) -> Option<String> {
    let points = figure.series.iter().flat_map(|series| &series.points);
    let mut xs: Vec<f64> = points.map(|point| point.x).collect();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    let short = |value: f64| write_number(format!("{value:.3e}").parse().unwrap_or(value));
    let row = |&x: &f64| {
        let cell = |series: &Series| match series.points.iter().find(|point| point.x == x) {
            Some(point) if point.capped => format!("{} (capped)", short(point.y)),
            point => point.map(|point| short(point.y)).unwrap_or_default(),
        };
        [short(x)]
            .into_iter()
            .chain(figure.series.iter().map(cell))
            .collect()
    };
    let labels = figure.series.iter().map(|series| series.label.clone());
    let heading = [figure.x.label.clone()].into_iter().chain(labels).collect();
    let rows: Vec<Vec<String>> = [heading].into_iter().chain(xs.iter().map(row)).collect();
    (xs.len() <= MOST_ROWS).then(|| format!("{}\n\n{}", figure.title, aligned(&rows)))
}

/// A table whose first row is its heading.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .fold(1, usize::max)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |cells: &Vec<String>| {
        let padded = cells
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:width$}"));
        format!("| {} |", padded.collect::<Vec<_>>().join(" | "))
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    lines.insert(
        1,
        line(&widths.iter().map(|&width| "-".repeat(width)).collect()),
    );
    lines.join("\n")
}
