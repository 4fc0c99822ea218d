//! The tracker, and the homotopies that it follows.

pub mod batches;
pub mod crossing;
pub mod family;
pub mod tracker;
