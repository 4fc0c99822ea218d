//! Reading msolve's systems.

use super::SystemFile;
use super::expression::{Products, Scope};
use super::grammar::Rule;
use super::text::{Reading, Text, begins, parts};

/// A title of one word above PHCpack's count looks like the header too, but then semicolons follow.
pub fn starts(rest: &str) -> bool {
    let has_number = Text(rest).lines().nth(1).is_some_and(|line| line.bytes().all(|c| c.is_ascii_digit()));
    has_number
        && begins(Rule::msolve_header, rest).is_some_and(|header| {
            let is_zero = parts(&header, Rule::integer).all(|p| p.as_str() == "0");
            is_zero || begins(Rule::phc_equation, &rest[header.as_str().len()..]).is_none()
        })
}

pub fn read(start: &str, text: Text) -> Reading<SystemFile> {
    let (offset, clean) = (text.offset(start), text.without_comments(&["#"]));
    let text = Text(&clean);
    let header = text.parse(Rule::msolve_header, &clean[offset..], "msolve's header")?;
    let list = text.parse(Rule::msolve_list, text.after(header.as_str()), "the list of polynomials")?;
    let mut scope = Scope::new(text, Products::Marked);
    scope.declare_all(&header)?;
    super::plain::check_commas(&list, text)?;
    let equations = parts(&list, Rule::sum).map(|sum| scope.equation(&sum)).collect::<Reading<_>>()?;
    let rest = text.after(list.as_str());
    let (end, notes) = rest.split_once('\n').unwrap_or((rest, &rest[rest.len()..]));
    // After a comma or an operator, what follows is a broken polynomial and no note.
    let broken =
        notes.trim_start().starts_with(['*', '/', '^', '(', '+', ')']) || end.contains(',') && !notes.trim().is_empty();
    match end.trim() {
        "" | "," | ";" if !broken => scope.check_notes(notes, false, "a comma is missing before this polynomial")?,
        "" | "," => return text.fail(notes.trim_start(), "this is no polynomial"),
        end => return text.fail(end, format!("the polynomial cannot go on with `{end:.20}`")),
    }
    scope.finish(equations, list.as_str())
}
