//! The language itself: numbers, lists, strings, tables and long runs.

pub mod combinatorics;
pub mod constants;
pub mod floats;
pub mod functional;
pub mod general;
pub mod integers;
pub mod lists;
pub mod long_runs;
pub mod strings;
pub mod tables;
