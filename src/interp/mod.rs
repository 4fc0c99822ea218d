//! Values, scopes, evaluation and diagnostics.

pub mod arithmetic;
mod builtin;
mod call;
mod class;
pub mod coerce;
pub mod compare;
mod control;
mod convert;
mod display;
mod eval;
mod fault;
pub mod index;
mod machine;
pub mod matrix;
pub mod operators;
mod report;
pub mod ring;
mod ring_literal;
pub mod series;
mod stream;
pub mod substitute;
mod table;
mod value;

pub use builtin::{Builtin, Form, Mismatch, Parameter, Setting};
pub use call::{Function, count};
pub use class::Class;
pub use coerce::{common_home, lift};
pub use convert::{Callable, Conversion, FromValue, IntoValue, Items, SystemArgument};
pub use display::{Format, quoted};
pub use fault::{Fault, Outcome, Signal, closest, fail, guarded};
pub use machine::{Interp, read_script, read_text};
pub use ring::{Home, InRing, Ring};
pub use stream::{Stream, file_error};
pub use table::{Key, Table, TableKind, unique};
pub use value::{Ideal, ListKind, Named, RingMap, Value, ValueMatrix};
