//! Installs what the tasks need. Every step first looks whether it is done already.

use std::env::{self, consts::EXE_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{Execute, Shell, root};

/// The target of the page.
pub(crate) const WASM: &str = "wasm32-unknown-unknown";
const TRUNK: &str = "0.21.14";
/// Debian 12's own wasm-opt, 108, silently writes a module that does not load.
const OPTIMISERS: &str = "binaryen@132.0.0 esbuild@0.28.2";
const DEBIAN_RUST: &str = "rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22";

/// A shell that can build the page.
pub(crate) fn builder() -> Result<Shell> {
    let tools = tools_folder()?;
    let mut shell = Shell::new();
    shell.prefer(tools.join("bin"));
    shell.export("TRUNK_SKIP_VERSION_CHECK", "true");
    compiler(&mut shell, &tools)?;
    let trunk = "trunk --locked --no-default-features";
    cargo_tool(&shell, &tools, "trunk", TRUNK, trunk)?;
    let lock = fs::read_to_string(root().join("Cargo.lock"))?;
    let version =
        locked_version(&lock, "wasm-bindgen").context("Cargo.lock has no wasm-bindgen")?;
    let bindgen = "wasm-bindgen-cli --no-default-features --bin wasm-bindgen";
    cargo_tool(&shell, &tools, "wasm-bindgen", version, bindgen)?;
    optimisers(&mut shell, &tools)?;
    Ok(shell)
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

/// Finds a compiler with a standard library for wasm: the user's own if possible, else Debian's.
fn compiler(shell: &mut Shell, tools: &Path) -> Result<()> {
    let has_target = |shell: &Shell| {
        let folder = shell.output(&format!("rustc --print target-libdir --target {WASM}"));
        folder.is_some_and(|folder| Path::new(&folder).is_dir())
    };
    if has_target(shell) {
        return Ok(());
    }
    let rust = tools.join("debian-rust");
    let add_target = || shell.run(&format!("rustup target add {WASM}")).is_ok();
    if !rust.join("stamp").exists() && add_target() && has_target(shell) {
        return Ok(());
    }
    eprintln!("Using Debian's Rust, since this one has no {WASM} target.");
    debian_packages(shell, DEBIAN_RUST).with_context(|| {
        format!("neither rustup nor Debian's packages gave Rust's {WASM} target")
    })?;
    shell
        .command("bash crates/xtask/debian-rust.sh")
        .arg(&rust)
        .run()?;
    shell.prefer(rust.join("bin"));
    // Two compilers in one target folder would undo each other's work.
    shell.export("CARGO_TARGET_DIR", root().join("target/debian"));
    Ok(())
}

/// Installs a program from its crate, unoptimised: much quicker to build, quick enough to run.
fn cargo_tool(
    shell: &Shell,
    tools: &Path,
    program: &str,
    version: &str,
    source: &str,
) -> Result<()> {
    if shell.output(&format!("{program} --version")) == Some(format!("{program} {version}")) {
        return Ok(());
    }
    let install = format!("cargo install {source} --version {version} --debug --force --root");
    let settings = [
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
        ("CARGO_PROFILE_DEV_STRIP", "true"),
        ("CARGO_INCREMENTAL", "0"),
    ];
    shell.command(&install).arg(tools).envs(settings).run()
}

/// Installs wasm-opt and esbuild, where there is npm.
fn optimisers(shell: &mut Shell, tools: &Path) -> Result<()> {
    let folder = tools.join("npm");
    shell.prefer(folder.join("node_modules").join(".bin"));
    if shell.find("npm").is_none() {
        return Ok(());
    }
    let install =
        format!("npm install --no-audit --no-fund --ignore-scripts {OPTIMISERS} --prefix");
    unless_current(OPTIMISERS, &folder.join("installed"), || {
        shell.command(&install).arg(&folder).run()
    })
}

/// Installs rustfmt and clippy.
pub(crate) fn rust_linters(shell: &Shell) -> Result<()> {
    for (command, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if shell
            .output(&format!("cargo {command} --version"))
            .is_none()
        {
            shell.run(&format!("rustup component add {component}"))?;
        }
    }
    Ok(())
}

/// Installs the npm packages of `package-lock.json`.
pub(crate) fn node_packages(shell: &Shell) -> Result<()> {
    ensure!(
        shell.find("npm").is_some(),
        "the browser tests and the benchmark need Node.js 20.19 or later, with npm"
    );
    let stamp = root().join("node_modules/.installed-lock.json");
    let wanted = fs::read_to_string(root().join("package-lock.json"))?;
    unless_current(&wanted, &stamp, || shell.run("npm ci --no-audit --no-fund"))
}

/// Runs `install` unless the file `stamp` holds `wanted`, the list of what it installs.
fn unless_current(wanted: &str, stamp: &Path, install: impl FnOnce() -> Result<()>) -> Result<()> {
    if fs::read_to_string(stamp).ok().as_deref() != Some(wanted) {
        install()?;
        fs::write(stamp, wanted)?;
    }
    Ok(())
}

/// A browser that the tests drive.
pub(crate) struct Browser {
    /// The environment variable that names its program.
    variable: &'static str,
    /// Its usual commands and places.
    programs: &'static [&'static str],
    debian_package: &'static str,
}

pub(crate) const CHROMIUM: Browser = Browser {
    variable: "CHROMIUM",
    programs: &[
        "chromium",
        "google-chrome",
        "chromium-browser",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    debian_package: "chromium",
};

pub(crate) const FIREFOX: Browser = Browser {
    variable: "FIREFOX",
    programs: &[
        "firefox-esr",
        "firefox",
        "/Applications/Firefox.app/Contents/MacOS/firefox",
    ],
    debian_package: "firefox-esr",
};

/// Finds or installs a browser, and names it to later commands.
pub(crate) fn browser(shell: &mut Shell, browser: &Browser) -> Result<()> {
    let Browser {
        variable,
        programs,
        debian_package,
    } = browser;
    if env::var_os(variable).is_some() {
        return Ok(());
    }
    let advice = || format!("install {debian_package}, or set {variable} to the browser's program");
    let find = || programs.iter().find_map(|program| shell.find(program));
    if find().is_none() {
        debian_packages(shell, debian_package).with_context(advice)?;
    }
    shell.export(variable, find().with_context(advice)?);
    Ok(())
}

/// Makes a Python environment for the linters and the benchmark's baseline, and names it to later commands.
pub(crate) fn python(shell: &mut Shell) -> Result<()> {
    let folder = root().join("target/python");
    let programs = folder.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let python = programs.join(format!("python{EXE_SUFFIX}"));
    let requirements = root().join("bench/requirements.txt");
    let wanted = fs::read_to_string(&requirements)?;
    unless_current(&wanted, &folder.join("requirements.txt"), || {
        let create = || shell.command("python3 -m venv --clear").arg(&folder).run();
        if create().is_err() {
            debian_packages(shell, "python3-venv")
                .context("the linters and the benchmark need Python 3 with venv")?;
            create()?;
        }
        let install = ["-m", "pip", "install", "--quiet", "--requirement"];
        shell
            .program(&python)
            .args(install)
            .arg(&requirements)
            .run()
    })?;
    shell.export("PYTHON", python);
    shell.prefer(programs);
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
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq");
    shell.run(&format!("{apt} update"))?;
    shell.run(&format!("{apt} install --no-install-recommends {missing}"))
}

/// The version of a package in the text of `Cargo.lock`.
fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_locked_version_is_of_the_whole_name() {
        let lock =
            "name = \"ab-c\"\r\nversion = \"1.0\"\r\n\r\nname = \"ab\"\r\nversion = \"2.1\"\r\n";
        assert_eq!(locked_version(lock, "ab"), Some("2.1"));
        assert_eq!(locked_version(lock, "a"), None);
    }
}
