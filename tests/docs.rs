//! The manual tells the truth.

mod common;

fn read(path: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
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

/// The blocks that start with `i1 : ` are transcripts.
#[test]
fn the_transcripts_are_what_the_program_prints() {
    let mut count = 0;
    for page in pages() {
        for block in read(&page).split("```\n").filter(|block| block.starts_with("i1 : ")) {
            let inputs = block.lines().filter_map(|line| {
                line.strip_prefix('i')?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(" : ")
            });
            let run = common::puiseux(&["--echo", "-e", &inputs.collect::<Vec<_>>().join("\n")]);
            assert_eq!(run.output.replace("\n\n", "\n"), block, "in {page}: {}", run.errors);
            count += 1;
        }
    }
    assert!(count >= 10);
}
