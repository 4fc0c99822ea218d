//! The numerical route to a curve: a generic slice, germs from endgames or initial forms, and exact recognition.

pub mod endgame;
pub mod germ;
pub mod initial;
pub mod polyhedral;
pub mod recognition;
mod slack;
pub mod slice;
pub mod space;
pub mod steps;
