//! Reading Gfan's systems.

use super::SystemFile;
use super::expression::{Products, Scope};
use super::grammar::Rule;
use super::text::{Reading, Text, begins, parts};

pub fn starts(rest: &str) -> bool {
    let is_ring =
        rest.starts_with("Z/") || rest.strip_prefix('Q').is_some_and(|rest| rest.trim_start().starts_with('['));
    is_ring
        && begins(Rule::gfan_ring, rest).is_some_and(|ring| {
            let after = rest[ring.as_str().len()..].lines().next().unwrap_or("").trim();
            after.is_empty() || after.starts_with(['{', '#'])
        })
}

pub fn read(start: &str, text: Text) -> Reading<SystemFile> {
    let (offset, clean) = (text.offset(start), text.without_comments(&["#"]));
    let text = Text(&clean);
    let ring = text.parse(Rule::gfan_ring, &clean[offset..], "the ring")?;
    let list = text.parse(Rule::gfan_list, text.after(ring.as_str()), "the list of polynomials in braces")?;
    let mut scope = Scope::new(text, Products::Glued);
    scope.declare_all(&ring)?;
    let equations = parts(&list, Rule::sum).map(|sum| scope.equation(&sum)).collect::<Reading<_>>()?;
    scope.check_notes(text.after(list.as_str()), true, "there are polynomials after the end of the list")?;
    scope.finish(equations, list.as_str())
}
