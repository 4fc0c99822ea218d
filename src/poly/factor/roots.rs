//! The roots with short coordinates of a polynomial over a number field, from its roots modulo a prime ideal of degree 1
//! (Lenstra, "Lattices and Factorization of Polynomials over Algebraic Number Fields"). Each is checked by substitution.
//! Others may be missed, and are left to the norm, whose degree is then lower.

use super::prime::{by_degree, irreducible};
use crate::job;
use crate::linalg::ShortLattice;
use crate::number::adic::PrimePower;
use crate::number::words::{Prime, ResidueRing};
use crate::number::{Field, IBig, Number, NumberField, dense, integer, integral, unboxed};
use std::sync::Arc;

/// Each round adds one digit to this base or a little more, and multiplies an entry of the lattice by it.
const LEAST_PRIME: u64 = 1 << 16;
/// Coordinates are sought up to so many bits.
const MAX_BITS: usize = 30;

/// The roots in the prime field of a polynomial of positive degree.
fn roots_modulo(f: &[u64], prime: Prime) -> Vec<u64> {
    let x = prime.remainder(&[0, 1], f);
    let linear = prime.gcd(f, &prime.difference(&ResidueRing::new(prime, f).power(&x, prime.value), &x));
    irreducible(by_degree(&linear, prime), prime).iter().map(|factor| prime.neg(factor[0])).collect()
}

/// A simple root modulo the prime, to all the digits of its power, by Newton's method.
fn lifted_root(f: &[IBig], root: u64, power: &PrimePower) -> IBig {
    let value = |f: &[IBig], x: &IBig| f.iter().rev().fold(IBig::ZERO, |value, c| power.residue(&(value * x + c)));
    let (slope, mut x) = (integral::derivative(f), IBig::from(root));
    let mut unit = power.inverse(&value(&slope, &x)).expect("the root is simple");
    loop {
        job::poll();
        let error = value(f, &x);
        if error.is_zero() {
            return x;
        }
        x = power.residue(&(x - error * &unit));
        unit = power.residue(&(&unit * (2 - power.residue(&(&unit * value(&slope, &x))))));
    }
}

/// The short integer relations among some p-adic numbers, found one digit after the other. A vector is offered to `accept`
/// once it has satisfied a digit that it was not made for.
fn relation(
    numbers: &[IBig],
    prime: Prime,
    digits: usize,
    accept: &mut dyn FnMut(&[f64]) -> Option<Number>,
) -> Option<Number> {
    let unit = |i: usize| (0..numbers.len()).map(|j| f64::from(i == j)).collect();
    let (mut lattice, mut known) = (ShortLattice { basis: (0..numbers.len()).map(unit).collect() }, IBig::ONE);
    for _ in 0..digits {
        let next = &known * prime.value;
        let reduced: Vec<IBig> = numbers.iter().map(|x| x % &next).collect();
        let digit = |vector: &Vec<f64>| {
            prime.residue(&(vector.iter().zip(&reduced).map(|(&c, x)| x * c as i64).sum::<IBig>() / &known))
        };
        let errors: Vec<u64> = lattice.basis.iter().map(digit).collect();
        if errors[0] == 0
            && let Some(root) = accept(&lattice.basis[0])
        {
            return Some(root);
        }
        // One vector with an error cancels those of the others, and is then itself multiplied by the prime.
        let pivot = errors.iter().position(|&error| error != 0)?;
        let (source, share) = (lattice.basis[pivot].clone(), prime.inv(errors[pivot]));
        for (k, (vector, &error)) in lattice.basis.iter_mut().zip(&errors).enumerate() {
            let factor =
                if k == pivot { 1.0 - prime.value as f64 } else { prime.balanced(prime.mul(error, share)) as f64 };
            vector.iter_mut().zip(&source).for_each(|(x, y)| *x -= factor * y);
        }
        lattice.reduce().ok()?;
        known = next;
    }
    None
}

/// Some roots of a squarefree polynomial over a simple extension of the rationals, and the polynomial without them. The
/// search ends at the first p-adic root that is none.
pub fn short_roots(f: &[Number], field: &Arc<NumberField>) -> (Vec<Number>, Vec<Number>) {
    let (n, mut rest, mut roots) = (field.degree(), f.to_vec(), Vec::new());
    let mut take = |root: &Number| {
        let (quotient, remainder) = dense::divide(&rest, &[root.negated(), Number::one()]);
        if remainder.is_empty() {
            rest = quotient;
            roots.push(root.clone());
        }
        remainder.is_empty()
    };
    let integers = |f: &[Number]| unboxed::numerators(f).expect("the field is over the rationals").0;
    let (modulus, flat) =
        (integers(field.modulus()), integers(&f.iter().flat_map(|c| field.coordinates(c)).collect::<Vec<_>>()));
    let at = |generator: &IBig, power: &PrimePower| -> Vec<IBig> {
        flat.chunks(n)
            .map(|c| c.iter().rev().fold(IBig::ZERO, |value, c| power.residue(&(value * generator + c))))
            .collect()
    };
    let is_good = |g: &[u64], length: usize, prime: Prime| g.len() == length && prime.is_squarefree(g);
    let ideal = |prime: Prime| {
        let generator =
            *roots_modulo(&Some(prime.image(&modulus)).filter(|m| is_good(m, n + 1, prime))?, prime).first()?;
        let image = prime.image(&at(&generator.into(), &PrimePower::new(prime.value, 1)));
        is_good(&image, f.len(), prime).then(|| (prime, generator, roots_modulo(&image, prime)))
    };
    let (prime, generator, residues) = (LEAST_PRIME..)
        .filter(|&p| integer::is_small_prime(p))
        .map(Prime::new)
        .find_map(ideal)
        .expect("one in n primes is good");
    let digits = (n + 1) * MAX_BITS / prime.bits() as usize;
    let power = PrimePower::new(prime.value, digits);
    let generator = lifted_root(&modulus, generator, &power);
    let powers: Vec<IBig> =
        std::iter::successors(Some(IBig::ONE), |x| Some(power.residue(&(x * &generator)))).take(n).collect();
    let image = at(&generator, &power);
    for residue in residues {
        let mut accept = |vector: &[f64]| {
            let coordinate = |&c: &f64| (vector[n] != 0.0).then(|| Number::fraction(c as i64, vector[n] as i64));
            Some(field.element(&vector[..n].iter().map(coordinate).collect::<Option<Vec<_>>>()?).simplified())
                .filter(&mut take)
        };
        if relation(&[&powers[..], &[-lifted_root(&image, residue, &power)]].concat(), prime, digits, &mut accept)
            .is_none()
        {
            break;
        }
    }
    (roots, rest)
}
