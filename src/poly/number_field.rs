//! Gcds in one variable over a simple extension of the rationals, from their images modulo primes (Encarnación, "Computing
//! GCDs of Polynomials over Algebraic Number Fields"). Modulo a prime the field is only a ring, so Euclid's algorithm may
//! meet a zero divisor; that prime is passed over.

use crate::job;
use crate::number::multimodular::{self, Congruences, PrimeImage};
use crate::number::words::{self, Prime};
use crate::number::{IBig, Number, NumberField, dense, unboxed};
use std::sync::Arc;

/// A polynomial over the ring, as the coordinates of each coefficient.
type Coordinates = Vec<Vec<u64>>;

struct ResidueAlgebra {
    prime: Prime,
    modulus: Vec<u64>,
}

impl ResidueAlgebra {
    /// The products of an element with the powers of the generator, so that any other product is a combination of them.
    fn matrix(&self, a: &[u64]) -> Coordinates {
        let degree = self.modulus.len() - 1;
        let mut rows = vec![a.to_vec()];
        rows[0].resize(degree, 0);
        while rows.len() < degree {
            let last = &rows[rows.len() - 1];
            let mut next = [&[0], &last[..degree - 1]].concat();
            self.prime.add_multiple(&mut next, self.prime.neg(last[degree - 1]), &self.modulus[..degree]);
            rows.push(next);
        }
        rows
    }

    /// The monic gcd. `None` if a leading coefficient on the way is no unit.
    fn gcd(&self, mut a: Coordinates, mut b: Coordinates) -> Option<Coordinates> {
        let prime = self.prime;
        loop {
            let unit = self.matrix(&prime.inverse_modulo(&words::trimmed(b.last()?.clone()), &self.modulus)?);
            b = b.iter().map(|c| prime.combination(c, &unit)).collect();
            while let Some(top) = (a.len() >= b.len()).then(|| a.pop()).flatten() {
                job::poll();
                let (digit, shift) = (self.matrix(&top), a.len() + 1 - b.len());
                for (x, y) in a[shift..].iter_mut().zip(&b) {
                    x.iter_mut().zip(prime.combination(y, &digit)).for_each(|(x, y)| *x = prime.sub(*x, y));
                }
            }
            while a.pop_if(|top| top.iter().all(|&c| c == 0)).is_some() {}
            if a.is_empty() {
                return Some(b);
            }
            std::mem::swap(&mut a, &mut b);
        }
    }
}

/// The monic gcd of two polynomials that are not zero. No image has a lower degree, and the result is checked by division.
pub fn gcd(a: &[Number], b: &[Number], field: &Arc<NumberField>) -> Vec<Number> {
    let degree = field.degree();
    let integral = |f: &[Number]| {
        let flat: Vec<Number> = f.iter().flat_map(|c| field.coordinates(c)).collect();
        unboxed::numerators(&flat).expect("the field is over the rationals").0
    };
    let pair = [a, b].map(integral);
    let image = |prime: Prime| {
        let modulus = unboxed::residues(field.modulus(), prime).filter(|modulus| prime.is_squarefree(modulus))?;
        let residues = |c: &[IBig]| c.iter().map(|x| prime.residue(x)).collect();
        let [a, b] = pair.each_ref().map(|f| f.chunks(degree).map(residues).collect());
        let gcd = ResidueAlgebra { prime, modulus }.gcd(a, b)?;
        Some(PrimeImage { shape: vec![gcd.len()], residues: gcd.concat() })
    };
    let accept = |shape: &[usize], images: &Congruences| {
        if shape == [1] {
            return Some(vec![crate::number::Field::one()]);
        }
        let flat: Vec<Number> = images.fractions()?.into_iter().map(unboxed::from_rational).collect();
        let gcd: Vec<Number> = flat.chunks(degree).map(|c| field.element(c).simplified()).collect();
        [a, b].iter().all(|f| dense::remainder(f, &gcd).is_empty()).then_some(gcd)
    };
    multimodular::search(&image, &accept)
}
