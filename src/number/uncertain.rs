//! Numbers that carry an estimate of their error, for deciding whether a float is zero.

use super::field::schoolbook;
use super::{Field, Number};
use std::ops::Range;

/// Errors are estimated by the largest contribution, not the sum, so a value must stand this many
/// bits clear of the estimate to count as nonzero.
const MARGIN: f64 = 7.0;

/// A number that is zero whenever it is no larger than its own error. Exact numbers have none.
#[derive(Debug, Clone)]
pub struct Uncertain {
    pub value: Number,
    /// log2 of the absolute error.
    error: f64,
}

impl Uncertain {
    /// An exact number, or a float of which at most `bits` bits are right.
    pub fn at_most(number: &Number, bits: usize) -> Self {
        let error = number.precision().map_or(f64::NEG_INFINITY, |own| number.magnitude() - own.min(bits) as f64);
        Uncertain { value: number.clone(), error }
    }

    /// The result of an operation that inherits `error`, and rounds.
    fn rounded(value: Number, error: impl FnOnce() -> f64) -> Self {
        let Some(bits) = value.precision() else { return Uncertain { value, error: f64::NEG_INFINITY } };
        let size = value.magnitude();
        let error = error().max(size - bits as f64);
        Uncertain { value: if size <= error + MARGIN { value.minus(&value) } else { value }, error }
    }

    /// log2 of the absolute error.
    pub fn error(&self) -> f64 {
        self.error
    }

    fn bound(&self) -> f64 {
        self.value.magnitude().max(self.error)
    }
}

impl Field for Uncertain {
    fn from_i64(n: i64) -> Self {
        Self::from_number(&Number::from_i64(n))
    }
    fn from_number(number: &Number) -> Self {
        Self::rounded(number.clone(), || f64::NEG_INFINITY)
    }
    fn to_number(&self) -> Number {
        self.value.clone()
    }
    fn is_zero(&self) -> bool {
        self.value.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        Self::rounded(self.value.plus(&other.value), || self.error.max(other.error))
    }
    fn minus(&self, other: &Self) -> Self {
        Self::rounded(self.value.minus(&other.value), || self.error.max(other.error))
    }
    fn times(&self, other: &Self) -> Self {
        Self::rounded(self.value.times(&other.value), || (self.bound() + other.error).max(self.error + other.bound()))
    }
    fn negated(&self) -> Self {
        Uncertain { value: self.value.negated(), error: self.error }
    }
    fn inverse(&self) -> Option<Self> {
        Some(Self::rounded(self.value.inverse()?, || self.error - 2.0 * self.value.magnitude()))
    }
    fn magnitude(&self) -> f64 {
        self.value.magnitude()
    }
    fn precision(&self) -> Option<usize> {
        self.value.precision()
    }
    fn convolve(a: &[Self], b: &[Self], range: Range<usize>) -> Vec<Self> {
        if a.iter().chain(b).any(|c| c.precision().is_some()) {
            return schoolbook(a, b, range);
        }
        let values = |x: &[Self]| x.iter().map(Self::to_number).collect::<Vec<_>>();
        Number::convolve(&values(a), &values(b), range).iter().map(Self::from_number).collect()
    }
}
