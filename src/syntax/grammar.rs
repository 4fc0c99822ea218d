//! The parser of scripts, and its `Rule`s, which pest derives from the grammar.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/puiseux.pest"]
pub struct ScriptGrammar;
