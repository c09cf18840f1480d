//! `pgd solve`.

use std::time::Instant;

use pgd_core::engine::data::Report;
use pgd_core::engine::problem::{Problem, Settings, Strategy};
use pgd_core::engine::solver::{Record, Solver, Step, Stop};
use serde_json::json;

use crate::accuracy::Check;
use crate::error::Error;
use crate::export::Exports;
use crate::output::{Output, printable, remark};
use crate::probe::Probe;
use crate::progress::{self, ProgressLine};
use crate::source::Source;

const HEADINGS: &str = " rank  sweeps    residual      energy  stagnation       bound";

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// Print u at this point; may be repeated
    #[arg(long, value_name = "X,[Y,]T", allow_hyphen_values = true)]
    probe: Vec<String>,
    /// Print one JSON object instead of a table
    #[arg(long)]
    json: bool,
    /// Skip measuring the error
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    exports: Exports,
}

pub fn run(options: &Options, output: &mut Output) -> Result<(), Error> {
    let (link, problem) = options.source.load()?;
    let mesh = problem.mesh()?;
    let probes = options.probe.iter().map(|text| Probe::read(text, &mesh));
    let probes = probes.collect::<Result<Vec<_>, _>>()?;
    options.exports.check(&options.source.problem)?;

    let start = Instant::now();
    let mut solver = progress::finish(Solver::prepare(&problem))?;
    for warning in &solver.report().warnings {
        remark(
            "warning",
            &format!("{}: {}", warning.field, warning.message),
        );
    }
    if !options.json {
        output.line(&introduction(
            link.problem.title(),
            &problem,
            solver.report(),
        ))?;
    }
    let mut line = ProgressLine::new();
    let mut steps = 0;
    let stop = loop {
        steps += 1;
        match (solver.step()?, solver.history()) {
            (Step::Stopped(stop), _) => break stop,
            _ if output.closed && options.exports.is_empty() => return Ok(()),
            (Step::Rank, [earlier @ .., record]) if !options.json => {
                line.wipe();
                if earlier.is_empty() {
                    output.line(HEADINGS)?;
                }
                output.line(&row(record))?;
            }
            _ => line.update(|| format!("Solving: rank {}, step {steps}", solver.rank())),
        }
    };
    drop(line);
    let seconds = start.elapsed().as_secs_f64();
    if stop == Stop::MaxRank {
        remark("warning", &cap_advice(&problem.settings));
    }

    let (solution, fragment) = (solver.solution(), link.fragment());
    options
        .exports
        .write(solver.history(), &solution, &fragment)?;
    let values: Vec<f64> = probes.iter().map(|probe| probe.value(&solution)).collect();
    if !options.json {
        output.line(&conclusion(&solver, stop, seconds))?;
    }
    let check = match options.no_check || output.closed {
        true => Check::skipped(),
        false => Check::measure(&problem, solution),
    };
    if options.json {
        let report = solver.report();
        let result = json!({
            "stop": stop,
            "rank": solver.rank(),
            "seconds": seconds,
            "probes": values,
            "error": check.parts(),
            "error_note": check.note(),
            "history": solver.history(),
            "alpha": solver.alpha(),
            "bound_note": solver.bound_note(),
            "operator_terms": report.operator_terms,
            "source_terms": report.source_terms,
            "separations": report.separations,
            "warnings": report.warnings,
            "link": fragment,
        });
        output.line(&result.to_string())?;
    } else {
        output.line(&check.sentence())?;
        for (probe, value) in probes.iter().zip(values) {
            output.line(&format!("{} = {}", probe.label(), significant(value)))?;
        }
    }
    if let Some(warning) = check
        .warning(&link.problem, stop)
        .filter(|_| !output.closed)
    {
        remark("warning", &warning);
    }
    Ok(())
}

fn introduction(title: &str, problem: &Problem, report: &Report) -> String {
    let (grid, settings) = (&problem.grid, &problem.settings);
    let mut text = if title.is_empty() {
        String::new()
    } else {
        printable(title) + "\n"
    };
    let across = grid
        .y
        .map(|y| format!(" × {}", y.cells))
        .unwrap_or_default();
    text += &format!(
        "{}{across} cells in space and {} in time; method {}, strategy {}\n",
        grid.x.cells,
        grid.t.cells,
        settings.method.name(),
        settings.strategy.name(),
    );
    for separation in report
        .separations
        .iter()
        .filter(|separation| !separation.exact)
    {
        let (field, terms, error) = (&separation.field, separation.terms, separation.error);
        text += &format!(
            "{field} separated into {}, with an error of {error:.1e}\n",
            counted(terms, "term")
        );
    }
    text
}

fn row(record: &Record) -> String {
    let Record {
        rank,
        sweeps,
        residual,
        energy,
        stagnation,
        bound,
        ..
    } = record;
    let bound = bound.map_or("none".to_owned(), |bound| format!("{bound:.3e}"));
    format!("{rank:5}{sweeps:8}{residual:12.3e}{energy:12.3e}{stagnation:12.3e}{bound:>12}")
}

fn conclusion(solver: &Solver, stop: Stop, seconds: f64) -> String {
    let Some(last) = solver.history().last() else {
        return "Converged at rank 0: the data leaves nothing for a mode to add.".to_owned();
    };
    let outcome = match stop {
        Stop::Converged => "Converged at rank",
        Stop::MaxRank => "Not converged: stopped by the cap at rank",
    };
    let (note, sweeps) = (solver.bound_note(), counted(last.sweeps, "sweep"));
    format!(
        "\n{note}\n{outcome} {} after {sweeps}, in {seconds:.3} s.",
        solver.rank()
    )
}

fn cap_advice(settings: &Settings) -> String {
    let other = match settings.strategy {
        Strategy::Subspace => "solver.greedy_tolerance",
        _ => "try --set solver.strategy=subspace",
    };
    let cap = settings.max_rank;
    format!(
        "the rank reached its cap of {cap} before the run converged; raise solver.max_rank or {other}"
    )
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Seven significant digits; `--json` has them all.
fn significant(value: f64) -> String {
    pgd_formula::write_number(format!("{value:.6e}").parse().unwrap_or(value))
}
