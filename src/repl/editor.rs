//! Completion and colouring in the line editor.

use super::completion::completions;
use crate::syntax::{TokenKind, matching_bracket, tokens};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::validate::Validator;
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

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, position: usize, context: &Context) -> Result<(usize, Vec<Pair>)> {
        let Some((start, candidates)) = completions(&line[..position], &self.names) else {
            return self.files.complete(line, position, context);
        };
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

impl Validator for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
