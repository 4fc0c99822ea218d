//! From text to a syntax tree with spans and resolved names.

pub mod ast;
mod builder;
mod diagnostic;
mod explain;
mod grammar;
pub mod literal;
mod operator;
mod scope;
mod source;
mod tokens;

pub use builder::{Mode, parse};
pub use diagnostic::Diagnostic;
pub use explain::is_unfinished;
pub use operator::Operator;
pub use scope::{Address, Names};
pub use source::{Source, Span, decode};
pub use tokens::{KEYWORDS, TokenKind, matching_bracket, tokens};
