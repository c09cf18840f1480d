//! The tools from npm.

use std::fs;

use anyhow::{Context, Result, bail, ensure};

use super::{announce, tools_folder, unless_current, version};
use crate::shell::{Execute, Shell, root};

/// As in `package.json`.
const OLDEST_NODE: (u32, u32) = (20, 19);
/// Debian 12's own wasm-opt, 108, silently writes a module that does not load.
const OPTIMISERS: &str = "binaryen@132.0.0 esbuild@0.28.2";

/// Installs wasm-opt and esbuild, and names them to later commands.
pub(crate) fn optimisers(shell: &mut Shell) -> Result<()> {
    require_node(shell)?;
    let folder = tools_folder()?.join("npm");
    shell.prefer(folder.join("node_modules").join(".bin"));
    let install =
        format!("npm install --no-audit --no-fund --ignore-scripts {OPTIMISERS} --prefix");
    unless_current(OPTIMISERS, &folder.join("installed"), || {
        announce("Installing wasm-opt and esbuild, once", "a few seconds");
        shell.command(&install).arg(&folder).run()
    })
}

/// Installs the packages of `package-lock.json`.
pub(crate) fn packages(shell: &Shell) -> Result<()> {
    require_node(shell).context("the linters, the browser tests and the benchmark need Node.js")?;
    let stamp = root().join("node_modules/.installed-lock.json");
    let wanted = fs::read_to_string(root().join("package-lock.json"))?;
    unless_current(&wanted, &stamp, || {
        announce("Installing the npm packages", "a few seconds");
        shell.run("npm ci --no-audit --no-fund")
    })
}

fn require_node(shell: &Shell) -> Result<()> {
    let cure = format!(
        "install Node.js {}.{} or later, with npm",
        OLDEST_NODE.0, OLDEST_NODE.1
    );
    match version(shell, "node --version") {
        None => bail!("there is no Node.js: {cure}"),
        Some((major, minor)) if (major, minor) < OLDEST_NODE => {
            bail!("Node.js {major}.{minor} is too old: {cure}")
        }
        Some(_) => ensure!(shell.find("npm").is_some(), "there is no npm: {cure}"),
    }
    Ok(())
}
