//! Python's linters, and the benchmark's baseline.

use std::env::consts::EXE_SUFFIX;
use std::fs;

use anyhow::{Context, Result};

use super::{announce, debian_packages, unless_current, version};
use crate::shell::{Execute, Shell, root};

/// As in `ruff.toml`.
const OLDEST_PYTHON: (u32, u32) = (3, 11);
/// Windows has the last two. Its `python3` may only open the shop, and then prints no version.
const COMMANDS: [&str; 3] = ["python3", "python", "py -3"];

/// Makes an environment with `bench/requirements.txt`, and names it to later commands.
pub(crate) fn environment(shell: &mut Shell) -> Result<()> {
    let folder = root().join("target/python");
    let programs = folder.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let python = programs.join(format!("python{EXE_SUFFIX}"));
    let requirements = root().join("bench/requirements.txt");
    // An environment's scripts hold its path, so it does not survive a move.
    let wanted = format!(
        "{}\n{}",
        folder.display(),
        fs::read_to_string(&requirements)?
    );
    unless_current(&wanted, &folder.join("installed"), || {
        let venv = format!("{} -m venv --clear", interpreter(shell)?);
        announce("Installing the Python packages", "half a minute");
        let create = || shell.command(&venv).arg(&folder).run();
        if create().is_err() {
            debian_packages(shell, "python3-venv").context("this Python lacks venv")?;
            create()?;
        }
        let install = ["-m", "pip", "install", "--quiet", "--requirement"];
        let mut pip = shell.program(&python);
        pip.args(install).arg(&requirements).run()
    })?;
    shell.export("PYTHON", python);
    shell.prefer(programs);
    Ok(())
}

fn interpreter(shell: &Shell) -> Result<&'static str> {
    let (major, minor) = OLDEST_PYTHON;
    COMMANDS
        .into_iter()
        .find(|command| version(shell, &format!("{command} --version")) >= Some(OLDEST_PYTHON))
        .with_context(|| {
            format!("the linters and the benchmark need Python {major}.{minor} or later")
        })
}
