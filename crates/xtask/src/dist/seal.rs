//! Names a build after its contents.
//!
//! Everything but `index.html` and the service worker goes into one folder of that name. Its files
//! name each other by relative URLs, so no cache can mix two builds.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::{Result, ensure};

use super::{SERVICE_WORKER, copy, empty, files};

/// The text in the service worker that is replaced by the description of the build.
const PLACEHOLDER: &str = r#"{ folder: "", files: [""] }"#;

/// Writes the finished site to `dist`. The `page` links to the files in `assets` as `www/NAME`.
pub(super) fn seal(page: &str, assets: &Path, dist: &Path) -> Result<()> {
    let mut names = files(assets)?;
    let mut hasher = DefaultHasher::new();
    page.hash(&mut hasher);
    for name in &names {
        (name, fs::read(assets.join(name))?).hash(&mut hasher);
    }
    let folder = format!("build-{:012x}", hasher.finish() >> 16);
    names.retain(|name| name != SERVICE_WORKER);

    empty(dist)?;
    copy(assets, &dist.join(&folder), &names)?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dist::tests::scratch;

    #[test]
    fn a_changed_file_renames_the_build_everywhere() {
        let scratch = scratch("seal");
        let (assets, dist) = (scratch.join("assets"), scratch.join("dist"));
        fs::create_dir_all(assets.join("fonts")).unwrap();
        fs::write(assets.join(SERVICE_WORKER), PLACEHOLDER).unwrap();
        let build = |font: &str| {
            fs::write(assets.join("fonts/a.woff2"), font).unwrap();
            seal(r#"<link href="www/fonts/a.woff2">"#, &assets, &dist).unwrap();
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
