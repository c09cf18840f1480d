//! The project's chores: `cargo xtask help` lists them.

mod check;
mod dist;
mod serve;
mod setup;
mod shell;

use std::env;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use crate::shell::Execute;

const USAGE: &str = "\
Usage: cargo xtask TASK          Each task first installs what it needs.

  serve [--debug] [--port N]     build the site and serve it to this computer
  dist [--debug]                 write the static site to dist/
  trunk ARGUMENT...              run trunk: `trunk serve` reloads the page after each edit
  test                           lint, then run the Rust tests and the browser tests
  lint                           run rustfmt, ruff, mypy, eslint, tsc and clippy
  browser [--debug] [NAME]...    run the browser tests, or the files whose names contain a NAME
  bench [SECTION]...             measure all, or some of: speed everyday kernels scaling memory interaction rank-curve size

--debug builds much sooner, but the page is large and slow.";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match run(arguments.iter().map(String::as_str).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(mut words: Vec<&str>) -> Result<()> {
    let debug = words.contains(&"--debug");
    words.retain(|word| *word != "--debug");
    match (words.as_slice(), debug) {
        (["serve"], _) => serve::serve(&dist::build(&mut setup::builder()?, debug)?, None),
        (["serve", "--port", port], _) => {
            let port = port
                .parse()
                .with_context(|| format!("`{port}` is not a port number"))?;
            serve::serve(&dist::build(&mut setup::builder()?, debug)?, Some(port))
        }
        (["dist"], _) => {
            let site = dist::build(&mut setup::builder()?, debug)?;
            println!("The site is in {}", site.display());
            Ok(())
        }
        (["trunk", arguments @ ..], false) => {
            let mut shell = setup::builder()?;
            setup::rust::trunk(&mut shell)?;
            shell.command("trunk").args(arguments).run()
        }
        (["test"], false) => {
            let mut shell = setup::builder()?;
            check::lint(&mut shell)?;
            check::rust_tests(&shell)?;
            check::browser_tests(&mut shell, false, &[])
        }
        (["lint"], false) => check::lint(&mut setup::builder()?),
        (["browser", filters @ ..], _) => {
            check::browser_tests(&mut setup::builder()?, debug, filters)
        }
        (["bench", sections @ ..], false) => bench(sections),
        ([] | ["help" | "--help" | "-h"], _) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("these arguments name no task\n\n{USAGE}"),
    }
}

/// Builds the page and the native programs, and hands over to `bench/main.js`.
fn bench(sections: &[&str]) -> Result<()> {
    let mut shell = setup::builder()?;
    setup::node::packages(&shell)?;
    setup::browsers::CHROMIUM.provide(&mut shell)?;
    setup::python::environment(&mut shell)?;
    dist::build(&mut shell, false)?;
    shell.command("node bench/main.js").args(sections).run()
}
