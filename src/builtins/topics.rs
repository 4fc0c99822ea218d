//! The topics of the builtins, in the order of the reference.

use super::{algebra, geometry, io, language};
use crate::interp::Builtin;

/// `help::topics` adds the last two, since help reads this list.
pub const TOPICS: &[(&str, &[Builtin])] = &[
    ("Curves", geometry::curves::BUILTINS),
    ("A branch step by step", geometry::steps::BUILTINS),
    ("Tropical curves", geometry::tropical_curves::BUILTINS),
    ("Surfaces", geometry::sheets::BUILTINS),
    ("Components", geometry::components::BUILTINS),
    ("Isolated solutions", geometry::solving::BUILTINS),
    ("Families", geometry::families::BUILTINS),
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
];
