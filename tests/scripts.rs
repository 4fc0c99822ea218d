//! Runs every script in `examples/` and `tests/scripts/`. Each asserts its own results. One that provokes warnings has
//! a file `NAME.warnings` beside it, with a line `LINE: TEXT` for each, and must give just those.

mod common;

use std::path::{Path, PathBuf};

fn scripts(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = entries.flat_map(|path| if path.is_dir() { scripts(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "ps")).collect()
}

/// The distinct warnings in some diagnostics, each after the number of the line that it points at.
fn warnings(errors: &str) -> String {
    let mut found: Vec<String> = Vec::new();
    for report in errors.split("Warning: ").skip(1) {
        let line = report.split(".ps:").nth(1).and_then(|place| place.split(':').next()).unwrap_or("?");
        let warning = format!("{line}: {}\n", report.lines().next().unwrap());
        if !found.contains(&warning) {
            found.push(warning);
        }
    }
    found.concat()
}

fn run_all(folder: &str) -> usize {
    let paths = scripts(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    for path in &paths {
        let expected = std::fs::read_to_string(path.with_extension("warnings")).unwrap_or_default();
        let scratch = tempfile::tempdir().unwrap();
        let run = common::Run::from(common::command_in(scratch.path()).arg(path).output().unwrap());
        let is_clean = run.status == 0 && run.errors.is_empty() == expected.is_empty() && !run.output.is_empty();
        assert!(is_clean, "{}:\n{}", path.display(), run.errors);
        assert_eq!(warnings(&run.errors), expected, "in {}", path.display());
    }
    paths.len()
}

#[test]
fn the_examples_pass() {
    assert!(run_all("examples") >= 8);
}

#[test]
fn the_test_scripts_pass() {
    assert!(run_all("tests/scripts") >= 8);
}
