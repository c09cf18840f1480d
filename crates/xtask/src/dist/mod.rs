//! Builds the static site.
//!
//! Everything but `index.html` and the service worker goes into one folder that is named after its
//! contents. Its files name each other by relative URLs, so no cache can mix two builds.

mod optimise;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Result, ensure};

use crate::shell::{Execute, Shell, root};

const SERVICE_WORKER: &str = "service-worker.js";
/// The text in the service worker that is replaced by the description of the build.
const PLACEHOLDER: &str = r#"{ folder: "", files: [""] }"#;

/// Writes the site to `dist/`. A debug build is quick to make, but large and slow.
pub(crate) fn build(shell: &Shell, debug: bool) -> Result<PathBuf> {
    let mut trunk = shell.command("trunk build");
    // Its backtraces only bury the message of the compiler.
    trunk.env("RUST_LIB_BACKTRACE", "0");
    if !debug {
        trunk
            .arg("--release")
            .env("CARGO_ENCODED_RUSTFLAGS", release_flags(shell));
    }
    trunk.run()?;
    let (site, dist) = (root().join("target/site"), root().join("dist"));
    if !debug {
        optimise::optimise(shell, &site)?;
    }
    seal(&site, &dist)?;
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(root().join(licence), dist.join(licence))?;
    }
    Ok(dist)
}

/// SIMD, and no path of this computer in the panic messages.
fn release_flags(shell: &Shell) -> String {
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

/// Turns trunk's output in `site` into the finished site in `dist`.
fn seal(site: &Path, dist: &Path) -> Result<()> {
    let page = fs::read_to_string(site.join("index.html"))?;
    // Trunk leaves the link to the crate in place when it injects no script.
    let lines = page.split_inclusive('\n');
    let page: String = lines
        .filter(|line| !line.contains("<link data-trunk"))
        .collect();
    let assets = site.join("www");
    let mut names = files(&assets)?;
    // Scripts that make the assets are not assets.
    names.retain(|name| !name.ends_with(".py") && !name.ends_with(".d.ts"));

    let mut hasher = DefaultHasher::new();
    page.hash(&mut hasher);
    for name in &names {
        (name, fs::read(assets.join(name))?).hash(&mut hasher);
    }
    let folder = format!("build-{:012x}", hasher.finish() >> 16);
    names.retain(|name| name != SERVICE_WORKER);

    if dist.exists() {
        fs::remove_dir_all(dist)?;
    }
    for name in &names {
        let file = dist.join(&folder).join(name);
        fs::create_dir_all(file.parent().unwrap_or(dist))?;
        fs::copy(assets.join(name), file)?;
    }
    fs::write(
        dist.join("index.html"),
        page.replace("=\"www/", &format!("=\"{folder}/")),
    )?;

    let script = fs::read_to_string(assets.join(SERVICE_WORKER))?;
    ensure!(
        script.contains(PLACEHOLDER),
        "{SERVICE_WORKER} must hold `{PLACEHOLDER}`"
    );
    let build = format!("{{ folder: {folder:?}, files: {names:?} }}");
    Ok(fs::write(
        dist.join(SERVICE_WORKER),
        script.replace(PLACEHOLDER, &build),
    )?)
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

    #[test]
    fn a_changed_file_renames_the_build_everywhere() {
        let scratch = env::temp_dir().join(format!("pgd-seal-{}", std::process::id()));
        let (site, dist) = (scratch.join("site"), scratch.join("dist"));
        fs::create_dir_all(site.join("www/fonts")).unwrap();
        fs::write(
            site.join("index.html"),
            r#"<link href="www/fonts/a.woff2">"#,
        )
        .unwrap();
        fs::write(site.join("www").join(SERVICE_WORKER), PLACEHOLDER).unwrap();
        let build = |font: &str| {
            fs::write(site.join("www/fonts/a.woff2"), font).unwrap();
            seal(&site, &dist).unwrap();
            let names = files(&dist).unwrap();
            assert_eq!(names[1..], ["index.html", SERVICE_WORKER]);
            let read = |name| fs::read_to_string(dist.join(name)).unwrap();
            assert_eq!(read("index.html"), format!(r#"<link href="{}">"#, names[0]));
            let folder = names[0].strip_suffix("/fonts/a.woff2").unwrap();
            let listed = format!(r#"{{ folder: "{folder}", files: ["fonts/a.woff2"] }}"#);
            assert_eq!(read(SERVICE_WORKER), listed);
            folder.to_owned()
        };
        let first = build("one");
        assert_ne!(build("two"), first);
        assert_eq!(build("one"), first);
        fs::remove_dir_all(scratch).unwrap();
    }
}
