//! Series and their parts.

use super::arguments::{Poly, Scalar, Truncated};
use crate::interp::{IntoValue, Outcome, Value, fail};
use crate::number::{Exponent, Field, Number};
use crate::poly::Polynomial;
use crate::series::Series;

builtins! { cx;
    /// The unknown rest of a series: `f + O(t^n)` is `f` as a series up to `t^n`. The order may be
    /// negative or fractional.
    "O": "R = QQ[t]; 1/(1 - t) + O(t^3)" => "1 + t + t^2 + O(t^3)", [] {
        (power: Poly) => {
            let (variable, order) = power_of_variable(&power).ok_or_else(|| fail("expected a power of one variable").argument(0))?;
            Value::series(&power.ring, variable, Series::unknown(order))
        },
    }
    /// The lowest exponent of a series, or its order if no term is known. It is `infinity` for 0.
    "valuation": "R = QQ[t]; valuation(t^(1/2) + t + O(t^2))" => "1/2", [] {
        (s: Truncated) => s.value.1.valuation(),
        (f: Scalar) => {
            let lowest = |f: &Polynomial| Exponent::new(f.exponent_range(0).0, f.denominator());
            let [top, bottom] = in_one_variable(&f.0).map_err(|fault| fault.argument(0))?;
            if top.is_zero() { Value::Infinity { negative: false } } else { (lowest(&top) - lowest(&bottom)).into_value() }
        },
    }
    /// The exponent in the `O` term; `infinity` if there is none.
    "order": "R = QQ[t]; order(t*(1 + O(t^4)))" => "5", [] {
        (s: Truncated) => s.value.1.order(),
        (_f: Scalar) => Value::Infinity { negative: false },
    }
    /// The coefficient of a monomial, or of a power given by its exponent in a series or a polynomial in
    /// one variable. At or past the order of a series that is an error.
    "coefficient": "R = QQ[t]; coefficient(3, 1/(1 - 2*t) + O(t^5))" => "8", [] {
        (exponent: Exponent, s: Scalar) => coefficient(exponent, &s.0)?,
        (monomial: Poly, s: Truncated) => match power_of_variable(&monomial) {
            Some((j, exponent)) if exponent == 0.into() || monomial.ring.names[j] == s.ring.names[s.value.0] => {
                coefficient(exponent, &Value::Series(s))?
            }
            _ => return Err(fail(format!("expected a power of {}", s.ring.names[s.value.0])).argument(0)),
        },
        (monomial: Poly, f: Scalar) => match crate::interp::coerce::pair(&Value::Polynomial(monomial), &f.0)? {
            crate::interp::coerce::Pair::Polynomials(ring, [m, f]) if m.len() == 1 => ring.show(&f.coefficient_of(&m)),
            _ => return Err(fail("expected a monomial and a polynomial")),
        },
    }
    /// The known terms of a series.
    "polynomialPart": "R = QQ[t]; polynomialPart(1 + t + O(t^2))" => "t + 1", [] {
        (s: Value) => crate::interp::substitute::each_scalar(&s, &mut |scalar| Ok(match scalar {
            Value::Series(s) => Value::polynomial(&s.ring, s.value.1.polynomial_part().embedded(s.ring.len(), &[s.value.0])),
            _ => scalar.clone(),
        }))?,
    }
}

/// For `t^n`. A constant is the power 0 of the first variable.
fn power_of_variable(f: &Poly) -> Option<(usize, Exponent)> {
    let variables = f.value.occurring();
    let variable = variables.first().copied().unwrap_or(0);
    let fits = f.value.len() == 1 && variables.len() <= 1 && f.ring.len() > 0;
    fits.then(|| (variable, Exponent::new(f.value.exponent(0)[variable], f.value.denominator())))
}

/// The numerator and denominator of a scalar in which at most one variable occurs.
pub fn in_one_variable(value: &Value) -> Outcome<[Polynomial; 2]> {
    let one = |n| Polynomial::constant(n, Number::one());
    let parts = match value {
        Value::Polynomial(f) => [f.value.clone(), one(f.ring.len())],
        Value::Fraction(f) => f.value.polynomials().map(Polynomial::clone),
        _ => [Polynomial::constant(1, value.as_number().unwrap_or_else(Number::zero)), one(1)],
    };
    if (0..parts[0].variables()).filter(|&j| parts.iter().any(|f| f.involves(j))).count() > 1 {
        return Err(fail("expected a series, or a polynomial in one variable"));
    }
    Ok(parts.map(|f| f.map_exponents(1, |e| vec![e.iter().sum()])))
}

fn coefficient(exponent: Exponent, value: &Value) -> Outcome {
    let number = match value {
        Value::Series(s) => s.value.1.coefficient(exponent).ok_or_else(|| {
            fail(format!("the series is known only below the exponent {}", s.value.1.order())).argument(0)
        })?,
        Value::Fraction(_) => {
            return Err(fail("a rational function has no coefficients").hint("add an O term to expand it").argument(1));
        }
        _ => in_one_variable(value).map_err(|fault| fault.argument(1))?[0]
            .coefficient_of(&Polynomial::power_of_variable(1, 0, exponent)),
    };
    Ok(if let Some(crate::interp::Home::Polynomials(ring)) = value.home() { ring.show(&number) } else { number.into() })
}
