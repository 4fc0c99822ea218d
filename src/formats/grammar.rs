//! The parser of other programs' files, and its `Rule`s, which pest derives from the grammars.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/polynomial.pest"]
#[grammar = "../grammar/systems.pest"]
#[grammar = "../grammar/results.pest"]
pub struct FileGrammar;
