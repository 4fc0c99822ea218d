//! The genus, by the formula of Riemann and Hurwitz.

use super::discriminant::{CriticalFactor, discriminant_parts, multiple_factors, ramification};
use super::position::Positions;
use super::{Cover, CurveError, CurveIdeal};
use crate::curves::BasePoint;
use crate::job::{self, Seed};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, absolute_degrees, finite};

/// Components are counted over a field with at least so many bits.
const FIELD_BITS: f64 = 14.0;

/// An irreducible image modulo a prime proves that the curve is irreducible.
fn components(cover: &Cover) -> Result<usize, CurveError> {
    let (curve, field) = match cover.field.characteristic() {
        0 => {
            let (image, _) = cover.modulo_prime(&Number::zero(), &cover.field);
            (image.curve, image.field)
        }
        _ if cover.field.cardinality().is_none() => return Err(CurveError::Imperfect(cover.field.clone())),
        _ => (cover.curve.clone(), finite::with_bits(&cover.field, FIELD_BITS)),
    };
    Ok(absolute_degrees(&curve, &field, &mut Seed::for_input(&curve).random()).len())
}

/// Of the reduced curve, in the field of the ideal.
pub fn geometric_genus(ideal: &CurveIdeal) -> Result<i64, CurveError> {
    let cover = Positions::new(ideal)?.find()?.cover;
    let (curve, field, n) = (&cover.curve, &cover.field, cover.degree());
    if let count @ 2.. = components(&cover)? {
        return Err(CurveError::Reducible(count));
    }
    let parts = discriminant_parts(curve, field);
    let over_roots = |factor: &CriticalFactor| {
        let (larger, root) = factor.root(field);
        factor.degree() as i64 * ramification(&factor.local_curve(curve, &root), &larger)
    };
    let simple: usize = parts.iter().filter(|part| part.order == 1).map(CriticalFactor::degree).sum();
    let multiple: i64 = job::parallel_map(&multiple_factors(&parts, field), over_roots).iter().sum();

    // The discriminant has the degree 2n - 2 in the coefficients, and what its degree in x lacks is its order at infinity.
    let finite: usize = parts.iter().map(|part| part.order * part.degree()).sum();
    let order = (2 * n - 2) * curve.exponent_range(0).1 - finite as i64;
    let inverted: Polynomial = BasePoint::Infinity.centred(std::slice::from_ref(curve)).swap_remove(0);
    let at_infinity = ramification(&inverted.filter(|e| e[0] <= order), field);
    Ok((simple as i64 + multiple + at_infinity) / 2 - n + 1)
}
