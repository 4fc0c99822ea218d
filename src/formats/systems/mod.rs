//! The input files of solvers, each with a fixed layout.

pub mod bertini;
pub mod gfan;
pub mod msolve;
pub mod msolve_answer;
pub mod phc;
