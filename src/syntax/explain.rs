//! Saying why a text does not parse.

use super::grammar::{Rule, ScriptGrammar};
use super::tokens::{Token, TokenKind, tokens};
use super::{Diagnostic, Span};
use crate::job::limits;
use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};

/// A reason, and whether more text could still mend it.
pub(super) struct Explanation {
    pub diagnostic: Diagnostic,
    unfinished: bool,
}

fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "{" => "}",
        _ => "]",
    }
}

/// Whether the text is the beginning of a program, so that a REPL should read another line.
pub fn is_unfinished(text: &str) -> bool {
    ScriptGrammar::parse(Rule::program, text).is_err_and(|error| explain(text, 0, &error).unfinished)
}

pub(super) fn explain(text: &str, source: u32, error: &Error<Rule>) -> Explanation {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let span = |token: &Token| Span::new(source, token.range.clone());
    let spelling = |token: &Token| &text[token.range.clone()];
    let fatal = |diagnostic| Explanation { diagnostic, unfinished: false };
    let ErrorVariant::ParsingError { positives: expected, .. } = &error.variant else {
        return fatal(Diagnostic::new(limits::STACK.message()).label(Span::new(source, 0..0), "too deeply nested"));
    };
    let all: Vec<Token> = tokens(text).into_iter().filter(|token| token.kind != TokenKind::Comment).collect();
    let position = all.iter().position(|token| token.range.end > offset).unwrap_or(all.len());

    let mut open: Vec<&Token> = Vec::new();
    let mut still_open = Vec::new();
    for (k, token) in all.iter().enumerate() {
        match token.kind {
            TokenKind::Opener => open.push(token),
            TokenKind::Unclosed if k <= position + 1 => {
                let what = if spelling(token).starts_with('-') { "comment" } else { "string" };
                let start = Span::new(source, token.range.start..token.range.start + 1);
                let diagnostic = Diagnostic::new(format!("this {what} is never closed")).label(start, "it starts here");
                return Explanation { diagnostic, unfinished: true };
            }
            TokenKind::Closer => match open.pop() {
                None if k <= position => {
                    let message = format!("`{}` closes nothing", spelling(token));
                    return fatal(Diagnostic::new(message).label(span(token), "no bracket is open here"));
                }
                Some(opener) if k <= position && closer_of(spelling(opener)) != spelling(token) => {
                    let message = format!("expected `{}`, found `{}`", closer_of(spelling(opener)), spelling(token));
                    let diagnostic = Diagnostic::new(message).label(span(token), "this does not match");
                    return fatal(diagnostic.label(span(opener), "the bracket that is open"));
                }
                _ => {}
            },
            _ => {}
        }
        if k + 1 == all.len() {
            still_open = open.clone();
        }
    }
    let found = all.get(position);
    if let (None, Some(opener)) = (found, still_open.last()) {
        let diagnostic = Diagnostic::new(format!("this `{}` is never closed", spelling(opener)))
            .label(span(opener), "opened here")
            .hint(format!("add the missing `{}`", closer_of(spelling(opener))));
        return Explanation { diagnostic, unfinished: true };
    }

    let previous = position.checked_sub(1).map(|k| &all[k]);
    let wanted = match () {
        () if previous.is_some_and(|token| matches!(spelling(token), "for" | "new" | "symbol" | "local")) => "a name",
        () if previous
            .is_none_or(|token| matches!(token.kind, TokenKind::Mark | TokenKind::Keyword | TokenKind::Opener)) =>
        {
            "an expression"
        }
        () if expected.contains(&Rule::list_) && !expected.contains(&Rule::semicolon) => "`do` or `list`",
        () if expected.contains(&Rule::then_) && !expected.contains(&Rule::else_) => "`then`",
        () => "an operator or the end of the statement",
    };
    let name = found
        .map_or("the end of the input".into(), |token| format!("`{}`", spelling(token).lines().next().unwrap_or("")));
    let place = found.or(previous).map_or(Span::new(source, 0..0), span);
    let label = if found.is_some() { format!("expected {wanted}") } else { format!("expected {wanted} after this") };
    let mut diagnostic = Diagnostic::new(format!("expected {wanted}, found {name}")).label(place, label);
    diagnostic.hint = match (previous.map(spelling), found.map(spelling)) {
        (Some(";"), Some("else")) => Some("leave out the `;` before `else`"),
        (_, Some("else")) => Some("outside brackets, `else` must be on the line where the `then` part ends"),
        (Some("+" | "-" | "*" | "/"), Some("=")) => Some("there is no such operator; write `x = x + 1`"),
        (_, Some("!")) | (Some("&"), Some("&")) => Some("the logical operators are `and`, `or` and `not`"),
        (_, Some("'" | "“" | "”")) => Some("a string goes between plain double quotes"),
        (_, Some("·" | "×")) => Some("multiplication is `*`"),
        (_, Some("—")) => Some("this is a dash; the minus sign is `-`"),
        (_, Some("²" | "³")) => Some("powers are written with `^`"),
        (_, Some("%" | "//")) if wanted == "an expression" => Some("a comment starts with `--`"),
        _ if found.is_some_and(|token| token.kind == TokenKind::Keyword) && wanted == "an expression" => {
            Some("this word is reserved, and cannot be a name")
        }
        _ => None,
    }
    .map(String::from);
    Explanation { diagnostic, unfinished: found.is_none() }
}
