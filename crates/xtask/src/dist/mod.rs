//! Builds the static site.

mod modules;
mod page;
mod seal;

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::Result;

pub(crate) use self::modules::release_flags;
use crate::setup::node;
use crate::shell::{Execute, Shell, root};

const SERVICE_WORKER: &str = "service-worker.js";
/// The oldest browsers that the page is for, as in `www/boot.js`. Newer syntax is rewritten for them.
const BROWSERS: &str = "chrome111,firefox121,safari16.4";

/// Writes the site to `dist/`. A debug build is quick to make, but large and slow.
pub(crate) fn build(shell: &mut Shell, debug: bool) -> Result<PathBuf> {
    let optimise = !debug && has_optimisers(shell);
    let modules = modules::build(shell, debug, optimise)?;

    let assets = root().join("target/assets");
    empty(&assets)?;
    for folder in modules.iter().chain([&root().join("www")]) {
        let names = files(folder)?.into_iter().filter(|name| is_asset(name));
        copy(folder, &assets, names)?;
    }
    let page = page::inline(&fs::read_to_string(root().join("index.html"))?, root())?;
    let page = page::join_styles(&page, &assets)?;
    if optimise {
        minify(shell, &assets)?;
    }

    let dist = root().join("dist");
    seal::seal(&page, &assets, &dist)?;
    copy(root(), &dist, ["LICENSE-MIT", "LICENSE-APACHE"])?;
    Ok(dist)
}

/// The site works without wasm-opt and esbuild, so their lack stops nothing.
fn has_optimisers(shell: &mut Shell) -> bool {
    node::optimisers(shell)
        .inspect_err(|cause| {
            eprintln!("warning: without wasm-opt and esbuild the site is larger; {cause:#}");
        })
        .is_ok()
}

/// Leaves out what only makes or checks the assets, and hidden files, which many hosts drop.
fn is_asset(name: &str) -> bool {
    let hidden = name.split('/').any(|part| part.starts_with('.'));
    !(hidden || name.ends_with(".py") || name.ends_with(".d.ts"))
}

/// Minifies the scripts and styles, but for the service worker, which is yet to be filled in.
fn minify(shell: &Shell, assets: &Path) -> Result<()> {
    let mut names = files(assets)?;
    names
        .retain(|name| name.ends_with(".css") || (name.ends_with(".js") && name != SERVICE_WORKER));
    let esbuild = format!(
        "esbuild --minify --format=esm --target={BROWSERS} --log-level=warning \
         --allow-overwrite --outdir=."
    );
    shell
        .command(&esbuild)
        .args(names)
        .current_dir(assets)
        .run()
}

/// Makes `folder` an empty folder.
fn empty(folder: &Path) -> io::Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)
}

fn copy(from: &Path, to: &Path, names: impl IntoIterator<Item: AsRef<Path>>) -> io::Result<()> {
    for name in names {
        let file = to.join(&name);
        fs::create_dir_all(file.parent().unwrap_or(to))?;
        fs::copy(from.join(name), file)?;
    }
    Ok(())
}

/// The files under `folder`, as sorted relative URLs.
pub(crate) fn files(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            names.extend(
                files(&entry.path())?
                    .iter()
                    .map(|inner| format!("{name}/{inner}")),
            );
        } else {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An empty folder for one test.
    pub(super) fn scratch(test: &str) -> PathBuf {
        let folder = std::env::temp_dir().join(format!("pgd-{test}-{}", std::process::id()));
        empty(&folder).unwrap();
        folder
    }

    #[test]
    fn hidden_files_and_sources_are_not_published() {
        for name in [
            ".DS_Store",
            "fonts/._a.woff2",
            ".idea/a.xml",
            "fonts/subset.py",
            "a.d.ts",
        ] {
            assert!(!is_asset(name), "{name}");
        }
        assert!(is_asset("fonts/a.woff2"));
    }
}
