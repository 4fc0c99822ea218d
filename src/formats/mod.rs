//! Other programs' files.

mod bertini;
mod expression;
mod fan;
mod gfan;
mod m2;
mod msolve;
mod phc;
mod plain;
mod prose;
mod rename;
mod solutions;
mod tex;
mod text;
mod write;

pub use fan::{read_fan, write_fan};
pub use rename::renamed;
pub use solutions::{float, read_solutions, write_solutions};
pub use tex::scalar_tex;
pub use text::FormatError;
pub use write::{Written, write_system};

use crate::number::Domain;
use crate::poly::System;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/polynomial.pest"]
#[grammar = "../grammar/systems.pest"]
#[grammar = "../grammar/results.pest"]
struct Grammar;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Phc,
    Bertini,
    Gfan,
    Msolve,
    M2,
}

impl Format {
    pub const ALL: [(&str, Format); 5] = [
        ("phc", Format::Phc),
        ("bertini", Format::Bertini),
        ("gfan", Format::Gfan),
        ("msolve", Format::Msolve),
        ("m2", Format::M2),
    ];

    fn program(self) -> &'static str {
        ["PHCpack", "Bertini", "Gfan", "msolve", "Macaulay2"][self as usize]
    }
}

/// What a file holds. Its decimals are exact.
pub struct SystemFile {
    pub names: Vec<String>,
    /// The rationals, or a prime field.
    pub domain: Domain,
    pub system: System,
    /// What the reader should be told of how the file was taken.
    pub notes: Vec<String>,
}

/// Reads a system in whichever format its first telling line shows.
pub fn read_system(text: &str) -> Result<SystemFile, FormatError> {
    let text = text::normalized(text)?;
    let text = text::Text(&text);
    let mut is_title = true;
    for line in text.lines() {
        let rest = text.from(line);
        if bertini::starts(rest) {
            return bertini::read(rest, text);
        } else if gfan::starts(rest) {
            return gfan::read(rest, text);
        } else if m2::starts(line) {
            return m2::read(text);
        } else if is_title && msolve::starts(rest) {
            return msolve::read(rest, text);
        } else if is_title && phc::starts(line) && !text::Text(text.after(line)).lines().next().is_some_and(phc::starts)
        {
            return phc::read(rest, text);
        }
        is_title &= !prose::calculates(line);
    }
    plain::read(text)
}
