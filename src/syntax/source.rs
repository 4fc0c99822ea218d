//! Source texts, and places in them.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Source {
    pub name: String,
    pub text: String,
    /// Whether it is part of the standard library.
    pub library: bool,
}

/// A range of bytes in the source with this number.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Span {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(source: u32, range: std::ops::Range<usize>) -> Span {
        Span { source, start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of another.
    pub fn to(self, other: Span) -> Span {
        Span { end: other.end, ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Source {
    /// Makes every line end in `\n`, and a `#!` line a comment.
    pub fn new(name: &str, text: &str, library: bool) -> Source {
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if text.starts_with("#!") {
            text.replace_range(..2, "--");
        }
        Source { name: name.into(), text, library }
    }

    /// The line and column of a byte, counted from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let before = &self.text[..offset as usize];
        (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }
}

/// Text as editors save it: UTF-8 or UTF-16, with or without a byte order mark, and else Latin-1.
pub fn decode(bytes: &[u8]) -> String {
    let head = &bytes[..bytes.len().min(256)];
    let zeros_at = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let unmarked = [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(parity, _)| 4 * zeros_at(*parity) > head.len());
    let (encoding, mark) = match (Encoding::for_bom(bytes), unmarked) {
        (Some(marked), _) => marked,
        (None, Some((_, encoding))) => (encoding, 0),
        (None, None) => (encoding_rs::UTF_8, 0),
    };
    if encoding != encoding_rs::UTF_8 {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
    }
    // Byte by byte, since a Latin-1 comment may have been pasted into a UTF-8 file.
    let chunks = bytes[mark..].utf8_chunks();
    chunks
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
        .collect()
}
