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
}

impl FileFormat {
    pub const ALL: [(&str, FileFormat); 5] = [
        ("phc", FileFormat::Phc),
        ("bertini", FileFormat::Bertini),
        ("gfan", FileFormat::Gfan),
        ("msolve", FileFormat::Msolve),
        ("m2", FileFormat::M2),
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
    /// What the reader should be told of how the file was taken.
    pub notes: Vec<String>,
}
