//! The fibres of an ideal over the values of its first variable, modulo a prime.

use crate::groebner::f4::Residues;
use crate::number::words::Prime;
use std::collections::BTreeMap;

/// A polynomial in x, as its exponents with their residues.
type Coefficient = Vec<(u64, u64)>;

pub struct Pencil {
    pub prime: Prime,
    /// For each generator, the coefficient of each monomial in the other variables.
    generators: Vec<BTreeMap<Vec<i64>, Coefficient>>,
}

impl Pencil {
    pub fn new(generators: &[Residues], prime: Prime) -> Pencil {
        let collected = |f: &Residues| {
            let mut coefficients = BTreeMap::<Vec<i64>, Coefficient>::new();
            for (exponent, residue) in f {
                coefficients.entry(exponent[1..].to_vec()).or_default().push((exponent[0] as u64, *residue));
            }
            coefficients
        };
        Pencil { prime, generators: generators.iter().map(collected).collect() }
    }

    /// The generators of the fibre over x, without those that vanish.
    pub fn at(&self, x: u64) -> Vec<Residues> {
        let (prime, mut fibre) = (self.prime, Vec::new());
        for generator in &self.generators {
            let mut terms = Residues::new();
            for (exponent, coefficient) in generator {
                let value = coefficient.iter().fold(0, |sum, &(k, c)| prime.multiply_add(c, prime.pow(x, k), sum));
                terms.extend((value != 0).then(|| (exponent.clone(), value)));
            }
            fibre.extend((!terms.is_empty()).then_some(terms));
        }
        fibre
    }
}
