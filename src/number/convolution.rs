//! Products of dense polynomials over [`Number`], by the kernel that suits their ring.

use super::field::{product_range, schoolbook};
use super::words::Prime;
use super::{BigComplex, BigFloat, C64, DOUBLE, Domain, Field, IBig, Number, big_float, integral, unboxed};
use crate::job;
use std::ops::Range;

/// With a factor shorter than this, packing costs more than it saves.
const PACKING_CUTOFF: usize = 4;

pub fn convolve(a: &[Number], b: &[Number], range: Range<usize>) -> Vec<Number> {
    let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
    let range = product_range(a.len(), b.len(), range);
    let nonzero = |x: &[Number]| x.iter().filter(|c| !c.is_zero()).take(PACKING_CUTOFF).count();
    if nonzero(a) < PACKING_CUTOFF {
        return schoolbook(a, b, range);
    } else if nonzero(b) < PACKING_CUTOFF {
        return schoolbook(b, a, range);
    }
    job::poll();
    let domain = unboxed::domain(a.iter().chain(b));
    match domain {
        Some(Domain::Integers | Domain::Rationals) => {
            let [(a, p), (b, q)] = [a, b].map(|f| unboxed::numerators(f).expect("the coefficients are rational"));
            let b = if a == b { &a } else { &b };
            unboxed::from_numerators(integral::convolve(&a, b, range), &(p * q))
        }
        Some(Domain::Prime(p)) => {
            let prime = Prime::new(p);
            match unboxed::residues(a, prime).zip(unboxed::residues(b, prime)) {
                Some((a, b)) => unboxed::from_residues(&prime.product(&a, &b)[range], prime),
                None => schoolbook(a, b, range),
            }
        }
        Some(Domain::Extension(field)) => {
            // The generator becomes a second variable, spread so that products do not overlap.
            let stride = 2 * field.degree() - 1;
            let spread = |x: &[Number]| {
                let mut flat = vec![Number::zero(); x.len() * stride];
                for (c, slot) in x.iter().zip(flat.chunks_mut(stride)) {
                    match c {
                        Number::Algebraic(a) if a.field == field => {
                            slot[..a.coefficients.len()].clone_from_slice(&a.coefficients);
                        }
                        _ => slot[0] = c.clone(),
                    }
                }
                flat
            };
            let (a, b, range) = (spread(a), spread(b), range.start * stride..range.end * stride);
            match unboxed::numerators(&a).zip(unboxed::numerators(&b)).filter(|_| *field.base() == Domain::Rationals) {
                Some(((a, p), (b, q))) => {
                    let (flat, denominator) = (integral::convolve(&a, &b, range), p * q);
                    flat.chunks(stride).map(|c| field.over_denominator(c.to_vec(), denominator.clone())).collect()
                }
                None => convolve(&a, &b, range).chunks(stride).map(|c| field.element(c)).collect(),
            }
        }
        Some(Domain::Parameters(_)) => {
            let element = a.iter().chain(b).find_map(|c| if let Number::Parametric(f) = c { Some(f) } else { None });
            element.expect("constants lie in the base").convolve(a, b, range)
        }
        Some(Domain::Real(bits) | Domain::Complex(bits)) => {
            let real = domain.is_some_and(|domain| domain.is_real());
            let quick = if bits == DOUBLE { in_doubles(a, b, range.clone(), real) } else { None };
            quick.or_else(|| in_fixed_point(a, b, range.clone(), bits, real)).unwrap_or_else(|| schoolbook(a, b, range))
        }
        _ => schoolbook(a, b, range),
    }
}

/// The product in machine floats, unless it could leave their range.
fn in_doubles(a: &[Number], b: &[Number], range: Range<usize>, real: bool) -> Option<Vec<Number>> {
    let moderate = |c: &Number| Some(c.to_c64()).filter(|z| c.is_zero() || (1e-140..1e140).contains(&z.l1_norm()));
    let doubles = |x: &[Number]| x.iter().map(moderate).collect::<Option<Vec<C64>>>();
    let product = C64::convolve(&doubles(a)?, &doubles(b)?, range);
    Some(product.into_iter().map(|z| if real { Number::Real(z.re) } else { Number::Complex(z) }).collect())
}

/// The exact product of the floats, rounded once, unless their sizes differ too much for that to pay.
fn in_fixed_point(a: &[Number], b: &[Number], range: Range<usize>, bits: usize, real: bool) -> Option<Vec<Number>> {
    let fixed = |x: &[Number]| {
        let floats: Vec<BigComplex> = x.iter().map(|c| c.to_big(bits)).collect();
        let nonzero = floats.iter().flat_map(|z| [&z.re, &z.im]).filter(|part| !big_float::is_zero(part));
        let exponents = nonzero.map(|part| part.repr().exponent());
        let (low, high) = (exponents.clone().min()?, exponents.max()?);
        let integer = |part: &BigFloat| part.repr().significand() << (part.repr().exponent() - low).max(0) as usize;
        let parts = || floats.iter().map(|z| (integer(&z.re), integer(&z.im))).unzip::<_, _, Vec<_>, Vec<_>>();
        ((high - low) as usize <= 2 * bits + 16 * x.len()).then(|| (parts(), low))
    };
    let (((a_re, a_im), p), ((b_re, b_im), q)) = (fixed(a)?, fixed(b)?);
    let product = |x: &[IBig], y: &[IBig]| match [x, y].iter().any(|z| z.iter().all(IBig::is_zero)) {
        true => vec![IBig::ZERO; range.len()],
        false => integral::convolve(x, y, range.clone()),
    };
    let re = product(&a_re, &b_re).into_iter().zip(product(&a_im, &b_im)).map(|(x, y)| x - y);
    let im = product(&a_re, &b_im).into_iter().zip(product(&a_im, &b_re)).map(|(x, y)| x + y);
    let float = |n| BigFloat::from_parts(n, p + q);
    Some(re.zip(im).map(|(re, im)| Number::big(BigComplex::new(float(re), float(im), bits), real)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Seed;
    use rand::RngExt;

    #[test]
    fn packing_agrees_with_the_schoolbook_in_every_exact_ring() {
        let mut random = Seed(1).random();
        for unit in [Number::one(), Number::fraction(1, 6), Number::Modular { value: 1, modulus: 101 }, Number::i()] {
            for _ in 0..30 {
                let mut draw = || -> Vec<Number> {
                    let entry = |k| Number::from_i64(random.random_range(-3..4)).power(41).times(&unit.power(k));
                    (0..25).map(entry).collect()
                };
                let (a, b) = (draw(), draw());
                let (fast, plain) = (convolve(&a, &b[3..], 7..40), schoolbook(&a, &b[3..], 7..40));
                assert!(fast.len() == plain.len() && fast.iter().zip(&plain).all(|(x, y)| x.equals(y)));
            }
        }
    }
}
