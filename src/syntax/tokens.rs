//! Any text as a flat list of tokens.

use super::grammar::{Rule, ScriptGrammar};
use pest::Parser;
use std::ops::Range;

pub const KEYWORDS: [&str; 27] = [
    "if",
    "then",
    "else",
    "try",
    "while",
    "for",
    "in",
    "from",
    "to",
    "when",
    "list",
    "do",
    "new",
    "return",
    "break",
    "continue",
    "time",
    "timing",
    "elapsedTime",
    "elapsedTiming",
    "symbol",
    "local",
    "global",
    "or",
    "xor",
    "and",
    "not",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TokenKind {
    Comment,
    Keyword,
    Name,
    Number,
    Text,
    /// A string or comment that runs to the end of the input.
    Unclosed,
    Opener,
    Closer,
    Mark,
}

pub struct Token {
    pub kind: TokenKind,
    pub range: Range<usize>,
}

pub fn tokens(text: &str) -> Vec<Token> {
    let token = |pair: pest::iterators::Pair<Rule>| {
        let kind = match pair.as_rule() {
            Rule::comment => TokenKind::Comment,
            Rule::keyword => TokenKind::Keyword,
            Rule::name => TokenKind::Name,
            Rule::number => TokenKind::Number,
            Rule::string | Rule::raw_string => TokenKind::Text,
            Rule::unclosed => TokenKind::Unclosed,
            Rule::opener => TokenKind::Opener,
            Rule::closer => TokenKind::Closer,
            Rule::mark => TokenKind::Mark,
            _ => return None,
        };
        Some(Token { kind, range: pair.as_span().start()..pair.as_span().end() })
    };
    let all = ScriptGrammar::parse(Rule::tokens, text).into_iter().flatten();
    all.flat_map(|pair| pair.into_inner()).filter_map(token).collect()
}

/// The offset of the bracket that pairs with the one at `offset`.
pub fn matching_bracket(tokens: &[Token], offset: usize) -> Option<usize> {
    let mut open = Vec::new();
    tokens.iter().find_map(|token| match token.kind {
        TokenKind::Opener => {
            open.push(token.range.start);
            None
        }
        TokenKind::Closer => match (open.pop()?, token.range.start) {
            (opener, closer) if opener == offset => Some(closer),
            (opener, closer) => (closer == offset).then_some(opener),
        },
        _ => None,
    })
}
