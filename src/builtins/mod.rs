//! The builtins, one file for each topic, and the standard library.

#[macro_use]
mod declare;

mod algebra;
mod arguments;
mod geometry;
pub mod help;
pub mod io;
mod language;
mod library;
#[cfg(test)]
mod sweep;

use crate::interp::{Builtin, Class, Interp, Value};
use std::io::Write;

pub use io::exchange::system_in;
pub use language::long_runs::with_checkpoint;

const TOPICS: &[(&str, &[Builtin])] = &[
    ("Curves", geometry::curves::BUILTINS),
    ("A branch step by step", geometry::steps::BUILTINS),
    ("Tropical curves", geometry::tropical_curves::BUILTINS),
    ("Surfaces", geometry::sheets::BUILTINS),
    ("Components", geometry::components::BUILTINS),
    ("Isolated solutions", geometry::solving::BUILTINS),
    ("Exact answers", geometry::exact::BUILTINS),
    ("Structured matrices", algebra::structured::BUILTINS),
    ("Paths and endgames", geometry::paths::BUILTINS),
    ("Tropical geometry", geometry::tropical::BUILTINS),
    ("Polytopes", geometry::polytopes::BUILTINS),
    ("Symmetry", geometry::symmetry::BUILTINS),
    ("Lattices", geometry::lattices::BUILTINS),
    ("Series", algebra::series::BUILTINS),
    ("Newton's method", algebra::newton::BUILTINS),
    ("Linear systems", algebra::linear::BUILTINS),
    ("Rings and ideals", algebra::rings::BUILTINS),
    ("Gröbner bases", algebra::ideals::BUILTINS),
    ("Polynomials", algebra::polynomials::BUILTINS),
    ("Factors and roots", algebra::factors::BUILTINS),
    ("Matrices", algebra::matrices::BUILTINS),
    ("Integers and rationals", language::integers::BUILTINS),
    ("Real and complex numbers", language::floats::BUILTINS),
    ("Lists", language::lists::BUILTINS),
    ("Functions on lists", language::functional::BUILTINS),
    ("Combinatorics", language::combinatorics::BUILTINS),
    ("Tables and sets", language::tables::BUILTINS),
    ("Strings", language::strings::BUILTINS),
    ("Input and output", io::files::BUILTINS),
    ("Other programs' files", io::exchange::BUILTINS),
    ("JSON", io::json::BUILTINS),
    ("TeX", io::tex::BUILTINS),
    ("Pictures", io::pictures::BUILTINS),
    ("Long runs", language::long_runs::BUILTINS),
    ("General", language::general::BUILTINS),
    ("Help", help::BUILTINS),
    ("Constants", language::constants::BUILTINS),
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
