//! Each folder of `src/` uses only those in the rows below it.

use std::path::{Path, PathBuf};

const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["repl"],
    &["builtins"],
    &["interp"],
    &["syntax", "formats", "plot"],
    &["surfaces", "tropical"],
    &["curves"],
    &["witness", "rur"],
    &["solve"],
    &["homotopy", "certify"],
    &["newton", "polyhedral", "groebner"],
    &["numeric"],
    &["series", "algebraic"],
    &["poly"],
    &["linalg"],
    &["number"],
    &["job"],
];

fn row_of(folder: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&folder))
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The folders that a file names after `crate::`, also inside braces.
fn uses(text: &str) -> Vec<&str> {
    let paths = text.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim_start().split(|c: char| !c.is_alphanumeric()).next()).collect()
}

#[test]
fn folders_use_only_the_layers_below() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in files(&source).iter().filter(|path| path.parent() != Some(&source)) {
        let folder = path.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        let row = row_of(folder).unwrap_or_else(|| panic!("{folder} is in no layer"));
        let text = std::fs::read_to_string(path).unwrap();
        let product = text.split("#[cfg(test)]\nmod tests").next().unwrap();
        for used in uses(product).into_iter().filter(|&used| used != folder) {
            assert!(row_of(used).is_some_and(|other| other > row), "{} uses {used}", path.display());
        }
        if row >= row_of("surfaces").unwrap() {
            assert!(!text.contains("pest::") && !text.contains("ariadne::"), "{} knows the language", path.display());
        }
    }
}
