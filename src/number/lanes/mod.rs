//! Eight complex floats at once, in vector lanes, for each working precision.

mod big;
pub mod pack;
pub mod precision;
pub mod scalar;
#[cfg(test)]
mod tests;
mod wide;
