//! The standard library: scripts that are part of the binary.
//!
//! The comment above each definition is its help: a signature, some lines of text, and an example
//! of the form `Example: code ==> value`.

use super::entry::Entry;
use crate::interp::LibraryFile;

/// The topic, name and text of each file.
const FILES: &[(&str, &str, &str)] = &[
    ("Endgames in the standard library", "stdlib/endgames.ps", include_str!("../../stdlib/endgames.ps")),
    ("Singularities in the standard library", "stdlib/singularities.ps", include_str!("../../stdlib/singularities.ps")),
    ("Benchmark systems", "stdlib/systems.ps", include_str!("../../stdlib/systems.ps")),
    ("Cyclic n-roots", "stdlib/backelin.ps", include_str!("../../stdlib/backelin.ps")),
    ("Numerical algebraic geometry", "stdlib/points.ps", include_str!("../../stdlib/points.ps")),
    ("Ideals in the standard library", "stdlib/ideals.ps", include_str!("../../stdlib/ideals.ps")),
    ("Matrices in the standard library", "stdlib/matrices.ps", include_str!("../../stdlib/matrices.ps")),
    ("Numerical linear algebra", "stdlib/numerical-matrices.ps", include_str!("../../stdlib/numerical-matrices.ps")),
    ("Conveniences", "stdlib/conveniences.ps", include_str!("../../stdlib/conveniences.ps")),
];

/// A definition that is not local starts its line with `name = `.
pub fn files() -> Vec<LibraryFile> {
    let defined =
        |line: &'static str| line.split_once(' ').filter(|(_, rest)| rest.starts_with('=')).map(|pair| pair.0);
    let is_name = |word: &&str| word.starts_with(char::is_alphabetic);
    let file = |&(_, path, text): &(_, _, &'static str)| LibraryFile {
        path,
        text,
        defines: text.lines().filter_map(defined).filter(is_name).collect(),
    };
    FILES.iter().map(file).collect()
}

pub fn entries() -> impl Iterator<Item = Entry> {
    FILES.iter().flat_map(|(topic, _, text)| {
        text.split("\n\n").filter_map(move |paragraph| {
            let comment: Vec<&str> = paragraph.lines().map_while(|line| line.strip_prefix("-- ")).collect();
            let [signature, doc @ .., example] = comment.as_slice() else { return None };
            Some(Entry {
                topic,
                names: vec![signature.split('(').next()?],
                signatures: vec![signature.to_string()],
                doc: doc.join(" "),
                options: &[],
                example: example.strip_prefix("Example: ")?.split_once(" ==> ")?,
            })
        })
    })
}
