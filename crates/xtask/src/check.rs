//! The linters and the tests.

use anyhow::Result;

use crate::dist;
use crate::setup::browsers::{CHROMIUM, FIREFOX, WEBKIT};
use crate::setup::rust::{self, WASM};
use crate::setup::{announce, node, python};
use crate::shell::{Execute, Shell, root};

/// Runs the linters of Rust, JavaScript and Python, with warnings denied.
pub(crate) fn lint(shell: &mut Shell) -> Result<()> {
    rust::linters(shell)?;
    node::packages(shell)?;
    python::environment(shell)?;
    announce("Linting", "at first about two minutes");
    shell.run("cargo fmt --all --check")?;
    shell.run("ruff check")?;
    shell.run("ruff format --check")?;
    shell.run("mypy")?;
    shell.run("npx eslint --max-warnings 0")?;
    shell.run("npx tsc --project tsconfig.json")?;
    shell.run("npx tsc --project tsconfig.workers.json")?;
    shell.run("cargo clippy --locked --workspace --all-targets -- --deny warnings")?;
    let page = "--workspace --exclude pgd --exclude xtask";
    shell.run(&format!(
        "cargo clippy --locked {page} --all-targets --target {WASM} -- --deny warnings"
    ))
}

/// Runs the tests of all the crates.
pub(crate) fn rust_tests(shell: &Shell) -> Result<()> {
    announce("Testing the crates", "at first about three minutes");
    shell.run("cargo test --locked --workspace --no-fail-fast")
}

/// Builds the site and runs the browser tests whose file names contain one of `filters`, or all.
pub(crate) fn browser_tests(shell: &mut Shell, debug: bool, filters: &[&str]) -> Result<()> {
    let mut files = dist::files(&root().join("tests/browser"))?;
    let wanted = |file: &str| filters.is_empty() || filters.iter().any(|part| file.contains(part));
    files.retain(|file| file.ends_with(".test.js") && wanted(file));
    anyhow::ensure!(
        !files.is_empty(),
        "no file of tests/browser matches {filters:?}"
    );

    node::packages(shell)?;
    let runs = |name: &str| files.contains(&format!("{name}.test.js"));
    CHROMIUM.provide(shell)?;
    if runs("firefox") {
        FIREFOX.provide(shell)?;
    }
    if runs("webkit") && cfg!(target_os = "linux") {
        WEBKIT.iter().try_for_each(|part| part.provide(shell))?;
    }
    dist::build(shell, debug)?;
    if runs("trunk") {
        rust::trunk(shell)?;
        if !debug {
            // With the site's own settings, trunk finds the modules compiled already.
            shell.export("TRUNK_BUILD_RELEASE", "true");
            shell.export("CARGO_ENCODED_RUSTFLAGS", dist::release_flags(shell));
        }
    }
    announce(
        "Testing in browsers",
        "for all the files about a quarter of an hour",
    );
    // One file at a time: a page and its workers already keep two cores busy.
    let mut node = shell.command("node --test --test-concurrency=1 --test-reporter=spec");
    node.args(files.iter().map(|file| format!("tests/browser/{file}")))
        .run()
}
