//! What all readers share: a text with its notes, the lexical rules of each format, a parser, and the values of its trees.

pub mod characters;
pub mod dialect;
pub mod names;
pub mod parser;
pub mod prose;
pub mod scanner;
pub mod scope;
pub mod text;
pub mod tree;
