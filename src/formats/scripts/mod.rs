//! Systems as people write them: in the language of a computer algebra system, in LaTeX, or as a plain list.
//! No code is run.

mod body;
mod choice;
pub mod latex;
pub mod list;
pub mod program;
mod rings;
mod statement;
mod variables;
