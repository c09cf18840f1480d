//! Installs what the tasks need. Every step first looks whether it is done already.

pub(crate) mod browsers;
pub(crate) mod node;
pub(crate) mod python;
pub(crate) mod rust;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::shell::Shell;

/// A shell that can build the page.
pub(crate) fn builder() -> Result<Shell> {
    let tools = tools_folder()?;
    let mut shell = Shell::new();
    shell.prefer(tools.join("bin"));
    rust::compiler(&mut shell, &tools)?;
    rust::wasm_bindgen(&shell)?;
    Ok(shell)
}

/// Says what comes next, and how long it takes on two idle cores.
pub(crate) fn announce(step: &str, time: &str) {
    eprintln!("==> {step}: {time} on two cores.");
}

/// Where the tools go: outside the checkout, so that all checkouts share them.
fn tools_folder() -> Result<PathBuf> {
    let variable = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    let cache = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let folder = variable("WASM_TOOLS")
        .or_else(|| Some(cache()?.join("wasm-tools")))
        .context("there is no home folder: set WASM_TOOLS to a folder for the build tools")?;
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    Ok(std::path::absolute(folder)?)
}

/// Runs `make` unless the file `stamp` holds `wanted`, which describes what it makes.
pub(crate) fn unless_current(
    wanted: &str,
    stamp: &Path,
    make: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if fs::read_to_string(stamp).ok().as_deref() != Some(wanted) {
        // A step that is interrupted must not pass for the one before it.
        let _ = fs::remove_file(stamp);
        make()?;
        fs::write(stamp, wanted)?;
    }
    Ok(())
}

/// Installs those of `packages` that are missing, through sudo unless this is root.
fn debian_packages(shell: &Shell, packages: &str) -> Result<()> {
    let installed = |package: &&str| {
        let status = shell.output(&format!("dpkg-query -Wf ${{db:Status-Status}} {package}"));
        status.as_deref() == Some("installed")
    };
    let missing: Vec<_> = packages
        .split(' ')
        .filter(|package| !installed(package))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    let missing = missing.join(" ");
    ensure!(
        shell.find("apt-get").is_some(),
        "there is no apt-get to install {missing}"
    );
    let sudo = match shell.output("id -u").as_deref() {
        Some("0") => "",
        _ if shell.find("sudo").is_some() => "sudo",
        _ => bail!("ask an administrator to run `apt-get install {missing}`"),
    };
    announce(&format!("Installing {missing}"), "about a minute");
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq");
    shell.run(&format!("{apt} update"))?;
    shell.run(&format!("{apt} install --no-install-recommends {missing}"))
}

/// The first two numbers of the version that a command prints, as in `v20.19.1` or `Python 3.11.7`.
fn version(shell: &Shell, line: &str) -> Option<(u32, u32)> {
    read_version(&shell.output(line)?)
}

fn read_version(text: &str) -> Option<(u32, u32)> {
    let mut numbers = text
        .split(|character: char| !character.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok());
    numbers.next().zip(numbers.next())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_read_as_numbers() {
        assert_eq!(read_version("v20.9.0"), Some((20, 9)));
        assert_eq!(read_version("Python 3.14.0rc1"), Some((3, 14)));
        assert_eq!(read_version("trunk 0.22.0-beta.1"), Some((0, 22)));
        assert_eq!(read_version("Python"), None);
    }
}
