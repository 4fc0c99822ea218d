//! What a float can stand for, and how many bits make that one thing.

use crate::number::{Field, Number, ROUNDING_BITS, short_fraction};
use crate::poly::{Polynomial, System};

pub fn is_within_rounding(exact: &Number, given: &Number, bits: usize) -> bool {
    let error = exact.to_float(2 * bits).minus(&given.to_float(2 * bits));
    error.is_zero() || error.magnitude() < given.magnitude() + ROUNDING_BITS - bits as f64
}

/// Exact numbers stay.
pub fn short_fractions(numbers: &[Number]) -> Option<Vec<Number>> {
    numbers.iter().map(|c| c.precision().map_or(Some(c.clone()), |bits| short_fraction(c, bits))).collect()
}

/// Whether there are floats, and all are near fractions so short that they were surely typed.
pub fn look_typed(numbers: &[Number]) -> bool {
    let height = |all: Vec<Number>| System::new(0, all.into_iter().map(|c| Polynomial::constant(0, c))).height();
    let bits = numbers.iter().filter_map(Number::precision).min();
    bits.is_some_and(|bits| short_fractions(numbers).is_some_and(|all| 4 * height(all) <= bits))
}

/// A special point with at least so many bits, and enough that it is taken neither for a typed one nor for a rival.
pub fn unmistakable(
    mut bits: usize,
    point: impl Fn(usize) -> Vec<Number>,
    has_rival: impl Fn(&[Number], usize) -> bool,
) -> Vec<Number> {
    loop {
        let shown = point(bits);
        if shown.iter().all(|c| c.precision().is_none()) || !look_typed(&shown) && !has_rival(&shown, bits) {
            return shown;
        }
        bits *= 2;
        crate::job::limits::PRECISION.check(bits as f64);
    }
}

/// Whether moving each float of a point within its rounding can make each exact polynomial 0, to first order.
pub fn nearly_solves(system: &System, point: &[Number]) -> bool {
    let Some(bits) = point.iter().filter_map(Number::precision).min() else { return false };
    let long: Vec<Number> = point.iter().map(|c| c.to_float(8 * bits)).collect();
    let is_near = |f: &Polynomial| {
        let movable = (0..point.len()).filter(|&j| point[j].precision().is_some());
        let reach = movable.map(|j| f.derivative(j).value_at(&long).magnitude() + long[j].magnitude());
        let slack = ROUNDING_BITS + (point.len() as f64).log2() - bits as f64;
        f.value_at(&long).magnitude() <= reach.fold(f64::NEG_INFINITY, f64::max) + slack
    };
    system.equations.iter().all(is_near)
}
