//! Ball arithmetic and proofs.

pub mod ball;
