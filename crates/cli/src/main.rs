//! The `pgd` command.

mod accuracy;
mod error;
mod export;
mod output;
mod probe;
mod progress;
mod solve;
mod source;
mod study;

use std::process::ExitCode;

use clap::Parser;
use pgd_core::engine::presets;

use error::Error;
use output::Output;
use source::Source;

/// Solves parabolic equations by the space-time minimal-residual Proper Generalized Decomposition.
#[derive(Parser)]
#[command(
    name = "pgd",
    version,
    after_help = "Example: pgd solve rotating --set Pe=100 --set solver.strategy=subspace"
)]
enum Command {
    /// Solve a problem and print its history
    Solve(solve::Options),
    /// Run one of the paper's experiments on a problem
    Study(study::Options),
    /// Print the fragment of a link that opens a problem in the page
    Link(Source),
    /// Print a problem as a problem file
    Show(Source),
    /// List the built-in problems
    Presets,
}

fn main() -> ExitCode {
    match run(Command::parse(), &mut Output::default()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::remark("error", &error.to_string());
            ExitCode::from(2)
        }
    }
}

fn run(command: Command, output: &mut Output) -> Result<(), Error> {
    match command {
        Command::Solve(options) => solve::run(&options, output),
        Command::Study(options) => study::run(&options, output),
        Command::Link(source) => output.line(&source.load()?.0.fragment()),
        Command::Show(source) => output.line(source.load()?.0.problem.to_json().trim_end()),
        Command::Presets => presets::all().iter().try_for_each(|preset| {
            output.line(&format!(
                "{:16}{}\n{:16}{}",
                preset.name,
                preset.file().title(),
                "",
                preset.teaches
            ))
        }),
    }
}
