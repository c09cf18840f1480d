//! The page's modules form layers, so there is no cycle among them.

use std::fs;
use std::path::Path;

/// From the bottom up. A module imports only from the layers before its own.
const LAYERS: [&[&str]; 8] = [
    &["dom", "host"],
    &["timer"],
    &["plot", "toast"],
    &["app"],
    &["controls", "lessons", "reports", "share"],
    &["accuracy", "figures", "studies"],
    &["shell"],
    &["lib", "bin"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .map(|entry| source(&entry.unwrap().path()))
            .collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

/// The first name of each path that starts with `crate::`.
fn imports(source: &str) -> impl Iterator<Item = &str> {
    let paths = source.split("crate::").skip(1).flat_map(|rest| {
        let list = rest.strip_prefix('{').and_then(|list| list.split_once('}'));
        list.map_or(vec![rest], |list| list.0.split(',').collect())
    });
    paths.filter_map(|path| path.trim().split(|c: char| !c.is_alphabetic()).next())
}

#[test]
fn modules_import_only_from_lower_layers() {
    for entry in fs::read_dir("src").unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        let own = layer(module).unwrap_or_else(|| panic!("{module} has no layer"));
        for import in imports(&source(&path)).filter(|import| *import != module) {
            assert!(layer(import) < Some(own), "{module} imports {import}");
        }
    }
}
