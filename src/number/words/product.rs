//! Sums, products and values of polynomials modulo a prime.

use super::{Accumulator, Prime, Spectrum};
use crate::job;
use crate::number::IBig;

pub fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    while a.last() == Some(&0) {
        a.pop();
    }
    a
}

impl Prime {
    /// With a factor shorter than this, the plain product is quicker than transforms.
    pub(super) fn transform_cutoff(self) -> usize {
        if (20..32).contains(&self.bits()) { 96 } else { 56 }
    }

    pub fn image(self, f: &[IBig]) -> Vec<u64> {
        trimmed(f.iter().map(|c| self.residue(c)).collect())
    }

    pub fn sum(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (mut sum, short) = if a.len() < b.len() { (b.to_vec(), a) } else { (a.to_vec(), b) };
        sum.iter_mut().zip(short).for_each(|(x, &y)| *x = self.add(*x, y));
        trimmed(sum)
    }

    pub fn difference(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut difference = a.to_vec();
        difference.resize(a.len().max(b.len()), 0);
        difference.iter_mut().zip(b).for_each(|(x, &y)| *x = self.sub(*x, y));
        trimmed(difference)
    }

    pub fn monic(self, a: &[u64]) -> Vec<u64> {
        a.last().map_or_else(Vec::new, |&lead| self.scaled(a, self.inv(lead)))
    }

    pub fn derivative(self, a: &[u64]) -> Vec<u64> {
        trimmed(a.iter().zip(0..).skip(1).map(|(&c, k)| self.mul(c, self.reduce(k))).collect())
    }

    /// The polynomial of least degree with these values at 0, 1, 2 and so on, padded to as many terms. They are fewer
    /// than p.
    pub fn interpolate(self, values: &[u64]) -> Vec<u64> {
        let (n, mut differences) = (values.len(), values.to_vec());
        for k in 1..n {
            job::poll();
            (k..n).rev().for_each(|i| differences[i] = self.sub(differences[i], differences[i - 1]));
        }
        // Newton's form, whose term k is that difference over k!.
        let mut share = self.inv((1..n as u64).fold(1, |factorial, k| self.mul(factorial, k)));
        let mut sum: Vec<u64> = Vec::new();
        for k in (0..n).rev() {
            job::poll();
            let mut next = [&[self.mul(differences[k], share)], &sum[..]].concat();
            self.add_multiple(&mut next, self.neg(k as u64), &sum);
            (sum, share) = (next, self.mul(share, k as u64));
        }
        sum
    }

    pub(super) fn plain_product(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        fn summed<A: Accumulator>(prime: Prime, short: &[u64], long: &[u64]) -> Vec<u64> {
            let (mut sums, ceiling) = (vec![A::default(); short.len() + long.len() - 1], A::ceiling(prime));
            job::vectorized!([ceiling] => for (k, &factor) in short.iter().enumerate() {
                A::add_multiple(&mut sums[k..], factor, long, ceiling);
            });
            sums.into_iter().map(|sum| sum.residue(prime)).collect()
        }
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        match short {
            [] => Vec::new(),
            _ if self.is_small() => summed::<u64>(self, short, long),
            _ => summed::<u128>(self, short, long),
        }
    }

    /// For sums of up to four products modulo `x^length - 1`.
    pub(super) fn spectrum(self, a: &[u64], length: usize) -> Spectrum {
        Spectrum::new(a, length, f64::from(2 * self.bits() + length.ilog2() + 2))
    }

    /// It has a trailing zero only if a factor has.
    pub fn product(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        job::poll();
        if a.len().min(b.len()) < self.transform_cutoff() {
            return self.plain_product(a, b);
        }
        let count = a.len() + b.len() - 1;
        let [a, b] = [a, b].map(|factor| self.spectrum(factor, Spectrum::length(count)));
        Spectrum::sum_of_products(&[[&a, &b]]).residues(self, count)
    }
}
