//! Puts `index.html` together, from the links that trunk reads too. Each has a line of its own.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

/// The one stylesheet of the built site.
const STYLES: &str = "styles.css";

/// Replaces each link to a piece of markup under `root` by that piece, and drops trunk's other links.
pub(super) fn inline(page: &str, root: &Path) -> Result<String> {
    let expand = |line: &str| {
        if !line.contains("data-trunk") {
            return Ok(line.to_owned());
        }
        match (attribute(line, "rel"), attribute(line, "href")) {
            (Some("inline"), Some(file)) if file.ends_with(".html") => read(&root.join(file)),
            (Some("rust"), _) | (Some("copy-dir"), Some("www")) => Ok(String::new()),
            _ => bail!("only trunk knows this line of index.html: {}", line.trim()),
        }
    };
    page.split_inclusive('\n').map(expand).collect()
}

/// Joins the page's stylesheets in `assets` into one, which compresses by a third better.
pub(super) fn join_styles(page: &str, assets: &Path) -> Result<String> {
    let mut joined_page = String::new();
    let mut sheets = Vec::new();
    for line in page.split_inclusive('\n') {
        let sheet = attribute(line, "href")
            .filter(|_| attribute(line, "rel") == Some("stylesheet"))
            .and_then(|file| file.strip_prefix("www/"));
        let Some(sheet) = sheet else {
            joined_page += line;
            continue;
        };
        if sheets.is_empty() {
            joined_page += &line.replace(&format!("www/{sheet}"), &format!("www/{STYLES}"));
        }
        let file = assets.join(sheet);
        sheets.push(read(&file)?);
        fs::remove_file(file)?;
    }
    fs::write(assets.join(STYLES), sheets.join("\n"))?;
    Ok(joined_page)
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = tag.split_once(&format!(" {name}=\""))?;
    Some(rest.split_once('"')?.0)
}

fn read(file: &Path) -> Result<String> {
    fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dist::files;
    use crate::dist::tests::scratch;

    #[test]
    fn markup_is_inlined_and_what_only_trunk_knows_is_refused() {
        let root = scratch("inline");
        fs::write(root.join("a.html"), "<p>a</p>\n").unwrap();
        let link = |rel, file| format!("<link data-trunk rel=\"{rel}\" href=\"{file}\" />\r\n");
        let page = link("rust", "Cargo.toml") + "<hr>\n" + &link("inline", "a.html");
        assert_eq!(inline(&page, &root).unwrap(), "<hr>\n<p>a</p>\n");
        let refusal = |page: String| inline(&page, &root).unwrap_err().to_string();
        assert!(refusal(link("inline", "b.html")).ends_with("b.html"));
        assert!(refusal(link("sass", "a.scss")).contains("a.scss"));
        fs::remove_dir_all(root).unwrap();
    }

    #[test]
    fn stylesheets_are_joined_in_the_order_of_the_page() {
        let assets = scratch("styles");
        for name in ["a", "b"] {
            fs::write(assets.join(format!("{name}.css")), name).unwrap();
        }
        let link = |file| format!("<link rel=\"stylesheet\" href=\"www/{file}\" />\n");
        let page = join_styles(&(link("b.css") + &link("a.css") + "<hr>"), &assets).unwrap();
        assert_eq!(page, link(STYLES) + "<hr>");
        assert_eq!(files(&assets).unwrap(), [STYLES]);
        assert_eq!(read(&assets.join(STYLES)).unwrap(), "b\na");
        fs::remove_dir_all(assets).unwrap();
    }
}
