//! Functions of series, as values.

use super::{Outcome, Value, fail};
use crate::series::Series;

/// `s` with `inner` in the place of its variable.
pub fn substitute(_: &Series, _: &Value) -> Outcome {
    Err(fail("substitution into a series is not supported").hint("`polynomialPart` gives its known terms"))
}
