//! Integers, rationals and random choices.

use crate::builtins::arguments::{Length, Poly, Rational};
use crate::interp::{Home, Interp, Items, Outcome, Value, arithmetic, fail, lift, matrix, precision_of};
use crate::job::{Random, Seed, limits};
use crate::linalg::Matrix;
use crate::number::{BigComplex, DOUBLE, Domain, Field, IBig, Number, UBig, primes};
use crate::poly::{Fraction, Polynomial, finite};
use crate::syntax::Operator;
use dashu_base::BitTest;
use rand::RngExt;
use std::rc::Rc;

builtins! { cx;
    /// Whether an integer is even.
    "even": "even 4" => "true", [] {
        (n: IBig) => n % 2 == 0,
    }
    /// Whether an integer is odd.
    "odd": "odd 4" => "false", [] {
        (n: IBig) => n % 2 != 0,
    }
    /// The numerator of a fraction or rational function.
    "numerator": "numerator(6/4)" => "3", [] {
        (q: Number) => rational(&q)?.into_parts().0,
        (f: Poly) => Value::polynomial(&f.ring, Fraction::from(f.value.clone()).parts().0),
        (f: Rational) => Value::polynomial(&f.ring, f.value.parts().0),
    }
    /// The denominator of a fraction or rational function.
    "denominator": "R = QQ[x]; denominator((x - 1)/(x^3 - x))" => "x^2 + x", [] {
        (q: Number) => IBig::from(rational(&q)?.into_parts().1),
        (f: Poly) => Value::polynomial(&f.ring, Fraction::from(f.value.clone()).parts().1),
        (f: Rational) => Value::polynomial(&f.ring, f.value.parts().1),
    }
    /// `a // b` and `a % b`.
    "quotientRemainder": "quotientRemainder(-7, 2)" => "(-4,1)", [] {
        (a: Value, b: Value) => Value::sequence(arithmetic::quotient_remainder(Operator::Quotient, &a, &b)?.into()),
    }
    /// Whether an integer is prime. Above 2^64 that is by 32 rounds of Miller and Rabin's test.
    "isPrime": "isPrime(2^127 - 1)" => "true", [] {
        (n: IBig) => UBig::try_from(n).is_ok_and(|n| primes::is_prime(&n)),
    }
    /// The least prime that is not below a number.
    "nextPrime": "nextPrime 32000" => "32003", [] {
        (n: IBig) => {
            let mut candidates = std::iter::successors(Some(UBig::try_from(n).unwrap_or_default()), |n| Some(n + 1u8));
            candidates.find(primes::is_prime).map(IBig::from)
        },
    }
    /// `a^n % m`, quickly.
    "powermod": "powermod(2, 10^20, 101)" => "1", [] {
        (a: IBig, n: IBig, m: IBig) => {
            let m = UBig::try_from(m).ok().filter(|m| !m.is_zero()).ok_or_else(|| fail("the modulus must be positive").argument(2))?;
            IBig::from(primes::power_mod(&a, &n, &m).ok_or_else(|| fail("the base has no inverse").argument(0))?)
        },
    }
    /// A random integer below n or from a to b, a float below x, an element of a ring, a homogeneous
    /// polynomial of a degree, a matrix, or a list in random order.
    "random": "random(5, 5)" => "5", [] {
        (n: IBig) => below(&mut cx.random, n)?,
        (x: Real) => between(&mut cx.random, &Number::zero(), &x.0),
        (ring: Rc<Home>) => lift(&element(&mut cx.random, ring.domain()).into(), &ring)?,
        (list: Items) => {
            let mut entries = list.to_vec();
            rand::seq::SliceRandom::shuffle(entries.as_mut_slice(), &mut cx.random);
            list.with(entries)
        },
        (a: IBig, b: IBig) => below(&mut cx.random, b - &a + 1)? + a,
        (a: Real, b: Real) => between(&mut cx.random, &a.0, &b.0),
        (degree: Length, ring: Rc<crate::interp::Ring>) => random_form(cx, degree.0, &ring),
        (rows: Rc<(Home, usize)>, columns: Rc<(Home, usize)>) => {
            matrix::build(Matrix::from_fn(rows.1, columns.1, |_, _| element(&mut cx.random, rows.0.domain()).into()), &rows.0)?
        },
    }
    /// Sets the seed of `random` and of the numerical methods, as `--seed` does.
    "setRandomSeed": "setRandomSeed 7; a = random 1000; setRandomSeed 7; a == random 1000" => "true", [] {
        (seed: IBig) => cx.set_seed(Seed(crate::number::integer::residue(&seed, u64::MAX))),
        (seed: crate::builtins::arguments::Text) => cx.set_seed(seed.bytes().fold(Seed(0), |seed, byte| seed.derive(byte.into()))),
        () => cx.set_seed(Seed::default()),
    }
}

fn rational(number: &Number) -> Outcome<crate::number::RBig> {
    number
        .to_rational()
        .ok_or_else(|| crate::interp::Fault::expected("a rational number", &number.clone().into()).argument(0))
}

fn bits(random: &mut Random, count: usize) -> IBig {
    let bytes: Vec<u8> = (0..count.div_ceil(8)).map(|_| random.random()).collect();
    (UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - count)).into()
}

pub fn below(random: &mut Random, bound: IBig) -> Outcome<IBig> {
    // With 64 spare bits the bias of the remainder cannot be seen.
    if bound > IBig::ZERO { Ok(bits(random, bound.bit_len() + 64) % bound) } else { Err(fail("the range is empty")) }
}

struct Real(Number);

crate::interp::conversions! {
    Real, "RR", "a real number", |value| value.as_number().filter(|x| x.domain().is_real()).map(Real).ok_or(None);
}

/// A float in the precision of the bounds.
fn between(random: &mut Random, low: &Number, high: &Number) -> Number {
    let bits = precision_of([low, high]);
    let share = if bits == DOUBLE { Number::Real(random.random()) } else { element(random, &Domain::Real(bits)) };
    let (low, high) = (low.to_float(bits), high.to_float(bits));
    low.plus(&high.minus(&low).times(&share))
}

fn element(random: &mut Random, domain: &Domain) -> Number {
    let mut unit =
        |precision| BigComplex::from_integer(&bits(random, precision), precision).shifted(-(precision as isize)).re;
    match domain {
        Domain::Real(precision) => Number::big(BigComplex::real(unit(*precision), *precision), true),
        Domain::Complex(precision) => {
            Number::big(BigComplex::new(unit(*precision), unit(*precision), *precision), false)
        }
        Domain::Integers => Number::from_i64(random.random_range(0..10)),
        Domain::Rationals => Number::fraction(random.random_range(1..=10), random.random_range(1..=10)),
        Domain::Parameters(field) => element(random, field.base()),
        Domain::Prime(_) => finite::sample(domain, 0, random),
        Domain::Extension(field) => {
            field.element(&(0..field.degree()).map(|_| element(random, field.base())).collect::<Vec<_>>())
        }
    }
}

fn random_form(cx: &mut Interp, degree: usize, ring: &Rc<crate::interp::Ring>) -> Value {
    let signed = |e: Vec<usize>| e.into_iter().map(|e| e as i64).collect();
    let monomials: Vec<Vec<i64>> = match ring.options.degrees {
        None => super::combinatorics::compositions(ring.len(), degree).into_iter().map(signed).collect(),
        Some(_) => ring.monomials(degree as i64..=degree as i64),
    };
    limits::TERMS.check(monomials.len() as f64);
    let term = |e: Vec<i64>| (e, element(&mut cx.random, &ring.domain).simplified());
    Value::polynomial(ring, Polynomial::from_terms(ring.len(), 1, monomials.into_iter().map(term)))
}
