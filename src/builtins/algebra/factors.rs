//! Common divisors, factors and roots.

use crate::builtins::arguments::{Poly, Precision, Rational, Scalar};
use crate::interp::coefficients::enlarged;
use crate::interp::coerce::{ScalarPair, pair};
use crate::interp::{Fault, IntoValue, ListKind, Outcome, Ring, Value, arithmetic, default_precision, fail};
use crate::number::{Domain, Field, IBig, Number, RBig, integer, primes};
use crate::poly::factor::{Factors, factor, squarefree};
use crate::poly::{Polynomial, roots};
use dashu_base::UnsignedAbs;
use std::rc::Rc;

builtins! { cx;
    /// The greatest common divisor of numbers, or of polynomials with exact coefficients.
    "gcd": "R = QQ[x, y]; gcd(x^2 - y^2, x^2 + 2*x*y + y^2)" => "x + y", [] {
        (values: Vec<Scalar>) => values.iter().try_fold(Value::Int(0), |total, value| gcd(&total, &value.0))?,
        (value: Scalar) => gcd(&Value::Int(0), &value.0)?,
    }
    /// The least common multiple.
    "lcm": "lcm(4, 6)" => "12", [] {
        (values: Vec<Scalar>) => values.iter().try_fold(Value::Int(1), |total, value| lcm(&total, &value.0))?,
        (value: Scalar) => lcm(&Value::Int(1), &value.0)?,
    }
    /// `{g, a, b}` with the gcd `g == a*m + b*n`.
    "gcdCoefficients": "gcdCoefficients(4, 6)" => "{2, -1, 1}", [] {
        (m: IBig, n: IBig) => if m.is_zero() && n.is_zero() { vec![IBig::ZERO; 3] } else {
            let (g, a, b) = dashu_base::ExtendedGcd::gcd_ext(m, n);
            vec![g.into(), a, b]
        },
    }
    /// The irreducible factors over the coefficient field, and last any constant. `P#i#0` and `P#i#1` are
    /// a factor and its exponent, and `value P` multiplies out.
    "factor": "R = QQ[x]; factor(2*x^4 - 2*x^2)" => "x^2*(x - 1)*(x + 1)*2", [] {
        (n: Number) => factor_rational(&n.to_rational().ok_or_else(|| Fault::expected("a rational number", &n.into()).argument(0))?),
        (f: Poly) => factorization(&f.ring, [&f.value], factor)?,
        (f: Rational) => factorization(&f.ring, f.value.polynomials(), factor)?,
    }
    /// Like `factor`, but the factors are only coprime and squarefree, one for each exponent.
    "squareFreeDecomposition": "R = QQ[x]; squareFreeDecomposition((x^2 - 1)^2*(x + 2))" => "(x + 2)*(x^2 - 1)^2", [] {
        (f: Poly) => factorization(&f.ring, [&f.value], |f, _| squarefree(f))?,
    }
    /// The product of the distinct irreducible factors.
    "squareFreePart": "R = QQ[x]; squareFreePart(x^3*(x - 1)^2)" => "x^2 - x", [] {
        (f: Poly) => {
            let factors = if f.value.is_zero() { vec![(f.value.clone(), 1)] } else { squarefree(factorable(&f.value, true)?) };
            let one = Polynomial::constant(f.ring.len(), f.ring.coefficient(&Number::one())?);
            Value::polynomial(&f.ring, factors.iter().fold(one, |product, (g, _)| product.times(g)))
        },
    }
    /// The monic polynomial of least degree over QQ that has an exact number as a root.
    "minimalPolynomial": "R = QQ[x]; minimalPolynomial(1 + ii, x)" => "x^2 - 2*x + 2", [] {
        (z: crate::builtins::arguments::Scalar, x: crate::builtins::arguments::Variable) => {
            let z = z.0.as_constant().filter(|z| z.precision().is_none() && z.domain().is_complex());
            let minimal = crate::algebraic::minimal_polynomial(&z.ok_or_else(|| fail("expected an exact algebraic number").argument(0))?);
            Value::polynomial(&x.ring, Polynomial::from_dense(x.ring.len(), x.index, &minimal))
        },
    }
    /// The complex roots of a polynomial in one variable, sorted and repeated by multiplicity. Every
    /// bit is right for the coefficients as they are given.
    "roots": "R = QQ[x]; roots(x^3 + x)" => "{-ii, 0, ii}", [
        /// The bits of the result; by default those of the coefficients, or `defaultPrecision`.
        Precision => precision: Option<Precision> = "null",
        /// Whether to list each root once.
        Unique => unique: bool = "false",
    ] {
        (f: Poly) => {
            let mut all = complex_roots(&f.value, precision.map(|bits| bits.0))?;
            all.dedup_by(|a, b| unique && a.equals(b));
            all
        },
    }
}

pub fn complex_roots(f: &Polynomial, bits: Option<usize>) -> Outcome<Vec<Number>> {
    let (variables, domain) = (f.occurring(), f.domain());
    let problem = match () {
        () if f.is_zero() => "every number is a root of the zero polynomial",
        () if variables.len() > 1 => "expected a polynomial in one variable",
        () if f.denominator() > 1 => "the polynomial has fractional exponents",
        () if domain.characteristic() != 0 => {
            "a polynomial over a finite field has no complex roots; `factor` finds those in the field"
        }
        () if !domain.is_complex() => "a polynomial with parameters has no numerical roots; `sub` gives them values",
        () => {
            let Some(&x) = variables.first() else { return Ok(Vec::new()) };
            let cleared = if f.is_ordinary() { f.clone() } else { f.without_monomial_content() };
            return Ok(roots(&cleared.to_dense(x), bits.or(domain.precision()).unwrap_or_else(default_precision)));
        }
    };
    Err(fail(problem).argument(0))
}

fn factorable(f: &Polynomial, ordinary: bool) -> Outcome<&Polynomial> {
    if f.domain().precision().is_some() {
        Err(fail("this needs exact coefficients, but some are floats")
            .hint("`roots` finds the roots of a polynomial in one variable"))
    } else if ordinary && !f.is_ordinary() {
        Err(fail("this needs natural exponents"))
    } else {
        Ok(f)
    }
}

fn rational_gcd(a: &RBig, b: &RBig) -> RBig {
    let denominator = integer::lcm(&a.denominator().clone().into(), &b.denominator().clone().into());
    RBig::from_parts_signed(integer::gcd(a.numerator(), b.numerator()), denominator)
}

fn gcd(a: &Value, b: &Value) -> Outcome {
    match pair(a, b)? {
        ScalarPair::Numbers([Number::Integer(x), Number::Integer(y)]) => Ok(integer::gcd(&x, &y).into_value()),
        ScalarPair::Numbers([x, y]) if x.as_fraction().and(y.as_fraction()).is_some() => {
            Ok(x.to_rational().zip(y.to_rational()).map(|(x, y)| Number::from(rational_gcd(&x, &y))).into_value())
        }
        ScalarPair::Polynomials(ring, [f, g]) => {
            let gcd = factorable(&f, false)?.gcd(factorable(&g, false)?);
            // Over the integers the contents have a gcd too.
            let contents = f.coefficients().iter().chain(g.coefficients()).filter_map(Number::to_rational);
            let content = (ring.domain == Domain::Integers)
                .then(|| contents.fold(RBig::ZERO, |total, c| rational_gcd(&total, &c)));
            Ok(Value::polynomial(
                &ring,
                gcd.scaled(&ring.coefficient(&content.map_or_else(Number::one, Number::from))?),
            ))
        }
        _ => Err(Fault::expected("a rational number or a polynomial", b)),
    }
}

fn lcm(a: &Value, b: &Value) -> Outcome {
    let common = gcd(a, b)?;
    if common.is_zero() {
        return Ok(common);
    }
    let multiple =
        arithmetic::multiply(a, &arithmetic::quotient_remainder(crate::syntax::Operator::Quotient, b, &common)?[0])?;
    Ok(multiple.as_number().map_or(multiple, |n| n.abs().into()))
}

fn power(base: Value, exponent: impl IntoValue) -> Value {
    Value::of_kind(ListKind::Power, vec![base, exponent.into_value()])
}

fn factor_rational(q: &RBig) -> Value {
    let unit = (q.numerator() <= &IBig::ZERO).then(|| power(Value::Int(if q.is_zero() { 0 } else { -1 }), 1i64));
    let parts =
        [(q.numerator().unsigned_abs(), 1), (q.denominator().clone(), -1)].into_iter().filter(|(n, _)| !n.is_zero());
    let powers = parts.flat_map(|(n, sign)| {
        primes::factor(n).into_iter().map(move |(p, e)| power(IBig::from(p).into_value(), sign * e as i64))
    });
    Value::of_kind(ListKind::Product, powers.chain(unit).collect())
}

/// Of a polynomial, or of a numerator and a denominator.
fn factorization<const N: usize>(
    ring: &Rc<Ring>,
    parts: [&Polynomial; N],
    split: fn(&Polynomial, &Domain) -> Factors,
) -> Outcome {
    let (mut powers, mut unit) = (Vec::new(), Number::one());
    for (f, sign) in parts.into_iter().zip([1, -1]) {
        let poles = f.monomial_content().map_exponents(ring.len(), |e| e.iter().map(|e| (-e).max(0)).collect());
        let field = enlarged(&ring.domain, &f.map_coefficients(Number::simplified).domain())?;
        for (g, sign) in [(f.times(&poles), sign), (poles, -sign)] {
            let g = crate::interp::coefficients::map_coefficients(&g, |c| {
                Ok(crate::interp::coefficients::promote(&c.simplified(), &field)?.simplified())
            })?;
            let factors = if factorable(&g, true).map_err(|fault| fault.argument(0))?.is_zero() {
                Vec::new()
            } else {
                split(&g, &field)
            };
            unit = unit.times(&g.unit_of(&factors).signed_power(sign).unwrap_or_else(Number::one)).simplified();
            powers
                .extend(factors.into_iter().map(|(factor, e)| power(Value::polynomial(ring, factor), sign * e as i64)));
        }
    }
    powers
        .extend((!unit.is_one()).then(|| power(Value::polynomial(ring, Polynomial::constant(ring.len(), unit)), 1i64)));
    Ok(Value::of_kind(ListKind::Product, powers))
}
