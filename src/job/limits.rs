//! Limits on sizes. They lie above real use, and turn a slip of the pen into a quick error.

use super::refuse;

/// A named upper bound.
pub struct Limit {
    pub max: u64,
    subject: &'static str,
    unit: &'static str,
}

impl Limit {
    /// Stops the computation if `size` is past the limit.
    #[inline]
    pub fn check(&self, size: f64) {
        if size > self.max as f64 {
            self.refuse();
        }
    }

    #[cold]
    pub fn refuse(&self) -> ! {
        refuse(self.message())
    }

    pub fn message(&self) -> String {
        format!("{} would exceed the limit of {}{}", self.subject, self.max, self.unit)
    }
}

const fn limit(subject: &'static str, max: u64, unit: &'static str) -> Limit {
    Limit { max, subject, unit }
}

pub const INTEGER_BITS: Limit = limit("the size of a number", 1 << 28, " bits");
pub const PRECISION: Limit = limit("the precision", 1 << 24, " bits");
pub const LENGTH: Limit = limit("the length of a list or matrix", 100_000_000, " entries");
pub const TEXT: Limit = limit("the length of a string", 1_000_000_000, " bytes");
pub const SYMBOLS: Limit = limit("a range of indexed names", 1_000_000, " names");
pub const VARIABLES: Limit = limit("the number of variables", 10_000, "");
/// With the next limit, this keeps exponents over a common denominator within 64 bits.
pub const EXPONENT: Limit = limit("an exponent", 1 << 40, "");
pub const DENOMINATOR: Limit = limit("the denominator of an exponent", 1 << 20, "");
pub const TERMS: Limit = limit("the size of a polynomial", 50_000_000, " terms");
pub const MATRIX_ENTRIES: Limit = limit("a matrix in a Gröbner basis computation", 1_000_000_000, " entries");
pub const DENSE_TERMS: Limit = limit("a series or dense polynomial", 10_000_000, " terms");
pub const FIELD_DEGREE: Limit = limit("the degree of a number field", 4096, "");
pub const PATHS: Limit = limit("the number of paths", 20_000_000, "");
pub const NESTING: Limit = limit("the nesting of an expression or value", 10_000, " levels");
pub const CALLS: Limit = limit("the depth of recursion", 100_000, " calls");
