//! The components of a plane curve over the algebraic closure of a finite field.

use super::factor::factor;
use super::{Polynomial, finite};
use crate::job::Random;
use crate::number::Domain;
use num_integer::Integer;

/// On a curve of degree n, one fibre in n or more has a point in the least field. So many times n are tried.
const FIBRES: i64 = 24;

/// How many conjugate curves an irreducible one consists of. Their field is inside that of each smooth point, and is that of
/// some. So the answer 1 is proved.
fn conjugates(curve: &Polynomial, field: &Domain, random: &mut Random) -> i64 {
    let degree = curve.exponent_range(1).1;
    let (mut count, mut fibres) = (degree, 0);
    while count > 1 && fibres < FIBRES * degree {
        let fibre = curve.specialized(0, &finite::sample(field, 0, random));
        for (factor, _) in factor(&fibre, field).iter().filter(|factor| factor.1 == 1) {
            count = count.gcd(&factor.exponent_range(1).1);
        }
        fibres += 1;
    }
    count
}

/// The degree in the second variable of each component, which must not be 0. The field has far more elements than the curve
/// has singular points.
pub fn absolute_degrees(curve: &Polynomial, field: &Domain, random: &mut Random) -> Vec<usize> {
    let mut degrees = Vec::new();
    for (part, _) in factor(curve, field) {
        let count = conjugates(&part, field, random);
        degrees.extend(vec![(part.exponent_range(1).1 / count) as usize; count as usize]);
    }
    degrees
}
