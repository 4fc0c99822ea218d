//! The names and options that can stand at a place in an input.

use crate::builtins::help;
use crate::job;
use crate::syntax::{KEYWORDS, TokenKind, tokens};

/// The function whose argument list is open at the end of the text.
pub fn open_call(text: &str) -> Option<&str> {
    let (all, mut open) = (tokens(text), Vec::new());
    for (k, token) in all.iter().enumerate() {
        match token.kind {
            TokenKind::Opener => open.push(k),
            TokenKind::Closer => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()?.checked_sub(1).map(|k| &text[all[k].range.clone()])
}

/// Where the last word of a text starts, and what it can become. `None` inside a string.
pub fn completions(before: &str, names: &[String]) -> Option<(usize, Vec<String>)> {
    let start = match tokens(before).pop().filter(|token| token.range.end == before.len()) {
        Some(token) if token.kind == TokenKind::Unclosed => return None,
        Some(token) if matches!(token.kind, TokenKind::Name | TokenKind::Keyword) => token.range.start,
        _ => before.len(),
    };
    let (function, fits) = (open_call(&before[..start]), |name: &String| name.starts_with(&before[start..]));
    let entry = help::entries().find(|entry| function.is_some_and(|name| entry.names.contains(&name)));
    let options = entry.iter().flat_map(|entry| entry.options).map(|option| format!("{} => ", option.name));
    let mut candidates: Vec<String> = options.filter(fits).collect();
    // After a comma, an option is what is meant if there is one that fits.
    if start < before.len() && (candidates.is_empty() || !before[..start].trim_end().ends_with(',')) {
        candidates.extend(names.iter().cloned().chain(KEYWORDS.map(String::from)).filter(fits));
    }
    job::sort(&mut candidates);
    Some((start, candidates))
}
