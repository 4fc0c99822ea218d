//! The builtins, one file for each topic, and the standard library.

#[macro_use]
mod declare;

mod algebra;
mod arguments;
mod combinatorics;
mod components;
mod constants;
mod curves;
mod exact;
mod exchange;
mod files;
mod floats;
mod functional;
mod general;
pub mod help;
mod ideals;
mod integers;
pub mod json;
mod lattices;
mod library;
mod linear;
mod lists;
mod long_runs;
mod matrices;
mod newton;
mod paths;
mod pictures;
mod polynomials;
mod polytopes;
mod rings;
mod series;
mod sheets;
mod solving;
mod starts;
mod steps;
mod strings;
mod structured;
#[cfg(test)]
mod sweep;
mod symmetry;
mod tables;
mod tex;
mod tropical;
mod tropical_curves;

use crate::interp::{Builtin, Class, Interp, Value};
use std::io::Write;

pub use exchange::system_in;
pub use long_runs::with_checkpoint;

const TOPICS: &[(&str, &[Builtin])] = &[
    ("Curves", curves::BUILTINS),
    ("A branch step by step", steps::BUILTINS),
    ("Tropical curves", tropical_curves::BUILTINS),
    ("Surfaces", sheets::BUILTINS),
    ("Components", components::BUILTINS),
    ("Isolated solutions", solving::BUILTINS),
    ("Exact answers", exact::BUILTINS),
    ("Structured matrices", structured::BUILTINS),
    ("Paths and endgames", paths::BUILTINS),
    ("Tropical geometry", tropical::BUILTINS),
    ("Polytopes", polytopes::BUILTINS),
    ("Symmetry", symmetry::BUILTINS),
    ("Lattices", lattices::BUILTINS),
    ("Series", series::BUILTINS),
    ("Newton's method", newton::BUILTINS),
    ("Linear systems", linear::BUILTINS),
    ("Rings and ideals", rings::BUILTINS),
    ("Gröbner bases", ideals::BUILTINS),
    ("Polynomials", polynomials::BUILTINS),
    ("Factors and roots", algebra::BUILTINS),
    ("Matrices", matrices::BUILTINS),
    ("Integers and rationals", integers::BUILTINS),
    ("Real and complex numbers", floats::BUILTINS),
    ("Lists", lists::BUILTINS),
    ("Functions on lists", functional::BUILTINS),
    ("Combinatorics", combinatorics::BUILTINS),
    ("Tables and sets", tables::BUILTINS),
    ("Strings", strings::BUILTINS),
    ("Input and output", files::BUILTINS),
    ("Other programs' files", exchange::BUILTINS),
    ("JSON", json::BUILTINS),
    ("TeX", tex::BUILTINS),
    ("Pictures", pictures::BUILTINS),
    ("Long runs", long_runs::BUILTINS),
    ("General", general::BUILTINS),
    ("Help", help::BUILTINS),
    ("Constants", constants::BUILTINS),
];

/// An interpreter with all builtins and the standard library.
pub fn interpreter(output: Box<dyn Write>, errors: Box<dyn Write>) -> Interp {
    let mut interp = Interp::new(output, errors);
    let mut define = |name: &str, value: Value| {
        let place = interp.builtin(name);
        interp.store(place, value);
    };
    Class::ALL.iter().for_each(|&class| define(class.name(), Value::Class(class)));
    for builtin in TOPICS.iter().flat_map(|topic| topic.1) {
        let value = builtin.constant.map_or(Value::Builtin(builtin), |value| value());
        builtin.names.iter().for_each(|name| define(name, value.clone()));
    }
    library::load(&mut interp);
    interp
}
