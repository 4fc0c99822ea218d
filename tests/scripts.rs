//! Runs every script in `examples/` and `tests/scripts/`. Each asserts its own results.

mod common;

use std::path::Path;

fn run_all(folder: &Path) -> usize {
    let run = |path: std::path::PathBuf| {
        if path.is_dir() {
            return run_all(&path);
        }
        // A script that provokes warnings says so in its first line.
        let warns = std::fs::read_to_string(&path).unwrap().lines().next().unwrap().contains("with warnings");
        let scratch = tempfile::tempdir().unwrap();
        let run = common::Run::from(common::command_in(scratch.path()).arg(&path).output().unwrap());
        assert!(
            run.status == 0 && run.errors.is_empty() != warns && !run.output.is_empty(),
            "{}:\n{}",
            path.display(),
            run.errors
        );
        1
    };
    std::fs::read_dir(folder).unwrap().map(|entry| run(entry.unwrap().path())).sum()
}

#[test]
fn the_examples_pass_without_warnings() {
    assert!(run_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")) >= 8);
}

#[test]
fn the_test_scripts_pass_without_warnings() {
    assert!(run_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scripts")) >= 8);
}
