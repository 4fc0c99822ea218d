//! The formats of files, and what a file with a system holds.

use crate::number::Domain;
use crate::poly::System;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FileFormat {
    Phc,
    Bertini,
    Gfan,
    Msolve,
    M2,
    Singular,
    Maple,
    Mathematica,
    Python,
    Julia,
    Latex,
    Plain,
}

impl FileFormat {
    pub const ALL: [(&str, FileFormat); 13] = [
        ("phc", FileFormat::Phc),
        ("bertini", FileFormat::Bertini),
        ("gfan", FileFormat::Gfan),
        ("msolve", FileFormat::Msolve),
        ("m2", FileFormat::M2),
        ("singular", FileFormat::Singular),
        ("maple", FileFormat::Maple),
        ("mathematica", FileFormat::Mathematica),
        ("sage", FileFormat::Python),
        ("sympy", FileFormat::Python),
        ("julia", FileFormat::Julia),
        ("latex", FileFormat::Latex),
        ("plain", FileFormat::Plain),
    ];

    pub fn named(name: &str) -> Option<FileFormat> {
        FileFormat::ALL.iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| known.1)
    }
}

/// The programs for which files are written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Recipient {
    Phc,
    Bertini,
    Gfan,
    Msolve,
    M2,
}

impl Recipient {
    pub const ALL: [(&str, Recipient); 5] = [
        ("phc", Recipient::Phc),
        ("bertini", Recipient::Bertini),
        ("gfan", Recipient::Gfan),
        ("msolve", Recipient::Msolve),
        ("m2", Recipient::M2),
    ];

    pub(super) fn program(self) -> &'static str {
        ["PHCpack", "Bertini", "Gfan", "msolve", "Macaulay2"][self as usize]
    }
}

/// What a file holds. Its decimals are exact.
pub struct SystemFile {
    pub names: Vec<String>,
    /// The rationals, or a prime field.
    pub domain: Domain,
    pub system: System,
}

/// What was read or is to be written, and what the user should be told of it.
pub struct Noted<T> {
    pub content: T,
    pub notes: Vec<String>,
}
