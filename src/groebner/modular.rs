//! Gröbner bases over the rationals, from their images modulo large primes (Arnold, "Modular
//! Algorithms for Computing Gröbner Bases").
//!
//! A result is accepted when at least two pseudo-random primes of 62 bits agree on the leading
//! monomials, and every coefficient is a fraction with many bits to spare.

use super::f4::Residues;
use crate::job::{self, Seed};
use crate::number::integer::{self, Reconstruction};
use crate::number::{Domain, Field, IBig, Number};
use crate::poly::{Polynomial, System};
use indexmap::IndexMap;
use rayon::prelude::*;

/// The images so far that have the same leading monomials.
struct Lift {
    elements: Vec<IndexMap<Vec<i64>, IBig>>,
    modulus: IBig,
    primes: usize,
}

impl Lift {
    /// Chinese remaindering.
    fn extend(&mut self, image: Vec<Residues>, prime: u64) {
        let unit = integer::inverse_mod(integer::residue(&self.modulus, prime), prime).unwrap_or(0);
        let modulus = &self.modulus;
        self.elements.par_iter_mut().zip(image).for_each(|(element, image)| {
            job::poll();
            let mut residues = vec![0; element.len() + image.len()];
            for (exponent, residue) in image {
                let entry = element.entry(exponent);
                residues[entry.index()] = residue;
                entry.or_default();
            }
            for (c, residue) in element.values_mut().zip(residues) {
                *c += modulus * integer::multiply_mod(residue + prime - integer::residue(c, prime), unit, prime);
            }
        });
        (self.modulus, self.primes) = (modulus * prime, self.primes + 1);
    }

    fn fractions(&self, variables: usize) -> Option<Vec<Polynomial>> {
        let element = |element: &IndexMap<Vec<i64>, IBig>| {
            let mut reconstruction = Reconstruction::new(&self.modulus);
            let terms = element.iter().map(|(e, c)| Some((e, Number::from(reconstruction.fraction(c)?).simplified())));
            Some(Polynomial::from_terms(variables, 1, terms.collect::<Option<Vec<_>>>()?))
        };
        self.elements.par_iter().map(element).collect()
    }
}

/// The generators modulo a prime. `None` if it divides a denominator or a numerator.
pub fn residues(system: &System, prime: u64) -> Option<Vec<Residues>> {
    let term = |(e, c): (&[i64], &Number)| match c.promoted(&Domain::Prime(prime))? {
        residue @ Number::Modular { value, .. } if !residue.is_zero() => Some((e.to_vec(), value)),
        _ => None,
    };
    system.equations.iter().map(|f| f.terms().map(term).collect()).collect()
}

/// Pseudo-random primes of 62 bits, with the equations modulo each.
pub fn primes(system: &System) -> impl Iterator<Item = (u64, Vec<Residues>)> {
    let candidates = (0..).map(|k| Seed(0).derive(k).0 >> 2 | 1 << 61 | 1);
    candidates.filter(|&p| integer::is_small_prime(p)).filter_map(|p| Some((p, residues(system, p)?)))
}

/// The rational polynomials in so many variables of which `image` gives the residues. Primes whose images differ in
/// their first terms from most others are unlucky.
pub fn lifted(
    system: &System,
    variables: usize,
    image: impl Fn(&[Residues], u64) -> Vec<Residues> + Sync,
) -> Vec<Polynomial> {
    let (mut inputs, mut lifts, mut used) = (primes(system), IndexMap::<Vec<Vec<i64>>, Lift>::new(), 0);
    loop {
        let batch: Vec<_> = inputs.by_ref().take(2 + used / 8 * 2).collect();
        used += batch.len();
        for (prime, image) in batch.par_iter().map(|(prime, input)| (*prime, image(input, *prime))).collect::<Vec<_>>()
        {
            let fresh = || Lift { elements: vec![IndexMap::new(); image.len()], modulus: IBig::ONE, primes: 0 };
            lifts.entry(image.iter().map(|g| g[0].0.clone()).collect()).or_insert_with(fresh).extend(image, prime);
        }
        let majority = lifts.values().find(|lift| 2 * lift.primes > used);
        if let Some(polynomials) = majority.and_then(|lift| lift.fractions(variables)) {
            return polynomials;
        }
    }
}
