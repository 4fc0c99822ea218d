//! Puiseux for Rust programs: typed answers to the main questions, and sessions for all the rest.

mod answers;
mod session;
mod system;

pub use answers::{Answer, BranchSeries, BranchTerm, Prevariety, PuiseuxBranch, Solution};
pub use session::{Error, Interrupter, Session};
pub use system::PolynomialSystem;
