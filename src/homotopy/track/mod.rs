//! The tracker, and the homotopies that it follows.

pub mod batches;
mod crossing;
pub mod deformation;
pub mod family;
pub mod path;
pub mod tracker;
