//! Compiles the wasm modules, and generates the scripts that bind them to the browser.

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use anyhow::Result;

use super::empty;
use crate::setup::rust::WASM;
use crate::setup::{announce, unless_current};
use crate::shell::{Execute, Shell, root};

/// The name of each module in the site, and the file that cargo writes. `index.html` tells trunk the same.
const MODULES: [(&str, &str); 2] = [("pgd-ui", "pgd_ui.wasm"), ("pgd-jobs", "pgd-jobs.wasm")];

const BINDGEN: &str = "wasm-bindgen --target web --no-typescript --omit-default-module-path";
const WITHOUT_NAMES: &str = "--remove-name-section --remove-producers-section";
/// Sorting by name puts like functions side by side, where gzip saves 20 KB more. Inlining would
/// undo `#[inline(never)]`.
const WASM_OPT: &str = "wasm-opt -Oz --skip-pass=inlining-optimizing --reorder-functions-by-name \
    --strip-debug --strip-producers --enable-simd --enable-bulk-memory \
    --enable-nontrapping-float-to-int";

/// Returns a folder for each module, which holds it and its script.
pub(super) fn build(shell: &Shell, debug: bool, optimise: bool) -> Result<Vec<PathBuf>> {
    let target = root().join(
        shell
            .variable("CARGO_TARGET_DIR")
            .unwrap_or("target".into()),
    );
    let mut cargo = shell.command(&format!("cargo build --package pgd-ui --target {WASM}"));
    cargo.arg("--target-dir").arg(&target);
    if debug {
        announce("Compiling the page", "at first about a minute");
    } else {
        announce("Compiling the page", "at first about two minutes");
        cargo.arg("--profile=web");
        cargo.env("CARGO_ENCODED_RUSTFLAGS", release_flags(shell));
    }
    cargo.run()?;

    let compiled = &target.join(WASM).join(if debug { "debug" } else { "web" });
    // A debug build keeps the functions' names, and wasm-opt needs them.
    let names = if debug || optimise { "" } else { WITHOUT_NAMES };
    let bindgen = &format!("{BINDGEN} {names}");
    thread::scope(|scope| {
        let threads = MODULES.map(|(name, file)| {
            scope.spawn(move || bind(shell, name, &compiled.join(file), bindgen, optimise))
        });
        (threads.into_iter())
            .map(|thread| thread.join().expect("binding does not panic"))
            .collect()
    })
}

/// Runs wasm-bindgen and perhaps wasm-opt on a compiled module, unless they have seen it already.
fn bind(
    shell: &Shell,
    name: &str,
    compiled: &Path,
    bindgen: &str,
    optimise: bool,
) -> Result<PathBuf> {
    let folder = compiled.with_extension("bound");
    let wasm_opt = optimise.then_some(WASM_OPT);
    let recipe = (fs::metadata(compiled)?.modified()?, bindgen, wasm_opt);
    unless_current(&format!("{recipe:?}"), &folder.join(".recipe"), || {
        empty(&folder)?;
        let mut command = shell.command(&format!("{bindgen} --out-name {name} --out-dir"));
        command.arg(&folder).arg(compiled).run()?;
        let Some(wasm_opt) = wasm_opt else {
            return Ok(());
        };
        announce(&format!("Optimising {name}"), "half a minute");
        let module = folder.join(format!("{name}_bg.wasm"));
        shell
            .command(wasm_opt)
            .arg(&module)
            .arg("--output")
            .arg(&module)
            .run()
    })?;
    Ok(folder)
}

/// SIMD, and no path of this computer in the panic messages.
pub(crate) fn release_flags(shell: &Shell) -> String {
    let cargo_home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let cargo_home = cargo_home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = cargo_home
        .iter()
        .flat_map(|home| fs::read_dir(home.join("registry/src")));
    let mut folders = vec![root().to_owned()];
    folders.extend(shell.output("rustc --print sysroot").map(PathBuf::from));
    folders.extend(registries.flatten().flatten().map(|entry| entry.path()));
    let remap = |folder: &PathBuf| format!("\x1f--remap-path-prefix={}=", folder.display());
    "-Ctarget-feature=+simd128".to_owned() + &folders.iter().map(remap).collect::<String>()
}
