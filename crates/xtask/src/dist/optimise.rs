//! Runs wasm-opt and esbuild over a release build.

use std::path::Path;

use anyhow::Result;

use super::{SERVICE_WORKER, files};
use crate::shell::{Execute, Shell};

const PAGE_MODULE: &str = "pgd-ui_bg.wasm";
const JOBS_MODULE: &str = "pgd-jobs_bg.wasm";

const WASM_OPT: &str =
    "wasm-opt -Os --enable-simd --enable-bulk-memory --enable-nontrapping-float-to-int";

/// Optimises trunk's output in place.
pub(super) fn optimise(shell: &Shell, site: &Path) -> Result<()> {
    if shell.find("npm").is_none() {
        eprintln!("Without npm there is no wasm-opt or esbuild, so the site is a little larger.");
        return Ok(());
    }
    let assets = site.join("www");
    minify(shell, &assets)?;
    std::thread::scope(|scope| {
        let jobs = scope.spawn(|| wasm_opt(shell, &assets.join(JOBS_MODULE)));
        wasm_opt(shell, &assets.join(PAGE_MODULE))?;
        jobs.join().expect("optimising does not panic")
    })
}

/// Minifies the scripts and styles, but for the service worker, which is yet to be filled in.
fn minify(shell: &Shell, assets: &Path) -> Result<()> {
    let mut names = files(assets)?;
    names
        .retain(|name| name.ends_with(".css") || (name.ends_with(".js") && name != SERVICE_WORKER));
    let esbuild = "esbuild --minify --format=esm --log-level=warning --allow-overwrite --outdir=.";
    shell.command(esbuild).args(names).current_dir(assets).run()
}

fn wasm_opt(shell: &Shell, file: &Path) -> Result<()> {
    shell
        .command(WASM_OPT)
        .arg(file)
        .arg("--output")
        .arg(file)
        .run()
}
