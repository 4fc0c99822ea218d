//! Puiseux series of the solution curves of polynomial systems, in a small Macaulay2-like language.
//!
//! A [`PolynomialSystem`] answers the main questions with structs, each with its [`Evidence`] and its warnings.
//!
//! ```
//! let answer = puiseux::PolynomialSystem::parse("x^2 + y^2 + z^2 - 4\n(x - 1)^2 + y^2 - 1")?.branches(5)?;
//! assert!(answer.evidence > puiseux::Evidence::Numerical && answer.warnings.is_empty());
//! assert!(answer.value.iter().all(|branch| branch.tropism == [Some(2), Some(1), Some(0)]));
//! # Ok::<(), puiseux::Error>(())
//! ```
//!
//! A [`Session`] runs the whole language.
//!
//! ```
//! let mut session = puiseux::Session::new();
//! session.eval("R = QQ[x,y]; B = branches(y^2 - x^3 - x^4, Order => 6);")?;
//! assert_eq!(session.eval("series first B")?, "{t^2, t^3 + 1/2*t^5 + O(t^6)}");
//! # Ok::<(), puiseux::Error>(())
//! ```

mod algebraic;
mod api;
mod builtins;
mod certify;
mod cli;
mod curves;
mod formats;
mod groebner;
mod homotopy;
mod interp;
mod job;
mod kernel;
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

pub use api::{
    Answer, BranchSeries, BranchTerm, Error, Interrupter, PolynomialSystem, Prevariety, PuiseuxBranch, Session,
    Solution,
};
pub use num_complex::Complex64;
pub use solve::Evidence;

/// The `puiseux` program.
#[doc(hidden)]
pub use cli::main;
