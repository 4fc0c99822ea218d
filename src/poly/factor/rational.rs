//! Factoring in one variable over the rationals: modulo a prime, then Hensel lifting and
//! recombination (Zassenhaus, "On Hensel Factorization, I").

use super::finite;
use super::recombine::recombine;
use crate::job;
use crate::number::{Domain, Field, IBig, Number, cyclotomic_polynomial, dense, integer};
use crate::poly::{Polynomial, univariate};
use dashu_base::RemEuclid;

/// The prime with the fewest factors among this many is used.
const PRIMES_TRIED: usize = 5;

const MAX_SUBSETS: f64 = 3e5;

/// The residues of least size.
fn reduced(f: &[Number], modulus: &IBig) -> Vec<Number> {
    let half = modulus >> 1;
    dense::trimmed(f.iter().map(|c| ((c.floor() + &half).rem_euclid(modulus) - &half).into()).collect())
}

/// Division by a monic polynomial modulo an integer.
fn divide(f: &[Number], g: &[Number], modulus: &IBig) -> (Vec<Number>, Vec<Number>) {
    let (mut rest, degree) = (f.to_vec(), g.len() - 1);
    for k in (degree..rest.len()).rev() {
        job::poll();
        let digit = reduced(&rest[k..=k], modulus).pop().unwrap_or_else(Number::zero);
        rest[k - degree..k].iter_mut().zip(g).for_each(|(r, c)| r.subtract_product(&digit, c));
        rest[k] = digit;
    }
    let quotient = rest.split_off(degree.min(rest.len()));
    (quotient, reduced(&rest, modulus))
}

/// Newton's method on one monic factor modulo `p`, through the given rising powers of `p`.
fn lift(f: &[Number], factor: &[Number], moduli: &[IBig]) -> Vec<Number> {
    let integral = |g: &[Number]| g.iter().map(Number::balanced).collect::<Vec<_>>();
    let cofactor = dense::divide(f, factor).0;
    let (mut g, mut inverse) =
        (integral(factor), integral(&dense::inverse_modulo(&cofactor, factor).unwrap_or_default()));
    for modulus in moduli {
        let product = |a: &[Number], b: &[Number]| divide(&dense::product(a, b), &g, modulus).1;
        let (cofactor, error) = divide(f, &g, modulus);
        inverse = product(&inverse, &dense::difference(&[Number::from_i64(2)], &product(&inverse, &cofactor)));
        g = dense::sum(&g, &product(&error, &inverse));
    }
    g
}

/// `x^n - 1` and `x^n + 1` have so many factors modulo every prime that recombination would not end.
fn cyclotomic_factors(f: &[Number]) -> Option<Vec<Vec<Number>>> {
    let n = f.len() as u64 - 1;
    let binomial = f[1..n as usize].iter().all(Number::is_zero) && f[0].abs().is_one() && f[n as usize].is_one();
    let wanted = |d: &u64| {
        if f[0].is_one() { (2 * n).is_multiple_of(*d) && !n.is_multiple_of(*d) } else { n.is_multiple_of(*d) }
    };
    binomial.then(|| (1..=2 * n).filter(wanted).map(cyclotomic_polynomial).collect())
}

/// The irreducible factors of a squarefree polynomial of degree 2 or more. The last may be a
/// product of those above `max_degree`.
pub fn factor(f: &[Number], max_degree: usize) -> Vec<Vec<Number>> {
    let normalized = |f: &[Number]| Polynomial::from_dense(1, 0, f).normalized();
    let (mut rest, degree) = (normalized(f), f.len() - 1);
    let f = rest.to_dense(0);
    if let Some(factors) = cyclotomic_factors(&f) {
        return factors;
    }
    let images = (3..)
        .filter(|&p| integer::is_small_prime(p))
        .map(|p| (p, dense::scaled(&f, &Number::Modular { value: 1, modulus: p })));
    // A true factor has a degree that is a sum of modular degrees, for every prime.
    let (mut possible, mut best) = (vec![true; degree + 1], (usize::MAX, 0));
    for (p, image) in
        images.filter(|(_, image)| image.len() == f.len() && univariate::is_squarefree(image)).take(PRIMES_TRIED)
    {
        let parts = finite::by_degree(&image, &Domain::Prime(p));
        let degrees: Vec<usize> = parts.iter().flat_map(|(part, d)| vec![*d; (part.len() - 1) / d]).collect();
        let mut sums: Vec<bool> = (0..=degree).map(|k| k == 0).collect();
        degrees.iter().for_each(|&d| (d..=degree).rev().for_each(|k| sums[k] |= sums[k - d]));
        possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        if !possible[1..degree.min(max_degree.saturating_add(1))].contains(&true) {
            return vec![f];
        }
        best = best.min((degrees.len(), p));
    }
    // Mignotte's bound on the coefficients of a factor, times the leading coefficient.
    let bits = degree as f64 + 2.0 * f.iter().map(Number::magnitude).fold(0.0, f64::max) + (degree as f64).log2() + 2.0;
    let (p, digits) = (best.1, (bits / (best.1 as f64).log2()) as usize + 2);
    let exponents: Vec<usize> = std::iter::successors(Some(digits), |&k| (k > 2).then(|| k.div_ceil(2))).collect();
    let moduli: Vec<IBig> = exponents.iter().rev().map(|&k| IBig::from(p).pow(k)).collect();
    let lifted: Vec<Vec<Number>> = finite::factor(&f, &Domain::Prime(p)).iter().map(|g| lift(&f, g, &moduli)).collect();

    let (modulus, mut factors) = (&moduli[moduli.len() - 1], Vec::new());
    let ends = f[0].times(&f[degree]).floor();
    // Where only small factors are wanted, the search for them is kept within bounds.
    let subsets = |size: usize| (0..size).map(|k| (lifted.len() - k) as f64 / (k + 1) as f64).product::<f64>();
    let affordable =
        (1..=lifted.len() / 2).take_while(|&size| max_degree >= degree || subsets(size) <= MAX_SUBSETS).count();
    recombine(lifted.len(), affordable.min(max_degree), |subset| {
        let product = |len: usize| {
            let times =
                |product: Vec<Number>, &k: &usize| reduced(&Number::convolve(&product, &lifted[k], 0..len), modulus);
            subset.iter().fold(vec![f[degree].clone()], times)
        };
        let constant_divides = || ends.is_zero() || product(1).first().is_some_and(|c| (&ends % c.floor()).is_zero());
        if !possible[subset.iter().map(|&k| lifted[k].len() - 1).sum::<usize>()] || !constant_divides() {
            return false;
        }
        let candidate = normalized(&product(usize::MAX));
        let Some(quotient) = rest.exact_quotient(&candidate) else { return false };
        factors.push(candidate.to_dense(0));
        rest = quotient;
        true
    });
    factors.push(rest.to_dense(0));
    factors
}
