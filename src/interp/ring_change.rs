//! Moving a scalar to another ring, down as well as up.

use super::coefficients::{map_coefficients, promote};
use super::{Fault, Home, Outcome, Ring, Value, fail, lift, scalars};
use crate::number::{Domain, Field, Number};
use crate::poly::Polynomial;
use crate::series::Series;

/// A number moved to another ring, down as well as up.
fn convert_number(number: &Number, domain: &Domain) -> Outcome<Number> {
    let lowered = match (number.simplified(), domain) {
        (residue @ Number::Modular { .. }, _) if domain.characteristic() == 0 => residue.balanced(),
        (float, Domain::Integers | Domain::Rationals) if float.precision().is_some() => {
            float.simplest_rational().unwrap_or(float)
        }
        (complex, Domain::Real(_)) if complex.domain().is_complex() && complex.parts().1.is_zero() => complex.parts().0,
        (simplified, _) => simplified,
    };
    promote(&lowered, domain)
}

/// A scalar moved to another ring, as `sub` does it. Variables go to those of the same name.
pub fn convert(value: &Value, home: &Home) -> Outcome {
    if value.is_coefficient_in(home) {
        return lift(value, home);
    }
    let Home::Polynomials(ring) = home else {
        let constant = if matches!(value, Value::Pi) { lift(value, home)?.as_number() } else { value.as_constant() };
        return Ok(
            convert_number(&constant.ok_or_else(|| Fault::expected("a constant", value))?, home.domain())?.into()
        );
    };
    // A coefficient that the ring lacks is kept, as it is everywhere else.
    let coefficient = |c: &Number| match c.precision().is_some() && ring.domain.precision().is_none() {
        true => ring.coefficient(c),
        false => convert_number(c, &ring.domain).map(|c| c.simplified()).or_else(|_| ring.coefficient(c)),
    };
    let polynomial = |f: &Polynomial, from: &Ring| {
        Ok::<_, Fault>(Value::polynomial(ring, map_coefficients(&ring.adopt(f, from)?, coefficient)?))
    };
    match value {
        Value::Polynomial(f) => polynomial(&f.value, &f.ring),
        Value::Fraction(f) => {
            let (top, bottom) = f.value.parts();
            scalars::divide(&polynomial(&top, &f.ring)?, &polynomial(&bottom, &f.ring)?)
        }
        Value::Series(s) => {
            let name = &s.ring.names[s.value.0];
            let variable = ring.position(name).ok_or_else(|| fail(format!("the ring has no variable `{name}`")))?;
            let known = map_coefficients(&s.value.1.polynomial_part(), coefficient)?;
            Ok(Value::series(ring, variable, Series::from_polynomial(&known, s.value.1.order())))
        }
        Value::Graded(s) if s.ring.len() == ring.len() => {
            let known = map_coefficients(&ring.adopt(&s.value.known, &s.ring)?, coefficient)?;
            Ok(Value::graded(ring, crate::series::Graded { known, order: s.value.order }))
        }
        Value::Graded(_) => Err(fail("a series in several variables moves only to a ring with the same variables")),
        _ => lift(value, home),
    }
}
