//! Whether a root of a system in floats is one of all the systems that round to it.

use super::root::Root;
use crate::certify::Prover;
use crate::number::{Number, ROUNDING_BITS, short_fraction};
use crate::poly::System;

pub struct RoundingTest {
    prover: Prover,
    /// The precision of the floats.
    pub bits: usize,
}

impl RoundingTest {
    /// `None` for an exact system. A coefficient that is a short fraction counts as exact.
    pub fn new(system: &System, torus: bool) -> Option<RoundingTest> {
        let bits = system.precision()?;
        let error = |c: &Number| match short_fraction(c, bits) {
            Some(_) => f64::NEG_INFINITY,
            None => ROUNDING_BITS / 2.0 - bits as f64,
        };
        Some(RoundingTest { prover: Prover::with_errors(system, torus, &error), bits })
    }

    /// Whether it is proved that each of those systems has one regular root near this one.
    pub fn survives(&self, root: &Root) -> bool {
        self.prover.encloses(root.best(), self.bits + 64)
    }
}
