//! Analytic continuation of the sheets of an exact curve over the complex numbers.
//!
//! `step` carries all sheets a short way with proof, and `continuation` along any path. Loops give the `monodromy`. Where the
//! sheets of one branch first meet a `singularity`, its series stop converging, and that decides the `growth` of its coefficients.

mod continuation;
mod growth;
mod monodromy;
mod singularity;
mod step;
#[cfg(test)]
mod tests;

pub use growth::{asymptotics, radius_of_convergence};
pub use monodromy::monodromy;
