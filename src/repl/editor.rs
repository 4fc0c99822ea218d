//! Completion, colouring, and knowing when an input goes on.

use crate::builtins::help;
use crate::job;
use crate::syntax::{KEYWORDS, TokenKind, is_unfinished, matching_bracket, tokens};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper, Result, hint::Hinter};
use std::borrow::Cow;
use std::cell::Cell;

/// Longer inputs are not coloured, so that editing stays quick.
const MAX_COLOURED: usize = 20_000;

#[derive(Default)]
pub struct Assistant {
    /// The names that have values.
    pub names: Vec<String>,
    files: FilenameCompleter,
    /// The input has been entered, so no bracket is marked any more.
    entered: Cell<bool>,
}

/// The options of the function whose argument list is open at the end of the text.
fn options_in_reach(text: &str) -> Vec<String> {
    let (all, mut open) = (tokens(text), Vec::new());
    for (k, token) in all.iter().enumerate() {
        match token.kind {
            TokenKind::Opener => open.push(k),
            TokenKind::Closer => drop(open.pop()),
            _ => {}
        }
    }
    let function = open.pop().and_then(|k| k.checked_sub(1)).map(|k| &text[all[k].range.clone()]);
    let entry = help::entries().find(|entry| function.is_some_and(|name| entry.names.contains(&name)));
    entry.iter().flat_map(|entry| entry.options).map(|option| format!("{} => ", option.name)).collect()
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, position: usize, context: &Context) -> Result<(usize, Vec<Pair>)> {
        let before = &line[..position];
        let last = tokens(before).pop().filter(|token| token.range.end == position);
        let start = match last {
            Some(token) if token.kind == TokenKind::Unclosed => return self.files.complete(line, position, context),
            Some(token) if matches!(token.kind, TokenKind::Name | TokenKind::Keyword) => token.range.start,
            _ => position,
        };
        let matching = |names: Vec<String>| {
            names.into_iter().filter(|name| name.starts_with(&before[start..])).collect::<Vec<_>>()
        };
        let mut candidates = matching(options_in_reach(&before[..start]));
        // After a comma, an option is what is meant if there is one that fits.
        if start < position && (candidates.is_empty() || !before[..start].trim_end().ends_with(',')) {
            candidates.extend(matching(self.names.iter().cloned().chain(KEYWORDS.map(String::from)).collect()));
        }
        job::sort(&mut candidates);
        Ok((start, candidates.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, position: usize) -> Cow<'l, str> {
        let all = if line.len() <= MAX_COLOURED { tokens(line) } else { Vec::new() };
        let near = [position.saturating_sub(1), position].into_iter().filter(|_| !self.entered.get());
        let partner = near.filter_map(|offset| matching_bracket(&all, offset)).next();
        let (mut coloured, mut done) = (String::new(), 0);
        for token in &all {
            let text = &line[token.range.clone()];
            let code = match token.kind {
                TokenKind::Opener | TokenKind::Closer if Some(token.range.start) == partner => "1;7",
                TokenKind::Comment => "2",
                TokenKind::Keyword => "35",
                TokenKind::Number => "33",
                TokenKind::Text | TokenKind::Unclosed => "32",
                TokenKind::Name if text.len() > 1 && self.names.iter().any(|name| name == text) => "36",
                _ => continue,
            };
            coloured.extend([&line[done..token.range.start], "\x1b[", code, "m", text, "\x1b[0m"]);
            done = token.range.end;
        }
        (coloured + &line[done..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _default: bool) -> Cow<'b, str> {
        format!("\x1b[1m{prompt}\x1b[0m").into()
    }

    fn highlight_char(&self, line: &str, _position: usize, kind: CmdKind) -> bool {
        self.entered.set(kind == CmdKind::ForcedRefresh);
        line.len() <= MAX_COLOURED
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        Ok(if is_unfinished(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
