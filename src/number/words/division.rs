//! Division of polynomials modulo a prime, by Newton's method, and the ring of remainders.

use super::{Prime, Spectrum, trimmed};
use crate::job;

impl Prime {
    /// Leaves the remainder in `a`, and the quotient after its first `b.len() - 1` places.
    pub(super) fn divide_plainly(self, a: &mut [u64], b: &[u64]) {
        let (&lead, lower) = b.split_last().expect("the divisor is not zero");
        let unit = self.inv(lead);
        for top in (lower.len()..a.len()).rev() {
            job::poll();
            let digit = self.mul(a[top], unit);
            a[top] = digit;
            self.add_multiple(&mut a[top - lower.len()..top], self.neg(digit), lower);
        }
    }

    /// Whether Newton's method is quicker for a quotient and a divisor of these lengths.
    pub(super) fn divides_by_newton(self, quotient: usize, divisor: usize) -> bool {
        quotient.min(divisor) > 4 * self.transform_cutoff()
    }

    /// The first `count` terms of `1/a`, whose constant term is not zero.
    fn reciprocal(self, a: &[u64], count: usize) -> Vec<u64> {
        if count == 1 {
            return vec![self.inv(a[0])];
        }
        let known = count.div_ceil(2);
        let mut inverse = self.reciprocal(a, known);
        let mut excess = self.product(&a[..count.min(a.len())], &inverse);
        excess.resize(count, 0);
        let update = self.product(&excess[known..], &inverse);
        inverse.extend(update[..count - known].iter().map(|&c| self.neg(c)));
        inverse
    }

    /// Quotient and remainder by a polynomial that is not zero.
    pub fn divide(self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let (count, degree) = ((a.len() + 1).saturating_sub(b.len()), b.len() - 1);
        if !self.divides_by_newton(count, b.len()) {
            let mut rest = a.to_vec();
            self.divide_plainly(&mut rest, b);
            return (rest.split_off(degree.min(a.len())), trimmed(rest));
        }
        let reversed = |f: &[u64]| f.iter().rev().take(count).copied().collect::<Vec<u64>>();
        let quotient = reversed(&self.product(&reversed(a), &self.reciprocal(&reversed(b), count))[..count]);
        let multiple = self.product(&quotient[..count.min(degree)], b);
        (quotient, self.difference(&a[..degree], &multiple[..degree]))
    }

    pub fn remainder(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.divide(a, b).1
    }
}

/// The polynomials modulo one of positive degree n, which is prepared so that a remainder takes two products.
pub struct ResidueRing {
    pub prime: Prime,
    pub modulus: Vec<u64>,
    /// For a long modulus: the quotient of `x^(2n-2)` by it, and the modulus itself at half the length.
    spectra: Option<[Spectrum; 2]>,
}

impl ResidueRing {
    pub fn new(prime: Prime, modulus: &[u64]) -> ResidueRing {
        let n = modulus.len() - 1;
        let spectra = (n >= prime.transform_cutoff()).then(|| {
            let reciprocal = prime.divide(&[vec![0; 2 * n - 2], vec![1]].concat(), modulus).0;
            [prime.spectrum(&reciprocal, 2 * Spectrum::length(n)), prime.spectrum(modulus, Spectrum::length(n))]
        });
        ResidueRing { prime, modulus: modulus.to_vec(), spectra }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The product of two remainders.
    pub fn times(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (prime, n, mut product) = (self.prime, self.degree(), self.prime.product(a, b));
        let Some([reciprocal, modulus]) = self.spectra.as_ref().filter(|_| product.len() > n + 8) else {
            return prime.remainder(&product, &self.modulus);
        };
        let length = Spectrum::length(n);
        let top = prime.spectrum(&product[n..], 2 * length);
        let quotient = Spectrum::sum_of_products(&[[&top, reciprocal]]).residues(prime, product.len() - 2);
        let quotient = prime.spectrum(&quotient[n - 2..], length);
        // The remainder is shorter than the cycle, so both sides may wrap round.
        let wrapped = product.split_off(length.min(product.len()));
        let multiple = Spectrum::sum_of_products(&[[&quotient, modulus]]).residues(prime, n);
        prime.difference(&prime.sum(&product[..n], &wrapped), &multiple)
    }

    /// A positive power of a remainder.
    pub fn power(&self, base: &[u64], exponent: u64) -> Vec<u64> {
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.times(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.times(&power, base);
            }
        }
        power
    }
}
