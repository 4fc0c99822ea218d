//! Numbers and names, by the rules of a format.

use super::dialect::Dialect;
use super::names::{indexed, is_word};
use super::tree::role;
use crate::formats::file::FileFormat;
use crate::number::{Field, IBig, Number};

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_digit())
}

/// What follows a mark and the digits after it.
fn after_marked<'a>(text: &'a str, mark: &str) -> Option<&'a str> {
    let digits = text.strip_prefix(mark)?;
    Some(after_digits(digits)).filter(|after| after.len() < digits.len())
}

fn after_exponent<'a>(text: &'a str, marks: &[&str]) -> Option<&'a str> {
    let signed = marks.iter().find_map(|mark| text.strip_prefix(mark))?;
    after_marked(signed.strip_prefix(['+', '-']).unwrap_or(signed), "")
}

/// The digits with which a text starts, with any point among them.
pub fn mantissa(text: &str) -> Option<&str> {
    let after = after_digits(text);
    let after = after.strip_prefix('.').filter(|rest| !rest.starts_with('.')).map_or(after, after_digits);
    Some(&text[..text.len() - after.len()]).filter(|digits| !["", "."].contains(digits))
}

/// The number with which a text starts.
pub fn number<'a>(text: &'a str, dialect: &Dialect) -> Option<&'a str> {
    let digits = mantissa(text)?;
    let (has_point, mut after) = (digits.contains('.'), &text[digits.len()..]);
    let precision = after_marked(after, "p");
    match (dialect.format, precision) {
        (FileFormat::M2, Some(rest)) => after = rest,
        // Puiseux and Macaulay2 mark floats of 53 bits or more.
        (FileFormat::Plain, Some(rest))
            if has_point && after[1..after.len() - rest.len()].parse().is_ok_and(|bits: u32| bits >= 53) =>
        {
            after = rest
        }
        (FileFormat::Plain | FileFormat::Mathematica, _) if after.starts_with('`') => {
            after = after.trim_start_matches('`');
            after = &after[mantissa(after).map_or(0, str::len)..];
        }
        _ => {}
    }
    let marks: &[&str] = match dialect.format {
        FileFormat::Mathematica => &["*^"],
        // PARI/GP prints a space before the exponent.
        FileFormat::Plain | FileFormat::Phc if has_point => &["e", "E", "*^", "d", "D", " E"],
        FileFormat::Bertini if has_point => &["e", "E", "d", "D"],
        _ if has_point || dialect.whole_mantissas => &["e", "E", "*^"],
        _ => &[],
    };
    after = after_exponent(after, marks).unwrap_or(after);
    // Macaulay2 names the ring of a number: `1_R`.
    if let Some(ring) = after.strip_prefix('_').filter(|_| matches!(dialect.format, FileFormat::M2 | FileFormat::Plain))
        && ring.starts_with(char::is_alphabetic)
    {
        after = ring.trim_start_matches(char::is_alphanumeric);
    }
    Some(&text[..text.len() - after.len()])
}

/// The exact value of a number in any format, perhaps with a sign; `None` if it is none, or its exponent is absurd.
pub fn decimal(text: &str) -> Option<Number> {
    if let Ok(small) = text.parse() {
        return Some(Number::from_i64(small));
    }
    let text = text.split('_').next()?;
    let (digits, exponent) =
        text.split_once("*^").or_else(|| text.split_once(['e', 'E', 'd', 'D'])).unwrap_or((text, "0"));
    let digits = digits.split(['p', '`', ' ']).next()?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i64>().ok().filter(|e| e.unsigned_abs() <= 1_000_000)?;
    let scale = Number::from_i64(10).signed_power(exponent - fraction.len() as i64)?;
    Some(Number::from(format!("{whole}{fraction}").parse::<IBig>().ok()?).times(&scale).simplified())
}

/// The indices in the brackets with which a text starts, and what follows them.
fn bracketed_indices<'a>(text: &'a str, dialect: &Dialect) -> Option<(Vec<&'a str>, &'a str)> {
    let brackets = [("_(", ")"), ("_{", "}"), ("[[", "]]"), ("[", "]"), ("(", ")")];
    let (open, close) = brackets.into_iter().find(|pair| text.starts_with(pair.0))?;
    let inside = text.strip_prefix(open).filter(|_| open != "(" || dialect.round_indices)?;
    let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
    let indices: Vec<&str> = inside[..inside.len() - after.len()].split(',').map(str::trim).collect();
    let is_index = |index: &&str| !index.is_empty() && !index.contains(' ');
    indices.iter().all(is_index).then_some((indices, after.strip_prefix(close)?))
}

/// The letters and digits with which a text starts.
pub fn word<'a>(text: &'a str, dialect: &Dialect) -> Option<&'a str> {
    let mut after = text.trim_start_matches('_').strip_prefix(char::is_alphabetic)?;
    loop {
        // Combining accents belong to their letter.
        after = after
            .trim_start_matches(|c: char| c.is_alphabetic() || matches!(c, '0'..='9' | '\'' | '\u{300}'..='\u{36f}'));
        match after.strip_prefix('_').filter(|rest| !rest.starts_with(['(', '{'])) {
            // Macaulay2 has `_` as an operator, so that the name ends with its index.
            Some(index) if dialect.format == FileFormat::M2 && index.starts_with(|c: char| c.is_ascii_digit()) => {
                return Some(&text[..text.len() - after_digits(index).len()]);
            }
            Some(rest) => after = rest,
            None => return Some(&text[..text.len() - after.len()]),
        }
    }
}

/// The name with which a text starts: its place, and its spelling in the language, in which `x[1]` and `x_{1}` are `x_1`.
pub fn name<'a>(text: &'a str, dialect: &Dialect) -> Option<(&'a str, String)> {
    let stem = word(text, dialect)?;
    let (mut indices, mut after) = (Vec::new(), &text[stem.len()..]);
    // Only in Singular is `Mod(1, 7)` or `f(2)` a variable.
    let is_function = || is_word(stem) || ["f", "g"].contains(&stem);
    let is_call = |after: &str| {
        role(stem).is_some() || after.starts_with('(') && dialect.format != FileFormat::Singular && is_function()
    };
    while let Some((more, rest)) = bracketed_indices(after, dialect).filter(|_| !is_call(after)) {
        indices.extend(more);
        after = rest;
    }
    Some((&text[..text.len() - after.len()], indexed(stem.trim_start_matches('_'), &indices)))
}
