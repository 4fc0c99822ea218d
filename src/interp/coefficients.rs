//! Moving numbers and coefficients to a ring in which they can be combined.

use super::{Outcome, fail};
use crate::number::{Domain, Field, Number};
use crate::poly::{Polynomial, extension};
use std::borrow::Cow;

pub fn promote(number: &Number, domain: &Domain) -> Outcome<Number> {
    extension::embed(number, domain).ok_or_else(|| fail(format!("{number} has no value in {domain}")))
}

/// `Polynomial::map_coefficients` with a map that may fail.
pub fn map_coefficients(f: &Polynomial, map: impl FnMut(&Number) -> Outcome<Number>) -> Outcome<Polynomial> {
    let mut images = f.coefficients().iter().map(map).collect::<Outcome<Vec<_>>>()?.into_iter();
    Ok(f.map_coefficients(|_| images.next().unwrap_or_else(Number::zero)))
}

pub fn join(a: &Domain, b: &Domain) -> Outcome<Domain> {
    extension::join(a, b).ok_or_else(|| fail(format!("cannot combine elements of {a} and of {b}")))
}

/// The part of the coefficients of a ring that matters beside some numbers. Floats and roots go with no parameter, but they
/// may stand in its ring where none occurs, as they do when it has been given a value.
pub fn beside<'a>(ring: &'a Domain, numbers: &Domain) -> &'a Domain {
    match ring.parameters() {
        Some(field) if numbers.is_complex() && extension::join(ring, numbers).is_none() => field.base(),
        _ => ring,
    }
}

/// The field of the coefficients of a ring, with some more numbers.
pub fn enlarged(ring: &Domain, numbers: &Domain) -> Outcome<Domain> {
    join(beside(ring, numbers), numbers)
}

/// The field into which both must be moved, if arithmetic cannot combine them as they are.
pub fn meeting_field<'a>(domains: impl IntoIterator<Item = &'a Domain>) -> Outcome<Option<Domain>> {
    let (mut joined, mut moved) = (Domain::Integers, false);
    for domain in domains {
        moved |= joined.join(domain).is_none();
        joined = join(&joined, domain)?;
    }
    Ok(moved.then_some(joined))
}

pub fn unify(a: &Number, b: &Number) -> Outcome<[Number; 2]> {
    Ok(match meeting_field([&a.domain(), &b.domain()])? {
        Some(field) => [promote(a, &field)?, promote(b, &field)?],
        None => [a.clone(), b.clone()],
    })
}

/// Moves the coefficients of all the polynomials to where they can be combined.
pub fn unify_all(polynomials: &mut [Cow<Polynomial>]) -> Outcome<()> {
    if let Some(field) = meeting_field(&polynomials.iter().map(|f| f.domain()).collect::<Vec<_>>())? {
        for f in polynomials {
            *f = Cow::Owned(map_coefficients(f, |c| Ok(promote(c, &field)?.simplified()))?);
        }
    }
    Ok(())
}
