//! Integers and fractions from their images modulo many primes.
//!
//! The callers prove their results, by a bound or by an exact check. So the primes need not be random: an unlucky one
//! costs only time.

use super::long::product;
use super::words::Prime;
use super::{IBig, integer};
use crate::job::{self, limits};
use dashu_base::{BitTest, RemEuclid};
use std::sync::{Mutex, PoisonError};

/// The primes below 2^31, the largest first.
pub fn small_primes() -> impl Iterator<Item = Prime> {
    static KNOWN: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
    (0..).map(|k| {
        job::poll();
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == k {
            let above = known.last().map_or(1 << 31, |prime| prime.value);
            known.extend((2..above).rev().find(|&n| integer::is_small_prime(n)).map(Prime::new));
        }
        known[k]
    })
}

/// The tree of products of some primes.
struct ProductTree {
    product: IBig,
    primes: usize,
    halves: Option<Box<[ProductTree; 2]>>,
}

impl ProductTree {
    fn new(primes: &[Prime]) -> ProductTree {
        if let [prime] = primes {
            return ProductTree { product: prime.value.into(), primes: 1, halves: None };
        }
        let halves = <[_; 2]>::from(primes.split_at(primes.len() / 2)).map(ProductTree::new);
        ProductTree {
            product: &halves[0].product * &halves[1].product,
            primes: primes.len(),
            halves: Some(halves.into()),
        }
    }

    /// For each prime, the residue of `outside` times the other primes.
    fn cofactors(&self, outside: IBig, residues: &mut Vec<IBig>) {
        let Some([left, right]) = self.halves.as_deref() else { return residues.push(outside) };
        job::poll();
        left.cofactors(&outside * &right.product % &left.product, residues);
        right.cofactors(outside * &left.product % &right.product, residues);
    }

    /// The sum of each digit times the other primes.
    fn sum(&self, digits: &[u64]) -> IBig {
        let Some([left, right]) = self.halves.as_deref() else { return digits[0].into() };
        product(&left.sum(&digits[..left.primes]), &right.product)
            + product(&right.sum(&digits[left.primes..]), &left.product)
    }
}

/// Some integers modulo a product of primes, which are put together when they are asked for.
pub struct Congruences<'a> {
    primes: &'a [Prime],
    images: &'a [Vec<u64>],
    tree: ProductTree,
    weights: Vec<u64>,
}

impl<'a> Congruences<'a> {
    /// There is an image for each of some distinct primes.
    pub fn new(primes: &'a [Prime], images: &'a [Vec<u64>]) -> Self {
        let (tree, mut cofactors) = (ProductTree::new(primes), Vec::new());
        tree.cofactors(IBig::ONE, &mut cofactors);
        let weights = primes.iter().zip(&cofactors).map(|(prime, c)| prime.inv(prime.residue(c))).collect();
        Congruences { primes, images, tree, weights }
    }

    pub fn modulus(&self) -> &IBig {
        &self.tree.product
    }

    /// The integer of least size with the residues at one place. Short images go on with zeros.
    pub fn integer(&self, place: usize) -> IBig {
        job::poll();
        let digit = |k: usize| self.primes[k].mul(self.images[k].get(place).copied().unwrap_or(0), self.weights[k]);
        balanced(self.tree.sum(&(0..self.primes.len()).map(digit).collect::<Vec<_>>()), self.modulus())
    }

    fn places(&self) -> usize {
        self.images.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// All the integers, if they are so much shorter than the modulus that more primes are unlikely to change them.
    pub fn settled_integers(&self) -> Option<Vec<IBig>> {
        const SPARE_BITS: usize = 10;
        let settled = |place| Some(self.integer(place)).filter(|n| n.bit_len() + SPARE_BITS < self.modulus().bit_len());
        (0..self.places()).map(settled).collect()
    }

    /// The short fractions with these residues, if there are any.
    pub fn fractions(&self) -> Option<Vec<super::RBig>> {
        self.fractions_at(0..self.places())
    }

    pub fn fractions_at(&self, places: std::ops::Range<usize>) -> Option<Vec<super::RBig>> {
        let mut reconstruction = integer::Reconstruction::new(self.modulus());
        places.map(|place| reconstruction.fraction(&self.integer(place))).collect()
    }
}

/// The residue of least size.
pub fn balanced(n: IBig, modulus: &IBig) -> IBig {
    let rest = IBig::from(n.rem_euclid(modulus));
    if &rest << 1 > *modulus { rest - modulus } else { rest }
}

/// The integers with these images, given that they are at most `2^bits` in size. A prime with no image is passed over.
pub fn bounded(bits: f64, image: &(dyn Fn(Prime) -> Option<Vec<u64>> + Sync)) -> Vec<IBig> {
    limits::INTEGER_BITS.check(bits);
    let (mut fresh, mut primes, mut images) = (small_primes(), Vec::new(), Vec::new());
    // One bit is for the sign, and one for the rounding of the bound.
    let mut missing = bits.max(0.0) + 2.0;
    while missing > 0.0 {
        let batch: Vec<Prime> = fresh.by_ref().take((missing / 31.0).ceil() as usize).collect();
        for (&prime, image) in batch.iter().zip(job::parallel_map(&batch, |&prime| image(prime))) {
            if let Some(image) = image {
                missing -= (prime.value as f64).log2();
                primes.push(prime);
                images.push(image);
            }
        }
    }
    let congruences = Congruences::new(&primes, &images);
    job::parallel_range(congruences.places(), |place| congruences.integer(place))
}

/// Residues modulo one prime.
pub struct PrimeImage {
    /// Such as a degree. Unlucky primes have a larger one, in the lexicographic order.
    pub shape: Vec<usize>,
    pub residues: Vec<u64>,
}

/// Takes more and more primes, until those of the least shape give something that passes the check of `accept`.
pub fn search<T>(
    image: &dyn Fn(Prime) -> Option<PrimeImage>,
    accept: &dyn Fn(&[usize], &Congruences) -> Option<T>,
) -> T {
    let (mut primes, mut images, mut least, mut goal) = (Vec::new(), Vec::new(), Vec::new(), 1);
    for prime in small_primes() {
        job::poll();
        let Some(PrimeImage { shape, residues }) = image(prime) else { continue };
        if primes.is_empty() || shape < least {
            (primes, images, least, goal) = (Vec::new(), Vec::new(), shape, 1);
        } else if shape > least {
            continue;
        }
        primes.push(prime);
        images.push(residues);
        if primes.len() == goal {
            if let Some(result) = accept(&least, &Congruences::new(&primes, &images)) {
                return result;
            }
            goal += 1 + goal / 4;
            limits::INTEGER_BITS.check(31.0 * goal as f64);
        }
    }
    unreachable!("the limit on numbers comes before the last prime")
}
