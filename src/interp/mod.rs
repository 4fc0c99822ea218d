//! Values, scopes, evaluation and diagnostics.

pub mod arithmetic;
mod builtin;
mod call;
mod class;
mod classify;
pub mod coefficients;
pub mod coerce;
pub mod compare;
mod control;
mod convert;
mod display;
mod eval;
mod fault;
mod fields;
mod folding;
mod foreign;
pub mod graded;
mod grading;
pub mod ideal;
pub mod identity;
pub mod index;
mod machine;
pub mod matrix;
pub mod operators;
mod order;
mod parameters;
mod precision;
mod provenance;
mod report;
mod representation;
mod ring;
pub mod ring_change;
mod ring_literal;
mod scalars;
pub mod series;
mod stream;
pub mod substitute;
mod table;
mod types;
mod value;

pub use class::Class;
pub use coerce::{common_home, lift};
pub(crate) use convert::conversions;
pub use convert::{Callable, Conversion, FromValue, IntoValue, Items, SystemArgument};
pub use display::{Format, quoted};
pub use fault::{closest, count, fail, guarded};
pub use fields::fields;
pub use folding::{folded_code, folded_words};
pub use foreign::package_advice;
pub use machine::{read_script, read_text};
pub use precision::{at_default_precision, default_precision, precision_of};
pub use stream::file_error;
pub use table::unique;
pub use types::{
    Builtin, Entries, Fault, Form, Frame, Function, Home, Ideal, InRing, Interp, Key, LibraryFile, ListKind, Mismatch,
    Named, Outcome, Parameter, Representation, Ring, RingMap, RingOptions, Setting, Signal, Stream, Table, TableKind,
    Value, ValueMatrix,
};
pub use value::position;
