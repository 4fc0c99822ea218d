//! The manual tells the truth.

mod common;

use std::path::Path;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn pages() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let names = folder.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    names.filter(|name| name.ends_with(".md") && name != "docs/reference.md").chain(["README.md".into()]).collect()
}

#[test]
fn the_reference_is_current() {
    let common::Run { status, output: current, .. } = common::puiseux(&["reference"]);
    assert_eq!(status, 0);
    assert!(read("docs/reference.md") == current, "run `cargo run --release -- reference > docs/reference.md`");
}

/// What the program prints for the inputs of a transcript.
fn transcript(folder: &Path, block: &str) -> String {
    let inputs = block.lines().filter_map(|line| {
        line.strip_prefix('i')?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(" : ")
    });
    let run = common::command_in(folder).args(["--echo", "-e", &inputs.collect::<Vec<_>>().join("\n")]).output();
    let run = common::Run::from(run.unwrap());
    run.output.replace("\n\n", "\n") + &run.errors
}

/// The same for the lines that start with `$`.
fn console(folder: &Path, block: &str) -> String {
    let run =
        |line: &str| common::shell(folder, &format!("PATH=\"$(dirname \"$0\"):$PATH\"; exec 2>&1; {line}")).output;
    block.lines().filter_map(|line| line.strip_prefix("$ ")).map(|line| format!("$ {line}\n{}", run(line))).collect()
}

/// Blocks of `sh` install or launch things, and one of `rust` is a sketch. All others are run.
#[test]
fn the_snippets_are_what_the_program_prints() {
    let mut count = 0;
    for page in pages() {
        let (text, folder) = (read(&page), tempfile::tempdir().unwrap());
        for (kind, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            let printed = match kind {
                "sh" | "rust" => continue,
                "console" => console(folder.path(), block),
                _ => transcript(folder.path(), block),
            };
            assert_eq!(printed, block, "in {page}");
            count += 1;
        }
    }
    assert!(count >= 30);
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(&page).with_file_name("");
        for link in read(&page).split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(folder.join(link).exists(), "{page} links to {link}");
        }
    }
}
