//! Other programs' files.

mod phc;

pub use phc::read_system;
