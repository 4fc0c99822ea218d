//! Puiseux series of the solution curves of polynomial systems, in a small Macaulay2-like language.
//!
//! ```
//! let mut session = puiseux::Session::new();
//! session.eval("R = QQ[x,y]; B = branches(y^2 - x^3 - x^4, Order => 6);")?;
//! assert_eq!(session.eval("series first B")?, "{t^2, t^3 + 1/2*t^5 + O(t^6)}");
//! # Ok::<(), puiseux::Error>(())
//! ```

mod algebraic;
mod builtins;
mod certify;
mod cli;
mod curves;
mod formats;
mod groebner;
mod homotopy;
mod interp;
mod job;
mod linalg;
mod newton;
mod number;
mod numeric;
mod plot;
mod poly;
mod polyhedral;
mod repl;
mod rur;
mod series;
mod solve;
mod surfaces;
mod syntax;
#[cfg(test)]
mod testing;
mod tropical;
mod witness;

pub use cli::session::{Error, Session};

/// The `puiseux` program.
#[doc(hidden)]
pub use cli::main;
