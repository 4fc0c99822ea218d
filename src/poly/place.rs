//! Places of degree 1: from an exact field of characteristic 0 to the residues modulo a random prime. Each parameter takes a
//! random value, and each generator of an extension a root of its polynomial.

use super::Polynomial;
use super::factor::prime;
use crate::job::Seed;
use crate::number::primes::random_primes;
use crate::number::words::Prime;
use crate::number::{Domain, Field, Number, NumberField, dense, unboxed};
use std::sync::Arc;

const PRIME_BITS: u32 = 62;

pub struct Place {
    prime: Prime,
    parameters: Vec<Number>,
    roots: Vec<(Arc<NumberField>, Number)>,
}

impl Place {
    /// `None` if a polynomial of the tower has no simple root there. One seed in so many as the degree, or more, has a place.
    pub fn new(domain: &Domain, seed: Seed) -> Option<Place> {
        match domain {
            Domain::Parameters(field) => {
                let (mut place, mut random) = (Place::new(field.base(), seed)?, seed.derive(0).random());
                let values: Vec<u64> = field.names().iter().map(|_| place.prime.unit(&mut random)).collect();
                place.parameters = unboxed::from_residues(&values, place.prime);
                Some(place)
            }
            Domain::Extension(field) => {
                let mut place = Place::new(field.base(), seed)?;
                let p = place.prime;
                let modulus = unboxed::residues(&place.residues(field.modulus())?, p).filter(|f| p.is_squarefree(f))?;
                let linear_part = prime::by_degree(&modulus, p).into_iter().find(|(_, degree)| *degree == 1)?;
                let factor = p.monic(&prime::irreducible(vec![linear_part], p)[0]);
                place.roots.push((field.clone(), Number::Modular { value: p.neg(factor[0]), modulus: p.value }));
                Some(place)
            }
            _ => {
                let prime = Prime::new(random_primes(seed, PRIME_BITS).next()?);
                Some(Place { prime, parameters: Vec::new(), roots: Vec::new() })
            }
        }
    }

    /// `None` at a pole.
    pub fn residue(&self, c: &Number) -> Option<Number> {
        let value = match c {
            Number::Algebraic(a) => {
                let (_, root) = self.roots.iter().find(|(field, _)| *field == a.field)?;
                dense::evaluate(&self.residues(&a.coefficients)?, root)
            }
            Number::Parametric(f) => {
                let [top, bottom] = f.field().parts(c).map(|g| Some(self.polynomial(&g)?.value_at(&self.parameters)));
                top?.over(&bottom?)?
            }
            _ => c.clone(),
        };
        value.promoted(&Domain::Prime(self.prime.value))
    }

    pub fn residues(&self, numbers: &[Number]) -> Option<Vec<Number>> {
        numbers.iter().map(|c| self.residue(c)).collect()
    }

    pub fn polynomial(&self, f: &Polynomial) -> Option<Polynomial> {
        let mut residues = self.residues(f.coefficients())?.into_iter();
        Some(f.map_coefficients(|_| residues.next().expect("one for each term")))
    }
}
