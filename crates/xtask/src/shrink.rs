//! Makes a release build smaller, without making it slower.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use lzma_rust2::{LzmaOptions, LzmaWriter};
use wasmparser::{KnownCustom, Name, Parser, Payload, TypeRef};

use crate::dist::{self, SERVICE_WORKER};
use crate::shell::{Run, Shell};

const PAGE_MODULE: &str = "pgd-ui_bg.wasm";
const JOBS_MODULE: &str = "pgd-jobs_bg.wasm";

/// Small functions, with similar ones side by side, compress best.
const WASM_OPT: &str = "wasm-opt -Os --one-caller-inline-max-function-size 30 \
    --reorder-functions-by-name --enable-simd --enable-bulk-memory --enable-nontrapping-float-to-int";

/// The standard library's functions that word a panic and never return, or the modules of such.
const PANICS: [&str; 7] = [
    "::panicking::",
    "::slice::index::slice_index_fail",
    "::str::slice_error_fail",
    "::option::unwrap_failed",
    "::option::expect_failed",
    "::result::unwrap_failed",
    "::slice::copy_from_slice_impl::len_mismatch_fail",
];

/// Optimises trunk's output, and packs the page's module for `www/lzma.js`.
pub(crate) fn shrink(shell: &Shell, site: &Path) -> Result<()> {
    let assets = site.join("www");
    if shell.find("npm").is_some() {
        minify(shell, &assets)?;
        std::thread::scope(|scope| {
            let jobs = scope.spawn(|| optimise(shell, &assets.join(JOBS_MODULE)));
            optimise(shell, &assets.join(PAGE_MODULE))?;
            jobs.join().expect("optimising does not panic")
        })?;
    } else {
        eprintln!("Without npm there is no wasm-opt or esbuild, so the site is a little larger.");
    }
    let packed = format!("{PAGE_MODULE}.lzma");
    fs::write(
        assets.join(&packed),
        pack(&fs::read(assets.join(PAGE_MODULE))?)?,
    )?;
    fs::remove_file(assets.join(PAGE_MODULE))?;
    let page = fs::read_to_string(site.join("index.html"))?;
    Ok(fs::write(
        site.join("index.html"),
        page.replace(PAGE_MODULE, &packed),
    )?)
}

/// Minifies the scripts and styles, but for the service worker, which is yet to be filled in.
fn minify(shell: &Shell, assets: &Path) -> Result<()> {
    let mut names = dist::files(assets)?;
    names
        .retain(|name| name.ends_with(".css") || (name.ends_with(".js") && name != SERVICE_WORKER));
    let esbuild = "esbuild --minify --format=esm --log-level=warning --allow-overwrite --outdir=.";
    shell.command(esbuild).args(names).current_dir(assets).run()
}

fn optimise(shell: &Shell, file: &Path) -> Result<()> {
    let mut module = fs::read(file)?;
    trap_at_once(&mut module)?;
    fs::write(file, module)?;
    shell
        .command(WASM_OPT)
        .arg(file)
        .arg("--output")
        .arg(file)
        .run()
}

/// A panic in the browser traps, and nobody sees its message. This makes it trap before the message
/// is put together, so that wasm-opt drops that code from every caller. The checks all stay.
fn trap_at_once(module: &mut [u8]) -> Result<()> {
    const NO_LOCALS: u8 = 0x00;
    const UNREACHABLE: u8 = 0x00;
    let (mut imported, mut bodies, mut panics) = (0, Vec::new(), Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.range()),
            Payload::CustomSection(section) => {
                let KnownCustom::Name(tables) = section.as_known() else {
                    continue;
                };
                for table in tables {
                    let Name::Function(functions) = table? else {
                        continue;
                    };
                    let functions = functions.into_iter().flatten();
                    panics.extend(
                        functions
                            .filter(|f| words_a_panic(f.name))
                            .map(|f| f.index as usize),
                    );
                }
            }
            _ => {}
        }
    }
    for index in panics {
        // A body keeps its length and its final `end`.
        let body = &bodies[index - imported];
        module[body.start] = NO_LOCALS;
        module[body.start + 1..body.end - 1].fill(UNREACHABLE);
    }
    Ok(())
}

fn words_a_panic(function: &str) -> bool {
    let path = function
        .strip_prefix("core")
        .and_then(|rest| Some(&rest[rest.find("::")?..]));
    path.is_some_and(|path| PANICS.iter().any(|panic| path.starts_with(panic)))
}

fn pack(module: &[u8]) -> Result<Vec<u8>> {
    let options = LzmaOptions {
        // Wasm code is not aligned, so a byte's position says nothing about it.
        pb: 0,
        nice_len: 273,
        ..LzmaOptions::with_preset(6)
    };
    let mut writer = LzmaWriter::new_use_header(Vec::new(), &options, Some(module.len() as u64))?;
    writer.write_all(module)?;
    Ok(writer.finish()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_standard_librarys_panics_are_cut() {
        assert!(words_a_panic(
            "core[c5930c85a12de822]::panicking::panic_bounds_check"
        ));
        assert!(words_a_panic(
            "core::option::unwrap_failed::h8020840c63be21ee"
        ));
        for other in [
            "std::panicking::panic_count::is_zero_slow_path",
            "core::ptr::drop_in_place::<core::panicking::AssertKind>",
            "pgd_core::panicking::stop",
        ] {
            assert!(!words_a_panic(other), "{other}");
        }
    }
}
