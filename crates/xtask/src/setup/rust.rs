//! The compiler for wasm, and the tools that are built from crates.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::{announce, debian_packages, tools_folder, version};
use crate::shell::{Execute, Shell, root};

/// The target of the page.
pub(crate) const WASM: &str = "wasm32-unknown-unknown";
const DEBIAN_RUST: &str = "rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22";
const BINDGEN_CRATE: &str = "crates/xtask/wasm-bindgen";

/// The newest release that Rust 1.95 compiles: trunk 0.22 needs Rust 1.96.1.
const TRUNK: &str = "0.21.14";
/// That trunk compresses pictures with libdeflate 1.23, whose AVX-512 checksums GCC 16 rejects
/// (trunk issue 1080). These switches of the library leave them out.
const WITHOUT_AVX512: &str = "-DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_AVX512VNNI \
                              -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_VPCLMULQDQ";

/// Finds a compiler with a standard library for wasm: the user's own if possible, else Debian's.
pub(super) fn compiler(shell: &mut Shell, tools: &Path) -> Result<()> {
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

/// Installs rustfmt and clippy.
pub(crate) fn linters(shell: &Shell) -> Result<()> {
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

/// Installs the wasm-bindgen of `Cargo.lock`. No other version reads the modules.
pub(super) fn wasm_bindgen(shell: &Shell) -> Result<()> {
    let lock = fs::read_to_string(root().join("Cargo.lock"))?;
    let wanted = locked_version(&lock, "wasm-bindgen").context("Cargo.lock has no wasm-bindgen")?;
    let is_installed =
        || shell.output("wasm-bindgen --version") == Some(format!("wasm-bindgen {wanted}"));
    if !is_installed() {
        announce("Compiling wasm-bindgen, once", "about a minute");
        let mut cargo = shell.command(&format!("cargo install --path {BINDGEN_CRATE}"));
        cargo.arg("--target-dir").arg(root().join("target/bindgen"));
        install(cargo)?;
        ensure!(
            is_installed(),
            "{BINDGEN_CRATE}/Cargo.toml must name version {wanted}, as Cargo.lock does"
        );
    }
    Ok(())
}

/// Installs trunk, unless the user has one as new, and sets it up for later commands.
pub(crate) fn trunk(shell: &mut Shell) -> Result<()> {
    shell.export("TRUNK_SKIP_VERSION_CHECK", "true");
    // Before 0.22, trunk stops at any value but `true` and `false` (trunk issue 1065).
    match env::var_os("NO_COLOR") {
        Some(value) if !value.is_empty() => shell.export("NO_COLOR", "true"),
        _ => shell.unset("NO_COLOR"),
    }
    if version(shell, "trunk --version") >= super::read_version(TRUNK) {
        return Ok(());
    }
    announce("Compiling trunk, once", "about five minutes");
    let mut cargo = shell.command(&format!("cargo install trunk@{TRUNK}"));
    let flags = env::var("CFLAGS").unwrap_or_default();
    cargo.env("CFLAGS", format!("{flags} {WITHOUT_AVX512}"));
    install(cargo)
}

/// Runs a `cargo install`, unoptimised: much quicker to build, and quick enough to run.
fn install(mut cargo: Command) -> Result<()> {
    let settings = [
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
        ("CARGO_PROFILE_DEV_STRIP", "true"),
        // See `build-override` in Cargo.toml.
        ("CARGO_PROFILE_DEV_BUILD_OVERRIDE_STRIP", "none"),
        ("CARGO_INCREMENTAL", "0"),
    ];
    let options = "--locked --no-default-features --debug --force --root";
    cargo.args(options.split(' ')).arg(tools_folder()?);
    cargo.envs(settings).run()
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
