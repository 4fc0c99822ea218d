//! The formats of files, and what a file with a system holds.

use crate::number::Domain;
use crate::poly::System;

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
