//! Series and their parts.

use crate::builtins::arguments::{Poly, Precision, Scalar, Truncated, Variable};
use crate::interp::{Fault, InRing, IntoValue, Outcome, Ring, Value, fail};
use crate::number::{Exponent, Field, Number};
use crate::poly::{Fraction, Polynomial};
use crate::series::{Graded, Series, pade};
use std::rc::Rc;

builtins! { cx;
    /// The unknown rest of a series: `f + O(t^n)` is `f` as a series up to `t^n`. The order may be
    /// negative or fractional. With all the variables of a ring, `O({x, y}, n)` stands for the terms of total degree n and above.
    "O": "R = QQ[t]; 1/(1 - t) + O(t^3)" => "1 + t + t^2 + O(t^3)", [] {
        (power: Poly) => {
            let (variable, order) = power_of_variable(&power).ok_or_else(|| fail("expected a power of one variable").argument(0))?;
            Value::series(&power.ring, variable, Series::unknown(order))
        },
        (variables: Vec<Variable>, order: Exponent) => {
            let ring = &variables.first().ok_or_else(|| fail("expected at least one variable").argument(0))?.ring;
            if !(0..ring.len()).all(|j| variables.iter().any(|x| Rc::ptr_eq(&x.ring, ring) && x.index == j)) {
                return Err(fail("expected all the variables of one ring").hint("`gens R` lists them").argument(0));
            }
            Value::graded(ring, Graded { known: Polynomial::zero(ring.len()), order: Some(order) })
        },
    }
    /// The lowest exponent or total degree of a series, or its order if no term is known. It is `infinity` for 0.
    "valuation": "R = QQ[t]; valuation(t^(1/2) + t + O(t^2))" => "1/2", [] {
        (s: Truncated) => s.value.1.valuation(),
        (s: Rc<InRing<Graded>>) => s.value.valuation(),
        (f: Scalar) => {
            let lowest = |f: &Polynomial| Exponent::new(f.exponent_range(0).0, f.denominator());
            let [top, bottom] = in_one_variable(&f.0).map_err(|fault| fault.argument(0))?;
            if top.is_zero() { Value::Infinity { negative: false } } else { (lowest(&top) - lowest(&bottom)).into_value() }
        },
    }
    /// The exponent in the `O` term; `infinity` if there is none.
    "order": "R = QQ[t]; order(t*(1 + O(t^4)))" => "5", [] {
        (s: Truncated) => s.value.1.order(),
        (s: Rc<InRing<Graded>>) => s.value.order,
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
        (monomial: Poly, s: Rc<InRing<Graded>>) => {
            let monomial = Some(s.ring.adopt(&monomial.value, &monomial.ring)?).filter(|m| m.len() == 1);
            let known = s.value.coefficient(&monomial.ok_or_else(|| fail("expected a monomial").argument(0))?);
            s.ring.show(&known.ok_or_else(|| fail("the series is not known to the degree of this monomial").argument(0))?)
        },
        (monomial: Poly, f: Scalar) => match crate::interp::coerce::pair(&Value::Polynomial(monomial), &f.0)? {
            crate::interp::coerce::ScalarPair::Polynomials(ring, [m, f]) if m.len() == 1 => ring.show(&f.coefficient_of(&m)),
            _ => return Err(fail("expected a monomial and a polynomial")),
        },
    }
    /// The known terms of a series.
    "polynomialPart": "R = QQ[t]; polynomialPart(1 + t + O(t^2))" => "t + 1", [] {
        (s: Value) => crate::interp::substitute::each_scalar(&s, &mut |scalar| Ok(match scalar {
            Value::Series(s) => Value::polynomial(&s.ring, s.value.1.polynomial_part().embedded(s.ring.len(), &[s.value.0])),
            Value::Graded(s) => Value::polynomial(&s.ring, s.value.known.clone()),
            _ => scalar.clone(),
        }))?,
    }
    /// The series `r` with `sub(s, t => r) == t`. The series must tend to 0.
    "reversion": "R = QQ[t]; reversion(t - t^2 + O(t^5))" => "t + t^2 + 2*t^3 + 5*t^4 + O(t^5)", [] {
        (s: Truncated) => crate::interp::series::map(&s, Series::reversion).map_err(|fault| fault.argument(0))?,
    }
    /// The [m/n] Padé approximant, with common factors cancelled, in floats too. It needs m+n+1 known terms,
    /// which count from the constant one or from a pole, in steps of the smallest power of t that occurs.
    "pade": "R = QQ[t]; pade(exp(t + O(t^3)), 1, 1)" => "(-t - 2)/(t - 2)", [] {
        (s: Truncated, m: usize, n: usize) => approximant(&s, m, n)?,
        (f: Poly, m: usize, n: usize) => {
            let (ring, variable) = parameter_of(&Value::Polynomial(f.clone())).unwrap_or((f.ring.clone(), 0));
            let [terms, _] = in_one_variable(&Value::Polynomial(f)).map_err(|fault| fault.argument(0))?;
            crate::job::limits::DENSE_TERMS.check(m as f64 + n as f64);
            let series = Series::from_polynomial(&terms, Exponent::from((m + n + 1) as i64));
            approximant(&InRing { ring, value: (variable, series) }, m, n)?
        },
    }
    /// The poles of a rational function in one variable, sorted and repeated by their order.
    "poles": "R = QQ[t]; poles(1/(1 - 4*t^2))" => "{-0.5, 0.5}", [
        /// The bits of the result; by default those of the coefficients, or 53.
        Precision => precision: Option<Precision> = "null",
    ] {
        (f: Scalar) => {
            if let Value::Series(_) = f.0 {
                return Err(fail("a series shows no poles").hint("take those of `pade(s, m, n)`").argument(0));
            }
            let [top, bottom] = in_one_variable(&f.0).map_err(|fault| fault.argument(0))?;
            super::factors::complex_roots(&Fraction::from_reduced(top, bottom).parts().1, precision.map(|bits| bits.0))?
        },
    }
}

fn approximant(s: &InRing<(usize, Series)>, m: usize, n: usize) -> Outcome {
    let parts = pade(&s.value.1, m, n).map_err(|error| Fault::from(error).argument(0))?;
    let places = &[s.value.0][..s.ring.len().min(1)];
    let [top, bottom] = parts.map(|f| f.embedded(s.ring.len(), places));
    Ok(Value::fraction(&s.ring, Fraction::new(&top, &bottom).ok_or_else(crate::interp::arithmetic::division_by_zero)?))
}

/// The ring and the position of the variable of a series, or of the first variable of a polynomial.
pub fn parameter_of(value: &Value) -> Option<(Rc<Ring>, usize)> {
    match value {
        Value::Series(s) => Some((s.ring.clone(), s.value.0)),
        Value::Polynomial(f) => f.value.occurring().first().map(|&j| (f.ring.clone(), j)),
        _ => None,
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
        Value::Graded(_) => return Err(fail("expected a series in one variable")),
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
